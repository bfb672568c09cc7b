import type { AnalogStage } from "../../devices/analog.ts";
import { type Grid, PAGE_FRAMES } from "./staircase.ts";
import type { StepResponse } from "./step-response.ts";

const ONE_STEP = Uint8Array.of(1);

/** Ringing below this much of a 16-bit step is over. */
const NEGLIGIBLE = 1e-4;

/** One channel of the jack: steps go in, anywhere on the present page, and 16-bit samples come out. */
export class LineChannel {
  /** Nothing is ringing, so there is nothing to compute. */
  resting = true;

  /** The sum of the kernels so far. It reaches a little beyond the page. */
  private readonly input: Float32Array;
  /** Two delays of the low-pass, the amplifier's, and the coupling capacitor's. */
  private readonly state = new Float64Array(4);

  constructor(
    private readonly response: StepResponse,
    /** What the converter holds, and what the controls make of it. */
    private byte: number,
    private level: number,
  ) {
    this.input = new Float32Array(response.staircase.sumLength);
  }

  /** The converter has taken `bytes`, one at each instant of `grid`. */
  follow(analog: AnalogStage, grid: Grid, bytes: Uint8Array, from: number, to: number): void {
    const { byte } = this;
    const slope = analog.gateOpen ? analog.gain : 0;
    while (from < to && bytes[from] === byte) from++;
    if (from === to) return;
    this.byte = bytes[to - 1];
    this.level = analog.levelOf(this.byte);
    if (slope === 0) return;
    this.response.staircase.add(this.input, grid, bytes, from, to, byte, slope);
    this.resting = false;
  }

  /** A control has moved, at the first instant of `grid`. */
  rescale(analog: AnalogStage, grid: Grid): void {
    const level = analog.levelOf(this.byte);
    if (level === this.level) return;
    this.response.staircase.add(this.input, grid, ONE_STEP, 0, 1, 0, level - this.level);
    this.resting = false;
    this.level = level;
  }

  /** Writes frames of the page to every `stride`th of the staircase's samples from `at`, and again `twin` further on. */
  render(from: number, to: number, at: number, stride: number, twin: number): void {
    this.response.staircase.ring(this.input.subarray(from, to), this.state, at, stride, twin);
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
    const copy = new LineChannel(this.response, this.byte, this.level);
    copy.input.set(this.input);
    copy.state.set(this.state);
    copy.resting = this.resting;
    return copy;
  }
}
