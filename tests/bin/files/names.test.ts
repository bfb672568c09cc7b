import fc from "fast-check";
import { expect, test } from "vitest";
import { DistinctNames, safeFileName } from "../../../bin/files/names.ts";

test.each([
  ["Café Ω", "Café Ω"],
  ["../../etc/passwd", "____etc_passwd"],
  ["a:b\\c*?", "a_b_c__"],
  ["\x1b[2J\u202ex\0", "_[2J_x_"],
  ["-rf. ", "rf"],
  [".hidden", "hidden"],
  ["nul.txt", "_nul.txt"],
  ["COM1", "_COM1"],
  ["", "_"],
])("%j becomes %j", (name, safe) => {
  expect(safeFileName(name)).toBe(safe);
});

test("any text becomes one short, visible path component", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 300, size: "max" }), (name) => {
      expect(safeFileName(name)).toMatch(/^[^-.\s/\\][^/\\\p{C}]*$/u);
      expect(Buffer.byteLength(safeFileName(name))).toBeLessThanOrEqual(201);
    }),
    { seed: 2 },
  );
});

test("names differ even where case does not count", () => {
  const names = new DistinctNames();
  expect(["a", "A", "a-2", "a"].map((stem) => names.claim(stem, ".wav"))).toEqual([
    "a.wav",
    "A-2.wav",
    "a-2-2.wav",
    "a-3.wav",
  ]);
});
