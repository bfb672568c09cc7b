// One input file of `validate`.
import { InputError } from "../../roms-free/host/entries/media.ts";
import {
  bootForValidation,
  examine,
  explainNothing,
  materialOf,
  type Subject,
  type ValidateOptions,
} from "../../roms-free/host/entries/validation.ts";
import { Input, openInput } from "../files/input.ts";

export interface ValidateJob {
  readonly path: string;
  /** A file that was found in a folder need not hold anything to check. */
  readonly inFolder: boolean;
  readonly options: ValidateOptions;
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

function open({ path, inFolder }: ValidateJob): Input {
  if (!inFolder) return openInput(path);
  const input = new Input(path);
  input.addFile(path, true);
  return input;
}

export function validateFile(job: ValidateJob): ValidateResult {
  const { inFolder, options } = job;
  let input: Input;
  try {
    input = open(job);
  } catch (error) {
    if (error instanceof InputError) return { subjects: [], failures: [error.message] };
    throw error;
  }

  const bareAs = inFolder || input.files.length > 1 ? undefined : options.as;
  const subjects: FileSubject[] = [];
  const materials: ReturnType<typeof materialOf>[] = [];
  for (const file of input.files) {
    input.attempt(file.path, () => {
      const material = materialOf(file, bareAs);
      materials.push(material);
      subjects.push(
        ...examine(bootForValidation, material, options).map((subject) => ({ file: file.path, ...subject })),
      );
    });
  }
  input.close();
  const isEmpty = subjects.length + input.problems.length === 0 && !inFolder;
  return { subjects, failures: isEmpty ? [`${input.path}: ${explainNothing(materials, options)}`] : input.problems };
}
