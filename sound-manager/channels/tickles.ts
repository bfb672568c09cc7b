import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { SoundClock } from "../output/sound-clock.ts";
import { ModifierStub } from "../records.ts";
import { Countdown } from "./countdown.ts";

/** Counts down the `count` of a channel's stubs. At 0 the stub is tickled, and `count` starts again from `every`. */
export class Tickles {
  private readonly countdowns = new Map<number, Countdown>();

  constructor(
    private readonly guest: Guest,
    private readonly clock: SoundClock,
    private readonly tickle: (stub: number) => void,
  ) {}

  set(stub: number, count: number, every: number): void {
    ModifierStub.write(this.guest.bus, stub, { count, every });
    this.cancel(stub);
    this.notice(stub);
  }

  /** Takes up a count that has been stored in the stub. */
  notice(stub: number): void {
    if (this.countdowns.get(stub)?.running) return;
    const record = ModifierStub.at(this.guest.bus, stub);
    const first = record.count || record.every;
    if (first <= 0) return;
    const countdown = new Countdown(this.clock, this.guest.bus, stub + ModifierStub.offsets.count, () => {
      this.notice(stub);
      this.tickle(stub);
    });
    this.countdowns.set(stub, countdown);
    countdown.start(first);
  }

  cancel(stub: number): void {
    this.countdowns.get(stub)?.stop();
    this.countdowns.delete(stub);
  }

  close(): void {
    for (const stub of [...this.countdowns.keys()]) this.cancel(stub);
  }
}
