// ZIP (PKWARE's APPNOTE), by its central directory. Its numbers are little-endian.
import { InputError } from "../errors.ts";
import { type ByteSource, cutOff, damaged, hasMagic, readExactly, readRecord, sliceExactly } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { crc32 } from "./checksums.ts";
import { checkCount, checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { type Member, plainFile } from "./mac-file.ts";
import { decodeCp437, type NameDecoder } from "./names.ts";
import { pairForks } from "./sidecars.ts";
import { decodeText } from "./text.ts";
import type { Packed, Unpacker } from "./unpacker.ts";

const END_SIGNATURE = 0x0605_4b50;
const END_SIZE = 22;
const ZIP64_LOCATOR_SIZE = 20;
const ZIP64_EXTRA = 0x0001;
const UNICODE_PATH_EXTRA = 0x7075;
const UTF8_NAMES = 0x800;
/** MS-DOS, OS/2, NTFS as PKWARE and as Info-ZIP number it, and VFAT. */
const PC_SYSTEMS = [0, 6, 10, 11, 14];
const ENTRY_SIGNATURE = 0x0201_4b50;
const ENTRY_SIZE = 46;
/** Offsets in an entry of the directory, and in the header before a file's bytes. */
const Entry = {
  system: 5,
  flags: 8,
  method: 10,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  offset: 42,
};
const Local = { nameLength: 26, extraLength: 28 };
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

function extraField(extra: DataView, id: number): Uint8Array {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== id) continue;
    const length = Math.min(extra.getUint16(at + 2, true), extra.byteLength - at - 4);
    return new Uint8Array(extra.buffer, extra.byteOffset + at + 4, length);
  }
  return new Uint8Array(0);
}

/** Unpacked size, packed size and offset. Each that overflowed has its true value in the ZIP64 extra field. */
function sizesAndOffset(entry: DataView, extra: DataView): number[] {
  const wide = viewOf(extraField(extra, ZIP64_EXTRA));
  let used = 0;
  return [Entry.size, Entry.packedSize, Entry.offset].map((at) => {
    const field = entry.getUint32(at, true);
    if (field !== SEE_ZIP64 || used + 8 > wide.byteLength) return field;
    used += 8;
    return Number(wide.getBigUint64(used - 8, true));
  });
}

function pathOf(entry: DataView, stored: Uint8Array, extra: DataView, decode?: NameDecoder): string[] {
  const fromPc = PC_SYSTEMS.includes(entry.getUint8(Entry.system));
  // The Unicode name holds only while the plain one is as it was.
  const unicode = extraField(extra, UNICODE_PATH_EXTRA);
  const current = unicode.length > 5 && viewOf(unicode).getUint32(1, true) === crc32(stored);
  const inScript = entry.getUint16(Entry.flags, true) & UTF8_NAMES ? null : decode?.(stored);
  const name = current
    ? decodeText(unicode.subarray(5))
    : (inScript ?? decodeText(stored, false, fromPc ? decodeCp437 : undefined));
  return name.normalize("NFC").split(fromPc ? /[\\/]/ : "/");
}

function locate(zip: ByteSource, entry: DataView, extra: DataView): Packed {
  const method = entry.getUint16(Entry.method, true);
  if (entry.getUint16(Entry.flags, true) & ENCRYPTED)
    throw new InputError("it is encrypted; unpack the archive with unar");
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(`it is packed by ZIP method ${method}, not by deflate; unpack the archive with unar`);
  }
  const [size, packedSize, offset] = sizesAndOffset(entry, extra);
  if (method === STORED && size !== packedSize) throw damaged("the ZIP directory gives two sizes for a stored file");
  const local = readRecord(zip, offset, LOCAL_HEADER_SIZE, "the ZIP archive");
  const start =
    offset + LOCAL_HEADER_SIZE + local.getUint16(Local.nameLength, true) + local.getUint16(Local.extraLength, true);
  const bytes = sliceExactly(zip, start, packedSize, "the ZIP archive");
  return { bytes, deflated: method === DEFLATED, size, crc: entry.getUint32(Entry.crc, true) };
}

/** The files, each with the fork that lies beside it or under `__MACOSX`. */
export function readZip(zip: ByteSource, unpacker: Unpacker, decode?: NameDecoder): Member[] {
  const directory = centralDirectory(zip);
  const members: Member[] = [];
  let packed = 0;
  for (let at = 0; at + ENTRY_SIZE <= directory.length; ) {
    const entry = viewOf(directory.subarray(at));
    if (entry.getUint32(0, true) !== ENTRY_SIGNATURE) throw damaged("the ZIP archive's directory makes no sense");
    const nameEnd = at + ENTRY_SIZE + entry.getUint16(Entry.nameLength, true);
    const extraEnd = nameEnd + entry.getUint16(Entry.extraLength, true);
    const extra = viewOf(directory.subarray(nameEnd, extraEnd));
    const path = pathOf(entry, directory.subarray(at + ENTRY_SIZE, nameEnd), extra, decode);
    checkCount(members.length);
    packed += sizesAndOffset(entry, extra)[1];
    const name = path[path.length - 1];
    if (name !== "") members.push({ path, open: () => plainFile(name, unpacker.open(locate(zip, entry, extra))) });
    at = extraEnd + entry.getUint16(Entry.commentLength, true);
  }
  // Entries that share their bytes are how a small archive is made to unpack without end.
  if (members.length > 1 && packed > zip.length) throw damaged("the ZIP archive's files overlap");
  return pairForks(members);
}
