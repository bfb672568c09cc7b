import type { Timed } from "./chip.ts";
import { UNSET } from "./time.ts";

/** A line that goes low for `width` ticks at every multiple of `period`: vertical blanking, or the one-second clock. */
export class PulseTrain implements Timed {
  nextEvent = UNSET;
  private high = true;

  constructor(
    private readonly period: number,
    private readonly width: number,
    private readonly drive: (high: boolean, tick: number) => void,
  ) {
    this.nextEvent = period;
  }

  catchUp(now: number): void {
    while (this.nextEvent <= now) {
      const tick = this.nextEvent;
      this.high = !this.high;
      this.nextEvent += this.high ? this.period - this.width : this.width;
      this.drive(this.high, tick);
    }
  }
}
