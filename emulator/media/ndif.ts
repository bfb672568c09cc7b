// Disk Copy 6's images (NDIF), also self-mounting ones. A 'bcem' resource lists the chunks of the data fork, and what
// stretch of the volume each stands for. The layout is as the Aaru project worked it out.
import { InputError } from "../errors.ts";
import { hex } from "../hex.ts";
import { available, type ByteSource, damaged, join, readAll, readRecord, sliceExactly } from "./byte-source.ts";
import { SECTOR } from "./hfs.ts";
import { checkSize, MAX_EXPANDED_RESOURCE } from "./limits.ts";
import { LzStream } from "./lz.ts";
import type { MacFile } from "./mac-file.ts";
import { findResource } from "./resource-fork.ts";
import type { Unpacker } from "./unpacker.ts";

const HEADER_SIZE = 128;
const Header = { version: 0, sectors: 68, dataOffset: 76, segmented: 84, encrypted: 116, chunks: 124 };
const CHUNK_SIZE = 12;
const Chunk = { method: 3, offset: 4, length: 8 };
const FIRST_VERSION = 10;
const ZEROS = 0x00;
const STORED = 0x02;
const ADC = 0x83;
const END = 0xff;
const OTHER_METHODS: Readonly<Record<number, string>> = { 128: "KenCode", 129: "RLE", 130: "LZH", 240: "StuffIt" };
/** A reader of HFS goes to and fro between the catalog, a fork's map and its data. */
const CHUNKS_KEPT = 8;
const WHAT = "the Disk Copy 6 image";

function refuseImage(why: string): InputError {
  return new InputError(`a Disk Copy 6 image ${why}; convert it to a raw image with hdiutil or Disk Copy`);
}

export function chunkMapOf({ data, resourceFork }: MacFile): ByteSource | null {
  return data.length === 0 ? null : (findResource(resourceFork, "bcem", 128)?.open().data ?? null);
}

/** Apple Data Compression. */
function expandAdc(input: Uint8Array, size: number): Uint8Array {
  const stream = new LzStream(input, size, WHAT);
  while (!stream.full) {
    const code = stream.bits(8);
    if (code >= 0x80) stream.literals(code - 0x7f);
    else if (code >= 0x40) stream.match(1 + stream.bits(16), code - 0x40 + 4);
    else stream.match(1 + (code & 3) * 256 + stream.bits(8), (code >> 2) + 3);
  }
  return stream.out;
}

/** The volume. Its chunks are expanded as they are read. */
export function readNdif(data: ByteSource, chunkMap: ByteSource, unpacker: Unpacker): ByteSource {
  const header = readRecord(chunkMap, 0, HEADER_SIZE, WHAT);
  const version = header.getUint16(Header.version);
  if (version < FIRST_VERSION) throw refuseImage(`of version ${version}`);
  if (header.getUint32(Header.segmented) !== 0) throw refuseImage("in segments");
  if (header.getUint32(Header.encrypted) !== 0) throw refuseImage("that is encrypted");
  const table = readRecord(chunkMap, HEADER_SIZE, header.getUint32(Header.chunks) * CHUNK_SIZE, WHAT);
  const sectorAt = (at: number): number =>
    at < table.byteLength ? table.getUint32(at) >>> 8 : header.getUint32(Header.sectors);

  const kept = new Map<ByteSource, Uint8Array>();
  const expanded = (packed: ByteSource, size: number): Uint8Array => {
    let bytes = kept.get(packed);
    if (bytes === undefined) {
      unpacker.spend(size + packed.length);
      bytes = expandAdc(readAll(packed), size);
    }
    kept.delete(packed);
    kept.set(packed, bytes);
    if (kept.size > CHUNKS_KEPT) kept.delete([...kept.keys()][0]);
    return bytes;
  };
  const zeros = (count: number): Uint8Array => {
    unpacker.spend(count);
    return new Uint8Array(count);
  };

  const parts: ByteSource[] = [];
  for (let at = 0; at < table.byteLength && table.getUint8(at + Chunk.method) !== END; at += CHUNK_SIZE) {
    const method = table.getUint8(at + Chunk.method);
    const length = (sectorAt(at + CHUNK_SIZE) - sectorAt(at)) * SECTOR;
    if (length < 0 || sectorAt(0) !== 0) throw damaged(`${WHAT} has its chunks out of order`);
    const start = header.getUint32(Header.dataOffset) + table.getUint32(at + Chunk.offset);
    if (method === ZEROS) {
      parts.push({ length, read: (offset, count) => zeros(available(length, offset, count)) });
    } else if (method === STORED) {
      parts.push(sliceExactly(data, start, length, WHAT));
    } else if (method === ADC) {
      const packed = sliceExactly(data, start, table.getUint32(at + Chunk.length), WHAT);
      checkSize(Math.max(length, packed.length), MAX_EXPANDED_RESOURCE, `a chunk of ${WHAT}`);
      parts.push({ length, read: (offset, count) => expanded(packed, length).subarray(offset, offset + count) });
    } else {
      throw refuseImage(`compressed by ${OTHER_METHODS[method] ?? `method ${hex(method, 2)}`}`);
    }
  }
  return join(parts);
}
