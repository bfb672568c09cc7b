// What AIFF and WAV have in common: a sound's description, and the chunks that both are made of.
import type { ByteSource } from "./byte-source.ts";
import { type ByteOrder, ByteWriter, viewOf } from "./bytes.ts";
import { fourCC, fourCCText } from "./mac-roman.ts";

export interface AudioFormat {
  /** The Sound Manager's name for the encoding: "raw ", "twos", "sowt", "MAC3" and so on. */
  readonly format: string;
  readonly sampleSize: number;
  readonly channels: number;
  readonly rate: number;
}

/** In frames; `end` is the first frame after the loop. */
export interface SampleLoop {
  readonly start: number;
  readonly end: number;
}

/** How a sampler would play the sound. */
export interface Instrument {
  readonly loop: SampleLoop | null;
  /** The MIDI note that sounds at the stated rate. */
  readonly baseNote: number;
}

export const MIDDLE_C = 60;

export interface AudioFile extends AudioFormat, Instrument {
  /** Packets of each channel (frames, if uncompressed), or null when only `dataLength` tells. */
  readonly packets: number | null;
  readonly dataOffset: number;
  /** As the file states it, which may be more than is there. */
  readonly dataLength: number;
}

/** What goes before and after the samples to make a file of them. */
export interface Framing {
  readonly header: Uint8Array;
  readonly trailer: Uint8Array;
}

export interface Chunk {
  readonly id: string;
  /** Of the contents. */
  readonly offset: number;
  readonly length: number;
}

const FORM_HEADER_SIZE = 12;
const MAX_CHUNKS = 10_000;
const COMMON_CHUNKS = ["COMM", "SSND", "MARK", "INST", "fmt ", "data", "smpl", "LIST"];

/** RF64 puts this for a size that does not fit, and the true size of the sound in its `ds64` chunk. */
export const SEE_DS64 = 0xffff_ffff;

export function dataSizeIn(ds64: Uint8Array): number {
  return (ds64.length < 16 ? 0 : Number(viewOf(ds64).getBigUint64(8, true))) || SEE_DS64;
}

/** Walks the chunks of an IFF or RIFF file. The size of the whole is so often wrong that it is not consulted. */
export function* chunksOf(source: ByteSource, order: ByteOrder): Generator<Chunk> {
  const idAt = (offset: number): string | null => {
    if (offset + 8 > source.length) return null;
    const id = fourCCText(viewOf(source.read(offset, 4)).getUint32(0));
    return /^[ -~©]{4}$/.test(id) ? id : null;
  };
  let offset = FORM_HEADER_SIZE;
  let wideLength = SEE_DS64;
  for (let count = 0, id = idAt(offset); id !== null && count < MAX_CHUNKS; count++) {
    const stated = viewOf(source.read(offset + 4, 4)).getUint32(0, order === "little-endian");
    if (id === "ds64") wideLength = dataSizeIn(source.read(offset + 8, 16));
    const length = id === "data" && stated === SEE_DS64 ? wideLength : stated;
    yield { id, offset: offset + 8, length };
    offset += 8 + length;
    // A pad byte follows an odd length, but some writers forget it.
    if (length % 2 === 1 && !COMMON_CHUNKS.includes(idAt(offset) ?? "")) offset++;
    id = idAt(offset);
  }
}

export function chunkHeader(id: string, length: number, order: ByteOrder): Uint8Array {
  return new ByteWriter().u32(fourCC(id)).bytes(new ByteWriter(order).u32(length).finish()).finish();
}

export function chunk(id: string, contents: ByteWriter, order: ByteOrder): Uint8Array {
  return new ByteWriter()
    .bytes(chunkHeader(id, contents.length, order))
    .bytes(contents.finish())
    .align(2)
    .finish();
}
