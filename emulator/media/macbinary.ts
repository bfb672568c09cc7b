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

function forkRanges(header: Uint8Array): { data: [number, number]; resourceFork: [number, number] } {
  const fields = viewOf(header);
  const dataStart = BLOCK + roundUp(fields.getUint16(120), BLOCK); // after a secondary header
  const dataLength = fields.getUint32(83);
  return {
    data: [dataStart, dataLength],
    resourceFork: [dataStart + roundUp(dataLength, BLOCK), fields.getUint32(87)],
  };
}

function hasGoodCrc(header: Uint8Array): boolean {
  return crc16(header.subarray(0, 124)) === viewOf(header).getUint16(124);
}

function claimsCrc(header: Uint8Array): boolean {
  return [122, 123].every((at) => header[at] === VERSION_II || header[at] === VERSION_III);
}

export function isMacBinary(source: ByteSource): boolean {
  const header = source.read(0, BLOCK);
  if (header.length < BLOCK || header[0] !== 0 || header[74] !== 0) return false;
  if (header[1] < 1 || header[1] > MAX_NAME || header[2] === 0) return false;
  if (hasGoodCrc(header) || claimsCrc(header)) return true;

  // Version I has no mark at all. One that is cut off is still known by its type and creator.
  if (header[82] !== 0 || header.subarray(101, 126).some((byte) => byte !== 0)) return false;
  const { data, resourceFork } = forkRanges(header);
  const fits = [data, resourceFork].every(([start, length]) => length === 0 || start + length <= source.length);
  return fits || header.subarray(65, 73).every((byte) => byte >= 0x20 && byte < 0x7f);
}

export function readMacBinary(source: ByteSource): MacFile {
  const header = source.read(0, BLOCK);
  if (claimsCrc(header) && !hasGoodCrc(header)) throw badChecksum("the MacBinary header");
  const { data, resourceFork } = forkRanges(header);
  return {
    name: readPascalString(header, 1),
    type: fourCCText(viewOf(header).getUint32(65)),
    creator: fourCCText(viewOf(header).getUint32(69)),
    data: sliceExactly(source, ...data, "the MacBinary data fork"),
    resourceFork: sliceExactly(source, ...resourceFork, "the MacBinary resource fork"),
  };
}

/** Writes version II, which every reader takes. */
export function writeMacBinary({ name, type, creator, data, resourceFork }: MacFile): Uint8Array {
  const file = new ByteWriter().u8(0).bytes(pascalBytes(name, MAX_NAME)).align(65);
  file.u32(fourCC(type)).u32(fourCC(creator)).zeros(10); // the Finder's flags, position and folder
  file.u32(data.length).u32(resourceFork.length).u32(FILE_DATE).u32(FILE_DATE);
  file.align(122).u8(VERSION_II).u8(VERSION_II);
  file.u16(crc16(file.finish())).align(BLOCK);
  return file.bytes(readAll(data)).align(BLOCK).bytes(readAll(resourceFork)).align(BLOCK).finish();
}
