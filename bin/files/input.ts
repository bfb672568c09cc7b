// From a path on the command line to the Macintosh files that it holds.

import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Inflate } from "fflate";
import {
  attachFork,
  type ByteSource,
  Contents,
  describeForeign,
  groupSidecars,
  InputError,
  join as joinSources,
  MAX_FILES,
  type MacFile,
  type Member,
  type Neighbours,
  plainFile,
  sidecarPaths,
  slice,
  type UnpackHost,
} from "../../roms-free/host/entries/media.ts";
import { printable } from "../terminal.ts";
import { HostPrograms } from "./programs.ts";
import { displayPath, nativeFork, openSource, statIfAny, statInput } from "./source.ts";
import { Spool } from "./spool.ts";
import { explaining } from "./system-errors.ts";

/** Unpacks archives into one spool, so that their size costs no memory and their number no descriptors. */
class SpoolingHost implements UnpackHost {
  readonly spool = new Spool(tmpdir());
  readonly programs = new HostPrograms();

  constructor(readonly encoding?: string) {}

  newInflate(): Inflate {
    const fflate: typeof import("fflate") = createRequire(import.meta.url)("fflate");
    return new fflate.Inflate();
  }

  keep(blocks: Iterable<Uint8Array>): ByteSource {
    // Making a block may unpack the archive around it, into the same spool.
    const runs: { start: number; end: number }[] = [];
    for (const block of blocks) {
      const start = this.spool.length;
      if (runs.at(-1)?.end !== start) runs.push({ start, end: start });
      explaining(tmpdir(), () => this.spool.write(block));
      runs[runs.length - 1].end = this.spool.length;
    }
    return joinSources(runs.map(({ start, end }) => slice(this.spool, start, end - start)));
  }
}

export class Input extends Contents {
  /** As the user should see it. */
  readonly path: string;
  private readonly host: SpoolingHost;

  constructor(path: string, encoding?: string) {
    const host = new SpoolingHost(encoding);
    super(host);
    this.host = host;
    this.path = displayPath(path);
  }

  /** Adds a host file with its fork. In a folder, sidecars that prove to be something else are added too. */
  addFile(path: string, inFolder: boolean): void {
    const sidecars = path === "-" ? [] : sidecarsOf(path);
    let unused = sidecars;
    const open = (): MacFile => {
      const attached = attachFork(hostFile(path), sidecars);
      unused = attached.unused;
      return attached.file;
    };
    this.add(displayPath(path), open, path === "-" ? undefined : neighboursOf(path, inFolder));
    for (const sidecar of inFolder ? unused : []) this.add(relative(".", sidecar.path.join(sep)), sidecar.open);
  }

  /** Gives back the room of what was unpacked. Only a process that opens input after input needs to. */
  close(): void {
    this.host.spool.close();
  }
}

function hostFile(path: string): MacFile {
  if (path === "-") return plainFile("stdin", openSource(path));
  return { ...plainFile(basename(path).normalize("NFC"), openSource(path)), resourceFork: nativeFork(path) };
}

/** Each name must be one that its folder lists, so a file cannot name its way up or out. */
function neighboursOf(path: string, opened: boolean): Neighbours {
  const keyOf = (name: string): string => name.normalize("NFC").toLowerCase();
  const listings = new Map<string, Map<string, string>>();
  const namesIn = (folder: string): Map<string, string> | undefined => {
    if (!listings.has(folder) && statIfAny(folder)?.isDirectory()) {
      const names = explaining(folder, () => readdirSync(folder));
      const listing = new Map(names.map((name) => [keyOf(name), name]));
      // An exact name wins over another's folded one.
      for (const name of names) listing.set(name, name);
      listings.set(folder, listing);
    }
    return listings.get(folder);
  };
  const find = (below: readonly string[]): MacFile | null => {
    let here = dirname(path);
    for (const name of below) {
      const names = namesIn(here);
      const actual = names?.get(name) ?? names?.get(keyOf(name));
      if (actual === undefined) return null;
      here = join(here, actual);
    }
    return statIfAny(here)?.isFile() ? hostFile(here) : null;
  };
  return { opened, find };
}

function sidecarsOf(path: string): Member[] {
  return sidecarPaths(resolve(path).split(sep))
    .filter((sidecar) => statIfAny(sidecar.join(sep))?.isFile())
    .map((sidecar) => ({ path: sidecar, open: () => hostFile(sidecar.join(sep)) }));
}

/** The files under a folder, in order of name, without the sidecars that belong to them. */
export function filesUnder(folder: string, problems: string[]): string[] {
  const found: { path: string[] }[] = [];
  const walk = (path: string[]): void => {
    const here = join(folder, ...path);
    const entries = explaining(here, () => readdirSync(here, { withFileTypes: true }));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (found.length > MAX_FILES)
        throw new InputError(`${printable(folder)}: more than ${MAX_FILES} files, the limit`);
      const isFile = (): boolean => entry.isFile() || statIfAny(join(here, entry.name))?.isFile() === true;
      // Links are followed to files but not to folders, which could lead in a circle.
      if (entry.name.includes("\ufffd") && !statIfAny(join(here, entry.name))) {
        problems.push(`${printable(join(here, entry.name))}: the name is not UTF-8; rename it, as convmv does`);
      } else if (entry.isDirectory()) attemptWalk([...path, entry.name]);
      else if (isFile()) found.push({ path: [...path, entry.name] });
    }
  };
  const attemptWalk = (path: string[]): void => {
    try {
      walk(path);
    } catch (error) {
      if (!(error instanceof InputError) || found.length > MAX_FILES) throw error;
      problems.push(error.message);
    }
  };
  walk([]);
  return [...groupSidecars(found).keys()].map(({ path }) => join(folder, ...path));
}

/** `._Name` is only half of `Name`, if that is there. */
function wholeFile(path: string): string {
  const main = join(dirname(path), basename(path).slice(2));
  return basename(path).startsWith("._") && statIfAny(main)?.isFile() ? main : path;
}

/** Opens one of `filesUnder`, which need not hold anything. */
export function openFound(path: string, encoding?: string): Input {
  const input = new Input(path, encoding);
  input.addFile(path, true);
  return input;
}

/** Opens a file, a folder or `-`, and all the containers in it. Fails only if that gives no file at all. */
export function openInput(path: string, encoding?: string): Input {
  const input = new Input(path, encoding);
  const folder = path !== "-" && statInput(path).isDirectory();
  for (const file of folder ? filesUnder(path, input.problems) : [wholeFile(path)]) input.addFile(file, folder);

  const [first] = input.files;
  if (first === undefined) throw new InputError(printable(input.problems[0] ?? `${input.path}: it holds no files`));
  if (input.files.length === 1 && first.data.length + first.resourceFork.length === 0) {
    throw new InputError(printable(input.problems[0] ?? `${input.path}: ${describeForeign(first)}`));
  }
  return input;
}
