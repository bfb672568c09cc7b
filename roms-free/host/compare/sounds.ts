import { InputError } from "../../../emulator/errors.ts";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { readAudioFile } from "../../../sound-manager/files/audio-files.ts";
import { floatBlocks } from "../../../sound-manager/files/convert.ts";
import { type SampledSound, streamOf } from "../../../sound-manager/files/sound.ts";
import type { Heard } from "../heard.ts";
import { signal } from "../signal.ts";
import { type CompareOptions, type Comparison, overlay } from "./compare.ts";
import type { TrackSamples } from "./track.ts";

/** Interleaved samples: unsigned bytes, signed 16-bit, or numbers from -1 to 1. */
export interface ComparedSamples {
  readonly samples: ArrayLike<number>;
  readonly rate: number;
  /** 1 unless told. */
  readonly channels?: number;
}

/** What `run` returns, of which the line tap counts; one tap or any other samples; or the bytes of a WAV or AIFF. */
export type Comparable = Heard | ComparedSamples | Uint8Array;

/** Aligns two recordings of any rate and level, and says whether they are the same sound. */
export function compare(a: Comparable, b: Comparable, options: CompareOptions = {}): Comparison {
  return overlay(takeOf(a), takeOf(b), options).comparison;
}

export function takeOfSound(sound: SampledSound): TrackSamples {
  const { rate, channels, frames } = sound;
  return { rate, channels, frames, blocks: floatBlocks(streamOf(sound), sound) };
}

function takeOf(sound: Comparable): TrackSamples {
  if (sound instanceof Uint8Array) return takeOfSound(readAudioFile(fromBytes(sound)).sound);
  const { samples, rate = 0, channels = 1 }: Partial<ComparedSamples> = Object(sound).line ?? Object(sound);
  if (samples === undefined || !(rate > 0) || !Number.isInteger(channels) || channels < 1) {
    throw new InputError("compare needs what run returns, { samples, rate, channels }, or the bytes of a WAV or AIFF");
  }
  const frames = Math.floor(samples.length / channels);
  const block = Float64Array.from(signal(samples, rate).samples.subarray(0, frames * channels));
  return { rate, channels, frames, blocks: [block] };
}
