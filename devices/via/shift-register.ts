import { TICKS_PER_VIA_CYCLE as CYCLE } from "../time.ts";
import { cycleAt } from "./timers.ts";

/** ACR bits 4-2: a direction and a clock. */
const OUT = 4;
const CLOCK = 3;
const UNDER_E = 2;
const UNDER_CB1 = 3;
const DISABLED = 0;
const FREE_RUNNING = OUT;

/** The 6522's shift register. It takes bits in from CB2, or rotates them out, and flags the eighth. */
export class ShiftRegister {
  value = 0;
  private mode = DISABLED;
  private bitsLeft = 0;
  private bitTicks = 0;
  private nextShift = Infinity;

  /** When the flag is next raised. */
  get nextEvent(): number {
    return this.mode === FREE_RUNNING ? Infinity : this.nextShift + (this.bitsLeft - 1) * this.bitTicks;
  }

  /** The byte that waits for an outside clock to take it. */
  get outgoing(): number | undefined {
    return this.mode === (OUT | UNDER_CB1) && this.bitsLeft === 8 ? this.value : undefined;
  }

  setMode(mode: number): void {
    if (mode === this.mode) return;
    this.mode = mode;
    this.bitsLeft = 0;
    this.nextShift = Infinity;
  }

  /** Any access to the register starts a byte. A bit takes two E cycles, or two time-outs of timer 2's low byte. */
  start(timer2Latch: number, now: number): void {
    if (this.mode === DISABLED) return;
    this.bitsLeft = 8;
    if ((this.mode & CLOCK) === UNDER_CB1) return;
    this.bitTicks = 2 * CYCLE * ((this.mode & CLOCK) === UNDER_E ? 1 : timer2Latch + 2);
    this.nextShift = cycleAt(now) * CYCLE + this.bitTicks;
  }

  /** Returns whether the flag is to be raised. */
  catchUp(now: number, cb2: boolean): boolean {
    if (now < this.nextShift) return false;
    const due = Math.floor((now - this.nextShift) / this.bitTicks) + 1;
    this.nextShift += due * this.bitTicks;
    if (this.mode === FREE_RUNNING) {
      this.shift(due % 8, cb2);
      return false;
    }
    return this.count(Math.min(due, this.bitsLeft), cb2);
  }

  /** An outside clock shifts in as it rises, and out as it falls. Returns whether the flag is to be raised. */
  cb1Changed(high: boolean, cb2: boolean): boolean {
    const shifts = (this.mode & CLOCK) === UNDER_CB1 && this.bitsLeft > 0 && high === ((this.mode & OUT) === 0);
    return shifts && this.count(1, cb2);
  }

  private count(bits: number, cb2: boolean): boolean {
    this.shift(bits, cb2);
    this.bitsLeft -= bits;
    if (this.bitsLeft > 0) return false;
    this.nextShift = Infinity;
    return true;
  }

  private shift(bits: number, cb2: boolean): void {
    const incoming = this.mode & OUT ? this.value : cb2 ? 0xff : 0;
    this.value = ((this.value << bits) | (incoming >> (8 - bits))) & 0xff;
  }
}
