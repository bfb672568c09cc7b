// MacBinary I, II and III: a 128-byte header, then the data and resource forks, each padded to a multiple of 128.
import { type ByteSource, readAll, sliceExactly } from "./byte-source.ts";
import { ByteWriter, roundUp, viewOf } from "./bytes.ts";
import { badChecksum, crc16 } from "./checksums.ts";
import type { MacFile } from "./mac-file.ts";
import { fourCC, fourCCText, pascalBytes, readPascalString } from "./mac-roman.ts";

const BLOCK = 128;
const MAX_NAME = 63;
const VERSION_II = 129;
const VERSION_III = 130;
/** 24 January 1984, in seconds since 1904. A fixed date keeps the output the same from run to run. */
const FILE_DATE = 2_526_595_200;

/** Offsets in the header. From `flagsLow` on, the fields are those of version II. */
const Header = {
  version: 0,
  name: 1,
  type: 65,
  creator: 69,
  flags: 73,
  zero: 74,
  otherZero: 82,
  dataLength: 83,
  resourceLength: 87,
  flagsLow: 101,
  secondaryLength: 120,
  writerVersion: 122,
  readerVersion: 123,
  crc: 124,
  end: 126,
};

function forkRanges(header: Uint8Array): { data: [number, number]; resourceFork: [number, number] } {
  const fields = viewOf(header);
  const dataStart = BLOCK + roundUp(fields.getUint16(Header.secondaryLength), BLOCK);
  const dataLength = fields.getUint32(Header.dataLength);
  return {
    data: [dataStart, dataLength],
    resourceFork: [dataStart + roundUp(dataLength, BLOCK), fields.getUint32(Header.resourceLength)],
  };
}

function hasGoodCrc(header: Uint8Array): boolean {
  return crc16(header.subarray(0, Header.crc)) === viewOf(header).getUint16(Header.crc);
}

function claimsCrc(header: Uint8Array): boolean {
  return [Header.writerVersion, Header.readerVersion].every(
    (at) => header[at] === VERSION_II || header[at] === VERSION_III,
  );
}

export function isMacBinary(source: ByteSource): boolean {
  const header = source.read(0, BLOCK);
  if (header.length < BLOCK || header[Header.version] !== 0 || header[Header.zero] !== 0) return false;
  const [nameLength, firstLetter] = header.subarray(Header.name);
  if (nameLength < 1 || nameLength > MAX_NAME || firstLetter === 0) return false;
  if (hasGoodCrc(header) || claimsCrc(header)) return true;

  // Version I has no mark at all. One that is cut off is still known by its type and creator.
  if (header[Header.otherZero] !== 0 || header.subarray(Header.flagsLow, Header.end).some((byte) => byte !== 0))
    return false;
  const { data, resourceFork } = forkRanges(header);
  const fits = [data, resourceFork].every(([start, length]) => length === 0 || start + length <= source.length);
  return fits || header.subarray(Header.type, Header.flags).every((byte) => byte >= 0x20 && byte < 0x7f);
}

export function readMacBinary(source: ByteSource): MacFile {
  const header = source.read(0, BLOCK);
  if (claimsCrc(header) && !hasGoodCrc(header)) throw badChecksum("the MacBinary header");
  const { data, resourceFork } = forkRanges(header);
  return {
    name: readPascalString(header, Header.name),
    type: fourCCText(viewOf(header).getUint32(Header.type)),
    creator: fourCCText(viewOf(header).getUint32(Header.creator)),
    data: sliceExactly(source, ...data, "the MacBinary data fork"),
    resourceFork: sliceExactly(source, ...resourceFork, "the MacBinary resource fork"),
  };
}

/** Writes version II, which every reader takes. */
export function writeMacBinary({ name, type, creator, data, resourceFork }: MacFile): Uint8Array {
  const file = new ByteWriter().u8(0).bytes(pascalBytes(name, MAX_NAME)).align(Header.type);
  file.u32(fourCC(type)).u32(fourCC(creator)).zeros(10); // the Finder's flags, position and folder
  file.u32(data.length).u32(resourceFork.length).u32(FILE_DATE).u32(FILE_DATE);
  file.align(Header.writerVersion).u8(VERSION_II).u8(VERSION_II);
  file.u16(crc16(file.finish())).align(BLOCK);
  return file.bytes(readAll(data)).align(BLOCK).bytes(readAll(resourceFork)).align(BLOCK).finish();
}
