// Opens whatever a file is, by its content, and then whatever is inside that.
import { InputError } from "../errors.ts";
import { isAiff } from "./aiff.ts";
import { isAppleDouble, isAppleSingle, readAppleFile } from "./apple-double.ts";
import { binHexFiles, isBinHex } from "./binhex.ts";
import { EMPTY, fromBytes } from "./byte-source.ts";
import { isDiskCopy, isPartitioned, readDiskCopy, readPartitions } from "./disk-image.ts";
import { refusalOf } from "./foreign.ts";
import { isHfs, readHfs } from "./hfs.ts";
import { MAX_FILES, MAX_NESTING } from "./limits.ts";
import { type MacFile, type Member, plainFile } from "./mac-file.ts";
import { isMacBinary, readMacBinary } from "./macbinary.ts";
import { isMfs, readMfs } from "./mfs.ts";
import { NO_PROGRAMS, type Programs } from "./programs.ts";
import { isResourceFork, loadResource, type Resource, readResourceMap, writeResourceFork } from "./resource-fork.ts";
import { isRez, readRez } from "./rez.ts";
import { readText, textStart } from "./text.ts";
import { archiveKindOf, readArchive } from "./unar.ts";
import { Unpacker, type UnpackHost } from "./unpacker.ts";
import { isWav } from "./wav.ts";
import { isGzip, isZip, readGzip, readZip } from "./zip.ts";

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

/** The files of one input, and what went wrong on the way to them. One bad file does not cost the others. */
export class Contents {
  readonly files: FoundFile[] = [];
  /** Each starts with the path of the file that it is about. */
  readonly problems: string[] = [];
  readonly programs: Programs;
  private readonly unpacker: Unpacker;
  private opened = 0;

  constructor(host: UnpackHost) {
    this.unpacker = new Unpacker(host);
    this.programs = host.programs ?? NO_PROGRAMS;
  }

  add(path: string, open: () => MacFile, depth: number = 0): void {
    this.opened++;
    this.attempt(path, () => {
      if (depth > MAX_NESTING) throw new InputError(`containers are nested more than ${MAX_NESTING} deep`);
      const file = open();
      if (depth === 0) this.unpacker.admit(file.data.length);
      const forked = file.resourceFork.length > 0;
      if (forked) this.keep(path, file);
      const members = this.membersOf(path, file);
      if (members === null && !forked) this.keep(path, file);
      for (const member of members ?? []) {
        if (this.opened >= MAX_FILES) throw new InputError(`it holds more than ${MAX_FILES} files, the limit`);
        this.add([path, ...member.path].join(":"), member.open, depth + 1);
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
  private membersOf(path: string, file: MacFile): Iterable<Member> | null {
    const { name, data } = file;
    if (isAiff(data) || isWav(data)) return null;
    if (isAppleSingle(data) || isAppleDouble(data)) {
      return wrapped(() => readAppleFile(data, name.replace(/^\._(?=.)/, "")));
    }
    if (isZip(data)) return readZip(data, this.unpacker);
    if (isGzip(data)) return wrapped(() => plainFile(name.replace(/\.gz$/i, ""), readGzip(data, this.unpacker)));
    if (isMacBinary(data)) return wrapped(() => readMacBinary(data));
    if (isHfs(data)) return readHfs(data);
    if (isMfs(data)) return readMfs(data);
    if (isDiskCopy(data)) {
      const { volume, intact } = readDiskCopy(data);
      if (!intact) this.problems.push(`${path}: the Disk Copy image fails its checksum; it was changed or damaged`);
      return wrapped(() => plainFile(name, volume));
    }
    if (isPartitioned(data)) return readPartitions(data).flatMap((volume) => wrapped(() => plainFile(name, volume)));
    if (isResourceFork(data)) return wrapped(() => ({ ...file, data: EMPTY, resourceFork: data }));
    const kind = archiveKindOf(file);
    const archived = kind && readArchive(file, kind, this.programs, this.unpacker);
    if (archived) return archived;
    const refusal = refusalOf(file);
    if (refusal !== null) throw new InputError(refusal);

    const start = textStart(data);
    if (isBinHex(start)) return [...binHexFiles(readText(data))].flatMap(wrapped);
    if (!isRez(start)) return null;
    const { resources, problems } = readRez(readText(data));
    this.problems.push(...problems.map(({ message }) => `${path}: ${message}`));
    return wrapped(() => ({ ...file, data: EMPTY, resourceFork: fromBytes(writeResourceFork(resources)) }));
  }
}
