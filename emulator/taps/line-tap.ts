import type { AnalogStage } from "../../devices/analog.ts";
import type { SampleBlock } from "../../devices/converter.ts";
import { TICKS_PER_SECOND, UNSET } from "../../devices/time.ts";
import { InputError } from "../errors.ts";
import { LineChannel } from "./line-channel.ts";
import { frameAt, type Grid, PAGE_FRAMES } from "./staircase.ts";
import { stepResponse } from "./step-response.ts";

/** Takes interleaved samples, in an array that is reused. */
export type LineSink = (samples: Int16Array) => void;

export interface LineOptions {
  /** False leaves out the circuit's low-pass filters, whose true values nobody has measured. */
  readonly filter?: boolean;
}

/** What the jack needs of a block. */
export type Stairs = Omit<SampleBlock, "clock"> & { readonly clock: { readonly period: number } };

/** Whatever follows the circuit that drives the jack. */
export interface LineInput {
  convert(block: Stairs): void;
  controlMoved(tick: number): void;
  flush(now: number): void;
  settle(): void;
}

const LOWEST_LINE_RATE = 1000;
const HIGHEST_LINE_RATE = 384_000;

/**
 * The headphone jack. What drives it is a staircase: it moves when the converter takes a new byte, and when gate or
 * volume change. Each step is placed at its own instant, so that no clock has to agree with the host's.
 */
export class LineTap {
  /** Delivered so far. */
  frames = 0;
  /** Seconds by which band-limiting delays the sound. */
  readonly delay: number;

  private readonly left: LineChannel;
  /** Undefined until it first differs from the left. */
  private right: LineChannel | undefined = undefined;
  private readonly output: Int16Array;
  private readonly grid: Grid;
  private closed = false;

  /** @internal */
  constructor(
    private readonly analog: AnalogStage,
    readonly rate: number,
    readonly channels: 1 | 2,
    private readonly start: number,
    private readonly sink: LineSink,
    { filter = true }: LineOptions,
    private readonly detach: () => number,
  ) {
    if (!Number.isInteger(rate) || rate < LOWEST_LINE_RATE || rate > HIGHEST_LINE_RATE) {
      throw new InputError(
        `the rate must be a whole number from ${LOWEST_LINE_RATE} to ${HIGHEST_LINE_RATE}, not ${rate}`,
      );
    }
    const response = stepResponse(analog.circuit, rate, filter);
    const { left, right } = analog.converter;
    this.delay = response.delay / rate;
    this.left = new LineChannel(response, left, analog.levelOf(left));
    if (right !== left) this.right = new LineChannel(response, right, analog.levelOf(right));
    this.output = response.staircase.samples;
    this.grid = { first: UNSET, period: UNSET, origin: start, scale: rate / TICKS_PER_SECOND, pageStart: 0 };
  }

  /** Delivers everything up to now, and ends the stream. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.flush(this.detach());
  }

  /** @internal */
  convert(block: Stairs): void {
    const { analog, grid } = this;
    const { lefts, rights, length } = block;
    if (this.right === undefined && block.stereo && sidesDiffer(block)) this.right = this.left.copy();
    grid.first = block.firstEdge;
    grid.period = block.clock.period;
    for (let from = 0, to = 0; from < length; from = to) {
      while (frameAt(grid, from) >= PAGE_FRAMES) this.turnPage();
      to = this.firstBeyondPage(from, length);
      this.left.follow(analog, grid, lefts, from, to);
      this.right?.follow(analog, grid, rights, from, to);
    }
  }

  /** @internal */
  controlMoved(tick: number): void {
    const { analog, grid } = this;
    grid.first = tick;
    grid.period = 1;
    while (frameAt(grid, 0) >= PAGE_FRAMES) this.turnPage();
    this.left.rescale(analog, grid);
    this.right?.rescale(analog, grid);
  }

  /** @internal */
  flush(now: number): void {
    // Whole seconds apart, since ticks times rate outgrows a double within hours.
    const ticks = (now - this.start) % TICKS_PER_SECOND;
    const seconds = (now - this.start - ticks) / TICKS_PER_SECOND;
    const end = seconds * this.rate + Math.floor((ticks * this.rate) / TICKS_PER_SECOND);
    while (end >= this.grid.pageStart + PAGE_FRAMES) this.turnPage();
    this.deliverTo(end);
  }

  /** @internal */
  settle(): void {
    this.left.settle();
    this.right?.settle();
  }

  /** By bisection, given that instant `within` is on the page. */
  private firstBeyondPage(within: number, beyond: number): number {
    while (beyond - within > 1) {
      const middle = (within + beyond) >> 1;
      if (frameAt(this.grid, middle) < PAGE_FRAMES) within = middle;
      else beyond = middle;
    }
    return beyond;
  }

  private turnPage(): void {
    this.deliverTo(this.grid.pageStart + PAGE_FRAMES);
    this.grid.pageStart += PAGE_FRAMES;
    this.left.turnPage();
    this.right?.turnPage();
  }

  private deliverTo(end: number): void {
    if (end <= this.frames) return;
    const { left, right, output, channels } = this;
    const from = (this.frames - this.grid.pageStart) | 0;
    const to = (end - this.grid.pageStart) | 0;
    const samples = output.subarray(0, (to - from) * channels);
    if (left.resting && (right?.resting ?? true)) samples.fill(0);
    else if (right === undefined) left.render(from, to, 0, channels, channels - 1);
    else {
      left.render(from, to, 0, 2, 0);
      right.render(from, to, 1, 2, 0);
    }
    this.frames = end;
    this.sink(samples);
  }
}

function sidesDiffer({ lefts, rights, length }: Stairs): boolean {
  for (let i = 0; i < length; i++) if (lefts[i] !== rights[i]) return true;
  return false;
}
