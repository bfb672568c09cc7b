import fc from "fast-check";
import { expect, test } from "vitest";
import { simdKernels } from "../../devices/dsp/fastest-kernels.ts";
import { type Kernels, PHASE_BITS } from "../../devices/dsp/kernels.ts";
import { plainKernels } from "../../devices/dsp/plain-kernels.ts";

const SIZE = 0x3_0000;
const [INPUT, OUTPUT, ROWS, TABLE] = [0x4000, 0x8000, 0x1_0000, 0x2_0000];
const RUNS = { seed: 1, numRuns: 60 };
const noise = Float32Array.from({ length: TABLE / 4 }, (_, i) => Math.sin(i * i) * 10 ** (i % 3));

/** What the work leaves at `OUTPUT`, as bits. */
function outcome(make: typeof plainKernels, work: (kernels: Kernels) => void) {
  const kernels = make(SIZE, (phase) => {
    const row = ROWS + 16 * (phase % 4001);
    new Int32Array(kernels.buffer, TABLE)[phase] = row;
    return row;
  });
  new Float32Array(kernels.buffer).set(noise);
  work(kernels);
  return Buffer.from(kernels.buffer, OUTPUT, ROWS - OUTPUT);
}

function twinsAgree(work: (kernels: Kernels) => void) {
  const plain = outcome(plainKernels, work);
  expect(plain.equals(outcome(plainKernels, () => {}))).toBe(false);
  expect(outcome(simdKernels, work).equals(plain)).toBe(true);
}

const between = (min: number, max: number) => fc.integer({ min, max });
const real = (min: number, max: number) => between(min * 1e6, max * 1e6).map((millionths) => millionths / 1e6);

test("both convolutions give the same bits", () => {
  const cases = fc.tuple(real(0, 100), real(0.125, 6), between(1, 100), between(1, 8), between(2, 32), between(1, 2));
  const agree = ([index, step, count, eights, phases, channels]: number[]) =>
    twinsAgree((kernels) => kernels.convolve(index, step, -3, INPUT, OUTPUT, count, 32 * eights, phases, 4 * channels));
  fc.assert(fc.property(cases, agree), RUNS);
});

test("both staircases give the same bits, also where a step falls half-way between two phases", () => {
  const halfAPhase = 2 ** -(PHASE_BITS + 1);
  const scales = fc.oneof(real(0.25, 4), fc.constant(1 + halfAPhase));
  const cases = fc.tuple(between(0, 50), between(60, 500), real(0.125, 2), scales, between(4, 15));
  const agree = ([from, to, slope, scale, vectors]: number[]) =>
    twinsAgree((kernels) => kernels.addSteps(from, to, 128, slope, 7, 1, 2, scale, 1, OUTPUT, TABLE, 16 * vectors));
  fc.assert(fc.property(cases, agree), RUNS);
});

test("both recursive filters give the same bits, also where they clip", () => {
  const cases = fc.tuple(between(1, 2000), between(1, 2), real(-0.5, 0.5), real(-0.4, 0), real(0, 0.9), real(0.9, 1));
  const agree = ([count, channels, ...poles]: number[]) =>
    twinsAgree((kernels) => {
      new Float64Array(kernels.buffer, OUTPUT, 4).set([1, -2, 3, count % 2 ? 40_000 : -40_000]);
      kernels.ring(INPUT, count, OUTPUT, OUTPUT + 32, 2 * channels, 2 * (channels - 1), ...poles);
    });
  fc.assert(fc.property(cases, agree), RUNS);
});

test.each([simdKernels, plainKernels])("%o blends two kernels", (make) => {
  const kernels = make(SIZE, () => 0);
  const floats = new Float32Array(kernels.buffer);
  // One kernel picks tap 3 and the next tap 4, so this is linear interpolation.
  floats[3] = floats[8 + 4] = 1;
  floats.set([0, 0, 0, 10, 30, 70], INPUT / 4);
  kernels.convolve(1, 0.75, 0, INPUT, OUTPUT, 2, 32, 1, 4);
  expect([...floats.subarray(OUTPUT / 4, OUTPUT / 4 + 2)]).toEqual([25, 50]);
});
