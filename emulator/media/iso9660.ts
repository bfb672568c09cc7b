// ISO 9660 (ECMA-119). Apple stores a resource fork as an "associated file" of the same name, and the type and creator
// in a record's system use area. Longer names come from Rock Ridge or Joliet.
import {
  type ByteSource,
  damaged,
  EMPTY,
  fromBytes,
  hasMagic,
  join,
  readExactly,
  sliceExactly,
} from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { checkCount, checkSize, MAX_IN_MEMORY } from "./limits.ts";
import { type MacFile, type Member, typeAndCreator } from "./mac-file.ts";
import { pairForks } from "./sidecars.ts";
import { decodeText } from "./text.ts";

export const CD_SECTOR = 2048;
const FIRST_DESCRIPTOR = 16 * CD_SECTOR;
const MAX_DESCRIPTORS = 32;
/** Offsets in a volume descriptor. */
const [ESCAPE_SEQUENCES, ROOT_RECORD] = [88, 156];
/** Offsets in a directory record. */
const [ATTRIBUTE_BLOCKS, EXTENT, DATA_LENGTH, FLAGS, NAME] = [1, 2, 10, 25, 33];
const DIRECTORY = 0x02;
const ASSOCIATED = 0x04;
const CONTINUED = 0x80;
const MAX_DEPTH = 64;
const WHAT = "the ISO 9660 volume";

interface DirectoryRecord {
  readonly start: number;
  readonly size: number;
  readonly flags: number;
  readonly identifier: string;
  readonly longName: string;
  readonly finderInfo: Uint8Array;
}

interface IsoFile {
  readonly path: string[];
  readonly records: DirectoryRecord[];
}

export function isIso9660(source: ByteSource): boolean {
  return source.length > FIRST_DESCRIPTOR && hasMagic(source, FIRST_DESCRIPTOR + 1, "CD001");
}

function readSystemUse(area: Uint8Array): Pick<DirectoryRecord, "longName" | "finderInfo"> {
  const fields = fromBytes(area);
  let longName = "";
  let finderInfo = area.subarray(0, 0);
  for (let at = hasMagic(fields, 6, "XA") ? 14 : 0; at + 4 <= area.length; at += area[at + 2]) {
    // Apple's first form has a kind where the others have a length.
    if (hasMagic(fields, at, "BA"))
      return { longName, finderInfo: area.subarray(at + 3, area[at + 2] > 1 ? at + 11 : 0) };
    if (area[at + 2] < 4) break;
    if (hasMagic(fields, at, "AA") && area[at + 3] === 2) finderInfo = area.subarray(at + 4, at + 12);
    if (hasMagic(fields, at, "NM")) longName += decodeText(area.subarray(at + 5, at + area[at + 2]));
  }
  return { longName, finderInfo };
}

function readDirectoryRecord(bytes: Uint8Array, joliet: boolean): DirectoryRecord {
  const end = NAME + bytes[NAME - 1];
  if (!(end <= bytes.length)) throw damaged(`${WHAT} has an impossible directory`);
  const name = bytes.subarray(NAME, end);
  return {
    start: (viewOf(bytes).getUint32(EXTENT, true) + bytes[ATTRIBUTE_BLOCKS]) * CD_SECTOR,
    size: viewOf(bytes).getUint32(DATA_LENGTH, true),
    flags: bytes[FLAGS],
    identifier: joliet && name.length > 1 ? new TextDecoder("utf-16be").decode(name) : decodeText(name),
    ...readSystemUse(bytes.subarray(end + (end % 2))),
  };
}

function filesIn(image: ByteSource, descriptor: number, joliet: boolean): IsoFile[] {
  const files: IsoFile[] = [];
  const visited = new Set<number>();
  let total = 0;
  const walk = ({ start, size }: DirectoryRecord, folders: string[]): void => {
    if (visited.has(start)) throw damaged(`${WHAT} runs in a circle`);
    if (folders.length > MAX_DEPTH) throw damaged(`${WHAT} has folders more than ${MAX_DEPTH} deep`);
    visited.add(start);
    total += size;
    checkSize(total, MAX_IN_MEMORY, `the catalog of ${WHAT}`);
    const bytes = readExactly(image, start, size, WHAT);
    let last: DirectoryRecord | undefined;
    // A record never crosses into the next sector; zeros fill the gap.
    for (let at = 0; at < size; at += bytes[at] || CD_SECTOR - (at % CD_SECTOR)) {
      if (bytes[at] === 0) continue;
      const record = readDirectoryRecord(bytes.subarray(at, at + bytes[at]), joliet);
      if (record.identifier <= "\x01") continue; // itself and its parent
      checkCount(files.length + visited.size);
      const path = [...folders, (record.longName || record.identifier.replace(/\.?;\d+$/, "")).normalize("NFC")];
      const goesOn = last?.identifier === record.identifier && (last.flags | record.flags) & (ASSOCIATED | CONTINUED);
      if (record.flags & DIRECTORY) walk(record, path);
      else if (goesOn) files[files.length - 1].records.push(record);
      else files.push({ path, records: [record] });
      last = record.flags & DIRECTORY ? undefined : record;
    }
  };
  walk(readDirectoryRecord(readExactly(image, descriptor + ROOT_RECORD, NAME + 1, WHAT), joliet), []);
  return files;
}

function openFile(image: ByteSource, { path, records }: IsoFile): MacFile {
  const fork = (kind: number): ByteSource => {
    const extents = records.filter(({ flags }) => (flags & ASSOCIATED) === kind);
    const whole = join(extents.map(({ start, size }) => sliceExactly(image, start, size, WHAT)));
    if (whole.length > image.length) throw damaged(`${WHAT} has a file that is larger than itself`);
    return extents.length === 0 ? EMPTY : whole;
  };
  const { finderInfo } = records.find((record) => record.finderInfo.length > 0) ?? records[0];
  return { name: path[path.length - 1], ...typeAndCreator(finderInfo), data: fork(0), resourceFork: fork(ASSOCIATED) };
}

export function readIso9660(image: ByteSource): Member[] {
  const descriptors = Array.from({ length: MAX_DESCRIPTORS }, (_, index) => FIRST_DESCRIPTOR + index * CD_SECTOR);
  const primary = descriptors.find((at) => hasMagic(image, at, "\x01CD001"));
  const joliet = descriptors.find(
    (at) => hasMagic(image, at, "\x02CD001") && hasMagic(image, at + ESCAPE_SEQUENCES, "%/"),
  );
  if (primary === undefined) throw damaged(`${WHAT} has no primary descriptor`);
  let files = filesIn(image, primary, false);
  // Joliet's tree has better names, but may lack the forks.
  const extended = ({ flags, longName, finderInfo }: DirectoryRecord): boolean =>
    (flags & ASSOCIATED) !== 0 || longName !== "" || finderInfo.length > 0;
  if (joliet !== undefined && !files.some(({ records }) => records.some(extended)))
    files = filesIn(image, joliet, true);
  return pairForks(files.map((file) => ({ path: file.path, open: (): MacFile => openFile(image, file) })));
}
