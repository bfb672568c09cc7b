import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { SoundGlobals, SWSynthRec, Tone } from "./records.ts";

/**
 * What a tone's count means. Inside Macintosh calls it the period, in cycles of the VIA's 783,360 Hz clock. Apple's
 * driver puts it straight into timer 1, which makes it half of that.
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
  private readonly end: number;
  /** On a II, Apple's driver holds each tone for twice its duration. */
  private readonly slowness: number;

  constructor(
    private readonly guest: Guest,
    synthRec: number,
    end: number,
    private readonly meaning: SquareWaveCount,
  ) {
    this.next = synthRec + SWSynthRec.offsets.triplets;
    // Programs pass the size of the mode alone, and rely on the tone of zeros.
    this.end = end < this.next + Tone.size ? guest.ramSize : end;
    this.slowness = guest.model.has.soundBuffer || meaning === "period" ? 1 : 2;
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
      this.ticksLeft = duration * this.slowness;
      Object.assign(SoundGlobals.in(guest.bus), { CurPitch: count, SoundLevel: amplitude });
    }
    this.ticksLeft--;
    return this.wave;
  }
}
