import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { macsnd, scratchFolder } from "./macsnd.ts";

test.each([
  ["mac.idle({ seconds: 0.1 }); process.exit(0)", 0, /0\.1\d s/],
  ["return new Promise(() => setTimeout(() => process.exit(), 1))", 0, /busy/],
  ["process.exit(3)", 1, /process\.exit\(3\) \(at a\.mjs:1\)/],
  ['Promise.reject(new Error("stray"))', 1, /a\.mjs: stray \(at a\.mjs:1\)/],
  ['return new Promise(() => setTimeout(() => { throw new Error("late") }, 1))', 1, /a\.mjs: late/],
])("a script that does %s", (body, status, message) => {
  const cwd = scratchFolder({ "a.mjs": `export default (mac) => { ${body} }` });
  const result = macsnd(["run", "a.mjs", "-o", "a.wav"], { cwd });
  expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(message)]);
  expect(existsSync(join(cwd, "a.wav"))).toBe(status === 0);
});

test("a host that forbids eval is told what it lacks", () => {
  const cwd = scratchFolder({ "a.rom": Uint8Array.of(0, 0, 16, 0, 0, 0x40, 0, 8, 0x60, 0xfe) });
  const env = { NODE_OPTIONS: "--disallow-code-generation-from-strings" };
  const { status, stderr } = macsnd(["run", "a.rom", "--model", "plus", "-o", "a.wav"], { cwd, env });
  expect([status, stderr]).toEqual([2, expect.stringContaining("forbids eval")]);
});
