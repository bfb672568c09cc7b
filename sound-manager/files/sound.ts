// The one model of recorded sound, whichever file or resource it came from.

import { type Instrument, MIDDLE_C, type SampleLoop } from "../../emulator/media/audio-file.ts";
import { type ByteSource, blocksOf, cutOff, damaged, fromBytes, slice } from "../../emulator/media/byte-source.ts";
import { fromFixed } from "../../emulator/media/fixed.ts";
import { MAX_CHANNELS, MAX_RATE } from "../../emulator/media/limits.ts";
import { bytesFor, type Codec, framesIn } from "../codecs/codec.ts";
import { rate22khz } from "../constants.ts";
import { HIGHEST_NOTE } from "../notes.ts";

/** The rate of the Macintosh's converter, in hertz. */
export const MAC_RATE = fromFixed(rate22khz);

export interface StoredFormat {
  readonly codec: Codec;
  readonly channels: number;
  /** Hertz. */
  readonly rate: number;
}

export interface SampledSound extends StoredFormat, Instrument {
  /** Decoded frames, never packets. */
  readonly frames: number;
  /** Exactly the packets that hold them. */
  readonly data: ByteSource;
}

/** Sound that can be read once, in order. Each block holds whole packets and is valid until the next. */
export interface SampleStream extends StoredFormat {
  readonly blocks: Iterable<Uint8Array>;
}

/** Small enough for a block and its decoded samples to stay in the processor's cache. */
const SAMPLES_PER_BLOCK = 1 << 16;

export function streamOf({ codec, channels, rate, data }: SampledSound): SampleStream {
  const size = bytesFor(codec, channels, SAMPLES_PER_BLOCK / channels);
  return { codec, channels, rate, blocks: blocksOf(data, size) };
}

export function sampledSound(format: StoredFormat & Partial<Instrument>, bytes: Uint8Array): SampledSound {
  const { codec, channels, rate, loop = null, baseNote = MIDDLE_C } = format;
  const frames = framesIn(codec, channels, bytes.length);
  const data = fromBytes(bytes.subarray(0, bytesFor(codec, channels, frames)));
  return { codec, channels, rate, frames, data, loop, baseNote };
}

/** Rejects a format that cannot be real, and mends a missing rate. */
export function checkFormat({ codec, channels, rate }: StoredFormat, warnings: string[]): StoredFormat {
  if (channels < 1 || channels > MAX_CHANNELS) throw damaged(`the sound claims ${channels} channels`);
  if (!(rate >= 0 && rate <= MAX_RATE)) throw damaged(`the sound claims a rate of ${rate} Hz`);
  if (rate === 0) warnings.push("the sample rate is 0; assuming 22254.545 Hz");
  return { codec, channels, rate: rate || MAC_RATE };
}

/** Makes a sound of what a header claims and the bytes that are really there. Each repair adds a warning. */
export function reconcile(claimed: SampledSound, warnings: string[]): SampledSound {
  const format = checkFormat(claimed, warnings);
  const { codec, channels } = format;
  const frames = Math.min(claimed.frames, framesIn(codec, channels, claimed.data.length));
  if (frames < claimed.frames) {
    if (frames === 0) throw cutOff("the sound");
    warnings.push(`the sound is cut off: only ${frames} of its ${claimed.frames} frames are there`);
  }
  return {
    ...format,
    frames,
    data: slice(claimed.data, 0, bytesFor(codec, channels, frames)),
    loop: realLoop(claimed.loop, frames),
    baseNote: claimed.baseNote > 0 && claimed.baseNote <= HIGHEST_NOTE ? claimed.baseNote : MIDDLE_C,
  };
}

/** All of `data`, with no loop. */
export function plainSound(format: StoredFormat, data: ByteSource, warnings: string[]): SampledSound {
  const checked = checkFormat(format, warnings);
  const frames = framesIn(checked.codec, checked.channels, data.length);
  return reconcile({ ...checked, frames, data, loop: null, baseNote: MIDDLE_C }, warnings);
}

/** Sound editors wrote "no loop" as one of up to so many frames. */
export const TOKEN_LOOP = 2;

/** They also often let a real one run past the end. */
export function realLoop(loop: SampleLoop | null, frames: number): SampleLoop | null {
  if (loop === null) return null;
  const end = Math.min(loop.end, frames);
  return end - loop.start > TOKEN_LOOP ? { start: loop.start, end } : null;
}
