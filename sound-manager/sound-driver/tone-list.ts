import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { SoundGlobals, SWSynthRec, Tone } from "./records.ts";

/**
 * What a tone's count means. Inside Macintosh calls it the period, in cycles of the VIA's 783,360 Hz clock. Emulators
 * that run programs of the time take it for half of that, as it is if it goes straight into timer 1.
 */
export type SquareWaveCount = "halfPeriod" | "period";

export interface SquareWave {
  /** Timer 1's latch. Each half of the wave lasts two VIA cycles more. */
  readonly latch: number;
  /** 0 in a rest. */
  readonly amplitude: number;
}

/** Reads the tones of an `SWSynthRec`, a tick at a time. */
export class ToneList {
  private next: number;
  private wave: SquareWave | undefined;
  private ticksLeft = 0;

  constructor(
    private readonly guest: Guest,
    synthRec: number,
    private readonly end: number,
    private readonly meaning: SquareWaveCount,
  ) {
    this.next = synthRec + SWSynthRec.offsets.triplets;
  }

  /** What sounds during the next tick, or undefined once the list has ended. */
  nextTick(): SquareWave | undefined {
    const { guest } = this;
    for (; this.ticksLeft === 0; this.next += Tone.size) {
      if (this.next + Tone.size > this.end) return undefined;
      guest.pay(costs.step);
      const { count, amplitude, duration } = Tone.copy(guest.bus, this.next);
      if (count === 0 && amplitude === 0 && duration === 0) return undefined;

      const latch = this.meaning === "halfPeriod" ? count : Math.max(0, Math.round(count / 2) - 2);
      this.wave = { latch, amplitude: count === 0 ? 0 : amplitude & 0xff };
      this.ticksLeft = duration;
      Object.assign(SoundGlobals.in(guest.bus), { CurPitch: count, SoundLevel: amplitude });
    }
    this.ticksLeft--;
    return this.wave;
  }
}
