// What the emulated microphone hears: a sound file, or a WAV that is still arriving through a pipe.
import type { AudioSource } from "../../index.ts";
import {
  bytesFor,
  concat,
  floatBlocks,
  InputError,
  placeOf,
  readWavPreamble,
  readWavStream,
  type SampleStream,
  streamOf,
} from "../../roms-free/host/entries/media.ts";
import { noteWarnings, openSounds } from "../files/sounds.ts";
import { displayPath } from "../files/source.ts";
import { about } from "../files/system-errors.ts";
import { note, printable } from "../terminal.ts";
import type { Pipe } from "./pipe.ts";

/** How far the jack's filter, its read-ahead and a long interrupt may reach past the time that was asked for. */
const LOOKAHEAD = { seconds: 0.25, frames: 512 };
/** Sound older than this has not been listened to, and never will be. */
const STALE_SECONDS = 10;

export interface Microphone {
  readonly source: AudioSource;
  /** The length in seconds, once it is known. */
  length(): number | undefined;
  /** Waits until the machine can run up to `seconds` into the sound without blocking. */
  prepare(seconds: number): Promise<void>;
}

class StreamSource implements AudioSource {
  readonly rate: number;
  readonly channels: number;
  private readonly blocks: Iterator<Float64Array>;
  private block: Float64Array = new Float64Array(0);
  private frames = 0;

  constructor(stream: SampleStream) {
    this.rate = stream.rate;
    this.channels = Math.min(stream.channels, 2);
    this.blocks = floatBlocks(stream, this);
  }

  read(into: Float32Array): number {
    while (this.block.length === 0) {
      const next = this.blocks.next();
      if (next.done) return 0;
      this.block = next.value;
    }
    const part = this.block.subarray(0, into.length);
    into.set(part);
    this.block = this.block.subarray(part.length);
    this.frames += part.length / this.channels;
    return part.length / this.channels;
  }

  skipTo(seconds: number): void {
    while (this.frames < seconds * this.rate) if (this.read(new Float32Array(1024)) === 0) return;
  }
}

export function fileMicrophone(path: string): Microphone {
  const { sounds, problems } = openSounds(path, {});
  const found = sounds.find(({ sampled }) => sampled !== null);
  const sound = found?.sampled;
  if (!sound) throw new InputError(`${printable(path)}: holds no sampled sound; render it first, with extract`);
  noteWarnings({ sounds: [found], problems });
  if (sounds.length > 1) note(`the microphone hears only ${placeOf(found)}; convert can take out another sound`);
  return {
    source: new StreamSource(streamOf(sound)),
    length: () => sound.frames / sound.rate,
    prepare: async () => {},
  };
}

/** Where the samples start and end, or undefined if the header has not all arrived. */
function locateSamples(pipe: Pipe): { start: number; end: number } | undefined {
  const arrived = concat(pipe.peek());
  let start = 0;
  let starved = false;
  try {
    const { dataLength } = readWavPreamble((into) => {
      const part = arrived.subarray(start, start + into.length);
      into.set(part);
      start += part.length;
      starved = part.length === 0;
      return part.length;
    });
    return { start, end: start + dataLength };
  } catch (error) {
    if (starved && !pipe.ended) return undefined;
    throw error;
  }
}

export async function liveMicrophone(pipe: Pipe): Promise<Microphone> {
  const name = displayPath(pipe.path);
  let samples: ReturnType<typeof locateSamples>;
  while (samples === undefined) {
    await pipe.receive(pipe.received + 1);
    samples = about(name, () => locateSamples(pipe));
  }
  const { start, end } = samples;
  const stream = about(name, () => readWavStream((into) => pipe.read(into)));
  const source = new StreamSource(stream);
  const frameSize = bytesFor(stream.codec, stream.channels, 1);
  return {
    source,
    length: () =>
      pipe.ended || pipe.received >= end
        ? Math.floor((Math.min(pipe.received, end) - start) / frameSize) / stream.rate
        : undefined,
    async prepare(seconds: number): Promise<void> {
      const frames = Math.ceil((seconds + LOOKAHEAD.seconds) * stream.rate) + LOOKAHEAD.frames;
      await pipe.receive(Math.min(start + frames * frameSize, end));
      source.skipTo(seconds - STALE_SECONDS);
    },
  };
}
