import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { goldenFiles, readGolden, writeGolden } from "../../bin/goldens/golden.ts";
import { findMismatch } from "../../bin/goldens/mismatch.ts";
import { foreignWords } from "../../bin/say/text.ts";
import { boot, makeWav } from "../../index.ts";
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

test("say names the words that it cannot read", () => {
  expect(foreignWords("Hello мир, café Łódź 世界 π 5 µs")).toEqual(["мир", "世界"]);
  expect(macsnd(["say", "hi мир", "-o", "/dev/null"]).stderr).toMatch(/skips 1 word: мир/);
});

test("say stops reading at its limit", () => {
  const { status, stderr } = macsnd(["say", "-o", "/dev/null"], { input: "a ".repeat(1 << 20) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/text on standard input.*1 MB/)]);
});

function beepGolden() {
  const mac = boot({ model: "plus" });
  mac.sound.SysBeep(2);
  const heard = mac.run({ seconds: 0.02 });
  const files = goldenFiles(join(scratchFolder(), "beep"));
  writeGolden(files, heard, "dac");
  return { heard, files };
}

test.each(["", '{\n  "macs', "\0\0\0"])("a golden whose record was damaged to %j is written anew", (damage) => {
  const { heard, files } = beepGolden();
  const record = readFileSync(files.record, "utf8");
  writeFileSync(files.record, damage);
  expect(() => readGolden(files)).toThrow(/writes it anew/);
  writeGolden(files, heard, "dac");
  expect(readFileSync(files.record, "utf8")).toBe(record);
});

test("a 16-bit copy of a dac golden is held to the dac tap, with its record or without", () => {
  const { heard, files } = beepGolden();
  const samples = Int16Array.from(heard.dac.samples, (byte) => (byte - 128) * 256);
  writeFileSync(files.wav, makeWav({ ...heard.dac, samples }));
  for (const golden of [readGolden(files), readGolden({ ...files, record: "none" })]) {
    expect([golden?.tap, golden && findMismatch(golden, heard)]).toEqual(["dac", undefined]);
  }
});
