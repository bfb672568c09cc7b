import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { commandFor } from "../../workbench/page/commands.ts";
import { Take } from "../../workbench/page/take.ts";
import { importsOf, sources } from "../sources.ts";

test("the page uses only the public library", () => {
  const own = [...sources].filter(([file]) => file.startsWith("workbench/"));
  const imported = own.flatMap(([file, text]) => importsOf(file, text)).map(({ to }) => to);
  expect(new Set(imported.filter((to) => !to.startsWith("workbench/")))).toEqual(new Set(["index.ts"]));
});

test.each(["it's $(here) `too`", "-o", "two\nlines", "*"])("the name %j stays one word of the command", (name) => {
  const command = commandFor({ kind: "list", file: new File([], name) });
  const words = execFileSync("sh", ["-c", `macsnd() { printf '%s|' "$@"; }; ${command}`], { encoding: "utf8" });
  expect(words).toBe(`list|${name.startsWith("-") ? "./" : ""}${name}|`);
});

test("a spike shows at any zoom, whichever block it came in", () => {
  const take = new Take();
  for (let block = 0; block < 100; block++) {
    take.add(
      { samples: Int16Array.from({ length: 2000 }, (_, i) => (block === 48 && i === 1 ? -999 : 5)), channels: 2 },
      [],
    );
  }
  expect([take.extremes(0, 2), take.extremes(0.9999, 1.0001), take.extremes(1.1, 2)]).toEqual([
    [-999, 5],
    [-999, 5],
    [5, 5],
  ]);
});
