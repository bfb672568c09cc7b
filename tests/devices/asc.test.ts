import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Asc } from "../../devices/asc/asc.ts";
import { AscRegister as R } from "../../devices/asc/registers.ts";
import { expectLazinessToBeInvisible, listenTo, Probe, ramp, SAMPLE } from "./bench.ts";

/** An ASC whose accesses are timed in samples of 22254.545 Hz. */
function bench({ mode = 1, stereo = false } = {}) {
  const irq: [sample: number, active: boolean][] = [];
  const probe = new Probe();
  const asc = new Asc((active, tick) => irq.push([Math.floor(tick / SAMPLE), active]), probe);
  const output = listenTo(asc.analog.converter);
  const write = (address: number, value: number, sample = 0) => asc.write(address, value, sample * SAMPLE);
  write(R.CONTROL, stereo ? 2 : 0);
  write(R.MODE, mode);
  return {
    asc,
    irq,
    probe,
    write,
    read: (address: number, sample = 0) => asc.read(address, sample * SAMPLE),
    put(fifo: number, bytes: number[], sample = 0) {
      for (const byte of bytes) write(fifo, byte, sample);
    },
    played(sample: number) {
      asc.catchUp(sample * SAMPLE);
      return output();
    },
  };
}

describe("FIFO mode", () => {
  test("in mono A goes to both sides and B is not played; a dry FIFO holds its last byte", () => {
    const { put, played } = bench();
    put(R.FIFO_A + 0x123, [1, 2, 3]);
    put(R.FIFO_B, [7, 8, 9]);
    expect(played(5)).toEqual({ left: [1, 2, 3, 3, 3], right: [1, 2, 3, 3, 3] });
  });

  test("in stereo A is left and B is right", () => {
    const { put, played } = bench({ stereo: true });
    put(R.FIFO_A, [1, 2]);
    put(R.FIFO_B, [7, 8, 9]);
    expect(played(4)).toEqual({ left: [1, 2, 2, 2], right: [7, 8, 9, 9] });
  });

  test("a FIFO holds 1024 bytes and drops the rest", () => {
    const { put, played } = bench();
    put(R.FIFO_A, ramp(1030));
    expect(played(1026).left).toEqual([...ramp(1024), 255, 255]);
  });

  test.each([
    // written, played, status
    [511, 2000, 0x00], // never passes the middle, and empty is no event
    [512, 0, 0x00],
    [512, 1, 0x05],
    [1023, 511, 0x00],
    [1023, 512, 0x05],
    [1024, 0, 0x0a],
    [1024, 2000, 0x0f], // as on a real IIci: nothing in playback clears "full"
  ])("with %d bytes written to both and %d played, status is %d until it is read", (written, played, status) => {
    const { put, read } = bench({ stereo: true });
    put(R.FIFO_A, ramp(written));
    put(R.FIFO_B, ramp(written));
    expect([read(R.STATUS, played), read(R.STATUS, played)]).toEqual([status, 0]);
  });

  test("in mono, B raises no flags", () => {
    const { put, read } = bench();
    put(R.FIFO_B, ramp(1024));
    expect(read(R.STATUS, 2000)).toBe(0);
  });

  test("the interrupt is active from an event until status is read", () => {
    const { put, read, played, irq } = bench();
    put(R.FIFO_A, ramp(1024));
    read(R.STATUS, 10);
    read(R.STATUS, 600);
    played(100_000);
    // biome-ignore format: a time line
    expect(irq).toEqual([[0, true], [10, false], [513, true], [600, false]]);
  });

  test("writing status raises the interrupt, and peeking does not lower it", () => {
    const { asc, write, irq } = bench();
    write(R.STATUS, 1);
    expect([asc.peek(R.STATUS, 0), asc.peek(R.STATUS, 0), irq]).toEqual([1, 1, [[0, true]]]);
  });

  test.each([
    ["a clear", R.FIFO_CONTROL, 0x80, 0],
    ["a change of mode", R.MODE, 0, 1],
  ])("%s empties the FIFO and sets no flag", (_, register, first, second) => {
    const { put, write, read, played } = bench();
    put(R.FIFO_A, ramp(600, 1));
    write(register, first, 2);
    write(register, second, 2);
    expect([played(4).left, read(R.STATUS, 1000)]).toEqual([[1, 2, 2, 2], 0]);
  });

  test.each([
    [0, 244_800],
    [2, 242_550],
    [3, 485_100],
  ])("clock %d plays %d samples in 11 s", (clock, samples) => {
    const { write, played } = bench();
    write(R.CLOCK, clock);
    expect(played(244_800).left.length).toBe(samples);
  });
});

describe("underruns", () => {
  test("running dry and being fed again is one, dated when it ran dry, even in stereo", () => {
    const { put, probe } = bench({ stereo: true });
    for (const sample of [0, 500]) for (const fifo of [R.FIFO_A, R.FIFO_B]) put(fifo, ramp(100), sample);
    expect(probe.underruns).toEqual([101 * SAMPLE]);
  });

  test("a refill in the very last moment is none, nor is the end of a sound", () => {
    const { put, played, probe } = bench();
    put(R.FIFO_A, ramp(100));
    put(R.FIFO_A, ramp(100), 100);
    played(5000);
    expect(probe.underruns).toEqual([]);
  });

  test("a new sound after a clear is none", () => {
    const { put, write, probe } = bench();
    put(R.FIFO_A, ramp(100));
    write(R.FIFO_CONTROL, 0x80, 500);
    put(R.FIFO_A, ramp(100), 600);
    expect(probe.underruns).toEqual([]);
  });

  test("a feed that limps along is one stall, and the next real one is another", () => {
    const { put, probe } = bench();
    for (let sample = 0; sample < 300; sample += 3) put(R.FIFO_A, [sample], sample);
    expect(probe.underruns.length).toBe(1);
    put(R.FIFO_A, ramp(100), 300);
    put(R.FIFO_A, ramp(100), 900);
    expect(probe.underruns.length).toBe(2);
  });
});

describe("wavetable mode", () => {
  const long = (value: number) => [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);

  test.each([
    [false, [8 + 16 + 32 + 64], [8 + 16 + 32 + 64]],
    [true, [8 + 16], [32 + 64]],
  ])("with stereo %s, four frozen voices sum to %d and %d", (stereo, left, right) => {
    const { write, played } = bench({ mode: 2, stereo });
    for (const voice of [0, 1, 2, 3]) write(0x200 * voice, 8 << voice);
    expect(played(1)).toEqual({ left, right });
  });

  test("a voice steps in 9.15 fixed point without interpolating, and its phase wraps at 24 bits and reads back", () => {
    const { write, read, played } = bench({ mode: 2 });
    for (const [at, value] of [510, 511, 0, 1].entries()) write(0x200 + value, 40 * (at + 1));
    for (const [at, byte] of [...long(0xaaff0000), ...long(0x4000)].entries()) write(0x818 + at, byte);
    expect(played(6).left).toEqual([40, 80, 80, 120, 120, 160]);
    expect([0, 1, 2, 3].map((at) => read(0x818 + at, 6))).toEqual(long(0x8000));
  });
});

test("registers with no effect are harmless, and the RAM is addressable while the chip is off", () => {
  const { write, read, played } = bench({ mode: 0 });
  for (const address of [R.VERSION, 0x830, 0xf09, 0xf29, 0x1c13, 0x7ff]) write(address, 0xfe);
  expect([R.VERSION, 0x830, 0xf09, 0xf29, 0x1c13, 0x7ff].map((address) => read(address))).toEqual([
    0, 0, 0, 0, 0, 0xfe,
  ]);
  expect(played(2).left).toEqual([0x80, 0x80]);
});

test("an ASC that catches up in one jump equals one that is ticked", () => {
  const wait = fc.oneof(fc.nat(40), fc.nat(400 * SAMPLE));
  const access = (
    address: fc.Arbitrary<number>,
    value: fc.Arbitrary<number | undefined>,
    times = fc.constant<number>(1),
  ) => fc.record({ wait, address, value, times });
  const fill = access(fc.constantFrom(R.FIFO_A, R.FIFO_B), fc.nat(255), fc.nat(1100));
  const accesses = fc.oneof(
    { weight: 4, arbitrary: fill },
    { weight: 2, arbitrary: access(fc.constantFrom(R.STATUS, 0x812), fc.constant(undefined)) },
    access(fc.constant(R.MODE), fc.constantFrom(1, 1, 1, 2, 0)),
    access(fc.constantFrom(R.CONTROL, R.CLOCK, R.FIFO_CONTROL, R.STATUS, 0x816), fc.nat(255)),
  );
  expectLazinessToBeInvisible(
    (pin) => {
      const probe = new Probe();
      const chip = new Asc(pin, probe);
      const output = listenTo(chip.analog.converter);
      chip.write(R.MODE, 1, 0);
      return { chip, output: () => [output(), probe.underruns, probe.levels] };
    },
    accesses,
    301,
    60,
  );
});
