import { expect, test } from "vitest";
import { type AudioSource, arraySource, InputJack } from "../../devices/input-jack.ts";
import { SAMPLE_RATE, TICKS_PER_SECOND } from "../../devices/time.ts";
import { SAMPLE, sine } from "./bench.ts";

function hear(source: AudioSource, from = 0, count = 2000, cue = false) {
  const jack = new InputJack(() => 0);
  jack.connect(source, { cue });
  const voltages = Array.from({ length: count }, (_, i) => {
    jack.listen((from + i) * SAMPLE, SAMPLE_RATE);
    return jack.left;
  });
  return { jack, voltages };
}

test.each([8000, 11_025, SAMPLE_RATE, 44_100, 48_000, 192_000])(
  "a tone sampled at %d Hz has the right voltage at every instant, to -70 dB",
  (rate) => {
    const { voltages } = hear(arraySource(sine(3000, rate, 1, 1), rate), 15_000);
    const errors = voltages.map((voltage, i) => voltage - Math.sin((2 * Math.PI * 3000 * (15_000 + i)) / SAMPLE_RATE));
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(10 ** (-70 / 20));
  },
);

test("a source that trickles is heard like one that does not, and is read only as far as needed", () => {
  const samples = sine(440, 44_100, 1);
  const whole = arraySource(samples, 44_100);
  let frames = 0;
  const read = (into: Float32Array) => {
    frames += 3;
    return whole.read(into.subarray(0, 3));
  };
  expect(hear({ ...whole, read }).voltages).toEqual(hear(arraySource(samples, 44_100)).voltages);
  expect(frames / 44_100).toBeLessThan(2000 / SAMPLE_RATE + 0.002);
});

test("on cue, a source starts when it is first listened to, and silence follows its end", () => {
  const source = () => arraySource(sine(440, 8000, 0.05), 8000);
  const { jack, voltages } = hear(source(), 50_000, 2000, true);
  expect(voltages).toEqual(hear(source()).voltages);
  expect(jack.endsAt).toBe(50_000 * SAMPLE + 0.05 * TICKS_PER_SECOND);
  expect(voltages.slice(1200)).toEqual(Array(800).fill(0));
});

test("samples that are not numbers are silence", () => {
  expect(hear(arraySource(Float32Array.of(Number.NaN, Infinity), 8000), 0, 3).voltages).toEqual([0, 0, 0]);
});

test("converters at two rates each hear both sides, though one lags behind the other", () => {
  const at = (side: number, seconds: number) => Math.sin(2 * Math.PI * (side ? 3000 : 440) * seconds);
  const jack = new InputJack(() => 0);
  jack.connect(
    arraySource(
      Float32Array.from({ length: 96_000 }, (_, i) => at(i & 1, (i >> 1) / 48_000)),
      48_000,
      2,
    ),
  );
  let worst = 0;
  for (let seconds = 0.2; seconds < 0.9; seconds += 0.0007) {
    for (const [rate, lag] of [
      [44_100, 0],
      [11_127, 0.1],
      [44_100, 0.05],
    ]) {
      jack.listen((seconds - lag) * TICKS_PER_SECOND, rate);
      worst = Math.max(
        worst,
        ...[jack.left, jack.right].map((heard, side) => Math.abs(heard - at(side, seconds - lag))),
      );
    }
  }
  expect(worst).toBeLessThan(10 ** (-70 / 20));
});
