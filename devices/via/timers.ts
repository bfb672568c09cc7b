import { TICKS_PER_VIA_CYCLE as CYCLE } from "../time.ts";

/** The E cycle in which a tick lies. A cycle owns the tick at which it ends, where a 68000's access takes effect. */
export function cycleAt(tick: number): number {
  return Math.ceil(tick / CYCLE);
}

/**
 * Timer 1. Loaded with N in cycle 0, it reads N, N - 1 ... 0, $FFFF and then the latch. The time-out comes in the
 * middle of the $FFFF cycle: N + 1.5 cycles after the load, and every latch + 2 cycles from then on.
 */
export class Timer1 {
  latch = 0xffff;
  /** What the timer drives onto PB7, if it is allowed to. */
  output = true;
  /** When the flag was last raised. */
  flaggedAt = -Infinity;

  private freeRunning = false;
  private armed = false;
  private timeout = (0xffff + 1.5) * CYCLE;
  private lastTimeout = -Infinity;

  /** When the flag is next raised and `output` next changes. */
  get nextEvent(): number {
    return this.armed ? this.timeout : Infinity;
  }

  /** Returns whether the flag is to be raised. */
  catchUp(now: number): boolean {
    if (now < this.timeout) return false;
    const period = (this.latch + 2) * CYCLE;
    const timeouts = Math.floor((now - this.timeout) / period) + 1;
    const first = this.timeout;
    this.timeout += timeouts * period;
    this.lastTimeout = this.timeout - period;
    if (!this.armed) return false;
    this.armed = this.freeRunning;
    this.flaggedAt = this.freeRunning ? this.lastTimeout : first;
    this.output = this.freeRunning ? this.output !== (timeouts % 2 === 1) : true;
    return true;
  }

  counter(now: number): number {
    return this.reloading(now) ? 0xffff : (cycleAt(this.timeout) - cycleAt(now) - 1) & 0xffff;
  }

  setLatch(latch: number, now: number): void {
    this.latch = latch;
    if (this.reloading(now)) this.timeout = this.lastTimeout + (latch + 2) * CYCLE;
  }

  /** Leaving free-run mode in the very cycle of a time-out makes that one the last. */
  setFreeRunning(on: boolean, now: number): void {
    this.freeRunning = on;
    if (!on && this.reloading(now)) this.armed = false;
  }

  start(now: number): void {
    this.timeout = (cycleAt(now) + this.latch + 1.5) * CYCLE;
    this.lastTimeout = -Infinity;
    this.armed = true;
    this.output = false;
  }

  private reloading(now: number): boolean {
    return cycleAt(now) === cycleAt(this.lastTimeout);
  }
}

/** Timer 2 counts E cycles, or falling edges of PB6. It flags once per load and then rolls on quietly. */
export class Timer2 {
  latchLow = 0xff;
  nextEvent = Infinity;
  flaggedAt = -Infinity;

  private armed = false;
  private countsPulses = false;
  /** The counter read `count` at cycle or pulse number `since`. */
  private count = 0xffff;
  private since = 0;

  /** PB6 falls at every multiple of `pulsePeriod` ticks: Infinity if it is still. */
  constructor(private readonly pulsePeriod: number) {}

  /** Returns whether the flag is to be raised. */
  catchUp(now: number): boolean {
    if (now < this.nextEvent) return false;
    this.flaggedAt = this.nextEvent;
    this.nextEvent = Infinity;
    this.armed = false;
    return true;
  }

  counter(now: number): number {
    return (this.count - (this.position(now) - this.since)) & 0xffff;
  }

  start(high: number, now: number): void {
    this.armed = true;
    this.load((high << 8) | this.latchLow, this.position(now) + (this.countsPulses ? 0 : 1));
  }

  setCountsPulses(countsPulses: boolean, now: number): void {
    if (countsPulses === this.countsPulses) return;
    const count = this.counter(now);
    this.countsPulses = countsPulses;
    this.load(count, this.position(now));
  }

  private position(now: number): number {
    return this.countsPulses ? Math.floor(now / this.pulsePeriod) : cycleAt(now);
  }

  private load(count: number, since: number): void {
    this.count = count;
    this.since = since;
    if (!this.armed) return;
    this.nextEvent = this.countsPulses
      ? (since + (count || 0x10000)) * this.pulsePeriod
      : (since + count + 0.5) * CYCLE;
  }
}
