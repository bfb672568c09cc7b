// A WAV or AIFF that is written while its samples are still coming.

import { extname } from "node:path";
import { frameAudio, newState, pcmFor, RAW8, TWOS16 } from "../../roms-free/host/entries/media.ts";
import { createOutput } from "./output.ts";
import { FORMATS_BY_EXTENSION, isAudioKind } from "./sound-output.ts";
import { about } from "./system-errors.ts";

/** A recording whose length is not known until it ends. */
export interface SoundOutput {
  readonly frames: number;
  /** Interleaved. Bytes are offset binary, as the converter takes them. */
  write(samples: Uint8Array | Int16Array): void;
  commit(): void;
  discard(): void;
}

/** AIFF for the extensions that say so, and WAV for any other. */
export function createSoundOutput(
  path: string,
  { channels, rate, sampleSize }: { readonly channels: number; readonly rate: number; readonly sampleSize: 8 | 16 },
): SoundOutput {
  const named = FORMATS_BY_EXTENSION[extname(path).toLowerCase()];
  const kind = isAudioKind(named) ? named : "wav";
  const format = { codec: pcmFor(kind, sampleSize === 8 ? RAW8 : TWOS16), channels, rate };
  const { codec } = format;
  const output = createOutput(path);
  output.write(frameAudio(kind, format, null).header);

  // Taps deliver a few milliseconds at a time, and a file is written faster in large pieces. A pipe's reader waits.
  const pending = new Uint8Array(output.seekable ? 1 << 18 : 1 << 12);
  const widened = new Int16Array(pending.length);
  const state = newState(codec, 1);
  let filled = 0;
  let samples = 0;
  const flush = (): void => {
    output.write(pending.subarray(0, filled));
    filled = 0;
  };
  return {
    get frames(): number {
      return Math.floor(samples / channels);
    },
    write(block: Uint8Array | Int16Array): void {
      for (let at = 0; at < block.length; ) {
        const piece = block.subarray(at, at + (pending.length - filled) / codec.bytesPerPacket);
        if (piece instanceof Int16Array) codec.encode(piece, 1, state, pending.subarray(filled));
        else if (codec === RAW8) pending.set(piece, filled);
        else
          codec.encode(widened.subarray(0, RAW8.decode(piece, 1, state, widened)), 1, state, pending.subarray(filled));
        at += piece.length;
        filled += piece.length * codec.bytesPerPacket;
        if (filled === pending.length) flush();
      }
      samples += block.length;
    },
    commit(): void {
      flush();
      if (output.seekable) {
        const { header, trailer } = about(`cannot write ${path}`, () => frameAudio(kind, format, samples / channels));
        output.write(trailer);
        output.rewriteStart(header);
      }
      output.commit();
    },
    discard: output.discard,
  };
}
