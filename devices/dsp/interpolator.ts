import { fastestKernels } from "./fastest-kernels.ts";
import { FLOAT, type Kernels } from "./kernels.ts";
import { type LowPass, sincLength, windowedSinc } from "./windowed-sinc.ts";

/** Kernels per sample of the slower side. Between two, the result is interpolated. */
const PHASES = 256;

/**
 * A polyphase filter: the value of a sampled signal between its samples, without what a sampler that takes one for
 * every `step` would alias. It holds a stretch of the signal, from frame `first` up to `end`.
 */
export class Interpolator {
  /** A position needs this many frames at or before it, and as many after it. */
  readonly reach: number;
  first = 0;
  end = 0;
  /** Interleaved, as `render` and `renderAt` leave it. */
  readonly out: Float32Array;
  private readonly capacity: number;
  /** One row of `capacity` frames for each channel. */
  private readonly held: Float32Array;
  private readonly phases: number;
  private readonly loops: Kernels;

  /** `filter` is at the lower of the two rates. `block` is the most frames that come in, or go out, at a time. */
  constructor(
    filter: LowPass,
    private readonly step: number,
    private readonly channels: number,
    readonly block: number,
  ) {
    const stretch = Math.max(1, step);
    const scaled = { ...filter, pass: filter.pass / stretch, stop: filter.stop / stretch };
    const taps = 8 * Math.ceil(sincLength(scaled) / 8);
    const phases = 2 * Math.ceil(PHASES / 2 / stretch);
    this.reach = taps / 2;
    this.capacity = taps + block;
    const kernels = (phases + 1) * taps;
    const loops = fastestKernels(FLOAT * (kernels + channels * (this.capacity + block)));
    fillKernels(new Float32Array(loops.buffer, 0, kernels), windowedSinc(scaled, phases), taps, phases);
    this.held = new Float32Array(loops.buffer, FLOAT * kernels, channels * this.capacity);
    this.out = new Float32Array(loops.buffer, this.held.byteOffset + this.held.byteLength, channels * block);
    this.phases = phases;
    this.loops = loops;
  }

  /** Frames that `append` can still take. */
  get room(): number {
    return this.capacity - (this.end - this.first);
  }

  /** Lets go of what comes before `frame`. If that is not held, it starts afresh there. */
  moveTo(frame: number): void {
    if (frame < this.first || frame > this.end) this.end = frame;
    for (let row = 0; this.end > frame && row < this.held.length; row += this.capacity) {
      this.held.copyWithin(row, row + frame - this.first, row + this.end - this.first);
    }
    this.first = frame;
  }

  /** Takes interleaved frames. */
  append(samples: Float32Array | Float64Array): void {
    const { held, channels } = this;
    for (let channel = 0; channel < channels; channel++) {
      let to = channel * this.capacity + this.end - this.first;
      if (channels === 1) held.set(samples, to);
      else for (let from = channel; from < samples.length; from += channels) held[to++] = samples[from];
    }
    this.end += samples.length / channels;
  }

  /** Makes `count` frames, at least one, of the signal sampled every `step` from frame 0, starting with `index`. */
  render(index: number, count: number): void {
    this.run(index, this.step, count);
  }

  /** Makes the one frame at `position`. */
  renderAt(position: number): void {
    this.run(position, 1, 1);
  }

  private run(index: number, step: number, count: number): void {
    const { loops, phases, channels } = this;
    const origin = this.first + this.reach - 1;
    const kernelSize = FLOAT * 2 * this.reach;
    for (let channel = 0; channel < channels; channel++) {
      const row = this.held.byteOffset + FLOAT * channel * this.capacity;
      const out = this.out.byteOffset + FLOAT * channel;
      loops.convolve(index, step, origin, row, out, count, kernelSize, phases, FLOAT * channels);
    }
  }
}

/** Kernel `phase` is for a position `phase / phases` after tap `taps / 2 - 1`. Each passes 0 Hz unchanged. */
function fillKernels(kernels: Float32Array, sinc: Float64Array, taps: number, phases: number): void {
  const start = (sinc.length - 1) / 2 - (taps / 2 - 1) * phases;
  for (let phase = 0; phase <= phases; phase++) {
    const weight = (tap: number): number => sinc[start + tap * phases - phase] ?? 0;
    let gain = 0;
    for (let tap = 0; tap < taps; tap++) gain += weight(tap);
    for (let tap = 0; tap < taps; tap++) kernels[phase * taps + tap] = weight(tap) / gain;
  }
}
