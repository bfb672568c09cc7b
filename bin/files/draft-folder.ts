// Many output files at once, from several threads. They are written in a hidden folder and moved out when whole.

import { lstatSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { blocksOf, InputError } from "../../roms-free/host/entries/media.ts";
import { printable } from "../terminal.ts";
import { makeFolders } from "./folders.ts";
import { ledger } from "./ledger.ts";
import { DistinctNames } from "./names.ts";
import { STOP_SIGNALS } from "./output.ts";
import { fileSource, statIfAny } from "./source.ts";
import { temporaryPath } from "./spool.ts";
import { explaining } from "./system-errors.ts";

interface Rules {
  /** Whether files that are there already may be replaced. Inputs never are. */
  readonly force: boolean;
}

function sameContents(path: string, other: string, size: number): boolean {
  let offset = 0;
  for (const block of blocksOf(fileSource(path, size), 1 << 20)) {
    if (Buffer.compare(block, fileSource(other, size).read(offset, block.length)) !== 0) return false;
    offset += block.length;
  }
  return true;
}

export class DraftFolder {
  readonly path: string;

  private readonly names = new DistinctNames();

  private constructor(
    private readonly target: string,
    private readonly rules: Rules,
  ) {
    this.path = temporaryPath(target);
  }

  /**
   * Gives `work` a draft folder inside `target`, and removes it however the work ends. On Ctrl-C the work is asked
   * to stop, so it must yield to the event loop now and then; the process then dies of the signal as usual.
   */
  static async use(
    target: string,
    rules: Rules,
    work: (folder: DraftFolder, signal: AbortSignal) => Promise<void>,
  ): Promise<void> {
    if (statIfAny(target)?.isDirectory() === false) throw new InputError(`${printable(target)}: a file, not a folder`);
    const folder = new DraftFolder(target, rules);
    const stop = new AbortController();
    const onSignal = (signal: NodeJS.Signals): void => stop.abort(signal);
    for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
    let firstMade: string | undefined;
    try {
      firstMade = explaining(`cannot write in ${target}`, () => makeFolders(folder.path));
      await work(folder, stop.signal);
    } finally {
      if (firstMade !== undefined) folder.remove(firstMade);
      for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
      if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason);
    }
  }

  /** Folders that were made only to hold the drafts go too, if they stayed empty. */
  private remove(firstMade: string): void {
    rmSync(this.path, { recursive: true, force: true });
    try {
      for (let path = resolve(this.target); path.length >= firstMade.length; path = dirname(path)) rmdirSync(path);
    } catch {
      // Not empty.
    }
  }

  /** Moves drafts into the target under distinct names. A file that is there with the same bytes counts as written. */
  place<T extends { readonly path: string; readonly stem: string }>(
    drafts: readonly T[],
    extension: string,
  ): { files: { draft: T; file: string }[]; failures: string[] } {
    const files: { draft: T; file: string }[] = [];
    const inTheWay: string[] = [];
    for (const draft of drafts) {
      let file: string;
      do file = join(this.target, this.names.claim(draft.stem, extension));
      while (!ledger.isSpare(file));
      explaining(`cannot write ${file}`, () => {
        const existing = lstatSync(file, { throwIfNoEntry: false });
        const size = existing?.isFile() ? statSync(draft.path).size : -1;
        if (existing === undefined || (this.rules.force && !existing.isDirectory())) renameSync(draft.path, file);
        else if (existing.size === size && sameContents(file, draft.path, size)) rmSync(draft.path);
        else return void inTheWay.push(file);
        files.push({ draft, file });
      });
    }
    const others = inTheWay.length > 1 ? ` and ${inTheWay.length - 1} more already exist` : " already exists";
    const failure = `${inTheWay[0]}${others}; give --force to overwrite, or choose another folder`;
    return { files, failures: inTheWay.length > 0 ? [failure] : [] };
  }
}
