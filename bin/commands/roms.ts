import { writeFileSync } from "node:fs";
import { extname, join, parse } from "node:path";
import { Option } from "commander";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { makeWav, openKit, powerOn } from "../../roms-free/host/entries/test-roms.ts";
import { type CommonOptions, newCommand } from "../command.ts";
import { DraftFolder } from "../files/draft-folder.ts";
import { explaining } from "../files/system-errors.ts";
import { nextTurn } from "../steps.ts";
import { print, printable, printJson, table } from "../terminal.ts";

interface Options extends CommonOptions {
  dir?: string;
  directory?: string;
  force?: boolean;
}

type Kit = ReturnType<typeof openKit>;

async function writeKit({ files, programs }: Kit, directory: string, force: boolean): Promise<void> {
  await DraftFolder.use(directory, { force }, async (folder, signal) => {
    const names: string[] = [];
    const draft = (name: string, bytes: Uint8Array): void => {
      // Only the scripts have no extension.
      const mode = extname(name) === "" ? 0o777 : 0o666;
      explaining(`cannot write in ${directory}`, () => writeFileSync(join(folder.path, name), bytes, { mode }));
      names.push(name);
    };
    for (const [name, bytes] of Object.entries(files)) draft(name, bytes);
    for (const { name, rom, model, seconds } of programs) {
      draft(`${name}.wav`, makeWav(powerOn({ model, rom: files[rom] }).run({ seconds }).line));
      await nextTurn();
      signal.throwIfAborted();
    }
    const [failure] = names.flatMap((name) => {
      const { name: stem, ext } = parse(name);
      return folder.place([{ path: join(folder.path, name), stem }], ext).failures;
    });
    if (failure !== undefined) throw new InputError(printable(failure));
  });
}

async function roms(options: Options): Promise<void> {
  const { dir: directory = options.directory, force = false, json } = options;
  const kit = openKit();
  if (directory !== undefined) await writeKit(kit, directory, force);
  const placed = kit.programs.map((program) =>
    directory === undefined
      ? program
      : { ...program, rom: join(directory, program.rom), wav: join(directory, `${program.name}.wav`) },
  );
  if (json) return printJson({ roms: placed });
  const rows = kit.programs.map(({ name, model, seconds, grade, does }) => [name, model, seconds, grade, does]);
  print(table(["name", "model", "seconds", "evidence", "does"], rows));
  if (directory !== undefined) print(`\nWritten to ${printable(directory)}. expected.json has the figures for each.`);
}

export const command = newCommand("roms", "list the test ROMs for other emulators, or write them out", [
  "roms",
  "roms -d roms",
])
  .option("-d, --dir <dir>", "write the ROMs here, with sources, expected figures, reference WAVs and scripts")
  .addOption(new Option("--directory <dir>").hideHelp())
  .option("-f, --force", "replace files that are already there")
  .action(roms);
