// Band-limited rate conversion for files, by a Kaiser-windowed sinc. The emulated Sound Manager has its own, cruder
// converters; this one is for getting a sound to a rate that a Macintosh can play in the first place.
import { InputError } from "../../emulator/errors.ts";

/** With these, the response is flat to 0.85 of the lower Nyquist frequency, and 90 dB down from it onwards. */
const ZERO_CROSSINGS = 48;
const CUTOFF = 0.94;
const KAISER_BETA = 9;
/** Kernels per sample of the slower side. Between two, the result is interpolated. */
const PHASES = 256;
const MAX_RATIO = 1024;
const BLOCK_FRAMES = 4096;

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-12; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** `phases + 1` kernels of `taps` each, for an output that lies 0 to 1 frames after input `taps / 2 - 1`. */
function makeKernels(taps: number, phases: number, bandwidth: number): Float64Array {
  const kernels = new Float64Array((phases + 1) * taps);
  for (let phase = 0; phase <= phases; phase++) {
    const kernel = kernels.subarray(phase * taps, (phase + 1) * taps);
    for (let tap = 0; tap < taps; tap++) {
      const distance = tap - (taps / 2 - 1) - phase / phases;
      const angle = Math.PI * bandwidth * distance;
      const window = besselI0(KAISER_BETA * Math.sqrt(Math.max(0, 1 - ((2 * distance) / taps) ** 2)));
      kernel[tap] = (angle === 0 ? 1 : Math.sin(angle) / angle) * window;
    }
    const gain = kernel.reduce((sum, weight) => sum + weight, 0);
    for (let tap = 0; tap < taps; tap++) kernel[tap] /= gain;
  }
  return kernels;
}

/** How many frames `frames` become: the duration is kept. */
export function resampledLength(frames: number, from: number, to: number): number {
  return Math.round((frames * to) / from);
}

export function checkRatio(from: number, to: number): void {
  if (Math.max(from / to, to / from) <= MAX_RATIO) return;
  throw new InputError(`cannot convert ${from} Hz to ${to} Hz: the rates may differ ${MAX_RATIO} times at most`);
}

/** The input under the kernel at `kernel` and under the next, blended. Two taps a turn keep the adder busy. */
function convolve(
  input: Float64Array,
  start: number,
  stride: number,
  kernels: Float64Array,
  kernel: number,
  taps: number,
  blend: number,
): number {
  let before = 0;
  let after = 0;
  for (let tap = kernel | 0, at = start | 0, end = (kernel + taps) | 0; tap < end; tap += 2, at += 2 * stride) {
    const first = input[at];
    const second = input[at + stride];
    before += first * kernels[tap] + second * kernels[tap + 1];
    after += first * kernels[tap + taps] + second * kernels[tap + taps + 1];
  }
  return before + (after - before) * blend;
}

class Resampler {
  private readonly channels: number;
  /** Input frames per output frame. */
  private readonly step: number;
  private readonly taps: number;
  private readonly phases: number;
  private readonly kernels: Float64Array;
  private readonly out: Float64Array;
  /** Interleaved input from frame `first` on. It starts with the silence before the sound. */
  private input: Float64Array;
  private first: number;
  private held: number;
  private produced = 0;

  constructor(channels: number, step: number) {
    const stretch = Math.max(1, step);
    this.channels = channels;
    this.step = step;
    this.taps = 2 * Math.ceil(ZERO_CROSSINGS * stretch);
    this.phases = Math.ceil(PHASES / stretch);
    this.kernels = makeKernels(this.taps, this.phases, CUTOFF / stretch);
    this.out = new Float64Array(BLOCK_FRAMES * channels);
    this.held = this.taps / 2 - 1;
    this.first = -this.held;
    this.input = new Float64Array(this.held * channels);
  }

  push(block: Float64Array): void {
    const { channels } = this;
    const spent = Math.min(this.held, Math.floor(this.produced * this.step) - (this.taps / 2 - 1) - this.first);
    const kept = this.input.subarray(spent * channels, this.held * channels);
    if (kept.length + block.length > this.input.length) this.input = new Float64Array(2 * kept.length + block.length);
    this.input.set(kept);
    this.input.set(block, kept.length);
    this.first += spent;
    this.held += block.length / channels - spent;
  }

  pushSilence(): void {
    this.push(new Float64Array(this.taps * this.channels));
  }

  /** The next frames that the input so far determines, stopping at frame `limit` of the output. */
  pull(limit: number): Float64Array {
    const { channels, taps, kernels, input, out } = this;
    let count = 0;
    for (; count < out.length && this.produced < limit; this.produced++) {
      const position = this.produced * this.step;
      const start = Math.floor(position) - (taps / 2 - 1) - this.first;
      if (start + taps > this.held) break;
      const phase = (position - Math.floor(position)) * this.phases;
      const kernel = Math.floor(phase) * taps;
      for (let channel = 0; channel < channels; channel++) {
        out[count++] = convolve(
          input,
          start * channels + channel,
          channels,
          kernels,
          kernel,
          taps,
          phase - Math.floor(phase),
        );
      }
    }
    return out.subarray(0, count);
  }
}

/** Interleaved blocks in, interleaved blocks out, with no delay: frame 0 stays frame 0. */
export function* resample(
  blocks: Iterable<Float64Array>,
  channels: number,
  from: number,
  to: number,
): Generator<Float64Array> {
  checkRatio(from, to);
  const resampler = new Resampler(channels, from / to);
  function* drain(limit: number): Generator<Float64Array> {
    for (let out = resampler.pull(limit); out.length > 0; out = resampler.pull(limit)) yield out;
  }
  let frames = 0;
  for (const block of blocks) {
    frames += block.length / channels;
    resampler.push(block);
    yield* drain(Infinity);
  }
  resampler.pushSilence();
  yield* drain(resampledLength(frames, from, to));
}
