import { closeSync, openSync, readSync, unlinkSync, writeSync } from "node:fs";
import { join } from "node:path";
import { threadId } from "node:worker_threads";
import { available, type ByteSource } from "../../roms-free/host/entries/media.ts";

/** Below this, bytes are not worth a file. */
const IN_MEMORY = 4 << 20;

/** A hidden name in `folder` that nobody else will choose. */
export function temporaryPath(folder: string): string {
  return join(folder, `.macsnd-${process.pid}-${threadId}-${Math.random().toString(36).slice(2)}`);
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
 * Room for any number of bytes. They go to a file that is unlinked as soon as it is made, so the system takes it
 * back however the process ends, and nothing has to be cleaned up.
 */
export class Spool implements ByteSource {
  length = 0;
  private readonly folder: string;
  private memory: Uint8Array | null = null;
  private descriptor: number | null = null;

  constructor(folder: string) {
    this.folder = folder;
  }

  write(bytes: Uint8Array, position: number = this.length): void {
    const end = position + bytes.length;
    if (this.descriptor === null && end > IN_MEMORY) {
      const path = temporaryPath(this.folder);
      this.descriptor = openSync(path, "wx+", 0o600);
      unlinkSync(path);
      if (this.memory !== null) writeAt(this.descriptor, this.memory.subarray(0, this.length), 0);
      this.memory = null;
    }
    if (this.descriptor === null) {
      this.memory ??= new Uint8Array(IN_MEMORY); // pages that are never touched cost nothing
      this.memory.set(bytes, position);
    } else {
      writeAt(this.descriptor, bytes, position);
    }
    this.length = Math.max(this.length, end);
  }

  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
    const count = available(this.length, offset, length);
    if (this.descriptor === null) return this.memory?.subarray(offset, offset + count) ?? new Uint8Array(0);
    return readAt(this.descriptor, scratch?.subarray(0, count) ?? new Uint8Array(count), offset);
  }

  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    this.descriptor = this.memory = null;
    this.length = 0;
  }
}
