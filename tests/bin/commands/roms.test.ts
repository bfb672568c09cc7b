import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { macsnd, scratchFolder } from "../macsnd.ts";

test("roms replaces no file that differs, unless it is forced to", () => {
  const cwd = scratchFolder({ "plus-tone.s": "mine" });
  const refused = macsnd(["roms", "-d", "."], { cwd });
  expect([refused.status, readFileSync(join(cwd, "plus-tone.s"), "utf8")]).toEqual([2, "mine"]);
  expect(refused.stderr).toMatch(/plus-tone.s already exists; give --force/);
  expect(readFileSync(join(cwd, "plus-tone.rom")).readUInt32BE(4) >> 16).toBe(0x40);

  expect(macsnd(["roms", "--directory", ".", "-f"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "plus-tone.s"), "utf8")).not.toBe("mine");
});
