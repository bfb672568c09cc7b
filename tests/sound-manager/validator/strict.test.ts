import { expect, test } from "vitest";
import { boot, freqDurationCmd, RuleError, squareWaveSynth } from "../../../index.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { application as oneSegment, RTS } from "../../rom-shims/process/applications.ts";
import * as application from "./application.image.ts";
import * as driver from "./driver.image.ts";
import { image, variants } from "./modifier.image.ts";

function play(code: string, strict: boolean) {
  const mac = boot({ model: "plus", with: resourcesInImage(code), strict });
  const channel = mac.sound.SndNewChannel(squareWaveSynth);
  mac.sound.SndAddModifier(channel, 0, 300);
  mac.sound.SndDoCommand(channel, { cmd: freqDurationCmd, param1: 200, param2: 69 });
  return { heard: mac.run({ seconds: 0.3 }), warnings: mac.warnings.map(({ rule }) => rule) };
}

test("correct code sounds the same on a strict machine", () => {
  const [watched, free] = [play(image, true), play(image, false)];
  expect(watched.warnings).toEqual([]);
  expect(new Set(free.heard.dac.samples).size).toBeGreaterThan(1);
  // The same time may hold one edge of the sample clock more.
  expect(watched.heard.dac.samples.subarray(0, 6600)).toEqual(free.heard.dac.samples.subarray(0, 6600));
});

test("the first error stops a strict machine, and only a strict one", () => {
  expect(() => play(variants.writesThroughNil, true)).toThrow(RuleError);
  expect(() => play(variants.changesD3, true)).toThrow(/^SNTH-2: in freqDurationCmd: D3/);
  expect(play(variants.changesD3, false).warnings).toEqual([]);
});

test("warnings are collected, one for a rule", () => {
  expect(play(variants.writesChannel, true).warnings).toEqual(["SNTH-16"]);
});

test("a task is blamed by the rules for the resource that holds its code", () => {
  const mac = boot({ with: resourcesInImage(driver.variants.callsNil), strict: true });
  const inRefNum = mac.input.SPBOpenDevice("", 1);
  const request = { inRefNum, count: 1000, bufferLength: 1000, bufferPtr: mac.newPtr(1000) };
  expect(() => mac.input.SPBRecord(request)).toThrow(/^DRVR-20: in VBL task/);
});

test("an application is watched as it is by validate", () => {
  const launch = (code: string) =>
    boot({ strict: true, inputCard: true }).system.toolbox.processes.launch("", resourcesInImage(code));
  expect(() => launch(application.image)).not.toThrow();
  expect(() => launch(application.variants.trustsA5)).toThrow(/^APP-5/);
});

test("using a block that a strict machine has purged is a finding, and not just silence", () => {
  const purgeable = [0x7040, 0xa122, 0x2848, 0xa049]; // NewHandle into A4; HPurge
  const allocate = [0x7040, 0xa11e, 0x2248]; // NewPtr into A1
  const copy = [0x204c, 0xa029, 0x2054, 0x41e8, 20, 0x7010, 0xa02e]; // HLock; BlockMove from 20 bytes in
  const launch = (strict: boolean) =>
    boot({ strict }).toolbox.launch("Careless", oneSegment([...purgeable, ...allocate, ...copy, RTS]));
  expect(launch(false)).toEqual([]);
  expect(() => launch(true)).toThrow(/^CODE-4: .*has been purged/);
});

test("the host may allocate while a strict application is between instructions", () => {
  const mac = boot({ strict: true });
  const application = mac.start("Idle", oneSegment([0x7040, 0xa122, 0x60fe])); // NewHandle; BRA *
  mac.idle({ seconds: 0.01 });
  mac.newPtr(100);
  mac.idle({ seconds: 0.01 });
  expect([application.hasQuit, mac.warnings]).toEqual([false, []]);
});
