import { TICKS_PER_SAMPLE, TICKS_PER_VIA_CYCLE } from "../../devices/time.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import type { View } from "../../emulator/media/record.ts";
import { type Cost, costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { SILENCE } from "../output/registers.ts";
import { FFSynthRec, FTSoundRec } from "./records.ts";
import type { ToneList } from "./tone-list.ts";

const WAVE_SIZE = 256;

/** The Sound Driver makes its sound a tick at a time. */
export interface TickSynthesizer {
  /** Of each sample, reading its wave included. The driver pays it. */
  readonly cost: Cost;
  /** Fills in the 370 samples of the next tick, or returns false if the sound is over. */
  nextTick(samples: Uint8Array): boolean;
}

/** Steps through the caller's bytes without interpolation. The last tick is padded with silence. */
export class FreeForm implements TickSynthesizer {
  readonly cost: Cost = costs.resampleSample;
  private readonly start: number;
  private readonly step: number;
  /** In 65,536ths of a byte. */
  private position = 0;

  constructor(
    private readonly guest: Guest,
    synthRec: number,
    private readonly end: number,
  ) {
    this.start = synthRec + FFSynthRec.offsets.waveBytes;
    this.step = FFSynthRec.at(guest.bus, synthRec).count;
  }

  nextTick(samples: Uint8Array): boolean {
    const first = Math.floor(this.position / ONE);
    const left = this.end - this.start - first;
    if (left <= 0) return false;
    const reach = Math.floor((this.position + (samples.length - 1) * this.step) / ONE) - first + 1;
    const wave = this.guest.readBlock(this.start + first, Math.min(left, reach), this.cost, 0);
    for (let index = 0; index < samples.length; index++, this.position += this.step) {
      const at = Math.floor(this.position / ONE) - first;
      samples[index] = at < wave.length ? wave[at] : SILENCE;
    }
    return true;
  }
}

/** Four voices, averaged. The record is read anew at every tick, because programs play tunes by changing it. */
export class FourTone implements TickSynthesizer {
  readonly cost: Cost = costs.fourToneSample;
  private readonly record: View<typeof FTSoundRec>;
  /** In 16.16. Only the low byte of the whole part counts. */
  private readonly positions: Int32Array;

  constructor(
    private readonly guest: Guest,
    soundRec: number,
  ) {
    this.record = FTSoundRec.at(guest.bus, soundRec);
    this.positions = Int32Array.from([0, 1, 2, 3], (voice) => this.record.voices(voice).phase << 16);
  }

  nextTick(samples: Uint8Array): boolean {
    const { record, positions } = this;
    const { duration } = record;
    if (duration === 0) return false;
    record.duration = duration - 1;

    const rates = Int32Array.from(positions, (_, voice) => record.voices(voice).rate);
    const waves = Array.from(positions, (_, voice) =>
      this.guest.readBlock(record.waves(voice), WAVE_SIZE, this.cost, 0),
    );
    for (let index = 0; index < samples.length; index++) {
      let sum = 0;
      for (let voice = 0; voice < 4; voice++) {
        sum += waves[voice][(positions[voice] >> 16) & 0xff];
        positions[voice] += rates[voice];
      }
      samples[index] = sum >> 2;
    }
    return true;
  }
}

/** The square wave where no timer can gate the sound. A sample that holds an edge is its mean, lest the tone alias. */
export class SampledSquareWave implements TickSynthesizer {
  readonly cost: Cost = costs.resampleSample;
  /** Crystal ticks since the wave last rose. */
  private phase = 0;

  constructor(private readonly tones: ToneList) {}

  nextTick(samples: Uint8Array): boolean {
    const wave = this.tones.nextTick();
    if (!wave) return false;
    const half = (wave.latch + 2) * TICKS_PER_VIA_CYCLE;
    const ticksHighBy = (tick: number): number =>
      Math.floor(tick / (2 * half)) * half + Math.min(tick % (2 * half), half);
    // As under Apple's software, the wave swings by half its amplitude.
    const swing = wave.amplitude >> 1;
    const low = SILENCE - Math.ceil(swing / 2);
    for (let index = 0; index < samples.length; index++) {
      const high = ticksHighBy(this.phase + TICKS_PER_SAMPLE) - ticksHighBy(this.phase);
      samples[index] = low + Math.round((swing * high) / TICKS_PER_SAMPLE);
      this.phase = (this.phase + TICKS_PER_SAMPLE) % (2 * half);
    }
    return true;
  }
}
