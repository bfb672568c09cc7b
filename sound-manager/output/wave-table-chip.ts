import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { asc, ascMode, SILENCE } from "./registers.ts";

export const WAVE_TABLE_SIZE = 512;
export const WAVE_TABLE_VOICES = 4;

/** One voice, any that is free, or the whole chip for one wave. */
export type Wanted = number | "any" | "all";

const VOICES = [0, 1, 2, 3];
/** A voice's registers: its phase, then its increment. */
const [INCREMENT, VOICE_SIZE] = [4, 8];

/**
 * Drives the Apple Sound Chip's wavetable mode. Phases and increments have 24 bits to a cycle. The chip adds its
 * voices, so four tables get a quarter of the range each, and a lone wave gets all of it.
 */
export class WaveTableChip {
  private readonly base: number;
  private readonly taken: number[] = [];
  private lone = false;

  constructor(private readonly guest: Guest) {
    this.base = guest.lowMemory.ASCBase;
  }

  /** Returns undefined if the voice is in use, unless channels may share one. */
  take(wanted: Wanted, shared: boolean): number | undefined {
    const candidates = typeof wanted === "number" ? [wanted] : VOICES;
    const voice = candidates.find((free) => !this.taken.includes(free)) ?? (shared ? candidates[0] : undefined);
    if (voice === undefined) return undefined;
    if (this.taken.push(voice) === 1) this.switchOn(wanted === "all");
    return voice;
  }

  /** Returns whether the chip is free again. */
  giveBack(voice: number): boolean {
    this.taken.splice(this.taken.indexOf(voice), 1);
    if (this.taken.length > 0) return false;
    // One more sample, so that the converter is left holding silence.
    this.guest.pay(costs.step, 8);
    this.guest.bus.write8(this.base + asc.mode, ascMode.off);
    return true;
  }

  /** The first byte is left to `sound` and `silence`. */
  load(voice: number, table: Uint8Array): void {
    for (let index = 1; index < WAVE_TABLE_SIZE; index++) this.writeTable(voice, index, table[index]);
    this.guest.pay(costs.outputSample, WAVE_TABLE_SIZE);
  }

  sound(voice: number, increment: number, firstByte: number): void {
    this.writeTable(voice, 0, firstByte);
    this.guest.bus.write32(this.phaseRegister(voice) + INCREMENT, increment);
  }

  /** A voice cannot be switched off, so it is parked on a byte of silence. */
  silence(voice: number): void {
    this.sound(voice, 0, SILENCE);
    this.setPhase(voice, 0);
  }

  phase(voice: number): number {
    return this.guest.bus.read32(this.phaseRegister(voice));
  }

  setPhase(voice: number, phase: number): void {
    this.guest.bus.write32(this.phaseRegister(voice), phase);
  }

  private switchOn(lone: boolean): void {
    const { bus } = this.guest;
    this.lone = lone;
    bus.write8(this.base + asc.mode, ascMode.off);
    bus.write8(this.base + asc.clock, 0);
    bus.write8(this.base + asc.control, 0);
    for (const voice of VOICES) this.silence(voice);
    bus.write8(this.base + asc.mode, ascMode.waveTable);
  }

  private phaseRegister(voice: number): number {
    return this.base + asc.voices + VOICE_SIZE * voice;
  }

  private writeTable(voice: number, index: number, value: number): void {
    const alone = voice === 0 ? value : 0;
    const share = this.lone ? alone : value >> 2;
    this.guest.bus.write8(this.base + WAVE_TABLE_SIZE * voice + index, share);
  }
}
