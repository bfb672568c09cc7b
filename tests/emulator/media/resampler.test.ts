import fc from "fast-check";
import { expect, test } from "vitest";
import { resample } from "../../../emulator/media/resampler.ts";

function run(samples: Float64Array, channels: number, from: number, to: number, frames = samples.length) {
  const size = frames * channels;
  const blocks = Array.from({ length: Math.ceil(samples.length / size) }, (_, i) =>
    samples.subarray(i * size, (i + 1) * size),
  );
  return Array.from(resample(blocks, channels, from, to), (block) => [...block]).flat();
}

test.each([
  [44_100, 22_254.545],
  [7418.2, 48_000],
  [48_000, 100],
])("from %d Hz to %d Hz, each channel's tone has the right value at every instant, to -85 dB", (from, to) => {
  const hz = [0.05, 0.42].map((part) => part * Math.min(from, to));
  const at = (index: number, rate: number) => Math.sin((2 * Math.PI * hz[index & 1] * (index >> 1)) / rate);
  const frames = Math.max(10_000, Math.ceil((300 * from) / to));
  const out = run(
    Float64Array.from({ length: 2 * frames }, (_, i) => at(i, from)),
    2,
    from,
    to,
  );
  const edge = 2 * Math.ceil(50 * Math.max(1, to / from));
  const errors = out.map((sample, i) => Math.abs(sample - at(i, to))).slice(edge, -edge);
  expect(out.length).toBe(2 * Math.round((frames * to) / from));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(10 ** (-85 / 20));
});

test("the result does not depend on how the input is cut into blocks", () => {
  const rate = fc.constantFrom(8000, 11_025, 22_050, 22_254.545, 44_100);
  const property = fc.property(
    rate,
    rate,
    fc.nat(6000),
    fc.integer({ min: 1, max: 700 }),
    (from, to, length, block) => {
      const samples = Float64Array.from({ length: length + 1 }, (_, i) => Math.sin(i * i));
      const [whole, pieces] = [run(samples, 1, from, to), run(samples, 1, from, to, block)];
      expect([pieces.length, pieces.findIndex((sample, i) => sample !== whole[i])]).toEqual([
        Math.round((samples.length * to) / from),
        -1,
      ]);
    },
  );
  fc.assert(property, { seed: 1984, numRuns: 20 });
});
