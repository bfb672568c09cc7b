import { tmpdir } from "node:os";
import { dirname } from "node:path";
import type { Fork } from "../../index.ts";
import {
  bytesFor,
  convertSound,
  framesIn,
  type SampledSound,
  type StoredFormat,
} from "../../roms-free/host/entries/media.ts";
import { checkOutput } from "../files/output.ts";
import { type FileFormat, isAudioKind, naturalCodec, outputFormatOf, saveSound } from "../files/sound-output.ts";
import { statIfAny } from "../files/source.ts";
import { Spool } from "../files/spool.ts";
import { explaining } from "../files/system-errors.ts";

/** Sizes are 31 bits in an audio file and 24 in a resource fork. This is left for all that is not sound. */
const HEADROOM = 0x20000;

/** The file that the guest records to. It lies on the host's disk, and has no name there until it is saved. */
export class Reel implements Fork {
  length = 0;
  private readonly format: FileFormat;
  private readonly spool: Spool;

  /** Fails now, and not after the recording, if `path` cannot be written. */
  constructor(private readonly path: string) {
    this.format = outputFormatOf(path);
    const existing = statIfAny(path);
    checkOutput(path);
    const isFile = path !== "-" && (existing?.isFile() ?? true);
    this.spool = new Spool(isFile ? dirname(path) : tmpdir());
  }

  /** The most bytes of sound that the output can take. */
  capacity({ codec, channels }: StoredFormat): number {
    const limit = (isAudioKind(this.format) ? 2 ** 31 : 2 ** 24) - HEADROOM;
    const expands = this.format === "wav" && codec.compressed;
    const frames = expands ? Math.floor(limit / 2 / channels) : framesIn(codec, channels, limit);
    return bytesFor(codec, channels, frames);
  }

  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
    return this.spool.read(offset, Math.max(0, Math.min(length, this.length - offset)), scratch);
  }

  write(offset: number, bytes: Uint8Array): void {
    explaining(`cannot write ${this.path}`, () => this.spool.write(bytes, offset));
    this.length = Math.max(this.length, offset + bytes.length);
  }

  resize(length: number): void {
    if (length > this.length) this.write(this.length, new Uint8Array(length - this.length));
    this.length = length;
  }

  /** Returns the sound as the file has it. */
  save(sound: SampledSound): SampledSound {
    // Few programs read the offset binary that AIFF-C could hold.
    const kept = sound.codec.compressed && this.format === "aiff";
    const saved = convertSound(sound, { codec: kept ? sound.codec : naturalCodec(this.format, sound.codec) });
    saveSound(this.path, saved, { format: this.format });
    this.spool.close();
    return saved;
  }
}
