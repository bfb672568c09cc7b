// What the commands share that fill a folder with sounds from many files.

import { resolve, sep } from "node:path";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { plural } from "../../workbench/words.ts";
import { BAD_INPUT, FAILED, note, print, printable, printFailure, printJson } from "../terminal.ts";
import type { DraftFolder } from "./draft-folder.ts";
import type { ExtractInput, ExtractResult } from "./extract-job.ts";
import { filesUnder } from "./input.ts";
import { ledger } from "./ledger.ts";
import { noteSome, type SoundChoice } from "./sounds.ts";
import { isFolder } from "./source.ts";

/** More than these would bury the summary. The JSON has them all. */
const MAX_FAILURES_SHOWN = 10;

export class Harvest {
  readonly files: ExtractInput[];
  readonly sounds: object[] = [];
  private readonly problems: string[] = [];
  private readonly failures: string[] = [];

  constructor(
    private readonly paths: readonly string[],
    private readonly dir: string,
    choice: SoundChoice,
  ) {
    this.files = paths.flatMap((path) => this.filesOf(path)).map((file) => ({ ...file, choice }));
    for (const problem of this.problems) note(problem);
    // The first sounds are put in place before the last file is opened.
    for (const { path } of this.files) ledger.read(path);
  }

  gather(folder: DraftFolder, { drafts, warnings, failures }: ExtractResult): void {
    noteSome(warnings);
    this.problems.push(...warnings);
    const placed = folder.place(drafts, ".wav");
    this.sounds.push(...placed.files.map(({ draft, file }) => ({ ...draft.sound, file })));
    this.failures.push(...failures, ...placed.failures);
  }

  /** `guestFailed` tells a sound that a machine refused from a file that could not be read or written. */
  report(json: boolean | undefined, guestFailed: boolean = false): void {
    const { sounds, problems, failures } = this;
    if (sounds.length === 0 && failures.length === 0)
      throw new InputError(printable(`${this.paths.join(", ")}: no sounds found`));
    if (sounds.length === 0 && failures.length === 1 && !guestFailed) throw new InputError(printable(failures[0]));
    if (json) printJson({ sounds, problems, failures });
    else if (sounds.length > 0) print(`${plural(sounds.length, "sound")} in ${printable(this.dir)}`);
    const rest = failures.length - MAX_FAILURES_SHOWN;
    for (const failure of [...failures.slice(0, MAX_FAILURES_SHOWN), ...(rest > 0 ? [`and ${rest} more`] : [])]) {
      printFailure(printable(failure));
    }
    if (failures.length > 0) process.exitCode = guestFailed ? FAILED : BAD_INPUT;
  }

  /** A folder's files, apart from what an earlier run wrote into a folder within it. */
  private filesOf(path: string): Omit<ExtractInput, "choice">[] {
    if (!isFolder(path)) return [{ path, inFolder: false }];
    const within = (inner: string, outer: string): boolean => resolve(inner).startsWith(resolve(outer) + sep);
    const files = filesUnder(path, this.problems).filter((file) => !(within(this.dir, path) && within(file, this.dir)));
    return files.map((file) => ({ path: file, inFolder: true }));
  }
}
