import fc from "fast-check";
import { expect, test } from "vitest";
import { CardControl, InputCard, CardRegister as R } from "../../devices/input-card.ts";
import { arraySource, InputJack } from "../../devices/input-jack.ts";
import { expectLazinessToBeInvisible, Probe, ramp, SAMPLE, sine } from "./bench.ts";

const { RUN, INTERRUPT, LINE, MONO, EIGHT, CLEAR } = CardControl;

function jack(samples: Float32Array, channels = 1) {
  const jack = new InputJack(() => 0);
  jack.connect(arraySource(samples, 48_000, channels));
  return jack;
}

/** A card that hears steady voltages: 1/2 and -1/4 at the microphone, 1/8 on the line. Time is in samples. */
function bench() {
  const irq: [sample: number, active: boolean][] = [];
  const probe = new Probe();
  const stereo = new Float32Array(96_000).map((_, i) => (i % 2 ? -0.25 : 0.5));
  const line = jack(new Float32Array(48_000).fill(0.125));
  const card = new InputCard(jack(stereo, 2), line, (active, tick) => irq.push([tick / SAMPLE, active]), probe);
  const read = (address: number, sample = 0) => card.read(address, sample * SAMPLE);
  return {
    irq,
    probe,
    read,
    write: (address: number, value: number, sample = 0) => card.write(address, value, sample * SAMPLE),
    count: (sample: number) => read(R.COUNT_H, sample) * 256 + read(R.COUNT_L, sample),
    take: (count: number, sample: number) => ramp(count).map((i) => read(R.DATA + (i % 4), sample)),
  };
}

const words = (bytes: number[]) => ramp(bytes.length / 2).map((i) => ((bytes[2 * i] << 24) >> 16) | bytes[2 * i + 1]);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, -1));

test("it names itself, and stands still after reset", () => {
  const { read, count } = bench();
  expect([String.fromCharCode(...ramp(4).map((at) => read(at))), count(1000)]).toEqual(["SIn1", 0]);
});

test.each([
  ["stereo", 0, [0x4000, -0x2000]],
  ["mono", MONO, [0x1000]],
  ["the line", LINE, [0x1000, 0x1000]],
])("a 16-bit frame of %s is signed and big-endian", (_, control, frame) => {
  const { write, count, take } = bench();
  write(R.CONTROL, RUN | control, 100);
  expect(words(take(count(101), 101))).toEqual(near(frame));
});

test("an 8-bit frame is offset binary, and an empty FIFO reads 0", () => {
  const { write, take } = bench();
  write(R.CONTROL, RUN | EIGHT, 100);
  expect(take(3, 101)).toEqual([0xc0, 0x60, 0]);
});

test("each side has its gain, and PEAK holds the largest magnitude until it is read", () => {
  const { write, read, take } = bench();
  write(R.GAIN_L, 0x40);
  write(R.GAIN_R, 0xc0);
  write(R.CONTROL, RUN, 100);
  expect(words(take(4, 101))).toEqual(near([0x2000, -0x3000]));
  expect([read(R.PEAK, 101), read(R.PEAK, 101)]).toEqual([96, 0]);
});

test.each([
  [0, 1224],
  [1, 612],
  [2, 1212],
  [3, 2425],
])("rate %d converts %d frames in 55 ms", (rate, frames) => {
  const { write, count } = bench();
  write(R.RATE, rate);
  write(R.CONTROL, RUN | MONO | EIGHT);
  expect(count(1224)).toBe(frames);
});

test("the interrupt is active while 1024 bytes wait", () => {
  const { write, read, take, irq } = bench();
  write(R.CONTROL, RUN | INTERRUPT);
  expect([read(R.STATUS, 255), read(R.STATUS, 256)]).toEqual([0, 1]);
  take(5, 257);
  // biome-ignore format: a time line
  expect(irq).toEqual([[256, true], [257, false]]);
});

test("a full FIFO loses whole frames and latches OVERRUN; CLEAR empties it", () => {
  const { write, read, count, take, probe } = bench();
  write(R.CONTROL, RUN);
  take(2, 1030);
  expect([count(1040), read(R.STATUS, 1040), read(R.STATUS, 1040)]).toEqual([4094, 3, 1]);
  expect([probe.overruns, probe.lost.length]).toEqual([[1025 * SAMPLE], 16 * 4]);
  write(R.CONTROL, RUN | CLEAR, 1050);
  expect([count(1050), read(R.STATUS, 1050), read(R.CONTROL, 1050)]).toEqual([0, 0, RUN]);
});

test("a card that catches up in one jump equals one that is ticked", () => {
  const input = sine(700, 48_000, 1);
  const wait = fc.nat(200 * SAMPLE);
  const running = fc.nat(255).map((control) => control | RUN | INTERRUPT);
  const access = fc.oneof(
    fc.record({ wait, address: fc.constant(R.DATA), value: fc.constant(undefined), times: fc.nat(600) }),
    fc.record({ wait, address: fc.constant(R.CONTROL), value: running, times: fc.constant(1) }),
    fc.record({ wait, address: fc.nat(15), value: fc.option(fc.nat(255), { nil: undefined }), times: fc.constant(1) }),
  );
  expectLazinessToBeInvisible(
    (pin) => {
      const probe = new Probe();
      return { chip: new InputCard(jack(input), jack(input, 2), pin, probe), output: () => probe };
    },
    access,
    301,
    30,
  );
});
