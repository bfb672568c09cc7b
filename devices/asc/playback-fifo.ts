import { Fifo } from "../fifo.ts";

/** After an underrun, a FIFO that holds this much again is out of it. A feed that limps along is a single stall. */
const RECOVERED = 16;

/** A FIFO that notices an underrun: it ran dry, and was fed again without being cleared. */
export class PlaybackFifo extends Fifo {
  /** When a sample clock found the FIFO empty, or -1. */
  dryAt = -1;
  private state: "unused" | "flowing" | "stalled" = "unused";

  /** Returns the tick at which the underrun began that this byte ends, or -1. */
  feed(byte: number): number {
    this.push(byte);
    if (this.state === "flowing") return -1;
    if (this.state === "unused" || this.count >= RECOVERED) this.state = "flowing";
    const { dryAt } = this;
    this.dryAt = -1;
    return dryAt;
  }

  /** A sample clock found nothing to take. */
  starve(tick: number): void {
    if (this.state !== "flowing") return;
    this.state = "stalled";
    this.dryAt = tick;
  }

  /** What comes next is a new sound, whatever the gap. */
  forget(): void {
    this.state = "unused";
    this.dryAt = -1;
  }

  override clear(): void {
    super.clear();
    this.forget();
  }
}
