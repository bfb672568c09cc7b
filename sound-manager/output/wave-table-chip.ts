import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { asc, ascMode, SILENCE } from "./registers.ts";

export const WAVE_TABLE_SIZE = 512;
export const WAVE_TABLE_VOICES = 4;

/** Drives the Apple Sound Chip's wavetable mode. Phases and increments have 24 bits to a cycle. */
export class WaveTableChip {
  private readonly base: number;
  private readonly taken = new Set<number>();

  constructor(private readonly guest: Guest) {
    this.base = guest.lowMemory.ASCBase;
  }

  /** Takes the `wanted` voice, or any. Returns undefined if it is in use. */
  take(wanted: number | undefined): number | undefined {
    const voice = (wanted === undefined ? [0, 1, 2, 3] : [wanted]).find((candidate) => !this.taken.has(candidate));
    if (voice === undefined) return undefined;
    if (this.taken.size === 0) this.switchOn();
    this.taken.add(voice);
    return voice;
  }

  giveBack(voice: number): void {
    this.taken.delete(voice);
    if (this.taken.size > 0) return;
    // One more sample, so that the converter is left holding silence.
    this.guest.pay(costs.step, 8);
    this.guest.bus.write8(this.base + asc.mode, ascMode.off);
  }

  /** The first byte is left to `sound` and `silence`. */
  load(voice: number, table: Uint8Array): void {
    for (let index = 1; index < WAVE_TABLE_SIZE; index++) this.writeTable(voice, index, table[index]);
    this.guest.pay(costs.outputSample, WAVE_TABLE_SIZE);
  }

  sound(voice: number, increment: number, firstByte: number): void {
    this.writeTable(voice, 0, firstByte);
    this.guest.bus.write32(this.phaseRegister(voice) + 4, increment);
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

  private switchOn(): void {
    const { bus } = this.guest;
    bus.write8(this.base + asc.mode, ascMode.off);
    bus.write8(this.base + asc.clock, 0);
    bus.write8(this.base + asc.control, 0);
    for (let voice = 0; voice < WAVE_TABLE_VOICES; voice++) this.silence(voice);
    bus.write8(this.base + asc.mode, ascMode.waveTable);
  }

  private phaseRegister(voice: number): number {
    return this.base + asc.voices + 8 * voice;
  }

  private writeTable(voice: number, index: number, value: number): void {
    this.guest.bus.write8(this.base + WAVE_TABLE_SIZE * voice + index, value);
  }
}
