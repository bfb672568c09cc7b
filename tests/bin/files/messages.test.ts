import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { openSounds } from "../../../bin/files/sounds.ts";
import { text } from "../../emulator/media/fixtures.ts";
import { scratchFolder } from "../macsnd.ts";

test("an unknown file in an archive is named, so that the archive is not blamed", () => {
  const folder = scratchFolder({ "a.zip": zipSync({ notes: text("hello") }) });
  expect(() => openSounds(join(folder, "a.zip"))).toThrow(/a\.zip:notes: not a format/);
});
