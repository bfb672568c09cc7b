// The deflated contents of ZIP and gzip files, unpacked only when they turn out to matter.
import type { Inflate } from "fflate";
import { InputError } from "../errors.ts";
import { available, type ByteSource, blocksOf, cutOff, damaged, fromBytes } from "./byte-source.ts";
import { ByteWriter } from "./bytes.ts";
import { badChecksum, crc32 } from "./checksums.ts";
import { checkSize, MAX_EXPANSION, MAX_IN_MEMORY, MAX_UNPACKED } from "./limits.ts";
import type { Programs } from "./programs.ts";
import { TEXT_SNIFF_LENGTH } from "./text.ts";

/** What unpacking needs from the program around it. */
export interface UnpackHost {
  /** A function, so that the library need not be loaded until an archive is met. */
  newInflate(): Inflate;
  /** Keeps unpacked bytes for random access: on disk, if there is one. By default, in memory. */
  keep?(blocks: Iterable<Uint8Array>): ByteSource;
  /** Without these, what needs unar or ffmpeg is refused by name. */
  readonly programs?: Programs;
  /** The script of names, if not Mac OS Roman. */
  readonly encoding?: string;
}

export interface Packed {
  readonly bytes: ByteSource;
  readonly deflated: boolean;
  readonly size: number;
  readonly crc: number;
}

/** Enough to tell what any binary file is. */
const HEAD_SIZE = 4096;
/** A stored block of 64 KB gives nothing until all of it is in. */
const MAX_BARREN = 96 * 1024;

function keepInMemory(blocks: Iterable<Uint8Array>): ByteSource {
  const writer = new ByteWriter();
  for (const block of blocks) checkSize(writer.bytes(block).length, MAX_IN_MEMORY, "a file in the archive");
  return fromBytes(writer.finish());
}

function tooMuchExpansion(): InputError {
  return new InputError(
    `the archives unpack to over ${MAX_EXPANSION} times their size, the limit; if that is meant, unpack them with unar`,
  );
}

/** One for each input, since the limit is on all its archives together. */
export class Unpacker {
  private readonly host: UnpackHost;
  private total = 0;
  /** Bytes that may still be inflated, to keep or only to look at. */
  private allowance = MAX_IN_MEMORY;

  constructor(host: UnpackHost) {
    this.host = host;
  }

  /** Takes note of a host file. What its archives may unpack to grows with its size. */
  admit(size: number): void {
    this.allowance += MAX_EXPANSION * size;
  }

  /** How much, up to `most`, may still be unpacked. Fails if that is less than is `needed`. */
  room(needed: number, most: number): number {
    checkSize(this.total + needed, MAX_UNPACKED, "the unpacked archive");
    if (needed >= this.allowance) throw tooMuchExpansion();
    return Math.min(most, this.allowance);
  }

  /** Counts bytes that were made, to keep or only to look at. */
  spend(size: number): void {
    this.allowance -= size;
    if (this.allowance < 0) throw tooMuchExpansion();
  }

  /** Keeps bytes for random access. */
  keep(blocks: Iterable<Uint8Array>): ByteSource {
    const counted = this.counted(blocks);
    return this.host.keep?.(counted) ?? keepInMemory(counted);
  }

  private *counted(blocks: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const block of blocks) {
      this.total += block.length;
      checkSize(this.total, MAX_UNPACKED, "the unpacked archive");
      yield block;
    }
  }

  /** Looking at the start of the result is cheap. Reading further unpacks and checks the whole. */
  open(packed: Packed): ByteSource {
    let head: Uint8Array | undefined;
    let whole: ByteSource | undefined;
    const large = packed.size > TEXT_SNIFF_LENGTH;
    return {
      length: packed.size,
      read: (offset: number, wanted: number, scratch?: Uint8Array): Uint8Array => {
        const end = offset + available(packed.size, offset, wanted);
        if (whole === undefined && large && end <= TEXT_SNIFF_LENGTH) {
          head ??= this.start(packed, HEAD_SIZE);
          return (end <= HEAD_SIZE ? head : this.start(packed, end)).subarray(offset, end);
        }
        whole ??= this.unpack(packed);
        return whole.read(offset, wanted, scratch);
      },
    };
  }

  private start(packed: Packed, length: number): Uint8Array {
    const writer = new ByteWriter();
    for (const block of this.blocks(packed, 256)) {
      if (writer.bytes(block.subarray(0, length - writer.length)).length === length) return writer.finish();
    }
    throw cutOff("the archived file");
  }

  private unpack(packed: Packed): ByteSource {
    if (packed.deflated) {
      checkSize(this.total + packed.size, MAX_UNPACKED, "the unpacked archive");
      return this.keep(this.checked(packed));
    }
    // A stored file is read where it lies, and a huge one is not read through just for its checksum.
    if (packed.size <= MAX_IN_MEMORY) for (const _ of this.checked(packed));
    return packed.bytes;
  }

  private *checked(packed: Packed): Generator<Uint8Array> {
    let crc = 0;
    let size = 0;
    for (const block of this.blocks(packed, 16_384)) {
      size += block.length;
      if (size > packed.size) break;
      crc = crc32(block, crc);
      yield block;
    }
    if (size !== packed.size || crc !== packed.crc) throw badChecksum("the archived file");
  }

  private *blocks({ bytes, deflated }: Packed, step: number): Generator<Uint8Array> {
    if (!deflated) return yield* blocksOf(bytes, step);
    for (const blocks of this.steps(bytes, step)) yield* blocks;
  }

  /** What each `step` bytes inflate to. Deflate expands a thousandfold at most, so small steps bound the memory. */
  *steps(bytes: ByteSource, step: number): Generator<Uint8Array[]> {
    const ready: Uint8Array[] = [];
    const inflate = this.host.newInflate();
    inflate.ondata = (block: Uint8Array): void => {
      this.spend(block.length);
      if (block.length > 0) ready.push(block);
    };
    // Past the end of its stream the inflater copies all that it is given, again at every step.
    for (let offset = 0, barren = 0; offset < bytes.length && barren < MAX_BARREN; offset += step) {
      try {
        inflate.push(bytes.read(offset, step), offset + step >= bytes.length);
      } catch (error) {
        throw error instanceof InputError ? error : damaged("the archived file cannot be inflated");
      }
      barren = ready.length > 0 ? 0 : barren + step;
      yield ready.splice(0);
    }
  }
}
