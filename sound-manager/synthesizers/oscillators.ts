import { TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { kFullVolume } from "../constants.ts";
import type { MixBlock, Producer } from "../output/output-stream.ts";
import { SILENCE } from "../output/registers.ts";
import { WAVE_TABLE_SIZE, type WaveTableChip } from "../output/wave-table-chip.ts";
import type { Volume } from "../playback/mixing.ts";
import { NATIVE_FORMAT, type Samples } from "../playback/samples.ts";
import type { Feed, Voice } from "../playback/voice.ts";
import type { SynthesizerContext } from "./synthesizer.ts";

/** Phases count 24 bits to a cycle, as in the Apple Sound Chip. */
export const CYCLE = 0x1000000;
const INDEX_SHIFT = 15;

/** Repeats a table of 512 offset-binary bytes. */
export interface Oscillator {
  phase: number;
  setWave(wave: Uint8Array): void;
  /** The phase advances by `increment` with every sample; 0 is silence. */
  setIncrement(increment: number): void;
  setVolume(volume: Volume): void;
  close(): void;
}

/** `headroom` is how many such oscillators can sound together before they clip. */
export function softwareOscillator(context: SynthesizerContext, headroom: number): Oscillator {
  return context.profile.components
    ? new SampledOscillator(context, headroom)
    : new DirectOscillator(context, headroom);
}

const FLAT: Uint8Array = new Uint8Array(WAVE_TABLE_SIZE).fill(SILENCE);

/** Adds its wave straight to the output. Four of them make one loop that a Plus has time for. */
class DirectOscillator implements Oscillator, Producer {
  readonly paysForMixing = true;
  phase = 0;
  private wave = FLAT;
  private increment = 0;
  private volume = kFullVolume;

  constructor(
    private readonly context: SynthesizerContext,
    private readonly headroom: number,
  ) {}

  setWave(wave: Uint8Array): void {
    this.wave = wave;
  }

  setIncrement(increment: number): void {
    this.increment = increment;
    if (increment > 0) this.context.stream.play(this);
    else this.close();
  }

  setVolume({ left }: Volume): void {
    this.volume = left;
  }

  close(): void {
    this.phase = 0;
    this.context.stream.remove(this);
  }

  mixInto({ left, right, frames }: MixBlock): boolean {
    const { wave, increment } = this;
    const volume = Math.round(this.volume / this.headroom);
    for (let frame = 0; frame < frames; frame++) {
      const sample = (wave[this.phase >> INDEX_SHIFT] - SILENCE) * volume;
      left[frame] += sample;
      if (right) right[frame] += sample;
      this.phase = (this.phase + increment) & (CYCLE - 1);
    }
    this.context.guest.pay(costs.fourToneSample, frames / 4);
    return true;
  }
}

const BLOCK_SIZE = 256;

/** Turns the wave into 22 kHz samples, since components deal in nothing else. */
class SampledOscillator implements Oscillator, Feed {
  private readonly voice: Voice;
  private readonly buffer: number;
  private readonly block = new Uint8Array(BLOCK_SIZE);
  private wave = FLAT;
  private increment = 0;
  /** The phase at the time of the last change, and the one that the next block starts with. */
  private changed = { time: 0, phase: 0 };
  private nextPhase = 0;

  constructor(
    private readonly context: SynthesizerContext,
    private readonly headroom: number,
  ) {
    this.buffer = context.toolbox.heap.newPtr(BLOCK_SIZE, { system: true });
    try {
      this.voice = context.voices.open();
    } catch (error) {
      context.toolbox.heap.disposePtr(this.buffer);
      throw error;
    }
  }

  get phase(): number {
    // Rounding the difference instead would add up over a run of equal notes.
    const frames =
      Math.floor(this.context.clock.time / TICKS_PER_SAMPLE) - Math.floor(this.changed.time / TICKS_PER_SAMPLE);
    return (this.changed.phase + Math.max(0, frames) * this.increment) % CYCLE;
  }

  set phase(phase: number) {
    this.restart(phase);
  }

  setWave(wave: Uint8Array): void {
    this.wave = wave;
    if (this.increment > 0) this.restart(this.phase);
  }

  setIncrement(increment: number): void {
    const phase = increment > 0 ? this.phase : 0;
    this.increment = increment;
    this.restart(phase);
  }

  setVolume({ left, right }: Volume): void {
    this.voice.setVolume(Math.round(left / this.headroom), Math.round(right / this.headroom));
  }

  close(): void {
    this.voice.close();
    this.context.toolbox.heap.disposePtr(this.buffer);
  }

  next(): Samples {
    const { block, wave, increment } = this;
    const { guest } = this.context;
    let phase = this.nextPhase;
    for (let index = 0; index < BLOCK_SIZE; index++) {
      block[index] = wave[phase >> INDEX_SHIFT];
      phase = (phase + increment) & (CYCLE - 1);
    }
    this.nextPhase = phase;
    guest.writeBlock(this.buffer, block, costs.resampleSample);
    return { ...NATIVE_FORMAT, buffer: this.buffer, sampleCount: BLOCK_SIZE };
  }

  /** Never called: a wave table has no one-shot mode (BUG-11). */
  done(): void {}

  /** Drops the rest of the block that the voice holds, so that a change is heard at once. */
  private restart(phase: number): void {
    this.changed = { time: this.context.clock.time, phase };
    this.nextPhase = phase;
    this.voice.stop();
    if (this.increment > 0) this.voice.play(this.next(), this, false);
  }
}

/** One of the four voices of the chip's wavetable mode. It has no volume of its own, so the table is scaled. */
export class ChipOscillator implements Oscillator {
  private wave = FLAT;
  private table = this.wave;
  private volume = kFullVolume;
  private increment = 0;

  constructor(
    private readonly chip: WaveTableChip,
    private readonly voice: number,
  ) {}

  get phase(): number {
    return this.chip.phase(this.voice);
  }

  set phase(phase: number) {
    if (this.increment > 0) this.chip.setPhase(this.voice, phase);
  }

  setWave(wave: Uint8Array): void {
    this.wave = wave;
    this.table = wave.map((byte) => SILENCE + (((byte - SILENCE) * this.volume) >> 8));
    this.chip.load(this.voice, this.table);
    if (this.increment > 0) this.setIncrement(this.increment);
  }

  setIncrement(increment: number): void {
    this.increment = increment;
    if (increment > 0) this.chip.sound(this.voice, increment, this.table[0]);
    else this.chip.silence(this.voice);
  }

  setVolume({ left }: Volume): void {
    if (left === this.volume) return;
    this.volume = left;
    this.setWave(this.wave);
  }

  close(): void {
    this.setIncrement(0);
    this.chip.giveBack(this.voice);
  }
}
