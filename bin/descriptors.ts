// Reads and writes that are over when they return, for a machine that never yields to the event loop.
import { fstatSync, readSync, type Stats, statSync, writeSync } from "node:fs";

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];
/** Milliseconds between two tries at a descriptor that somebody has made non-blocking. */
const RETRY = 2;

export const isStandardInput = (path: string): boolean => path === "-" || path === "/dev/stdin";

/**
 * Node's `require` stops following symbolic links if the last `stat` was of a pipe or a socket. A package that is
 * linked in, as pnpm does it, would then not find its own dependencies. So this makes another after such a one.
 */
export function forgotten<T extends Stats | undefined>(stats: T): T {
  if (stats?.isFIFO() || stats?.isSocket()) statSync(process.execPath, { throwIfNoEntry: false });
  return stats;
}

export const statDescriptor = (descriptor: number): Stats => forgotten(fstatSync(descriptor));

/** Holds the whole thread still. */
export function blockFor(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Returns undefined if a non-blocking descriptor has nothing yet, and 0 at its end. */
export function readIfReady(descriptor: number, into: Uint8Array): number | undefined {
  try {
    return readSync(descriptor, into, 0, into.length, null);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EAGAIN") return undefined;
    if (code === "EOF") return 0; // how Windows ends a pipe
    throw error;
  }
}

/** Returns 0 only at the end. */
export function readWaiting(descriptor: number, into: Uint8Array): number {
  for (;;) {
    const count = readIfReady(descriptor, into);
    if (count !== undefined) return count;
    blockFor(RETRY);
  }
}

export function writeFully(descriptor: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      blockFor(RETRY);
    }
  }
}
