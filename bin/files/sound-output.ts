// Sound files to write, in the format that their extension names.

import { basename, extname } from "node:path";
import {
  type AudioKind,
  audioFileBlocks,
  buildSnd,
  type Codec,
  checkSndSize,
  convertSound,
  FIRST_FREE_SND_ID,
  frameAudio,
  InputError,
  newState,
  pcmFor,
  RAW8,
  type SampledSound,
  type SndWrapping,
  sndCodecFor,
  TWOS16,
  wrapSnd,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { printable } from "../terminal.ts";
import { createOutput, isStandardOutput, writeOutput } from "./output.ts";
import { statIfAny } from "./source.ts";
import { about } from "./system-errors.ts";

export type FileFormat = AudioKind | SndWrapping;

export const FORMATS_BY_EXTENSION: Readonly<Record<string, FileFormat>> = {
  ".wav": "wav",
  ".wave": "wav",
  ".aif": "aiff",
  ".aiff": "aiff",
  ".aifc": "aifc",
  ".rsrc": "rsrc",
  ".bin": "macbinary",
  ".macbin": "macbinary",
  ".sfil": "macbinary",
  ".hqx": "binhex",
  ".binhex": "binhex",
  ".r": "rez",
  ".rez": "rez",
  ".snd": "snd",
  ".as": "applesingle",
  ".adf": "appledouble",
};

export function isAudioKind(format: FileFormat | undefined): format is AudioKind {
  return format === "wav" || format === "aiff" || format === "aifc";
}

/** A pipe or a device gets WAV. */
export function outputFormatOf(path: string): FileFormat {
  const extension = extname(path).toLowerCase();
  const format = FORMATS_BY_EXTENSION[extension];
  if (format !== undefined) return format;
  const stats = statIfAny(path);
  if (isStandardOutput(path) || stats?.isFIFO() || stats?.isCharacterDevice()) return "wav";
  const known = Object.keys(FORMATS_BY_EXTENSION);
  const message = `cannot tell what to write from the name ${path}; end it in one of ${known.join(" ")}.`;
  throw new InputError(printable(message + didYouMean(extension, known)));
}

/** The codec in which `format` stores a sound best without being told: its own if it can, or else PCM. */
export function naturalCodec(format: FileFormat, codec: Codec): Codec {
  if (!isAudioKind(format)) return sndCodecFor(codec);
  return format === "aifc" && codec.compressed ? codec : pcmFor(format, codec);
}

export interface SaveOptions {
  readonly format?: FileFormat;
  /** Of the 'snd ' resource, where there is one. */
  readonly id?: number;
  readonly name?: string;
}

/** Writes the bytes of a 'snd ' resource in a wrapping. */
export function saveSnd(path: string, wrapping: SndWrapping, data: Uint8Array, options: SaveOptions = {}): void {
  const stem = path === "-" ? "Sound" : basename(path, extname(path));
  const { id = FIRST_FREE_SND_ID, name = stem } = options;
  writeOutput(
    path,
    about(`cannot write ${path}`, () => wrapSnd(wrapping, { id, name, data }, stem)),
  );
}

/** Keeps the sound's codec if the format can hold it. */
export function saveSound(path: string, sound: SampledSound, options: SaveOptions = {}): void {
  const { format = outputFormatOf(path) } = options;
  const what = `cannot write ${path}`;
  if (isAudioKind(format)) {
    // AIFF-C is at home under AIFF's extensions, and only it can hold a compressed sound.
    const kind = format === "aiff" && sound.codec.compressed ? "aifc" : format;
    writeOutput(
      path,
      about(what, () => audioFileBlocks(kind, sound)),
    );
    return;
  }
  const stored = convertSound(sound, { codec: naturalCodec(format, sound.codec) });
  about(what, () => checkSndSize(stored.data.length));
  saveSnd(
    path,
    format,
    about(what, () => buildSnd(stored)),
    options,
  );
}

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
