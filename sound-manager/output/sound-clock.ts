import { TICKS_PER_SECOND, TICKS_PER_VIA_CYCLE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../rom-shims/kernel/interrupts.ts";
import { type ViaPort, via, via1, viaInterrupt } from "../../rom-shims/kernel/via.ts";
import { type OutputStream, soundMask, type Timekeeper } from "./output-stream.ts";
import { TIMER1_ON_PB7 } from "./registers.ts";

export const TICKS_PER_HALF_MILLISECOND = TICKS_PER_SECOND / 2000;

const LONGEST_COUNT = 0xffff;

export interface Timer {
  readonly due: number;
  readonly run: () => void;
  /** It changes no sound, so the output need not catch up first. */
  readonly silent: boolean;
}

/**
 * The Sound Manager's time, kept by VIA1's timer 1. Work that a timer starts counts as done when the timer was due,
 * however late the interrupt, so that a tune does not drift.
 */
export class SoundClock implements Timekeeper {
  private readonly via: ViaPort;
  private readonly handler: number;
  /** Earliest first. */
  private timers: Timer[] = [];
  private logicalTime: number | undefined;
  private serving = false;

  constructor(
    private readonly guest: Guest,
    private readonly stream: OutputStream,
    private readonly longestDuration: number,
  ) {
    this.via = via1(guest);
    this.handler = guest.addressOf(InterruptHandler, () => this.interrupt());
    stream.clock = this;
  }

  /** The tick at which the present work counts as done. */
  get time(): number {
    return this.logicalTime ?? this.guest.now;
  }

  /** A command's duration is an unsigned word of half-milliseconds; versions that read it signed wait not at all. */
  durationOf(param1: number): number {
    const unsigned = param1 & 0xffff;
    return unsigned > this.longestDuration ? 0 : unsigned;
  }

  /** Runs `work` with the sound interrupts masked, after all that is to be heard before it has been mixed. */
  atomically<T>(work: () => T, time: number = this.time): T {
    return this.guest.masked(soundMask(this.guest), () =>
      this.asOf(time, () => {
        this.guest.asInterrupt(() => this.stream.catchUp(time));
        return work();
      }),
    );
  }

  schedule(due: number, run: () => void, silent: boolean = false): Timer {
    const timer = { due, run, silent };
    const position = this.timers.findLastIndex((other) => other.due <= due) + 1;
    this.timers.splice(position, 0, timer);
    if (position === 0 && !this.serving) this.arm();
    return timer;
  }

  /** Timer 1 is left running; it will find nothing due. */
  cancel(timer: Timer | undefined): void {
    if (timer) this.timers = this.timers.filter((other) => other !== timer);
  }

  refillAsOf(time: number, mix: () => void): void {
    if (!this.serving && this.timers.length > 0 && this.timers[0].due <= this.guest.now) this.interrupt();
    this.asOf(time, mix);
  }

  private asOf<T>(time: number, work: () => T): T {
    const outer = this.logicalTime;
    this.logicalTime = time;
    try {
      return work();
    } finally {
      this.logicalTime = outer;
    }
  }

  private arm(): void {
    const { guest, via: port } = this;
    if (this.timers.length === 0) {
      port.disable(viaInterrupt.timer1);
      return;
    }
    guest.lowMemory.Lvl1DT.set(viaInterrupt.timer1, this.handler);
    port.update(via.vACR, TIMER1_ON_PB7, 0);
    const cycles = Math.ceil((this.timers[0].due - guest.now) / TICKS_PER_VIA_CYCLE);
    const count = Math.max(1, Math.min(cycles, LONGEST_COUNT));
    port.write(via.vT1C, count & 0xff);
    port.write(via.vT1CH, count >> 8);
    port.enable(viaInterrupt.timer1);
  }

  private interrupt(): void {
    const { guest } = this;
    const { now } = guest;
    this.via.acknowledge(viaInterrupt.timer1);
    guest.masked(soundMask(guest), () => {
      this.serving = true;
      try {
        for (let timer = this.timers[0]; timer && timer.due <= now; timer = this.timers[0]) {
          guest.pay(costs.step);
          if (timer.silent) this.asOf(timer.due, () => this.fire(timer));
          else this.atomically(() => this.fire(timer), timer.due);
        }
      } finally {
        this.serving = false;
      }
      this.arm();
    });
  }

  /** The mixing that came first may have ended a sound, and so cancelled its timer. */
  private fire(timer: Timer): void {
    if (!this.timers.includes(timer)) return;
    this.cancel(timer);
    timer.run();
  }
}
