// gzip (RFC 1952): any number of members, each a header, deflated bytes, and their CRC and length.
import { type ByteSource, cutOff, hasMagic, readExactly, slice } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { badChecksum, crc32 } from "./checksums.ts";
import { checkCount } from "./limits.ts";
import type { Unpacker } from "./unpacker.ts";

const FHCRC = 2;
const FEXTRA = 4;
const FNAME = 8;
const FCOMMENT = 16;
const TRAILER_SIZE = 8;
const STEP = 4096;
/** In decimal: any flushes, a last block that is fixed or stored, and the trailer. */
const EMPTY_MEMBER = /^(?:0,0,0,255,255,)*(?:3,0|1,0,0,255,255)(?:,0){8}/;

export function isGzip(source: ByteSource): boolean {
  return hasMagic(source, 0, "\x1f\x8b\x08");
}

function headerSize(member: ByteSource): number {
  const flags = readExactly(member, 0, 18, "the gzip file")[3];
  let size = flags & FEXTRA ? 12 + viewOf(member.read(10, 2)).getUint16(0, true) : 10;
  for (const text of [FNAME, FCOMMENT]) if (flags & text) size += member.read(size, 4096).indexOf(0) + 1;
  return flags & FHCRC ? size + 2 : size;
}

function findTrailer(bytes: Uint8Array, crc: number, size: number): number {
  const view = viewOf(bytes);
  const next = (from: number): number => bytes.indexOf(crc & 0xff, from);
  for (let at = next(0); at >= 0 && at + TRAILER_SIZE <= bytes.length; at = next(at + 1)) {
    if (view.getUint32(at, true) === crc && view.getUint32(at + 4, true) === size >>> 0) return at;
  }
  return -1;
}

/**
 * Returns how many bytes the member took. The inflater does not say where its input ended, so the end is known by the
 * trailer: the CRC and length of all that has come out.
 */
function* inflateMember(bytes: ByteSource, unpacker: Unpacker): Generator<Uint8Array, number> {
  // Its trailer would be eight zeros, which are no mark, so an empty member is known by its blocks.
  const empty = EMPTY_MEMBER.exec(bytes.read(0, 32).join());
  if (empty) return empty[0].split(",").length;
  let [crc, size, offset] = [0, 0, 0];
  for (const blocks of unpacker.steps(bytes, STEP)) {
    for (const block of blocks) {
      crc = crc32(block, crc);
      size += block.length;
      yield block;
    }
    const from = Math.max(0, offset - TRAILER_SIZE);
    offset += STEP;
    const trailer = size === 0 ? -1 : findTrailer(bytes.read(from, offset + TRAILER_SIZE - from), crc, size);
    if (trailer >= 0) return from + trailer + TRAILER_SIZE;
  }
  throw size === 0 ? cutOff("the gzip file") : badChecksum("the archived file");
}

/** Like gzip, this ignores padding after the last member. */
export function readGzip(source: ByteSource, unpacker: Unpacker): ByteSource {
  function* blocks(): Generator<Uint8Array> {
    for (let at = 0, count = 0; isGzip(slice(source, at)); checkCount(++count)) {
      at += headerSize(slice(source, at));
      at += yield* inflateMember(slice(source, at), unpacker);
    }
  }
  return unpacker.keep(blocks());
}
