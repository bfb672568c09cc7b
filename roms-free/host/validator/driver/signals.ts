// The checks that need to know what the device hears.

import { i8, u32 } from "../../../../emulator/media/fields.ts";
import { fromFixed } from "../../../../emulator/media/fixed.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { SILENCE } from "../../../../sound-manager/output/registers.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { flawOf } from "../../../../sound-manager/validator/waveform.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import type { Device } from "./device.ts";
import { listedValues } from "./selectors.ts";

const SOURCE_RATE = 22_050;
const TONES = { left: 500, right: 1300 };
/** So many bytes in a row do not match by chance. */
const SURE_MATCH = 64;
/** Seconds between two Reads. */
const GAP = 0.04;
const MOST_RATES = 4;
const AMPLITUDE = 0.4;
/** Of full scale: a tone above the first is there, and one below the second is not. */
const [PRESENT, ABSENT] = [0.04, 0.02];

/** Whether one of the machine's converters runs during `work`. */
export function converts({ jacks }: Bench, work: () => unknown): boolean {
  let bytes = 0;
  const stop = jacks.onRecorded(() => bytes++);
  work();
  stop();
  return bytes > 0;
}

function requireOurSignal(device: Device): void {
  if (!converts(device.bench, () => device.record(0.02))) throw new CannotJudge("the device hears a signal of its own");
}

/** Plays one tone on the left of both jacks, and another on the right. */
export function connectTones({ jacks }: Bench, right: number = TONES.right): void {
  for (const jack of [jacks.microphone, jacks.lineIn]) {
    let frame = 0;
    const read = (into: Float32Array): number => {
      const frames = into.length >> 1;
      for (let at = 0; at < frames; at++, frame++) {
        const angle = (2 * Math.PI * frame) / SOURCE_RATE;
        into[2 * at] = AMPLITUDE * Math.sin(TONES.left * angle);
        into[2 * at + 1] = AMPLITUDE * Math.sin(right * angle);
      }
      return frames;
    };
    jack.connect({ rate: SOURCE_RATE, channels: 2, read });
  }
}

/** One channel of a recording, from -1 to 1. Of 16 bits, only the high byte counts. */
function samplesOf(device: Device, bytes: Uint8Array, channel: number = 0): number[] {
  const width = device.get("ssiz") > 8 ? 2 : 1;
  const sign = width === 1 && device.get("twos") === 0 ? SILENCE : 0;
  const step = width * device.get("chan");
  return Array.from({ length: Math.floor(bytes.length / step) }, (_, frame) => {
    return i8.decode(bytes[frame * step + channel * width] ^ sign) / 128;
  });
}

function tonesIn(samples: readonly number[], rate: number): string {
  const levels = Object.entries(TONES).map(([side, hz]) => {
    const sum = (wave: (angle: number) => number): number =>
      samples.reduce((total, sample, frame) => total + sample * wave((2 * Math.PI * hz * frame) / rate), 0);
    const level = (2 * Math.hypot(sum(Math.sin), sum(Math.cos))) / samples.length;
    return level > PRESENT ? side : level < ABSENT ? [] : `some of the ${side}`;
  });
  return levels.flat().join(" and ") || "nothing";
}

export function checkEncodings(device: Device): void {
  requireOurSignal(device);
  if (device.get("ssiz") === 8) {
    const bytes = device.record(0.02);
    const signed = bytes.filter((byte) => Math.abs(byte - SILENCE) > 0x60).length;
    device.bench.demand(signed < bytes.length / 2, "DRVR-32", "in 8 bits after 'init', silence is not near $80");
  }
  for (const [size, twos] of [
    [8, 0],
    [8, 1],
    [16, 0],
    [16, 1],
  ]) {
    if (device.trySet("ssiz", size) !== OSErr.noErr || device.get("ssiz") !== size) continue;
    if (device.trySet("twos", twos) !== OSErr.noErr) continue;
    const samples = samplesOf(device, device.record(0.02));
    const loud = samples.filter((sample) => Math.abs(sample) > 0.25).length;
    const mode = `${size} bits with 'twos' ${twos ? "on" : "off"}`;
    device.bench.demand(
      loud < samples.length / 2,
      "DRVR-32",
      `in ${mode}, silence is not near ${size === 8 && !twos ? "$80" : "0"}`,
    );
  }
}

export function checkStereo(device: Device): void {
  const { bench } = device;
  const choose = (channels: number, bitmap: number): void => {
    bench.demand(
      device.trySet("chan", channels) === OSErr.noErr,
      "DRVR-31",
      `it has two channels, and refuses 'chan' ${channels}`,
    );
    device.set("chac", bitmap);
  };
  choose(2, 3);
  device.get("chac");
  device.get("lmac");
  requireOurSignal(device);
  connectTones(bench);
  for (const [channels, bitmap, ...expected] of [
    [2, 3, "left", "right"],
    [1, 1, "left"],
    [1, 2, "right"],
    [1, 3, "left and right"],
  ] as const) {
    choose(channels, bitmap);
    const bytes = device.record(0.06);
    for (const [channel, wanted] of expected.entries()) {
      const heard = tonesIn(samplesOf(device, bytes, channel), fromFixed(device.get("srat")));
      bench.demand(
        heard === wanted,
        "DRVR-31",
        `with 'chan' ${channels} and 'chac' ${bitmap}, it recorded ${heard} where ${wanted} belongs`,
      );
    }
  }
}

/** The longest start of `recorded` that is a stretch of `converted`. */
function matchingStart(recorded: Uint8Array, converted: readonly number[]): number {
  let longest = 0;
  for (let from = 0; from + longest < converted.length; from++) {
    let length = 0;
    while (length < recorded.length && recorded[length] === converted[from + length]) length++;
    longest = Math.max(longest, length);
  }
  return longest;
}

/** Judges what `record` makes of a steady tone: byte for byte if the driver only copies, and else by its shape. */
function judge(device: Device, rule: RuleID, record: () => Uint8Array): void {
  const { bench } = device;
  const converted: number[] = [];
  const stop = bench.jacks.onRecorded((_device, byte) => converted.push(byte));
  const recorded = record();
  stop();
  const rate = fromFixed(device.get("srat"));
  const at = `at ${Math.round(rate)} Hz`;
  const matching = matchingStart(recorded, converted);
  const copies = matching >= SURE_MATCH && new Set(recorded.subarray(0, matching)).size > 8;
  bench.demand(
    !copies || matching === recorded.length,
    rule,
    `${at}, byte ${matching} of ${recorded.length} is not the next that the converter made`,
  );
  const samples = samplesOf(device, recorded).map((sample) => 128 * sample + SILENCE);
  // An input's filter and automatic gain take time to settle.
  const flaw = flawOf({ samples: samples.slice(Math.round(0.03 * rate)), rate }, TONES.left);
  if (flaw) bench.watcher.stop(rule, `${at}, ${flaw.actual}`);
}

function hearTone(device: Device): void {
  requireOurSignal(device);
  if (device.get("comp") !== "NONE") throw new CannotJudge("it compresses unless told not to");
  connectTones(device.bench, TONES.left);
}

export function checkTone(device: Device): void {
  hearTone(device);
  const usual = device.get("srat");
  for (const rate of [...new Set([usual, ...listedValues(device, "srav", u32)])].slice(0, MOST_RATES)) {
    if (fromFixed(rate) < 4 * TONES.left || device.trySet("srat", rate) !== OSErr.noErr) continue;
    // The longer take is to go round any ring that the driver keeps.
    judge(device, "DRVR-35", () => device.record(rate === usual ? 0.4 : 0.12));
  }
}

export function checkSeams(device: Device): void {
  hearTone(device);
  const { bench } = device;
  bench.demand(device.trySet("cont", 1) === OSErr.noErr, "DRVR-30", "it records asynchronously, and refuses 'cont'");
  judge(device, "DRVR-30", () => {
    const before = [...device.record(0.07), ...device.record(0.05)];
    bench.demand(
      converts(bench, () => bench.wait(GAP)),
      "DRVR-30",
      "the converter stands still between two Reads",
    );
    return Uint8Array.from([...before, ...device.record(0.06)]);
  });
}
