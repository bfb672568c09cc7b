// Opens whatever a file is, by its content, and then whatever is inside that.
import { InputError } from "../errors.ts";
import { isAiff } from "./aiff.ts";
import { isAppleDouble, isAppleSingle, readAppleFile } from "./apple-double.ts";
import { isAu } from "./au.ts";
import { binHexFiles, isBinHex } from "./binhex.ts";
import { type ByteSource, EMPTY, fromBytes } from "./byte-source.ts";
import { endsInAudio, isCueSheet, isRawCd, readCueSheet, readRawCd } from "./cd-image.ts";
import { crc32 } from "./checksums.ts";
import { isDiskCopy, isPartitioned, readDiskCopy, readPartitions } from "./disk-image.ts";
import { afterId3 } from "./ffmpeg.ts";
import { refusalOf } from "./foreign.ts";
import { isGzip, readGzip } from "./gzip.ts";
import { isHfs, readHfs } from "./hfs.ts";
import { isIso9660, readIso9660 } from "./iso9660.ts";
import { checkCount, MAX_NESTING } from "./limits.ts";
import { type MacFile, type Member, type Neighbours, NO_NEIGHBOURS, plainFile } from "./mac-file.ts";
import { isMacBinary, readMacBinary } from "./macbinary.ts";
import { isMfs, readMfs } from "./mfs.ts";
import { type NameDecoder, nameDecoder, redecode } from "./names.ts";
import { chunkMapOf, readNdif } from "./ndif.ts";
import { NO_PROGRAMS, type Programs } from "./programs.ts";
import { isResourceFork, loadResource, type Resource, readResourceMap, writeResourceFork } from "./resource-fork.ts";
import { isRez, readRez } from "./rez.ts";
import { isTar, readTar } from "./tar.ts";
import { readText, textStart } from "./text.ts";
import { archiveKindOf, readArchive } from "./unar.ts";
import { Unpacker, type UnpackHost } from "./unpacker.ts";
import { isWav } from "./wav.ts";
import { isZip, readZip } from "./zip.ts";

export interface FoundFile extends MacFile {
  /** The outermost file's path, then the way to this one through archives and volumes, joined by colons. */
  readonly path: string;
  /** Read on first use. Any that cannot be read are left out, and added to the problems. */
  readonly resources: Resource[];
}

/** A wrapper's one file has no path of its own: to its user, the wrapper is the file. */
function wrapped(open: () => MacFile): Member[] {
  return [{ path: [], open }];
}

/** The other members of the same container. They are indexed only if one is asked for. */
function neighboursAmong(members: readonly Member[]): (member: Member) => Neighbours {
  const keyOf = (path: readonly string[]): string => path.join("\0").toLowerCase();
  let byPath: Map<string, Member> | undefined;
  return ({ path }: Member): Neighbours => ({
    opened: true,
    find(below: readonly string[]): MacFile | null {
      byPath ??= new Map(members.map((member) => [keyOf(member.path), member]));
      return byPath.get(keyOf([...path.slice(0, -1), ...below]))?.open() ?? null;
    },
  });
}

/** What tells a file's data from any other's, near enough. */
function fingerprintOf({ data }: MacFile): string {
  return `${data.length} ${crc32(data.read(0, 4096))}`;
}

/** Editors' files are bare samples, which could pass for anything. */
const SAMPLE_TYPES = ["FSSD", "Sd2f"];

function isAudio(data: ByteSource): boolean {
  return isAiff(data) || isWav(data) || isAu(data);
}

/** The files of one input, and what went wrong on the way to them. One bad file does not cost the others. */
export class Contents {
  readonly files: FoundFile[] = [];
  /** Each starts with the path of the file that it is about. */
  readonly problems: string[] = [];
  /** Where there may be sounds that were not looked for. Only a search for sounds need report these. */
  readonly unexplored: string[] = [];
  readonly programs: Programs;
  private readonly unpacker: Unpacker;
  private readonly decodeName: NameDecoder | undefined;
  private opened = 0;
  /** The fingerprints of the files on the Macintosh side of a hybrid CD, while that is being read. */
  private seen: Set<string> | null = null;

  constructor(host: UnpackHost) {
    this.unpacker = new Unpacker(host);
    this.programs = host.programs ?? NO_PROGRAMS;
    this.decodeName = host.encoding === undefined ? undefined : nameDecoder(host.encoding);
  }

  /** A stored name as people should see it. */
  shown(name: string): string {
    return this.decodeName ? redecode(name, this.decodeName) : name;
  }

  /** Keeps bytes that were made of a file, within the limits for the input. */
  hold(bytes: Uint8Array): ByteSource {
    this.unpacker.spend(bytes.length);
    return this.unpacker.keep([bytes]);
  }

  add(path: string, open: () => MacFile, neighbours: Neighbours = NO_NEIGHBOURS, depth: number = 0): void {
    this.opened++;
    this.attempt(path, () => {
      if (depth > MAX_NESTING) throw new InputError(`containers are nested more than ${MAX_NESTING} deep`);
      const file = open();
      if (depth === 0) this.unpacker.admit(file.data.length + file.resourceFork.length);
      this.seen?.add(fingerprintOf(file));
      const forked = file.resourceFork.length > 0;
      if (forked) this.keep(path, file);
      const members = this.membersOf(path, file, neighbours);
      if (members === null && !forked) this.keep(path, file);
      const neighboursOf = neighboursAmong(Array.isArray(members) ? members : []);
      for (const member of members ?? []) {
        checkCount(this.opened + 1);
        const place = [path, ...member.path.map((name) => this.shown(name))].join(":");
        this.add(place, member.open, member.path.length === 0 ? neighbours : neighboursOf(member), depth + 1);
      }
    });
  }

  /** Does the work, or notes why it could not be done. */
  attempt(path: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push(error.message.startsWith(`${path}: `) ? error.message : `${path}: ${error.message}`);
    }
  }

  private keep(path: string, file: MacFile): void {
    let resources: Resource[] | undefined;
    const load = (): Resource[] => {
      const loaded: Resource[] = [];
      this.attempt(path, () => {
        for (const entry of readResourceMap(file.resourceFork)) {
          this.attempt(`${path}: '${entry.type}' ${entry.id}`, () => loaded.push(loadResource(entry)));
        }
      });
      return loaded;
    };
    this.files.push({
      ...file,
      path,
      get resources(): Resource[] {
        resources ??= load();
        return resources;
      },
    });
  }

  /** What the data fork holds, or null if it is no container. Formats with a real signature are tried first. */
  private membersOf(path: string, file: MacFile, neighbours: Neighbours): Iterable<Member> | null {
    const { name, data } = file;
    if (data.length === 0 || isAudio(data) || SAMPLE_TYPES.includes(file.type)) return null;
    const untagged = afterId3(data);
    if (untagged !== data) return isAudio(untagged) ? wrapped(() => plainFile(name, untagged)) : null;
    if (isAppleSingle(data) || isAppleDouble(data)) {
      return wrapped(() => readAppleFile(data, name.replace(/^\._(?=.)/, "")));
    }
    if (isZip(data)) return readZip(data, this.unpacker, this.decodeName);
    if (isGzip(data)) return wrapped(() => plainFile(name.replace(/\.gz$/i, ""), readGzip(data, this.unpacker)));
    if (isTar(data)) return readTar(data);
    if (isMacBinary(data)) return wrapped(() => readMacBinary(data));
    const onDisk = this.onDisk(path, file, neighbours);
    if (onDisk) return onDisk;
    if (isResourceFork(data)) return wrapped(() => ({ ...file, data: EMPTY, resourceFork: data }));
    const kind = archiveKindOf(file);
    const archived = kind && readArchive(file, kind, this.programs, this.unpacker);
    if (archived) return archived;
    const refusal = refusalOf(file);
    if (refusal !== null) throw new InputError(refusal);
    return this.inText(path, file, neighbours);
  }

  private onDisk(path: string, file: MacFile, neighbours: Neighbours): Iterable<Member> | null {
    const { name, data } = file;
    const image = (open: () => ByteSource): Member[] => wrapped(() => plainFile(name, open()));
    // The data of a Disk Copy 6 image starts as a raw one does, so this comes first.
    const chunkMap = chunkMapOf(file);
    if (chunkMap) return image(() => readNdif(data, chunkMap, this.unpacker));
    if (isRawCd(data)) {
      const hasSheet = neighbours.opened && neighbours.find([name.replace(/(\.\w+)?$/, ".cue")]) !== null;
      if (!hasSheet && endsInAudio(data))
        this.unexplored.push(`${path}: the CD has audio tracks, which only its cue sheet can find`);
      return image(() => readRawCd(data));
    }
    if (isDiskCopy(data)) {
      const { volume, intact } = readDiskCopy(data);
      if (!intact) this.problems.push(`${path}: the Disk Copy image fails its checksum; it was changed or damaged`);
      return image(() => volume);
    }
    if (isMfs(data)) return readMfs(data);
    const partitions = (): Member[] => readPartitions(data).flatMap((volume) => image(() => volume));
    const macintosh = isHfs(data) ? readHfs(data) : isPartitioned(data) ? partitions() : null;
    if (!isIso9660(data)) return macintosh;
    return macintosh ? this.onHybrid(macintosh, data) : readIso9660(data);
  }

  /** A hybrid CD has two catalogs. The Macintosh's comes first, and then the files that only the other has. */
  private *onHybrid(macintosh: readonly Member[], image: ByteSource): Generator<Member> {
    const before = this.seen;
    const seen = new Set<string>();
    this.seen = seen;
    try {
      yield* macintosh;
    } finally {
      this.seen = before;
    }
    for (const member of readIso9660(image)) {
      let twin = false;
      try {
        twin = seen.has(fingerprintOf(member.open()));
      } catch (error) {
        if (!(error instanceof InputError)) throw error; // it is reported when it is opened again
      }
      if (!twin) yield member;
    }
  }

  private inText(path: string, file: MacFile, neighbours: Neighbours): Iterable<Member> | null {
    const start = textStart(file.data);
    if (isBinHex(start)) return binHexFiles(readText(file.data));
    if (isCueSheet(start)) return readCueSheet(readText(file.data), neighbours);
    if (!isRez(start)) return null;
    const { resources, problems, includes } = readRez(readText(file.data), neighbours);
    this.problems.push(...problems.map(({ message }) => `${path}: ${message}`));
    for (const name of neighbours.opened ? [] : includes) {
      this.unexplored.push(`${path}: it includes the resources of "${name}"; give macsnd that file too`);
    }
    return wrapped(() => ({ ...file, data: EMPTY, resourceFork: fromBytes(writeResourceFork(resources)) }));
  }
}
