import type { Memory } from "../../emulator/memory.ts";
import { type SoundClock, TICKS_PER_HALF_MILLISECOND, type Timer } from "../output/sound-clock.ts";

/** Half-milliseconds between two looks at a count, at most. */
const STEP = 20;

/** A long of half-milliseconds in guest RAM, which is counted down there, so that whoever changes it is obeyed. */
export class Countdown {
  private timer: Timer | undefined;

  constructor(
    private readonly clock: SoundClock,
    private readonly bus: Memory,
    private readonly address: number,
    private readonly expire: () => void,
  ) {}

  get running(): boolean {
    return this.timer !== undefined;
  }

  start(halfMilliseconds: number): void {
    this.stop();
    this.bus.write32(this.address, halfMilliseconds);
    this.arm(halfMilliseconds);
  }

  stop(): void {
    this.clock.cancel(this.timer);
    this.timer = undefined;
  }

  private arm(left: number): void {
    const { clock, bus, address } = this;
    const step = Math.min(left, STEP);
    const tick = (): void => {
      const rest = Math.max(0, (bus.read32(address) | 0) - step);
      bus.write32(address, rest);
      this.timer = undefined;
      if (rest > 0) this.arm(rest);
      else clock.atomically(this.expire);
    };
    this.timer = clock.schedule(clock.time + step * TICKS_PER_HALF_MILLISECOND, tick, true);
  }
}
