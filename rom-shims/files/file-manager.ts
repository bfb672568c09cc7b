import { OSErr } from "../kernel/os-errors.ts";
import type { RefNums } from "../utilities/ref-nums.ts";
import type { DiskQueue, DiskSpeed } from "./disk.ts";
import { OpenFork } from "./open-fork.ts";
import { type FileContents, type Fork, fileFailure, Volume, type VolumeFile } from "./volume.ts";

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
  private readonly paths = new Map<number, OpenFork>();

  constructor(
    private readonly refNums: RefNums,
    readonly queue: DiskQueue,
  ) {}

  /** Lets the guest reach a file of the host's. */
  mount(name: string, contents: FileContents): void {
    this.volume.mount(name, contents);
  }

  find(name: string): VolumeFile | undefined {
    return this.volume.find(name);
  }

  create(name: string, type?: string, creator?: string): VolumeFile {
    return this.volume.create(name, type, creator);
  }

  delete(name: string): void {
    const file = this.volume.get(name);
    if ([...this.paths.values()].some((path) => path.file === file)) throw fileFailure(OSErr.fBsyErr);
    this.volume.delete(file);
  }

  open(name: string, { fork: which = "data", write }: OpenOptions = {}): number {
    const file = this.volume.get(name);
    const fork = which === "data" ? file.data : file.resourceFork;
    const taken = [...this.paths.values()].some((path) => path.file === file && path.fork === fork && path.writable);
    if (write && !fork.write) throw fileFailure(OSErr.permErr);
    if (write && taken) throw fileFailure(OSErr.opWrErr);
    const refNum = this.refNums.take();
    this.paths.set(refNum, new OpenFork(this.volume, file, fork, write ?? (fork.write !== undefined && !taken)));
    return refNum;
  }

  close(refNum: number): void {
    this.path(refNum);
    this.paths.delete(refNum);
    this.refNums.release(refNum);
  }

  get openRefNums(): number[] {
    return [...this.paths.keys()];
  }

  path(refNum: number): OpenFork {
    const path = this.paths.get(refNum);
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
