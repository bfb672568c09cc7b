import { TICKS_PER_SECOND } from "../../devices/time.ts";

/**
 * Turns processor clocks into whole ticks. A 25 MHz clock is 9792/15625 of a tick: the remainder is carried from one
 * call to the next, so that no run drifts, however it is divided.
 */
export class CycleCounter {
  /** A clock is a whole number of ticks. */
  readonly whole: boolean;
  private readonly hertz: number;
  /** In ticks, over `hertz`. */
  private remainder = 0;

  constructor(private readonly ticksPerCycle: number) {
    this.whole = Number.isInteger(ticksPerCycle);
    this.hertz = Math.round(TICKS_PER_SECOND / ticksPerCycle);
  }

  /** The ticks that pass in the next `cycles`, a whole number. The caller must add them to the clock. */
  ticksFor(cycles: number): number {
    return this.whole ? cycles * this.ticksPerCycle : this.carry(cycles);
  }

  /** The fewest cycles in which `ticks` will pass. */
  cyclesUntil(ticks: number): number {
    return Math.ceil((ticks * this.hertz - this.remainder) / TICKS_PER_SECOND);
  }

  private carry(cycles: number): number {
    // Whole seconds apart, to stay within a double's integers.
    const seconds = Math.trunc(cycles / this.hertz);
    const sum = this.remainder + (cycles - seconds * this.hertz) * TICKS_PER_SECOND;
    const ticks = Math.floor(sum / this.hertz);
    this.remainder = sum - ticks * this.hertz;
    return seconds * TICKS_PER_SECOND + ticks;
  }
}
