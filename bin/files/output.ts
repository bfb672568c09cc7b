// Output files that appear whole or not at all.
//
// An emulated machine can keep the main thread busy for minutes, and Node runs signal handlers only between tasks.
// So no handler is relied on: the bytes gather in a spool that has no name, and whatever ends the process leaves
// nothing behind. `commit` makes them a draft beside the target, and renames that over it.

import { accessSync, closeSync, constants, fchmodSync, openSync, renameSync, rmSync } from "node:fs";
import { dirname, sep } from "node:path";
import { isatty } from "node:tty";
import { blocksOf, InputError } from "../../roms-free/host/entries/media.ts";
import { STDOUT, writeFully } from "../descriptors.ts";
import { printAsideFromNowOn, printable } from "../terminal.ts";
import { type Claim, destinationOf, ledger } from "./ledger.ts";
import { statIfAny } from "./source.ts";
import { Spool, temporaryPath } from "./spool.ts";
import { explaining } from "./system-errors.ts";

export interface Output {
  /** Whether `rewriteStart` has any effect. */
  readonly seekable: boolean;
  write(bytes: Uint8Array): void;
  /** Replaces the first bytes: a header, once the length is known. */
  rewriteStart(bytes: Uint8Array): void;
  commit(): void;
  /** Harmless after `commit`. */
  discard(): void;
}

export const STOP_SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP"];

/** A pipe or a device, where there is nothing to replace and nothing to take back. */
function streamOutput(what: string, destination: string | number, claim: Claim): Output {
  const descriptor = typeof destination === "number" ? destination : openSync(destination, "w");
  let open = typeof destination === "string";
  const close = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  return {
    seekable: false,
    write: (bytes: Uint8Array): void => explaining(what, () => writeFully(descriptor, bytes)),
    rewriteStart: (): void => {},
    commit(): void {
      claim.keep();
      close();
    },
    discard(): void {
      claim.release();
      close();
    },
  };
}

let holding = false;

/** Keeps a signal from ending the process until the event loop has polled again, and then lets it. */
function holdSignals(): void {
  if (holding) return;
  holding = true;
  const release = (): void => {
    holding = false;
    for (const signal of STOP_SIGNALS) process.off(signal, deliver);
  };
  const deliver = (signal: NodeJS.Signals): void => {
    release();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, deliver);
  setImmediate(() => setImmediate(release));
}

function copy(spool: Spool, path: string, mode: number | undefined): void {
  const descriptor = openSync(path, "wx");
  try {
    if (mode !== undefined) fchmodSync(descriptor, mode);
    for (const block of blocksOf(spool, 1 << 18)) writeFully(descriptor, block);
  } finally {
    closeSync(descriptor);
  }
}

function replace(target: string, spool: Spool, mode: number | undefined): void {
  const draft = temporaryPath(dirname(target));
  holdSignals(); // the draft has a name, and would be left behind
  try {
    if (!spool.link(draft, mode)) copy(spool, draft, mode);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

function fileOutput(what: string, target: string, mode: number | undefined, claim: Claim): Output {
  const spool = new Spool(dirname(target));
  return {
    seekable: true,
    write: (bytes: Uint8Array): void => explaining(what, () => spool.write(bytes)),
    rewriteStart: (bytes: Uint8Array): void => explaining(what, () => spool.write(bytes, 0)),
    commit(): void {
      claim.confirm();
      explaining(what, () => replace(target, spool, mode));
      claim.keep();
      spool.close();
    },
    discard(): void {
      claim.release();
      spool.close();
    },
  };
}

/** Whether `path` is `-`, or another name of standard output. */
export function isStandardOutput(path: string): boolean {
  return destinationOf(path) === STDOUT;
}

/** Fails at once if `path` cannot be written, has been read, or is another output. `-` is standard output. */
export function createOutput(path: string): Output {
  const destination = destinationOf(path);
  const what = destination === STDOUT ? "standard output" : `cannot write ${path}`;
  const refuse = (why: string): InputError => new InputError(printable(`${what}: ${why}`));
  if (destination === STDOUT) {
    if (isatty(STDOUT)) throw new InputError("standard output is a terminal; pipe it somewhere, or name a file");
    printAsideFromNowOn();
  }
  if (typeof destination === "number") return streamOutput(what, destination, ledger.claim(path, destination));

  const existing = statIfAny(destination);
  if (existing?.isDirectory() || path === "" || path.endsWith(sep)) throw refuse("that is a folder; name a file");
  if (!statIfAny(dirname(destination))?.isDirectory()) {
    throw refuse(`there is no folder ${dirname(statIfAny(dirname(path)) ? destination : path)}; make it first`);
  }
  const claim = ledger.claim(path, destination);
  try {
    return explaining(what, () => {
      if (existing?.isFile() === false) return streamOutput(what, destination, claim);
      // A file that was made read-only is not replaced behind its back.
      if (existing !== undefined) accessSync(destination, constants.W_OK);
      accessSync(dirname(destination), constants.W_OK);
      return fileOutput(what, destination, existing && existing.mode & 0o777, claim);
    });
  } catch (error) {
    claim.release();
    throw error;
  }
}

/** Fails now, and not after a long run, if `path` could not be written. */
export function checkOutput(path: string): void {
  const destination = destinationOf(path);
  // Closing a named pipe would end its reader.
  if (typeof destination === "number" || !statIfAny(destination)?.isFIFO()) createOutput(path).discard();
}

/** Removes what an earlier run wrote, unless this one has a use for it. */
export function removeOutput(path: string): void {
  if (ledger.isSpare(path)) rmSync(path, { force: true });
}

/** Writes all of `contents`, which may be blocks made on the way, or nothing. */
export function writeOutput(path: string, contents: Uint8Array | Iterable<Uint8Array>): void {
  const output = createOutput(path);
  try {
    for (const block of contents instanceof Uint8Array ? [contents] : contents) output.write(block);
    output.commit();
  } finally {
    output.discard();
  }
}
