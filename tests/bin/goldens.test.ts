import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { goldenFiles, readGolden, writeGolden } from "../../bin/goldens/golden.ts";
import { findMismatch } from "../../bin/goldens/mismatch.ts";
import { boot, makeWav } from "../../index.ts";
import { scratchFolder } from "./macsnd.ts";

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
