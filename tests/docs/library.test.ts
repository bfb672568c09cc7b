import { expect, test } from "vitest";
import { MODELS } from "../../emulator/models/models.ts";
import { versionsFor } from "../../sound-manager/profiles.ts";
import { read } from "./manual.ts";

test("the library's page lists each model's versions and sizes of RAM", () => {
  const rows = [...read("docs/library.md").matchAll(/^\| (`".*) \| (.*) \| ([\d, ]+) \|$/gm)];
  const quoted = (cell) => JSON.parse(`[${cell.replaceAll("`", "")}]`);
  const listed = rows.flatMap(([, models, versions, sizes]) =>
    quoted(models).map((name) => [name, quoted(versions), quoted(sizes).map((size) => size * 2 ** 20)]),
  );
  expect(listed).toEqual(Object.values(MODELS).map(({ name, ramSizes }) => [name, versionsFor(name), ramSizes]));
});
