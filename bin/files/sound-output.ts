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
  InputError,
  pcmFor,
  type SampledSound,
  type SndWrapping,
  sndCodecFor,
  wrapSnd,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { printable } from "../terminal.ts";
import { isStandardOutput, writeOutput } from "./output.ts";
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
