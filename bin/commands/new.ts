import { lstatSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CODE_KINDS, type CodeKind, InputError } from "../../roms-free/host/entries/media.ts";
import { type CommonOptions, choiceFrom, newCommand } from "../command.ts";
import { DraftFolder } from "../files/draft-folder.ts";
import { explaining } from "../files/system-errors.ts";
import { note, print, printable, printJson } from "../terminal.ts";

function checkFree(dir: string, names: Iterable<string>): void {
  const taken = [...names].filter((name) => lstatSync(join(dir, name), { throwIfNoEntry: false }));
  if (taken.length > 0)
    throw new InputError(`${printable(dir)} has ${taken.join(", ")} already; choose another folder`);
}

/** Moves everything or nothing. */
function moveAll(from: string, to: string, names: readonly string[]): void {
  checkFree(to, names);
  const moved: string[] = [];
  try {
    for (const name of names) {
      renameSync(join(from, name), join(to, name));
      moved.push(name);
    }
  } catch (error) {
    for (const name of moved) renameSync(join(to, name), join(from, name));
    throw error;
  }
}

async function create(kind: CodeKind, dir: string, { json }: CommonOptions): Promise<void> {
  const { projectFiles } = await import("../new/project.ts");
  const { recordGolden } = await import("../new/first-golden.ts");
  const writing = <T>(work: () => T): T => explaining(`cannot write in ${dir}`, work);
  let names: string[] = [];
  let failure: string | undefined;
  await DraftFolder.use(dir, { force: false }, async ({ path }, signal) => {
    const files = projectFiles(kind);
    writing(() => {
      checkFree(dir, [...files.keys(), "goldens"]);
      for (const [name, contents] of files) writeFileSync(join(path, name), contents);
    });
    failure = await recordGolden(path, kind, signal);
    if (signal.aborted) return;
    names = readdirSync(path);
    writing(() => moveAll(path, dir, names));
  });
  if (failure !== undefined) {
    note(`no golden was recorded: ${printable(failure)}`);
    note("install make and gcc-m68k-linux-gnu; npm test -- -u then records it");
  }
  if (json) printJson({ kind, files: names.map((name) => join(dir, name)), golden: failure === undefined });
  else print(`${printable(join(dir, `${kind}.c`))} is yours to change. In that folder: make, npm install, npm test`);
}

export const command = newCommand("new", "start a project in C, with an example and its test", [
  "new modifier swing",
  "new component my-codec",
])
  .argument("<kind>", CODE_KINDS.join(", "), choiceFrom(CODE_KINDS))
  .argument("<dir>", "the folder, which is made if need be; nothing in it is replaced")
  .action(create);
