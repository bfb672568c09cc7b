// The bytes of one host file, or of a pipe.

import { closeSync, openSync, readdirSync, type Stats, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { isatty } from "node:tty";
import {
  available,
  type ByteSource,
  checkSize,
  EMPTY,
  InputError,
  MAX_UNPACKED,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { forgotten, isStandardInput, readWaiting, STDIN } from "../descriptors.ts";
import { printable } from "../terminal.ts";
import { ledger } from "./ledger.ts";
import { readAt, Spool } from "./spool.ts";
import { about, explaining } from "./system-errors.ts";

/** So many names of a folder are looked through for the one that was meant. */
const MOST_NEAR_MISSES = 2000;

export function displayPath(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** What is at `path`, or undefined if nothing can be seen there. */
export function statIfAny(path: string): Stats | undefined {
  try {
    return forgotten(statSync(path, { throwIfNoEntry: false }));
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return path !== "-" && statIfAny(path)?.isDirectory() === true;
}

/** Whether the bytes come once, in order and in their own time. */
export function isStream(path: string): boolean {
  return isStandardInput(path) || statIfAny(path)?.isFIFO() === true;
}

/** Fails with the cause, and with the near miss if the name is mistyped. */
export function statInput(path: string): Stats {
  const stats = explaining(path, () => forgotten(statSync(path, { throwIfNoEntry: false })));
  if (stats !== undefined) return stats;
  if (path.includes("\ufffd"))
    throw new InputError(`${printable(path)}: the name is not UTF-8; rename it, as convmv does`);
  let neighbours: string[] = [];
  try {
    neighbours = readdirSync(dirname(path)).slice(0, MOST_NEAR_MISSES);
  } catch {
    // No folder, so no near miss.
  }
  throw new InputError(printable(`${path}: no such file or directory.${didYouMean(basename(path), neighbours)}`));
}

/** Opens the file for each read, so that a folder of any size needs one descriptor. */
export function fileSource(path: string, size: number): ByteSource {
  ledger.read(path);
  return {
    length: size,
    read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
      const count = available(size, offset, length);
      if (count === 0) return new Uint8Array(0);
      const bytes = explaining(path, () => {
        const descriptor = openSync(path, "r");
        try {
          return readAt(descriptor, scratch?.subarray(0, count) ?? new Uint8Array(count), offset);
        } finally {
          closeSync(descriptor);
        }
      });
      if (bytes.length < count) throw new InputError(`${printable(path)}: the file shrank while it was being read`);
      return bytes;
    },
  };
}

export function readStandardInput(into: Uint8Array): number {
  ledger.read("-");
  if (isatty(STDIN)) throw new InputError("standard input is a terminal; pipe a file into it, or name one");
  return explaining("standard input", () => readWaiting(STDIN, into));
}

/** Containers need random access, which a pipe cannot give. */
function spooled(read: (into: Uint8Array) => number): ByteSource {
  const spool = new Spool(tmpdir());
  const buffer = new Uint8Array(1 << 16);
  for (let count = read(buffer); count > 0; count = read(buffer)) {
    explaining(tmpdir(), () => spool.write(buffer.subarray(0, count)));
    checkSize(spool.length, MAX_UNPACKED, "the stream");
  }
  return spool;
}

/** The bytes of a file, of a named pipe, or of standard input for `-`. */
export function openSource(path: string): ByteSource {
  if (isStandardInput(path)) return about(displayPath("-"), () => spooled(readStandardInput));
  const stats = statInput(path);
  if (stats.isFile()) return fileSource(path, stats.size);
  if (path === "/dev/null") return EMPTY;
  if (!stats.isFIFO()) {
    throw new InputError(`${printable(path)}: a ${stats.isDirectory() ? "folder" : "device"}, where a file is needed`);
  }
  return explaining(path, () => {
    const descriptor = openSync(path, "r");
    try {
      return about(path, () => spooled((into) => readWaiting(descriptor, into)));
    } finally {
      closeSync(descriptor);
    }
  });
}

/** The resource fork that macOS itself keeps for a file. */
export function nativeFork(path: string): ByteSource {
  const fork = join(path, "..namedfork", "rsrc");
  return process.platform === "darwin" ? fileSource(fork, statIfAny(fork)?.size ?? 0) : EMPTY;
}
