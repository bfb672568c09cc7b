import type { Timed } from "../devices/chip.ts";
import type { Clock } from "./clock.ts";

/** Wakes the chips in the order of their events, so that each one sees its input pins change at the right tick. */
export class Scheduler {
  /** No chip changes a pin before this tick. */
  nextEvent = Infinity;
  private readonly chips: Timed[] = [];

  constructor(private readonly clock: Clock) {}

  add<T extends Timed>(chip: T): T {
    this.chips.push(chip);
    this.book(chip.nextEvent);
    return chip;
  }

  /** To be called with a chip's `nextEvent` after touching it. It stops the processor in time. */
  book(tick: number): void {
    if (tick >= this.nextEvent) return;
    this.nextEvent = tick;
    if (tick < this.clock.deadline) this.clock.deadline = tick;
  }

  /** Fires every event that is due. To be called before touching a chip. */
  fireDue(): void {
    const { now } = this.clock;
    while (this.nextEvent <= now) {
      let first = this.chips[0];
      for (const chip of this.chips) if (chip.nextEvent < first.nextEvent) first = chip;
      this.nextEvent = first.nextEvent;
      if (first.nextEvent <= now) first.catchUp(first.nextEvent);
    }
  }

  /** Brings even the chips that have nothing due up to the present. */
  catchUpAll(): void {
    this.fireDue();
    for (const chip of this.chips) chip.catchUp(this.clock.now);
  }
}
