import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sonyGain } from "../../devices/analog.ts";
import { SonySound } from "../../devices/sony-sound.ts";
import { listenTo, Probe, ramp, SAMPLE } from "./bench.ts";

const RAM_SIZE = 0x10000;
const FRAME = 370;

/** A sound circuit with its gate open, whose accesses are timed in scan lines. */
function bench() {
  const ram = new Uint8Array(RAM_SIZE);
  const probe = new Probe();
  const sound = new SonySound(ram, probe);
  const output = listenTo(sound.analog.converter);
  sound.setGate(true, 0);
  const poke = (offset: number, byte: number, tick: number, buffer = sound.main) => {
    sound.beforeWrite(buffer, buffer.start + offset, 1, tick);
    ram[buffer.start + offset] = byte;
  };
  return {
    sound,
    probe,
    poke,
    /** Fills the whole buffer in no time, at the start of each of these frames. */
    fill(frames: number[], samples = ramp(FRAME)) {
      for (const frame of frames)
        for (const [i, sample] of samples.entries()) poke(2 * i, sample, frame * FRAME * SAMPLE);
    },
    played(lines: number) {
      sound.catchUp(lines * SAMPLE);
      return output().left;
    },
  };
}

test("the buffers lie $300 and $5F00 below the top of RAM", () => {
  const { main, alternate } = new SonySound(new Uint8Array(0x400000), new Probe());
  expect([main.start, main.end - 1, alternate.start]).toEqual([0x3ffd00, 0x3fffe3, 0x3fa100]);
});

test("the even bytes play from word 0, and repeat every 370 lines", () => {
  const { fill, poke, played } = bench();
  fill([0]);
  poke(3, 99, 0);
  expect(played(2 * FRAME)).toEqual([...ramp(FRAME), ...ramp(FRAME)]);
});

test.each([
  ["in the last slot before its fetch is played at once", 6 * SAMPLE - 8, [99, 99]],
  ["in the first slot after its fetch waits a frame", 6 * SAMPLE + 8, [0, 99]],
])("word 5 written %s", (_, tick, heard) => {
  const { poke, played } = bench();
  poke(10, 99, tick);
  const samples = played(2 * FRAME);
  expect([samples[5], samples[FRAME + 5]]).toEqual(heard);
});

test("a change of buffer applies at the next fetch, at the same index", () => {
  const { sound, fill, poke, played } = bench();
  fill([0]);
  poke(2 * 3, 99, 0, sound.alternate);
  sound.selectBuffer(sound.alternate, 3.5 * SAMPLE);
  expect(played(5)).toEqual([0, 1, 2, 99, 0]);
});

test("the volume network has the gains of its resistors", () => {
  const gains = [0.083, 0.166, 0.3432, 0.4262, 0.6568, 0.7399, 0.917, 1];
  expect(ramp(8).map(sonyGain)).toEqual(gains.map((gain) => expect.closeTo(gain, 4)));
});

test("a closed gate lies 97 steps below sample 0", () => {
  const { sound } = bench();
  const open = sound.analog.levelOf(0);
  sound.setGate(false, 0);
  expect(sound.analog.levelOf(0xff)).toBe(open - 97);
});

describe("underruns", () => {
  const silence = Array(FRAME).fill(0x80);

  test.each([
    ["steady refills", [0, 1, 2, 3, 4, 5], []],
    ["a sound that is left to repeat", [0, 1, 2], []],
    ["single fills that are meant to repeat", [0, 3, 6, 9], []],
    ["one missed frame", [0, 1, 2, 4, 5], [3]],
    ["a long stall", [0, 1, 2, 9, 10], [3]],
    ["two stalls", [0, 1, 3, 5, 6], [2, 4]],
  ])("%s, with fills in frames %j, are underruns in frames %j", (_, frames, stalls) => {
    const { fill, played, probe } = bench();
    fill(frames);
    played(20 * FRAME);
    expect(probe.underruns).toEqual(stalls.map((frame) => (frame * FRAME + 1) * SAMPLE));
  });

  test("a pause over a silent buffer is none", () => {
    const { fill, played, probe } = bench();
    fill([0, 1, 2]);
    fill([3], silence);
    fill([8, 9]);
    played(20 * FRAME);
    expect(probe.underruns).toEqual([]);
  });

  test("a pause behind a closed gate is none", () => {
    const { sound, fill, played, probe } = bench();
    fill([0, 1, 2]);
    sound.setGate(false, 3.1 * FRAME * SAMPLE);
    fill([8]);
    sound.setGate(true, 8 * FRAME * SAMPLE);
    fill([9]);
    played(20 * FRAME);
    expect(probe.underruns).toEqual([]);
  });
});

test("fetching lazily equals fetching from RAM at the end of every line", () => {
  const write = fc.record({ wait: fc.nat(100 * SAMPLE), offset: fc.nat(2 * FRAME - 1), byte: fc.nat(255) });
  const property = fc.property(fc.array(write, { minLength: 50, maxLength: 100 }), (writes) => {
    const { poke, played } = bench();
    const buffer = new Uint8Array(2 * FRAME);
    const expected: number[] = [];
    let now = 0;
    for (const { wait, offset, byte } of writes) {
      now += wait;
      while ((expected.length + 1) * SAMPLE <= now) expected.push(buffer[2 * (expected.length % FRAME)]);
      buffer[offset] = byte;
      poke(offset, byte, now);
    }
    expect(played(now / SAMPLE).join()).toBe(expected.join());
  });
  fc.assert(property, { seed: 1986, numRuns: 100 });
});
