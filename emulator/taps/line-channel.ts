import type { AnalogStage } from "../../devices/analog.ts";
import { BLOCK_LENGTH } from "../../devices/converter.ts";
import { MARGIN, PHASE_BITS, PHASES, type StepResponse } from "./step-response.ts";

/** The line tap works on pages of so many frames. */
export const PAGE_FRAMES = 4096;

/** Ringing below this much of a 16-bit step is over. */
const NEGLIGIBLE = 1e-4;

/** Steps are gathered, so that their kernels can be added up in one tight loop. */
const MOST_STEPS = BLOCK_LENGTH;

/**
 * One channel of the jack: steps go in and 16-bit samples come out. A step's place is in frames from the start of the
 * present page, with `PHASE_BITS` of fraction, and never goes back.
 */
export class LineChannel {
  /** Nothing is ringing, so there is nothing to compute. */
  resting = true;

  private steps = 0;
  private readonly sizes = new Float64Array(MOST_STEPS);
  /** The first frame that each step affects, and where its kernel is. */
  private readonly firstFrames = new Int32Array(MOST_STEPS);
  private readonly kernelStarts = new Int32Array(MOST_STEPS);
  /** The sum of the kernels so far. It reaches a little beyond the page. */
  private readonly input: Float64Array;
  /** Two delays of the low-pass, the amplifier's, and the coupling capacitor's. */
  private readonly state = new Float64Array(4);

  constructor(
    private readonly response: StepResponse,
    /** What the converter holds, and what the controls make of it. */
    private byte: number,
    private level: number,
  ) {
    this.input = new Float64Array(PAGE_FRAMES + 1 + response.length + MARGIN);
  }

  /** The converter has taken `bytes` at `places`. */
  follow(analog: AnalogStage, bytes: Uint8Array, places: Int32Array, from: number, to: number): void {
    const slope = analog.gateOpen ? analog.gain : 0;
    if (this.steps + to - from > MOST_STEPS) this.addKernels();
    if (slope !== 0) {
      for (let i = from, last = this.byte; i < to; last = bytes[i++]) {
        if (bytes[i] !== last) this.addStep((bytes[i] - last) * slope, places[i]);
      }
    }
    this.byte = bytes[to - 1];
    this.level = analog.levelOf(this.byte);
  }

  /** A control has moved at `place`. */
  rescale(analog: AnalogStage, place: number): void {
    const level = analog.levelOf(this.byte);
    if (this.steps === MOST_STEPS) this.addKernels();
    if (level !== this.level) this.addStep(level - this.level, place);
    this.level = level;
  }

  /** Writes frames of the page to every `stride`th sample from `at`, and again `twin` samples further on. */
  render(from: number, to: number, output: Int16Array, at: number, stride: number, twin: number): void {
    this.addKernels();
    const { input, state } = this;
    const { lowPass1, lowPass2, amplifier, coupling } = this.response.poles;
    let low1 = state[0];
    let low2 = state[1];
    let amplified = state[2];
    let coupled = state[3];
    for (let frame = from; frame < to; frame++, at += stride) {
      const low = input[frame] + lowPass2 * low2 + lowPass1 * low1;
      low2 = low1;
      low1 = low;
      amplified = low + amplifier * amplified;
      coupled = amplified + coupling * coupled;
      // Truncation rounds down only above zero.
      const sample = ((coupled + 0x100000 + 0.5) | 0) - 0x100000;
      output[at] = output[at + twin] = Math.max(-0x8000, Math.min(0x7fff, sample));
    }
    state[0] = low1;
    state[1] = low2;
    state[2] = amplified;
    state[3] = coupled;
  }

  /** Coming to rest only here makes the output the same however the stream is flushed. */
  turnPage(): void {
    if (this.resting) return;
    this.addKernels();
    const { input, state } = this;
    const over = (value: number): boolean => Math.abs(value) < NEGLIGIBLE;
    if (state.every(over) && input.subarray(PAGE_FRAMES).every(over)) this.settle();
    else input.copyWithin(0, PAGE_FRAMES).fill(0, input.length - PAGE_FRAMES);
  }

  settle(): void {
    this.steps = 0;
    this.input.fill(0);
    this.state.fill(0);
    this.resting = true;
  }

  copy(): LineChannel {
    this.addKernels();
    const copy = new LineChannel(this.response, this.byte, this.level);
    copy.input.set(this.input);
    copy.state.set(this.state);
    copy.resting = this.resting;
    return copy;
  }

  private addStep(size: number, place: number): void {
    const step = this.steps++;
    this.sizes[step] = size;
    this.firstFrames[step] = (place >> PHASE_BITS) + 1;
    this.kernelStarts[step] = this.response.kernelAt(place & (PHASES - 1));
    this.resting = false;
  }

  /**
   * The line tap's inner loop. Eight frames at a time stay in registers while every kernel that touches them is added,
   * which is faster than adding each kernel to memory. Each `| 0` spares V8 an overflow check.
   */
  // biome-ignore format: rows of four
  private addKernels(): void {
    const { input, sizes, firstFrames, kernelStarts, steps } = this;
    const { kernels, length } = this.response;
    for (let frame = 0, first = 0, end = 0; first < steps; frame += 8) {
      frame = Math.max(frame, firstFrames[first]);
      while (end < steps && firstFrames[end] < frame + 8) end++;
      let a = input[frame], b = input[frame + 1], c = input[frame + 2], d = input[frame + 3];
      let e = input[frame + 4], f = input[frame + 5], g = input[frame + 6], h = input[frame + 7];
      for (let step = first; step < end; step++) {
        const size = sizes[step];
        const at = (kernelStarts[step] + frame - firstFrames[step]) | 0;
        a += size * kernels[at];           b += size * kernels[(at + 1) | 0];
        c += size * kernels[(at + 2) | 0]; d += size * kernels[(at + 3) | 0];
        e += size * kernels[(at + 4) | 0]; f += size * kernels[(at + 5) | 0];
        g += size * kernels[(at + 6) | 0]; h += size * kernels[(at + 7) | 0];
      }
      input[frame] = a; input[frame + 1] = b; input[frame + 2] = c; input[frame + 3] = d;
      input[frame + 4] = e; input[frame + 5] = f; input[frame + 6] = g; input[frame + 7] = h;
      while (first < steps && firstFrames[first] + length <= frame + 8) first++;
    }
    this.steps = 0;
  }
}
