import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AscRegister as R } from "../../devices/asc/registers.ts";
import { V8Sound } from "../../devices/asc/v8-sound.ts";
import { Dfac } from "../../devices/dfac.ts";
import { arraySource, InputJack } from "../../devices/input-jack.ts";
import { SAMPLE_RATE } from "../../devices/time.ts";
import { excerpt, level, pitch, signal } from "../kit/measure.ts";
import { expectLazinessToBeInvisible, listenTo, Probe, ramp, SAMPLE, sine } from "./bench.ts";

const UNITY_GAIN = 0x04;

function hearing(input: Float32Array, settings: number) {
  const microphone = new InputJack(() => 0);
  microphone.connect(arraySource(input, 48_000));
  const dfac = new Dfac(microphone);
  dfac.set(settings, 0);
  return dfac;
}

/** A V8 whose accesses are timed in samples. */
function bench(dfac = new Dfac(new InputJack(() => 0))) {
  const irq: [sample: number, active: boolean][] = [];
  const probe = new Probe();
  const v8 = new V8Sound(dfac, (active, tick) => irq.push([tick / SAMPLE, active]), probe);
  const write = (address: number, value: number, sample = 0) => v8.write(address, value, sample * SAMPLE);
  const read = (address: number, sample = 0) => v8.read(address, sample * SAMPLE);
  return {
    v8,
    irq,
    probe,
    write,
    read,
    put(bytes: number[], sample = 0) {
      for (const byte of bytes) write(R.FIFO_A, byte, sample);
    },
    take: (count: number, sample: number) => ramp(count).map(() => read(R.FIFO_A, sample)),
  };
}

describe("playing", () => {
  test.each([
    [0, 0x03],
    [1, 0x01],
    [511, 0x01],
    [512, 0x00],
    [1023, 0x00],
    [1024, 0x02],
    [1100, 0x02],
  ])("with %d bytes written, status is %d however often it is read", (count, status) => {
    const { put, read } = bench();
    put(ramp(count));
    expect([read(R.STATUS), read(R.STATUS)]).toEqual([status, status]);
  });

  test("the interrupt is active whenever less than half is left", () => {
    const { put, read, irq } = bench();
    put(ramp(600), 5);
    read(R.STATUS, 5000);
    // biome-ignore format: a time line
    expect(irq).toEqual([[0, true], [5, false], [5 + 600 - 511, true]]);
  });

  test("mode, stereo, rate and FIFO B cannot be had", () => {
    const { v8, write, read, put } = bench();
    const output = listenTo(v8.analog.converter);
    const registers = [R.VERSION, R.MODE, R.CONTROL, R.FIFO_CONTROL, R.CLOCK, 0xf09];
    for (const address of [...registers, R.FIFO_B]) write(address, 2);
    put([5, 6]);
    expect(registers.map((address) => read(address, 3))).toEqual([0xe8, 1, 1, 1, 0, 0]);
    expect(output().left).toEqual([5, 6, 6]);
  });

  test("running dry is an underrun, unless the FIFO is cleared before the next byte", () => {
    const { put, write, probe } = bench();
    put(ramp(100));
    put(ramp(100), 200);
    write(R.FIFO_CONTROL, 0x80, 400);
    put(ramp(100), 500);
    expect(probe.underruns).toEqual([101 * SAMPLE]);
  });
});

describe("recording", () => {
  test.each([
    [0x03, 512],
    [0x01, 1024],
  ])("with $80A = %d the interrupt comes after %d sample times, and goes with the first read", (mode, samples) => {
    const { write, take, irq } = bench();
    write(R.PLAY_RECORD_A, mode);
    take(1, samples);
    // biome-ignore format: a time line
    expect(irq).toEqual([[0, true], [0, false], [samples, true], [samples, false]]);
  });

  test("reads give the converter's bytes in order, then repeat the last; writes are ignored", () => {
    const { write, put, take, probe } = bench(hearing(sine(1000, 48_000, 0.1), UNITY_GAIN));
    write(R.PLAY_RECORD_A, 0x03);
    put([1, 2, 3]);
    const bytes = take(102, 100);
    expect(bytes).toEqual([...probe.kept, probe.kept[99], probe.kept[99]]);
    expect(new Set(bytes).size).toBeGreaterThan(20);
  });

  test("a full FIFO loses the new samples, which is one overrun for each stall", () => {
    const { write, read, take, probe } = bench();
    write(R.PLAY_RECORD_A, 0x03);
    expect(read(R.STATUS, 1500)).toBe(0x03);
    take(1, 1500);
    take(512, 1600);
    read(R.STATUS, 2200);
    expect(probe.overruns).toEqual([1025 * SAMPLE, (1600 + 513) * SAMPLE]);
    expect([probe.kept.length, probe.lost.length]).toEqual([1024 + 513, 2200 - 1024 - 513]);
  });
});

describe("DFAC", () => {
  function record(input: Float32Array, settings: number, rate = SAMPLE_RATE) {
    const dfac = hearing(input, settings);
    const bytes = Uint8Array.from({ length: 11_000 }, (_, i) => dfac.listen(i * SAMPLE, rate));
    return excerpt(signal(bytes, SAMPLE_RATE), { from: 0.1 });
  }

  test.each([
    [1, -18],
    [4, -9],
    [7, 0],
  ])("attenuator setting %d is %d dB", (setting, decibels) => {
    const { analog } = hearing(new Float32Array(), (setting << 5) | 0x03);
    expect(20 * Math.log10(analog.levelOf(0x81))).toBeCloseTo(decibels);
  });

  test.each([0x03, 0xe1])("settings %d are silent", (settings) => {
    expect(hearing(new Float32Array(), settings).analog.levelOf(0xff)).toBe(0);
  });

  test.each([
    ["never reduced", 0x04, 0.5, -6],
    ["never reduced", 0x0c, 0.5, -6],
    ["always reduced", 0x00, 0.5, -18],
    ["automatic, on a quiet tone", 0x08, 0.5, -6],
    ["automatic, on an overload", 0x08, 2, -2.5],
  ])("with the gain %s (%d), a tone of amplitude %d records at %d dB", (_, settings, amplitude, decibels) => {
    const heard = record(sine(440, 48_000, 0.5, amplitude), settings);
    expect(level(heard)).toBeCloseTo(decibels, 0);
    expect(pitch(heard)).toBeCloseTo(440, 1);
  });

  test.each([
    ["the input is off", 440, 0x05, SAMPLE_RATE],
    ["a tone is too high for 22 kHz", 11_500, UNITY_GAIN, SAMPLE_RATE],
    ["a tone is too high for 11 kHz", 5800, UNITY_GAIN, SAMPLE_RATE / 2],
  ])("silence is recorded when %s", (_, hz, settings, rate) => {
    expect(level(record(sine(hz, 48_000, 0.6), settings, rate))).toBe(-Infinity);
  });

  test("an overload clips and does not wrap", () => {
    const dfac = hearing(new Float32Array(1000).fill(3, 0, 500).fill(-3, 500), UNITY_GAIN);
    expect([dfac.listen(100 * SAMPLE, SAMPLE_RATE), dfac.listen(350 * SAMPLE, SAMPLE_RATE)]).toEqual([255, 0]);
  });
});

test("a V8 that catches up in one jump equals one that is ticked", () => {
  const input = sine(700, 48_000, 1, 1.5);
  const wait = fc.oneof(fc.nat(40), fc.nat(400 * SAMPLE));
  const value = fc.option(fc.nat(255), { nil: undefined, freq: 3 });
  const access = fc.oneof(
    { weight: 3, arbitrary: fc.record({ wait, address: fc.constant(R.FIFO_A), value, times: fc.nat(700) }) },
    fc.record({ wait, address: fc.constantFrom(R.STATUS, R.FIFO_CONTROL, R.PLAY_RECORD_A), value, times: fc.nat(1) }),
  );
  expectLazinessToBeInvisible(
    (pin) => {
      const probe = new Probe();
      const chip = new V8Sound(hearing(input, 0xea), pin, probe);
      const output = listenTo(chip.analog.converter);
      return { chip, output: () => [output(), probe] };
    },
    access,
    301,
    40,
  );
});
