import { spawnSync } from "node:child_process";
import { closeSync, constants, fchmodSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { available, type ByteSource } from "../../roms-free/host/entries/media.ts";

/** Below this, bytes are not worth a file. */
const IN_MEMORY = 4 << 20;
/** Beyond that, they go to the file in pieces of this size, which the system takes twice as fast as small ones. */
const PIECE = 1 << 18;

/** A hidden name in `folder` that nobody else will choose. */
export function temporaryPath(folder: string): string {
  return join(folder, `.macsnd-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** Below this, a copy is quicker than starting a program. */
const WORTH_A_LINK = 16 << 20;
/** Linux's flag for a file that has no name, but can be given one. */
const O_TMPFILE = 0o20000000 | constants.O_DIRECTORY;

function openNameless(folder: string): number {
  try {
    if (process.platform === "linux") return openSync(folder, O_TMPFILE | constants.O_RDWR, 0o666);
  } catch {
    // Not every file system has it.
  }
  const path = temporaryPath(folder);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/** Fills `into`, unless the file ends first, and returns the part that was filled. */
export function readAt(descriptor: number, into: Uint8Array, position: number): Uint8Array {
  let done = 0;
  for (let count = 1; count > 0 && done < into.length; done += count) {
    count = readSync(descriptor, into, done, into.length - done, position + done);
  }
  return into.subarray(0, done);
}

/**
 * Room for any number of bytes. They go to a file that has no name, so the system takes it
 * back however the process ends, and nothing has to be cleaned up.
 */
export class Spool implements ByteSource {
  length = 0;
  private readonly folder: string;
  /** The bytes from `filed` on. */
  private memory: Uint8Array | null = null;
  private descriptor: number | null = null;
  private filed = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  write(bytes: Uint8Array, position: number = this.length): void {
    const end = position + bytes.length;
    const room = this.descriptor === null ? IN_MEMORY : PIECE;
    if (position >= this.filed && position <= this.length && end < this.filed + room) {
      this.memory ??= new Uint8Array(IN_MEMORY); // pages that are never touched cost nothing
      this.memory.set(bytes, position - this.filed);
      this.length = Math.max(this.length, end);
    } else {
      writeAt(this.flush(), bytes, position);
      this.filed = this.length = Math.max(this.length, end);
    }
  }

  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
    const count = available(this.length, offset, length);
    if (this.descriptor === null) return this.memory?.subarray(offset, offset + count) ?? new Uint8Array(0);
    const into = scratch?.subarray(0, count) ?? new Uint8Array(count);
    const inFile = Math.max(0, Math.min(count, this.filed - offset));
    readAt(this.descriptor, into.subarray(0, inFile), offset);
    if (inFile < count)
      into.set(this.memory?.subarray(offset + inFile - this.filed, offset + count - this.filed) ?? [], inFile);
    return into;
  }

  /** Makes a large spool the file `path` in its folder, without a copy. Returns false where that cannot be done. */
  link(path: string, mode: number | undefined): boolean {
    if (process.platform !== "linux" || this.length < WORTH_A_LINK) return false;
    const descriptor = this.flush();
    if (mode !== undefined) fchmodSync(descriptor, mode);
    // This takes linkat with AT_SYMLINK_FOLLOW, which Node does not offer.
    const { status } = spawnSync("/bin/ln", ["-LT", "--", "/proc/self/fd/0", path], {
      stdio: [descriptor, "ignore", "ignore"],
    });
    return status === 0;
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = this.memory = null;
    this.filed = this.length = 0;
  }

  /** Moves what is in memory to the file, and returns the file. */
  private flush(): number {
    this.descriptor ??= openNameless(this.folder);
    if (this.memory !== null) writeAt(this.descriptor, this.memory.subarray(0, this.length - this.filed), this.filed);
    this.filed = this.length;
    return this.descriptor;
  }
}
