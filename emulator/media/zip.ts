// ZIP (PKWARE's APPNOTE), by its central directory, and gzip (RFC 1952). Their numbers are little-endian.
import { InputError } from "../errors.ts";
import {
  type ByteSource,
  cutOff,
  damaged,
  hasMagic,
  readExactly,
  readRecord,
  slice,
  sliceExactly,
} from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { type Member, plainFile } from "./mac-file.ts";
import { pairForks } from "./sidecars.ts";
import { decodeText } from "./text.ts";
import type { Packed, Unpacker } from "./unpacker.ts";

const END_SIGNATURE = 0x0605_4b50;
const END_SIZE = 22;
const ZIP64_LOCATOR_SIZE = 20;
const ZIP64_EXTRA = 0x0001;
const ENTRY_SIGNATURE = 0x0201_4b50;
const ENTRY_SIZE = 46;
const LOCAL_HEADER_SIZE = 30;
const SEE_ZIP64 = 0xffff_ffff;
const ENCRYPTED = 1;
const STORED = 0;
const DEFLATED = 8;

export function isZip(source: ByteSource): boolean {
  return hasMagic(source, 0, "PK\x03\x04") || hasMagic(source, 0, "PK\x05\x06");
}

function centralDirectory(zip: ByteSource): Uint8Array {
  const what = "the ZIP archive's directory";
  // The record at the end may be followed by a comment.
  const tailStart = Math.max(0, zip.length - END_SIZE - 0xffff);
  const tail = viewOf(zip.read(tailStart, zip.length));
  let end = tail.byteLength - END_SIZE;
  while (end >= 0 && tail.getUint32(end, true) !== END_SIGNATURE) end--;
  if (end < 0) throw cutOff(what);

  let [size, offset] = [12, 16].map((at) => tail.getUint32(end + at, true));
  const locator = end - ZIP64_LOCATOR_SIZE;
  if (locator >= 0 && hasMagic(zip, tailStart + locator, "PK\x06\x07")) {
    const zip64 = readRecord(zip, Number(tail.getBigUint64(locator + 8, true)), 56, what);
    [size, offset] = [40, 48].map((at) => Number(zip64.getBigUint64(at, true)));
  }
  checkSize(size, MAX_IN_MEMORY, what);
  return readExactly(zip, offset, size, what);
}

/** Unpacked size, packed size and offset. Each that overflowed has its true value in the ZIP64 extra field. */
function sizesAndOffset(entry: DataView, extra: DataView): number[] {
  const fields = [24, 20, 42].map((at) => entry.getUint32(at, true));
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== ZIP64_EXTRA)
    at += 4 + extra.getUint16(at + 2, true);
  return fields.map((field) => {
    if (field !== SEE_ZIP64 || at + 12 > extra.byteLength) return field;
    at += 8;
    return Number(extra.getBigUint64(at - 4, true));
  });
}

function locate(zip: ByteSource, entry: DataView, extra: DataView): Packed {
  const method = entry.getUint16(10, true);
  if (entry.getUint16(8, true) & ENCRYPTED) throw new InputError("it is encrypted; unpack the archive with unar");
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`it is packed by ZIP method ${method}, not by deflate; unpack the archive with unar`);
  }
  const [size, packedSize, offset] = sizesAndOffset(entry, extra);
  if (method === STORED && size !== packedSize) throw damaged("the ZIP directory gives two sizes for a stored file");
  const local = readRecord(zip, offset, LOCAL_HEADER_SIZE, "the ZIP archive");
  const start = offset + LOCAL_HEADER_SIZE + local.getUint16(26, true) + local.getUint16(28, true);
  const bytes = sliceExactly(zip, start, packedSize, "the ZIP archive");
  return { bytes, deflated: method === DEFLATED, size, crc: entry.getUint32(16, true) };
}

/** The files, each with the fork that lies beside it or under `__MACOSX`. */
export function readZip(zip: ByteSource, unpacker: Unpacker): Member[] {
  const directory = centralDirectory(zip);
  const members: Member[] = [];
  let packed = 0;
  for (let at = 0; at + ENTRY_SIZE <= directory.length; ) {
    const entry = viewOf(directory.subarray(at));
    if (entry.getUint32(0, true) !== ENTRY_SIGNATURE) throw damaged("the ZIP archive's directory makes no sense");
    const nameEnd = at + ENTRY_SIZE + entry.getUint16(28, true);
    const extraEnd = nameEnd + entry.getUint16(30, true);
    const path = decodeText(directory.subarray(at + ENTRY_SIZE, nameEnd))
      .normalize("NFC")
      .split("/");
    const extra = viewOf(directory.subarray(nameEnd, extraEnd));
    packed += sizesAndOffset(entry, extra)[1];
    const name = path[path.length - 1];
    if (name !== "") members.push({ path, open: () => plainFile(name, unpacker.open(locate(zip, entry, extra))) });
    at = extraEnd + entry.getUint16(32, true);
  }
  // Entries that share their bytes are how a small archive is made to unpack without end.
  if (members.length > 1 && packed > zip.length) throw damaged("the ZIP archive's files overlap");
  return pairForks(members);
}

const FHCRC = 2;
const FEXTRA = 4;
const FNAME = 8;
const FCOMMENT = 16;

export function isGzip(source: ByteSource): boolean {
  return hasMagic(source, 0, "\x1f\x8b\x08");
}

export function readGzip(source: ByteSource, unpacker: Unpacker): ByteSource {
  const flags = readExactly(source, 0, 18, "the gzip file")[3];
  let start = flags & FEXTRA ? 12 + viewOf(source.read(10, 2)).getUint16(0, true) : 10;
  for (const text of [FNAME, FCOMMENT]) if (flags & text) start += source.read(start, 4096).indexOf(0) + 1;
  if (flags & FHCRC) start += 2;
  const trailer = viewOf(source.read(source.length - 8, 8));
  const bytes = slice(source, start, source.length - 8 - start);
  return unpacker.open({ bytes, deflated: true, crc: trailer.getUint32(0, true), size: trailer.getUint32(4, true) });
}
