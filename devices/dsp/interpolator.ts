import { allocate, type Code, compile, doWhile, f32, f32x4, f64, i32, set, Type, v128 } from "./wasm.ts";
import { type LowPass, sincLength, windowedSinc } from "./windowed-sinc.ts";

/** Kernels per sample of the slower side. Between two, the result is interpolated. */
const PHASES = 256;
const FLOAT = 4;
const VECTOR = 16;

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
  private readonly convolve: (...parameters: number[]) => void;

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
    const memory = allocate(FLOAT * (kernels + channels * (this.capacity + block)));
    fillKernels(new Float32Array(memory.buffer, 0, kernels), windowedSinc(scaled, phases), taps, phases);
    this.held = new Float32Array(memory.buffer, FLOAT * kernels, channels * this.capacity);
    this.out = new Float32Array(memory.buffer, this.held.byteOffset + this.held.byteLength, channels * block);
    this.convolve = compileConvolution(memory, taps, phases, channels);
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
    const origin = this.first + this.reach - 1;
    for (let channel = 0; channel < this.channels; channel++) {
      const row = this.held.byteOffset + FLOAT * channel * this.capacity;
      this.convolve(index, step, origin, row, this.out.byteOffset + FLOAT * channel, count);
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

/** For each frame, the input under two neighbouring kernels, four taps at a time, and then a blend of the two. */
function compileConvolution(
  memory: ReturnType<typeof allocate>,
  taps: number,
  phases: number,
  channels: number,
): (...parameters: number[]) => void {
  const { i32: int, f64: double, v128: vector } = Type;
  const parameters = { index: double, step: double, origin: double, row: int, out: int, count: int };
  const locals = { at: double, input: int, kernel: int, end: int, before: vector, after: vector };
  const kernelSize = FLOAT * taps;
  const number = (value: number): Code => f64.convert_i32_s(i32.const(value));
  const zeros = f32x4.splat(f32.convert_i32_s(i32.const(0)));
  return compile(memory, Number, parameters, locals, (v) => {
    const products = (offset: number): Code =>
      f32x4.add(
        f32x4.mul(v128.load(0, v.input), v128.load(offset, v.kernel)),
        f32x4.mul(v128.load(VECTOR, v.input), v128.load(offset + VECTOR, v.kernel)),
      );
    const fraction = f64.sub(v.at, f64.floor(v.at));
    const lane = (index: number): Code => f32x4.extract_lane(index, v.before);
    const frame = [
      set(v.at, f64.mul(v.index, v.step)),
      set(v.input, i32.add(v.row, i32.mul(i32.trunc_f64_s(f64.sub(f64.floor(v.at), v.origin)), i32.const(FLOAT)))),
      set(v.end, i32.add(v.input, i32.const(kernelSize))),
      set(v.at, f64.mul(fraction, number(phases))),
      set(v.kernel, i32.mul(i32.trunc_f64_s(v.at), i32.const(kernelSize))),
      set(v.before, zeros),
      set(v.after, zeros),
      doWhile(
        [
          set(v.before, f32x4.add(v.before, products(0))),
          set(v.after, f32x4.add(v.after, products(kernelSize))),
          set(v.input, i32.add(v.input, i32.const(2 * VECTOR))),
          set(v.kernel, i32.add(v.kernel, i32.const(2 * VECTOR))),
        ],
        i32.ne(v.input, v.end),
      ),
      set(v.after, f32x4.mul(f32x4.sub(v.after, v.before), f32x4.splat(f32.demote_f64(fraction)))),
      set(v.before, f32x4.add(v.before, v.after)),
      f32.store(0, v.out, f32.add(f32.add(lane(0), lane(1)), f32.add(lane(2), lane(3)))),
      set(v.out, i32.add(v.out, i32.const(FLOAT * channels))),
      set(v.index, f64.add(v.index, number(1))),
      set(v.count, i32.sub(v.count, i32.const(1))),
    ];
    return [doWhile(frame, v.count)];
  });
}
