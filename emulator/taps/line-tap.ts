import type { AnalogStage } from "../../devices/analog.ts";
import { BLOCK_LENGTH, type SampleBlock } from "../../devices/converter.ts";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { InputError } from "../errors.ts";
import { LineChannel, PAGE_FRAMES } from "./line-channel.ts";
import { PHASES } from "./staircase.ts";
import { stepResponse } from "./step-response.ts";

/** Takes interleaved samples, in an array that is reused. */
export type LineSink = (samples: Int16Array) => void;

export interface LineOptions {
  /** False leaves out the circuit's low-pass filters, whose true values nobody has measured. */
  readonly filter?: boolean;
}

export const LOWEST_LINE_RATE = 1000;
export const HIGHEST_LINE_RATE = 384_000;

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
  private readonly places = new Int32Array(BLOCK_LENGTH);
  private readonly output: Int16Array;
  private readonly framesPerTick: number;
  private pageStart = 0;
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
    this.output = new Int16Array(PAGE_FRAMES * channels);
    this.framesPerTick = rate / TICKS_PER_SECOND;
  }

  /** Delivers everything up to now, and ends the stream. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.flush(this.detach());
  }

  /** @internal */
  convert(block: SampleBlock): void {
    const { lefts, rights, length } = block;
    if (this.right === undefined && block.stereo && sidesDiffer(block)) this.right = this.left.copy();
    for (let from = 0, to = 0; from < length; from = to) {
      to = this.place(block, from);
      this.left.follow(this.analog, lefts, this.places, from, to);
      this.right?.follow(this.analog, rights, this.places, from, to);
    }
  }

  /** @internal */
  controlMoved(tick: number): void {
    const { analog } = this;
    const position = (tick - this.start) * this.framesPerTick;
    this.turnPagesTo(position);
    const place = ((position - this.pageStart) * PHASES + 0.5) | 0;
    this.left.rescale(analog, place);
    this.right?.rescale(analog, place);
  }

  /** @internal */
  flush(now: number): void {
    // Whole seconds apart, since ticks times rate outgrows a double within hours.
    const ticks = (now - this.start) % TICKS_PER_SECOND;
    const seconds = (now - this.start - ticks) / TICKS_PER_SECOND;
    const end = seconds * this.rate + Math.floor((ticks * this.rate) / TICKS_PER_SECOND);
    this.turnPagesTo(end);
    this.deliverTo(end);
  }

  /** @internal */
  settle(): void {
    this.left.settle();
    this.right?.settle();
  }

  /** Turns to the page of sample `from`, and finds the places of all samples on it. Returns the first beyond. */
  private place({ clock, firstEdge, length }: SampleBlock, from: number): number {
    const { places, start, framesPerTick } = this;
    const { period } = clock;
    this.turnPagesTo(((firstEdge + from) * period - start) * framesPerTick);
    const { pageStart } = this;
    for (let i = from; i < length; i++) {
      const position = ((firstEdge + i) * period - start) * framesPerTick - pageStart;
      if (position >= PAGE_FRAMES) return i;
      places[i] = (position * PHASES + 0.5) | 0;
    }
    return length;
  }

  private turnPagesTo(position: number): void {
    while (position >= this.pageStart + PAGE_FRAMES) {
      this.deliverTo(this.pageStart + PAGE_FRAMES);
      this.pageStart += PAGE_FRAMES;
      this.left.turnPage();
      this.right?.turnPage();
    }
  }

  private deliverTo(end: number): void {
    if (end <= this.frames) return;
    const { left, right, output, channels } = this;
    const from = (this.frames - this.pageStart) | 0;
    const to = (end - this.pageStart) | 0;
    const samples = output.subarray(0, (to - from) * channels);
    if (left.resting && (right?.resting ?? true)) samples.fill(0);
    else if (right === undefined) left.render(from, to, output, 0, channels, channels - 1);
    else {
      left.render(from, to, output, 0, 2, 0);
      right.render(from, to, output, 1, 2, 0);
    }
    this.frames = end;
    this.sink(samples);
  }
}

function sidesDiffer({ lefts, rights, length }: SampleBlock): boolean {
  for (let i = 0; i < length; i++) if (lefts[i] !== rights[i]) return true;
  return false;
}
