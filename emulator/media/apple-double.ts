// AppleSingle and AppleDouble (RFC 1740): a table of numbered entries. AppleDouble leaves the data fork in another file.
import { type ByteSource, EMPTY, hasMagic, readAll, readRecord, sliceExactly } from "./byte-source.ts";
import { ByteWriter } from "./bytes.ts";
import { type MacFile, typeAndCreator } from "./mac-file.ts";
import { decodeMacRoman, encodeMacRoman, fourCC } from "./mac-roman.ts";

const APPLE_SINGLE = 0x0005_1600;
const APPLE_DOUBLE = 0x0005_1607;
const VERSION_2 = 0x0002_0000;
const HEADER_SIZE = 26;
const ENTRY_SIZE = 12;

const DATA_FORK = 1;
const RESOURCE_FORK = 2;
const REAL_NAME = 3;
const FINDER_INFO = 9;

export function isAppleSingle(source: ByteSource): boolean {
  return hasMagic(source, 0, "\x00\x05\x16\x00");
}

export function isAppleDouble(source: ByteSource): boolean {
  return hasMagic(source, 0, "\x00\x05\x16\x07");
}

/** Reads either kind. `name` is for a file that does not carry its own. */
export function readAppleFile(source: ByteSource, name: string): MacFile {
  const kind = isAppleSingle(source) ? "AppleSingle" : "AppleDouble";
  const count = readRecord(source, 0, HEADER_SIZE, `the ${kind} header`).getUint16(24);
  const table = readRecord(source, HEADER_SIZE, count * ENTRY_SIZE, `the ${kind} header`);
  const entry = (id: number, what: string): ByteSource => {
    for (let at = 0; at < table.byteLength; at += ENTRY_SIZE) {
      if (table.getUint32(at) !== id) continue;
      return sliceExactly(source, table.getUint32(at + 4), table.getUint32(at + 8), `the ${kind} ${what}`);
    }
    return EMPTY;
  };
  return {
    name: decodeMacRoman(entry(REAL_NAME, "name").read(0, 255)) || name,
    ...typeAndCreator(entry(FINDER_INFO, "Finder information").read(0, 8)),
    data: entry(DATA_FORK, "data fork"),
    resourceFork: entry(RESOURCE_FORK, "resource fork"),
  };
}

type Entry = readonly [id: number, contents: Uint8Array];

function writeEntries(magic: number, entries: readonly Entry[]): Uint8Array {
  const file = new ByteWriter().u32(magic).u32(VERSION_2).zeros(16).u16(entries.length);
  let offset = HEADER_SIZE + entries.length * ENTRY_SIZE;
  for (const [id, contents] of entries) {
    file.u32(id).u32(offset).u32(contents.length);
    offset += contents.length;
  }
  for (const [, contents] of entries) file.bytes(contents);
  return file.finish();
}

/** In the order that macOS insists on. */
function doubleEntries({ type, creator, resourceFork }: MacFile): Entry[] {
  return [
    [FINDER_INFO, new ByteWriter().u32(fourCC(type)).u32(fourCC(creator)).align(32).finish()],
    [RESOURCE_FORK, readAll(resourceFork)],
  ];
}

export function writeAppleDouble(file: MacFile): Uint8Array {
  return writeEntries(APPLE_DOUBLE, doubleEntries(file));
}

export function writeAppleSingle(file: MacFile): Uint8Array {
  const name: Entry = [REAL_NAME, encodeMacRoman(file.name)];
  return writeEntries(APPLE_SINGLE, [name, ...doubleEntries(file), [DATA_FORK, readAll(file.data)]]);
}
