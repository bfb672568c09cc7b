// One input file of `validate`.

import { resolve } from "node:path";
import type { GdbStub } from "../../roms-free/host/entries/debugging.ts";
import { holdsElf, InputError } from "../../roms-free/host/entries/media.ts";
import {
  bootObserved,
  examine,
  explainNothing,
  materialOf,
  type Subject,
  type ValidateOptions,
} from "../../roms-free/host/entries/validation.ts";
import { type Input, openFound, openInput } from "../files/input.ts";
import { noteDebugStr } from "../terminal.ts";

export interface JobOptions extends ValidateOptions {
  readonly encoding?: string;
}

export interface ValidateJob {
  readonly path: string;
  /** A file that was found in a folder need not hold anything to check. */
  readonly inFolder: boolean;
  readonly options: JobOptions;
}

export interface FileSubject extends Subject {
  /** The path, and the way from there through any archives and volumes. */
  readonly file: string;
}

export interface ValidateResult {
  readonly subjects: FileSubject[];
  /** What could not be read or examined. Each starts with a path. */
  readonly failures: string[];
}

/** Each check runs the code anew, so the same words would come many times. */
const MOST_DEBUG_STRINGS = 100;

export function validateFile(job: ValidateJob, _signal?: AbortSignal, gdb?: GdbStub): ValidateResult {
  const said = new Set<string>();
  const onDebugStr = (text: string): void => {
    if (said.has(text) || said.size === MOST_DEBUG_STRINGS) return;
    said.add(text);
    noteDebugStr(text);
  };
  const boot = bootObserved(onDebugStr, (target) => gdb?.attach(target));
  const { path, inFolder, options } = job;
  let input: Input;
  try {
    input = (inFolder ? openFound : openInput)(path, options.encoding);
  } catch (error) {
    if (error instanceof InputError) return { subjects: [], failures: [error.message] };
    throw error;
  }

  const bareAs = inFolder || input.files.length > 1 ? undefined : options.as;
  const subjects: FileSubject[] = [];
  const materials: ReturnType<typeof materialOf>[] = [];
  for (const file of input.files) {
    // A folder may hold programs for any processor, and object files.
    if (inFolder && holdsElf(file)) continue;
    input.attempt(file.path, () => {
      const material = materialOf(file, bareAs, resolve(file.path));
      materials.push(material);
      for (const subject of examine(boot, material, options))
        subjects.push({ file: file.path, ...subject, name: input.shown(subject.name) });
    });
  }
  input.close();
  const isEmpty = subjects.length + input.problems.length === 0 && !inFolder;
  return { subjects, failures: isEmpty ? [`${input.path}: ${explainNothing(materials, options)}`] : input.problems };
}
