// StuffIt, Compact Pro and other archives, by The Unarchiver. lsar lists the forks, and unar writes them end to end to
// its standard output: so sizes are known beforehand, and no name in an archive ever reaches the host's file system.
import { InputError } from "../errors.ts";
import { type ByteSource, cutOff, damaged, EMPTY, hasMagic, slice } from "./byte-source.ts";
import { viewOf } from "./bytes.ts";
import { badChecksum } from "./checksums.ts";
import { checkCount, checkSize, MAX_IN_MEMORY, MAX_PROGRAM_OUTPUT } from "./limits.ts";
import { failing, type MacFile, type Member, UNKNOWN_TYPE } from "./mac-file.ts";
import { fourCCText } from "./mac-roman.ts";
import { type LentFile, listIn, needs, type Programs } from "./programs.ts";
import { pairForks } from "./sidecars.ts";
import { decodeText } from "./text.ts";
import type { Unpacker } from "./unpacker.ts";

export interface ArchiveKind {
  readonly name: string;
  /** Its names are bytes in a Macintosh script. */
  readonly macintosh: boolean;
  /** Its mark is so weak that other files have it by chance. */
  readonly doubtful?: boolean;
}

/** One fork of one file. */
interface Entry {
  readonly index: number;
  readonly path: string[];
  /** Null for a lone compressed stream, which does not state it. */
  readonly size: number | null;
  readonly isResourceFork: boolean;
  /** Why it cannot be had. */
  readonly fault: InputError | null;
  readonly type: string;
  readonly creator: string;
}

const MARKS: readonly (readonly [name: string, macintosh: boolean, offset: number, ...magics: string[]])[] = [
  // Installers and self-extracting archives differ in their first four bytes, and all have "rLau".
  ["a StuffIt archive", true, 10, "rLau"],
  ["a StuffIt archive", true, 0, "SIT!", "SITD", "StuffIt (c)", "StuffIt!", "StuffIt?"],
  ["a PackIt archive", true, 0, "PMag", "PMa4"],
  ["a DiskDoubler file", true, 0, "\xab\xcd\x00\x54", "DDA2", "DDAR"],
  ["an LHA archive", true, 2, "-lh0-", "-lh1-", "-lh5-", "-lh6-", "-lh7-", "-lhd-"],
  ["a 7-Zip archive", false, 0, "7z\xbc\xaf"],
  ["a RAR archive", false, 0, "Rar!\x1a"],
  ["a bzip2 file", false, 4, "1AY&SY"],
  ["an xz file", false, 0, "\xfd7zXZ"],
  ["a file packed by compress", false, 0, "\x1f\x9d"],
];
const BATCH_BYTES = 64 << 20;
/** Keeps a command line short enough for any system. */
const BATCH_ENTRIES = 2000;

export function archiveKindOf({ name, type, data }: MacFile): ArchiveKind | null {
  const mark = MARKS.find(([, , offset, ...magics]) => magics.some((magic) => hasMagic(data, offset, magic)));
  if (mark) return { name: mark[0], macintosh: mark[1] };
  if (hasMagic(data, 0, "MZ") && new TextDecoder().decode(data.read(0, 1 << 18)).includes("StuffIt")) {
    return { name: "a self-extracting StuffIt archive", macintosh: true, doubtful: true };
  }
  // Compact Pro starts with a 1, a volume number and the offset of its directory, and has no better mark.
  if (data.length < 8 || !hasMagic(data, 0, "\x01")) return null;
  const named = type === "PACT" || /\.(cpt|sea)$/i.test(name);
  const directory = viewOf(data.read(4, 4)).getUint32(0);
  const fits = hasMagic(data, 1, "\x01") && directory >= 8 && directory < data.length;
  return named || fits ? { name: "a Compact Pro archive", macintosh: true, doubtful: !named } : null;
}

/** Latin-1 hands us a name's bytes as they are stored, where lsar would guess at their script. */
function encodingArgs({ macintosh }: ArchiveKind): string[] {
  return macintosh ? ["-e", "ISO-8859-1"] : [];
}

/** unar checks no checksum when it writes to a pipe, so lsar's test has to. */
function faultOf({ XADIsEncrypted, XADFileSize, lsarTestResult }: Record<string, unknown>): InputError | null {
  if (XADFileSize === 0) return null; // an installer's instructions are such files, and fail the test
  if (XADIsEncrypted) return new InputError("it is encrypted; unpack the archive with unar -p");
  if (lsarTestResult === "wrong_checksum") return badChecksum("the archived file");
  return ["ok", "no_checksum", "not_tested"].includes(String(lsarTestResult)) ? null : cannotUnpack();
}

function cannotUnpack(): InputError {
  return new InputError("unar cannot unpack it: it is cut off, damaged, or packed by a method that unar lacks");
}

function entryOf(item: Record<string, unknown>, { macintosh }: ArchiveKind): Entry {
  const code = (value: unknown): string => (typeof value === "number" && value ? fourCCText(value) : UNKNOWN_TYPE);
  // lsar joins names with slashes, and so spells a slash within one as a colon.
  const nameOf = (text: string): string =>
    macintosh && !/[\u0100-\uffff]/.test(text)
      ? decodeText(Uint8Array.from(text.replaceAll(":", "/"), (character) => character.charCodeAt(0)))
      : text;
  return {
    index: Number(item.XADIndex),
    path: String(item.XADFileName).split("/").map(nameOf),
    size: typeof item.XADFileSize === "number" && item.XADFileSize >= 0 ? item.XADFileSize : null,
    isResourceFork: Boolean(item.XADIsResourceFork),
    fault: faultOf(item),
    type: code(item.XADFileType),
    creator: code(item.XADFileCreator),
  };
}

function* batchesOf(entries: readonly Entry[]): Generator<Entry[]> {
  let batch: Entry[] = [];
  let bytes = 0;
  for (const entry of entries) {
    const size = entry.size ?? Infinity;
    if (batch.length > 0 && (bytes + size > BATCH_BYTES || batch.length === BATCH_ENTRIES)) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(entry);
    bytes += size;
  }
  if (batch.length > 0) yield batch;
}

type Forks = Map<Entry, ByteSource | InputError>;

function unpack(file: LentFile, batch: readonly Entry[], unpacker: Unpacker, forks: Forks): void {
  const stated = batch[0].size === null ? null : batch.reduce((sum, { size }) => sum + (size ?? 0), 0);
  const room = unpacker.room(stated ?? 0, MAX_PROGRAM_OUTPUT);
  const args = ["-q", "-nr", "-o", "-", "-i", file.path, ...batch.map(({ index }) => String(index))];
  const result = file.run("unar", args, room);
  if (result === null) throw needs("an archive", "unar");
  // Its status is no guide: it fails for damage anywhere in the archive.
  const whole = result.output.length === (stated ?? result.output.length);
  unpacker.spend(result.output.length);
  const kept = whole ? unpacker.keep([result.output]) : null;
  let at = 0;
  for (const entry of batch) {
    forks.set(entry, kept ? slice(kept, at, entry.size ?? kept.length) : cannotUnpack());
    at += entry.size ?? 0;
  }
}

function memberOf(entries: readonly Entry[], forks: Forks, path: string[]): Member {
  const fork = (isResourceFork: boolean): ByteSource => {
    const entry = entries.find((each) => each.isResourceFork === isResourceFork);
    if (entry?.fault) throw entry.fault;
    checkSize(entry?.size ?? 0, MAX_PROGRAM_OUTPUT, "the archived file");
    const found = (entry && forks.get(entry)) ?? EMPTY;
    if (found instanceof InputError) throw found;
    return found;
  };
  const { type, creator } = entries[0];
  const name = path[path.length - 1];
  return { path, open: () => ({ name, type, creator, data: fork(false), resourceFork: fork(true) }) };
}

/** The files with both their forks, then any damage to the archive. Null if a doubtful kind proves to be no archive. */
export function readArchive(
  archive: MacFile,
  kind: ArchiveKind,
  programs: Programs,
  unpacker: Unpacker,
): Member[] | null {
  return programs.lend(archive.data, (file) => {
    const listing = file.run("lsar", ["-ja", "-t", "-nr", ...encodingArgs(kind), file.path], MAX_IN_MEMORY);
    if (listing === null) throw needs(kind.name, "unar");
    const { list, whole } = listIn(listing.output, "lsarContents");
    const intact = "lsarFormatName" in whole && !whole.lsarError;
    if (list.length === 0 && !intact) {
      if (kind.doubtful) return null;
      throw damaged(`${kind.name} that unar cannot open`);
    }
    checkCount(list.length / 2);
    const entries = list.filter((item) => !item.XADIsDirectory && !item.XADIsLink).map((item) => entryOf(item, kind));
    const wanted = entries.filter(({ size, fault }) => !fault && size !== 0 && (size ?? 0) <= MAX_PROGRAM_OUTPUT);
    const forks: Forks = new Map();
    for (const batch of batchesOf(wanted)) unpack(file, batch, unpacker, forks);

    // A file's two forks are neighbours in the list.
    const files: Entry[][] = [];
    for (const entry of entries) {
      const last = files.at(-1);
      const other = last?.length === 1 && last[0].isResourceFork !== entry.isResourceFork;
      if (other && last[0].path.join(":") === entry.path.join(":")) last.push(entry);
      else files.push([entry]);
    }
    if (entries.length === 1 && entries[0].size === null) {
      const stream = memberOf(entries, forks, [archive.name.replace(/\.(xz|bz2|Z)$/i, "")]);
      return [{ ...stream, path: [] }];
    }
    const members = pairForks(files.map((pair) => memberOf(pair, forks, pair[0].path)));
    return intact ? members : [...members, failing(cutOff("the archive"))];
  });
}
