import { OSErr } from "../kernel/os-errors.ts";
import type { RefNums } from "../utilities/ref-nums.ts";
import { isFile, type VolumeFile } from "./catalog.ts";
import type { DiskQueue, DiskSpeed } from "./disk.ts";
import type { Fork } from "./forks.ts";
import { OpenFork } from "./open-fork.ts";
import { type FileContents, fileFailure, type Path, Volume } from "./volume.ts";

export type ForkName = "data" | "resource";

export interface OpenOptions {
  readonly fork?: ForkName;
  /** By default a fork is opened for writing if it can be. */
  readonly write?: boolean;
}

/** Files stream: only the bytes of each call are ever fetched from the host or handed to it. */
export class FileManager {
  readonly volume = new Volume();
  /** A hard disk of about 1990 with a warm cache. May be replaced at any time. */
  disk: DiskSpeed = { accessSeconds: 0.004, bytesPerSecond: 1_000_000 };
  onOpenOrClose: ((refNum: number, file: VolumeFile | undefined) => void) | undefined;
  private readonly paths = new Map<number, OpenFork>();
  private readonly resourcePaths = new Map<number, OpenFork>();

  constructor(
    private readonly refNums: RefNums,
    readonly queue: DiskQueue,
  ) {}

  /** Lets the guest reach a file of the host's. */
  mount(name: string, contents: FileContents): void {
    this.volume.mount(name, contents);
  }

  delete(path: Path): void {
    const node = this.volume.node(path);
    if (isFile(node) && this.pathsTo(node).length > 0) throw fileFailure(OSErr.fBsyErr);
    this.volume.delete(node);
  }

  open(path: Path, { fork: which = "data", write }: OpenOptions = {}): number {
    const file = this.volume.get(path);
    const fork = which === "data" ? file.data : file.resourceFork;
    const taken = [...this.paths.values()].some((other) => other.fork === fork && other.writable);
    const locked = file.locked || !fork.write;
    if (write && locked) throw fileFailure(OSErr.permErr);
    if (write && taken) throw fileFailure(OSErr.opWrErr);
    const refNum = this.refNums.take();
    this.paths.set(refNum, new OpenFork(this.volume, file, fork, write ?? !(locked || taken)));
    this.onOpenOrClose?.(refNum, file);
    return refNum;
  }

  /** A path for reading bytes that lie on the disk but are no file: one resource of a resource file. */
  openUnlisted(name: string, data: Fork): number {
    const refNum = this.refNums.take();
    const marks = { type: "????", creator: "????", finderFlags: 0, locked: true, scratch: false };
    const file = { name, id: 0, parent: undefined, data, resourceFork: data, ...marks };
    this.paths.set(refNum, new OpenFork(this.volume, file, data, false));
    return refNum;
  }

  close(refNum: number): void {
    this.path(refNum);
    if (this.paths.delete(refNum)) this.refNums.release(refNum);
    this.noteResourceFile(refNum, undefined);
  }

  /** A resource file's reference number is good for reading its fork, and for asking where the file is. */
  noteResourceFile(refNum: number, file: VolumeFile | undefined): void {
    if (file) this.resourcePaths.set(refNum, new OpenFork(this.volume, file, file.resourceFork, false));
    else this.resourcePaths.delete(refNum);
    this.onOpenOrClose?.(refNum, file);
  }

  resourceFileOf(file: VolumeFile): number | undefined {
    return [...this.resourcePaths].find(([, path]) => path.file === file)?.[0];
  }

  /** Those that the File Manager opened. */
  get openRefNums(): number[] {
    return [...this.paths.keys()];
  }

  get allRefNums(): number[] {
    return [...this.paths.keys(), ...this.resourcePaths.keys()].sort((a, b) => a - b);
  }

  pathsTo(file: VolumeFile): OpenFork[] {
    return [...this.paths.values(), ...this.resourcePaths.values()].filter((path) => path.file === file);
  }

  path(refNum: number): OpenFork {
    const path = this.paths.get(refNum) ?? this.resourcePaths.get(refNum);
    if (!path) throw fileFailure(refNum > 0 ? OSErr.fnOpnErr : OSErr.rfNumErr);
    return path;
  }

  /** Untimed. */
  fork(refNum: number): Fork {
    return this.path(refNum).fork;
  }

  secondsFor(bytes: number): number {
    return this.disk.accessSeconds + Math.max(0, bytes) / this.disk.bytesPerSecond;
  }

  getPosition(refNum: number): number {
    return this.path(refNum).mark;
  }

  setPosition(refNum: number, position: number): void {
    this.path(refNum).seek(position);
  }

  getEOF(refNum: number): number {
    return this.fork(refNum).length;
  }

  setEOF(refNum: number, length: number): void {
    this.path(refNum).resize(length);
  }
}
