import type { Clock } from "../../emulator/clock.ts";

interface Pause {
  readonly tick: number;
  readonly hook: () => void;
}

/** The host's appointments with the emulated clock. */
export class Pauses {
  /** The tick of the earliest. */
  next = Infinity;
  private booked: readonly Pause[] = [];

  constructor(private readonly clock: Clock) {}

  add(tick: number, hook: () => void): () => void {
    const pause = { tick: Math.ceil(tick), hook };
    this.book([...this.booked, pause].sort((a, b) => a.tick - b.tick));
    return () => this.book(this.booked.filter((other) => other !== pause));
  }

  fire(): void {
    while (this.next <= this.clock.now) {
      const [{ hook }, ...later] = this.booked;
      this.book(later);
      hook();
    }
  }

  private book(pauses: readonly Pause[]): void {
    this.booked = pauses;
    this.next = pauses[0]?.tick ?? Infinity;
  }
}
