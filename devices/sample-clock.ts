import { TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "./time.ts";

/** A clock that has run freely since tick 0, giving `edges` edges in every `ticks` ticks. The ratio is kept exact. */
export class SampleClock {
  /** In hertz. */
  readonly rate: number;
  /** In ticks, perhaps with a fraction. */
  readonly period: number;

  constructor(
    private readonly ticks: number,
    private readonly edges: number,
  ) {
    this.rate = (TICKS_PER_SECOND * edges) / ticks;
    this.period = ticks / edges;
  }

  /** The number of the last edge at or before `tick`. */
  edgeAt(tick: number): number {
    const { ticks, edges } = this;
    if (tick * edges <= Number.MAX_SAFE_INTEGER) return Math.floor((tick * edges) / ticks);
    return Math.floor(tick / ticks) * edges + Math.floor(((tick % ticks) * edges) / ticks);
  }

  /** The first whole tick at which an edge has happened. */
  tickOf(edge: number): number {
    const { ticks, edges } = this;
    if (edge * ticks <= Number.MAX_SAFE_INTEGER || edge === Infinity) return Math.ceil((edge * ticks) / edges);
    return Math.floor(edge / edges) * ticks + Math.ceil(((edge % edges) * ticks) / edges);
  }

  /** A clock that gives `edges` edges for every `of` edges of this one. */
  scaled(edges: number, of: number): SampleClock {
    return new SampleClock(this.ticks * of, this.edges * edges);
  }
}

/** 22254.545 Hz: one edge per scan line of the compact Macs. */
export const CLOCK_22254 = new SampleClock(TICKS_PER_SAMPLE, 1);
export const CLOCK_11127 = new SampleClock(2 * TICKS_PER_SAMPLE, 1);
export const CLOCK_22050 = new SampleClock(34_816, 49);
export const CLOCK_44100 = new SampleClock(17_408, 49);
