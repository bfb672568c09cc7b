// Output files that appear whole or not at all.
//
// An emulated machine can keep the main thread busy for minutes, and Node runs signal handlers only between tasks.
// So no handler is relied on: the bytes gather in a spool that has no name, and whatever ends the process leaves
// nothing behind. `commit` copies them beside the target and renames the copy over it.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
} from "node:fs";
import { dirname, sep } from "node:path";
import { isatty } from "node:tty";
import { blocksOf, InputError, sidecarPaths } from "../../roms-free/host/entries/media.ts";
import { printable, writeFully } from "../terminal.ts";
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
const STDIN = 0;
const STDOUT = 1;

/** A pipe or a device, where there is nothing to replace and nothing to take back. */
function streamOutput(what: string, descriptor: number): Output {
  let open = descriptor !== STDOUT;
  const close = (): void => {
    if (open) closeSync(descriptor);
    open = false;
  };
  return {
    seekable: false,
    write: (bytes: Uint8Array): void => explaining(what, () => writeFully(descriptor, bytes)),
    rewriteStart: (): void => {},
    commit: close,
    discard: close,
  };
}

function replace(target: string, spool: Spool, mode: number | undefined): void {
  const draft = temporaryPath(dirname(target));
  // The draft has a name, so for this moment a signal must not end the process.
  const holdOff = (): void => {};
  for (const signal of STOP_SIGNALS) process.on(signal, holdOff);
  try {
    const descriptor = openSync(draft, "wx");
    try {
      if (mode !== undefined) fchmodSync(descriptor, mode);
      for (const block of blocksOf(spool, 1 << 18)) writeFully(descriptor, block);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
    for (const signal of STOP_SIGNALS) process.off(signal, holdOff);
  }
}

function fileOutput(what: string, target: string, mode: number | undefined): Output {
  const spool = new Spool(dirname(target));
  return {
    seekable: true,
    write: (bytes: Uint8Array): void => explaining(what, () => spool.write(bytes)),
    rewriteStart: (bytes: Uint8Array): void => explaining(what, () => spool.write(bytes, 0)),
    commit(): void {
      explaining(what, () => replace(target, spool, mode));
      spool.close();
    },
    discard: (): void => spool.close(),
  };
}

/** The same for every name and link of one file. */
export function identityOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

/** Of the inputs, and of the sidecars that hold their forks. */
export function identitiesOf(inputs: readonly string[]): Set<string> {
  const withSidecars = (input: string): string[] =>
    sidecarPaths(input.split(sep))
      .map((path) => path.join(sep))
      .concat(input);
  const files = inputs.flatMap((input) => (input === "-" ? [fstatSync(STDIN)] : withSidecars(input).map(statIfAny)));
  return new Set(files.flatMap((file) => (file ? identityOf(file) : [])));
}

/** Fails at once if `path` cannot be written, or is one of `inputs`. `-` is standard output. */
export function createOutput(path: string, inputs: readonly string[] = []): Output {
  if (path === "-" || path === "/dev/stdout") {
    if (isatty(STDOUT)) throw new InputError("standard output is a terminal; pipe it somewhere, or name a file");
    return streamOutput("standard output", STDOUT);
  }
  const what = `cannot write ${path}`;
  const refuse = (why: string): InputError => new InputError(printable(`${what}: ${why}`));
  const existing = statIfAny(path);
  if (existing?.isDirectory() || path === "" || path.endsWith(sep)) throw refuse("that is a folder; name a file");
  if (existing !== undefined && !existing.isFile())
    return explaining(what, () => streamOutput(what, openSync(path, "w")));
  if (existing !== undefined && identitiesOf(inputs).has(identityOf(existing)))
    throw refuse("it is also an input; choose another name");
  if (!statIfAny(dirname(path))?.isDirectory()) throw refuse(`there is no folder ${dirname(path)}; make it first`);
  return explaining(what, () => {
    // A link keeps pointing where it did, and a file that was made read-only is not replaced behind its back.
    const target = existing === undefined ? path : realpathSync(path);
    if (existing !== undefined) accessSync(target, constants.W_OK);
    accessSync(dirname(target), constants.W_OK);
    return fileOutput(what, target, existing && existing.mode & 0o777);
  });
}

/** Writes all of `contents`, which may be blocks made on the way, or nothing. */
export function writeOutput(
  path: string,
  contents: Uint8Array | Iterable<Uint8Array>,
  inputs: readonly string[] = [],
): void {
  const output = createOutput(path, inputs);
  try {
    for (const block of contents instanceof Uint8Array ? [contents] : contents) output.write(block);
    output.commit();
  } finally {
    output.discard();
  }
}
