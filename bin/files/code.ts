// Files that hold code: those of --with, and what a compiler made.
import { parse, resolve } from "node:path";
import { ELF_TYPE, resourcesOfCode } from "../../roms-free/host/entries/machine.ts";
import {
  type CodeKind,
  type FoundFile,
  holdsElf,
  InputError,
  type Resource,
  readAll,
  wrapResources,
} from "../../roms-free/host/entries/media.ts";
import { note, printJson } from "../terminal.ts";
import { type Input, openInput } from "./input.ts";
import { writeOutput } from "./output.ts";
import { type FileFormat, isAudioKind } from "./sound-output.ts";
import { about } from "./system-errors.ts";

/** The resources that a lone ELF file stands for or, given a kind, a lone file without any. */
export function compiledIn(
  files: readonly FoundFile[],
  as: CodeKind | undefined,
  { id, name }: { id?: number; name?: string } = {},
): Resource[] | undefined {
  const [file] = files;
  if (files.length !== 1 || file.resourceFork.length > 0 || !(as !== undefined || holdsElf(file))) return undefined;
  return about(file.path, () => resourcesOfCode(readAll(file.data), { as, id, name, path: resolve(file.path) }));
}

/** All the resources of a file given with `--with`. */
function resourcesIn(path: string, as: CodeKind | undefined): Resource[] {
  const { files, problems } = openInput(path);
  const resources = compiledIn(files, as) ?? files.flatMap((file) => file.resources);
  if (resources.length === 0) {
    throw new InputError(
      problems[0] ??
        `${path}: holds no resources; --with takes a resource file in any container, an ELF file, or with --as bare code`,
    );
  }
  for (const problem of problems) note(problem);
  return resources;
}

/** A list for each file of `--with`. */
export function extensionsOf(options: { readonly with?: readonly string[]; readonly as?: CodeKind }): Resource[][] {
  return (options.with ?? []).map((path) => resourcesIn(path, options.as));
}

/** The symbols stay behind, in the ELF file. */
export function convertCode(
  input: Input,
  to: string,
  format: FileFormat,
  options: { as?: CodeKind; id?: number; name?: string; json?: boolean },
): void {
  if (isAudioKind(format) || format === "snd")
    throw new InputError(`cannot write ${to}: code goes in a resource file, such as .rsrc, .bin or .hqx`);
  const resources = compiledIn(input.files, options.as, options)?.filter(({ type }) => type !== ELF_TYPE);
  if (!resources) throw new InputError(`${input.path}: --as takes one ELF file or bare code, and this is a container`);
  const isApplication = resources.some(({ type }) => type === "CODE");
  const finder = isApplication ? { type: "APPL", creator: "????" } : { type: "rsrc", creator: "RSED" };
  writeOutput(
    to,
    about(`cannot write ${to}`, () => wrapResources(format, resources, { name: parse(to).name, ...finder })),
  );
  if (options.json)
    printJson({
      file: to,
      resources: resources.map(({ type, id, name, data }) => ({ type, id, name, size: data.length })),
    });
}
