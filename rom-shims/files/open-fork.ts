import { OSErr } from "../kernel/os-errors.ts";
import type { VolumeFile } from "./catalog.ts";
import type { Fork } from "./forks.ts";
import { fileFailure, type Volume } from "./volume.ts";

const LARGEST_FORK = 0x7fffffff;

/** An access path: a fork, a mark and a permission. Nothing here takes emulated time. */
export class OpenFork {
  mark = 0;

  constructor(
    private readonly volume: Volume,
    readonly file: VolumeFile,
    readonly fork: Fork,
    readonly writable: boolean,
  ) {}

  /** A position beyond the end moves the mark to the end, and is an error. */
  seek(position: number): void {
    if (position < 0) throw fileFailure(OSErr.posErr);
    this.mark = Math.min(position, this.fork.length);
    if (position > this.mark) throw fileFailure(OSErr.eofErr);
  }

  /** Comes up short at the end of the fork, or after the byte `newline`. */
  read(count: number, newline?: number): Uint8Array {
    if (count < 0) throw fileFailure(OSErr.paramErr);
    let bytes = this.fork.read(this.mark, Math.max(0, Math.min(count, this.fork.length - this.mark)));
    if (newline !== undefined && bytes.includes(newline)) bytes = bytes.subarray(0, bytes.indexOf(newline) + 1);
    this.mark += bytes.length;
    return bytes;
  }

  write(bytes: Uint8Array): void {
    this.checkGrowth(this.mark + bytes.length);
    this.fork.write?.(this.mark, bytes);
    this.mark += bytes.length;
  }

  resize(length: number): void {
    this.checkGrowth(length);
    if (length < 0) throw fileFailure(OSErr.paramErr);
    if (!this.fork.resize) throw fileFailure(OSErr.fLckdErr);
    this.fork.resize(length);
    this.mark = Math.min(this.mark, length);
  }

  checkGrowth(length: number): void {
    if (!this.writable) throw fileFailure(OSErr.wrPermErr);
    if (length > LARGEST_FORK) throw fileFailure(OSErr.dskFulErr);
    this.volume.claim(this.file, this.fork, length);
  }
}
