// What this process has read and what it writes, so that no output replaces an input or another output.
// Opening a source enters it here and making an output asks here: a command need do neither.

import { fstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError, sidecarPaths } from "../../roms-free/host/entries/media.ts";
import { isStandardInput, STDERR, STDIN, STDOUT, statDescriptor } from "../descriptors.ts";
import { printable } from "../terminal.ts";

const STANDARD: Readonly<Record<string, number>> = { "-": STDOUT, "/dev/stdout": STDOUT, "/dev/stderr": STDERR };
const MOST_LINKS = 40;

/** The same for every name and link of one file. Devices have none, since what is written there replaces nothing. */
function identityOf(file: string | number): string | undefined {
  try {
    // NTFS numbers its files with 64 bits, and neighbours would round to one number.
    const stats =
      typeof file === "number"
        ? fstatSync(file, { bigint: true })
        : statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats === undefined || stats.isCharacterDevice() ? undefined : `${stats.dev}:${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** Where a name leads: to a descriptor that this process was given, or to a path without links. */
export function destinationOf(path: string): string | number {
  if (Object.hasOwn(STANDARD, path)) return STANDARD[path];
  let here = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    try {
      here = join(realpathSync.native(dirname(here)), basename(here));
      const descriptor = new RegExp(`^/(?:dev|proc/${process.pid})/fd/(\\d+)$`).exec(here)?.[1];
      if (descriptor !== undefined) return Number(descriptor);
      here = resolve(dirname(here), readlinkSync(here));
    } catch {
      break; // not a link, or not there
    }
  }
  return resolve(here);
}

/** A destination may be known by its name, as a file, or both. */
function keysOf(destination: string | number): string[] {
  const identity = identityOf(destination);
  if (identity !== undefined) return [String(destination), identity];
  const isDevice = typeof destination === "string" && /^(\/dev\/|\\\\\.\\)/.test(destination);
  return isDevice && !destination.startsWith("/dev/shm/") ? [] : [String(destination)];
}

const refusal = (path: string, why: string): InputError => new InputError(printable(`cannot write ${path}: ${why}`));
const IS_AN_INPUT = "it is also an input; choose another name";
const named = (path: string): InputError =>
  new InputError(printable(`${path} is named for two outputs; give each its own file`));

/** An output's place in the ledger. */
export interface Claim {
  /** Just before the file is replaced: it may have been read since, or made under a name in another case. */
  confirm(): void;
  /** Just after. */
  keep(): void;
  release(): void;
}

class Ledger {
  private readonly seen = new Set<string>();
  /** Inputs are looked at only once some output's name turns out to be taken. */
  private readonly unexamined: string[] = [];
  private readonly inputs = new Map<string, string | number>();
  private readonly outputs = new Map<string, string>();
  private command: { readonly json: boolean } | undefined;

  /** A command writes each file once. The test kit, which never calls this, may write a golden again and again. */
  open(command: { readonly json: boolean }): void {
    this.command = command;
  }

  /** `path` is read, or will be by another thread. So may be the sidecars that hold its fork. `-` is standard input. */
  read(path: string): void {
    if (this.seen.has(path)) return;
    this.seen.add(path);
    this.unexamined.push(path === "-" ? path : resolve(path));
    if (this.outputs.size === 0) return;
    for (const identity of this.examine()) {
      const output = this.outputs.get(identity);
      if (output !== undefined) throw refusal(output, IS_AN_INPUT);
    }
  }

  isInput(file: string | number): boolean {
    const identity = identityOf(file);
    if (identity === undefined) return false;
    this.examine();
    const input = this.inputs.get(identity);
    // The number of a file that has been removed is given out again.
    return input !== undefined && identityOf(input) === identity;
  }

  /** Whether a file that is there may be replaced or removed without a claim. */
  isSpare(path: string): boolean {
    return !this.isInput(path) && !keysOf(destinationOf(path)).some((key) => this.outputs.has(key));
  }

  /** Fails if two of `paths` lead to one place. It spares a long run whose outputs are made at its end. */
  checkDistinct(paths: readonly string[]): void {
    const taken = new Set<string>();
    for (const path of paths) {
      const keys = keysOf(destinationOf(path));
      if (keys.some((key) => taken.has(key))) throw named(path);
      for (const key of keys) taken.add(key);
    }
  }

  claim(path: string, destination: string | number): Claim {
    const keys = keysOf(destination);
    const isAt = (descriptor: number): boolean => keysOf(descriptor).some((key) => keys.includes(key));
    const check = (mine: readonly string[]): void => {
      if (this.isInput(destination)) throw refusal(path, IS_AN_INPUT);
      if (keysOf(destination).some((key) => !mine.includes(key) && this.outputs.has(key))) throw named(path);
    };
    check([]);
    if (this.command?.json && isAt(STDOUT)) {
      throw new InputError(printable(`--json needs standard output to itself; name a file, not ${path}`));
    }
    if (typeof destination === "string" && (isAt(STDOUT) || isAt(STDERR))) {
      throw refusal(path, "the shell sends this command's messages there; choose another name");
    }
    const enter = (): void => {
      for (const key of this.command ? keysOf(destination) : []) this.outputs.set(key, path);
    };
    const release = (): void => {
      for (const key of keys.splice(0)) this.outputs.delete(key);
    };
    enter();
    return {
      confirm: (): void => check(keys),
      keep(): void {
        release();
        enter();
      },
      release,
    };
  }

  private examine(): string[] {
    const files = this.unexamined.splice(0).flatMap((path): (string | number)[] => {
      // A socket may well be both standard input and standard output.
      if (isStandardInput(path)) return statDescriptor(STDIN).isFile() ? [STDIN] : [];
      return [path, ...sidecarPaths(path.split(sep)).map((sidecar) => sidecar.join(sep))];
    });
    return files.flatMap((file) => {
      const identity = identityOf(file);
      if (identity !== undefined) this.inputs.set(identity, file);
      return identity ?? [];
    });
  }
}

export const ledger = new Ledger();
