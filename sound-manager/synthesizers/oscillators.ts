import { costs } from "../../rom-shims/kernel/costs.ts";
import { kFullVolume } from "../constants.ts";
import type { MixBlock, OutputStream, Producer } from "../output/output-stream.ts";
import { SILENCE } from "../output/registers.ts";
import { WAVE_TABLE_SIZE, type WaveTableChip } from "../output/wave-table-chip.ts";
import type { StereoVolume } from "../playback/mixing.ts";
import { type GuestSamples, NATIVE_FORMAT } from "../playback/samples.ts";
import type { Feed, Voice } from "../playback/voice.ts";
import type { SynthesizerContext } from "./synthesizer.ts";

/** Phases count 24 bits to a cycle, as in the Apple Sound Chip. */
export const CYCLE = 0x1000000;
/** From a phase to an index into the table. */
const INDEX_SHIFT = 15;

/** Repeats a table of 512 offset-binary bytes. */
export interface Oscillator {
  phase: number;
  setWave(wave: Uint8Array): void;
  /** The phase advances by `increment` with every sample; 0 is silence. */
  setIncrement(increment: number): void;
  setVolume(volume: StereoVolume): void;
  /** Stops when what has been made ahead of the mixer is used up. Without it, nothing has. */
  release?(): void;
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

  setVolume({ left }: StereoVolume): void {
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
  /** Where the next block starts. The mixer takes whole blocks, so that is also where a change comes in. */
  private nextPhase = 0;
  /** Where the block in hand starts, until the mixer has come for it. */
  private startPhase: number | undefined;
  private blocksLeft = Infinity;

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
    return this.startPhase ?? this.nextPhase;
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

  setVolume({ left, right }: StereoVolume): void {
    this.voice.setVolume(Math.round(left / this.headroom), Math.round(right / this.headroom));
  }

  release(): void {
    this.blocksLeft = this.context.profile.mixing.blockFrames / BLOCK_SIZE;
  }

  close(): void {
    this.voice.close();
    this.context.toolbox.heap.disposePtr(this.buffer);
  }

  next(): GuestSamples | undefined {
    this.startPhase = undefined;
    return this.blocksLeft-- > 0 ? this.synthesize() : undefined;
  }

  done(): void {
    this.increment = 0;
  }

  private synthesize(): GuestSamples {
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

  /** Drops the rest of the block that the voice holds, so that a change is heard at once. */
  private restart(phase: number): void {
    this.blocksLeft = Infinity;
    this.startPhase = this.nextPhase = phase;
    this.voice.stop();
    if (this.increment === 0) return;
    this.voice.play(this.synthesize(), this, false);
    this.context.stream.halveBlocks();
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
    private readonly stream: OutputStream,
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

  setVolume({ left }: StereoVolume): void {
    if (left === this.volume) return;
    this.volume = left;
    this.setWave(this.wave);
  }

  close(): void {
    this.setIncrement(0);
    // The Sound Driver may have been playing when the chip was taken.
    if (this.chip.giveBack(this.voice)) this.stream.resume();
  }
}
