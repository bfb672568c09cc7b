import { PHASE_BITS, PHASES, type StepResponse } from "./step-response.ts";

/** The line tap works on pages of so many frames. */
export const PAGE_FRAMES = 4096;

/** Ringing below this much of a 16-bit step is over. */
const NEGLIGIBLE = 1e-4;

/** One channel of the jack: steps go in, anywhere on the present page, and 16-bit samples come out. */
export class LineChannel {
  /** Nothing is ringing, so there is nothing to compute. */
  resting = true;
  /** The kernels of the steps so far. They reach a little beyond the page. */
  private readonly input: Float64Array;
  /** Two delays of the low-pass, the amplifier's, and the coupling capacitor's. */
  private readonly state = new Float64Array(4);

  constructor(
    private readonly response: StepResponse,
    /** What the last step led to. */
    public level: number,
  ) {
    this.input = new Float64Array(PAGE_FRAMES + response.length + 2);
  }

  /** `position` is in frames from the start of the page. */
  stepTo(level: number, position: number): void {
    const size = level - this.level;
    if (size === 0) return;
    this.level = level;
    this.resting = false;
    const { input, response } = this;
    const { kernels, length } = response;
    const fixed = (position * PHASES + 0.5) | 0;
    const first = (fixed >> PHASE_BITS) + 1;
    const kernel = response.kernelAt(fixed & (PHASES - 1));
    for (let i = 0; i < length; i++) input[(first + i) | 0] += size * kernels[(kernel + i) | 0];
  }

  /** Writes frames of the page to every `stride`th sample from `at`, and again `twin` samples further on. */
  render(from: number, to: number, output: Int16Array, at: number, stride: number, twin: number): void {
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
    const { input, state } = this;
    const over = (value: number): boolean => Math.abs(value) < NEGLIGIBLE;
    if (state.every(over) && input.subarray(PAGE_FRAMES).every(over)) this.settle();
    else input.copyWithin(0, PAGE_FRAMES).fill(0, input.length - PAGE_FRAMES);
  }

  settle(): void {
    this.input.fill(0);
    this.state.fill(0);
    this.resting = true;
  }

  copy(): LineChannel {
    const copy = new LineChannel(this.response, this.level);
    copy.input.set(this.input);
    copy.state.set(this.state);
    copy.resting = this.resting;
    return copy;
  }
}
