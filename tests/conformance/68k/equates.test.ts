import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResourceFork } from "../../../emulator/media/resource-fork.ts";
import { assemble } from "../../../scripts/assemble.ts";
import { sharedPath, withShared } from "../shared.ts";

const INCLUDE = "roms-free/68k/include";

function valuesOf(symbols: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "macsnd-equates-"));
  try {
    const lines = ['.include "mac.i"', 'resource "test", 1', ...symbols.map((symbol) => `.long ${symbol}`), ""];
    writeFileSync(join(folder, "test.s"), lines.join("\n"));
    const data = Buffer.from(readResourceFork(assemble(join(folder, "test.s")))[0].data);
    return Object.fromEntries(symbols.map((symbol, index) => [symbol, data.readInt32BE(4 * index)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("records have the sizes and offsets that Inside Macintosh and Apple's interfaces give", () => {
  const expected = {
    "SndCommand.size": 8,
    "SndChannel.size": 1060,
    chanQHead: 32,
    "ModifierStub.size": 22,
    stubUserInfo: 8,
    "SoundHeader.size": 22,
    "SndDoubleBufferHeader.size": 24,
    dbSoundData: 16,
    "SCStatus.size": 24,
    scChannelBusy: 12,
    "FTSoundRec.size": 50,
    "SoundComponentData.size": 28,
    "SoundParamBlock.size": 62,
    pbMoreRtn: 48,
    "SoundInfoList.size": 6,
    "CompressionInfo.size": 20,
    "IOParam.size": 50,
    ioResult: 16,
    ioBuffer: 32,
    "CntrlParam.size": 50,
    csParam: 28,
    "DCtlEntry.size": 40,
    dCtlStorage: 20,
    "VBLTask.size": 14,
    "TMTask.size": 22,
    "DeferredTask.size": 20,
  };
  expect(valuesOf(Object.keys(expected))).toEqual(expected);
});

withShared("the specification's list of names", () => {
  test("constants have its values", () => {
    const listed = new Map<string, number>();
    JSON.parse(readFileSync(sharedPath("spec/names.json"), "utf8"), (name, value) => {
      if (typeof value === "number") listed.set(name, value | 0);
      return value;
    });
    const text = ["toolbox.i", "sound.i", "components.i"]
      .map((file) => readFileSync(join(INCLUDE, file), "utf8"))
      .join("");
    const shared = (text.match(/(?<=\.equ +)\w+/g) ?? []).filter((name) => listed.has(name));
    expect(shared.length).toBeGreaterThan(30);
    expect(valuesOf(shared)).toEqual(Object.fromEntries(shared.map((name) => [name, listed.get(name)])));
  });
});
