import { resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { type CommonOptions, newCommand } from "../command.ts";
import { DraftFolder } from "../files/draft-folder.ts";
import { type ExtractJob, type ExtractResult, extractFile, tryOpen } from "../files/extract-job.ts";
import { filesUnder } from "../files/input.ts";
import { ledger } from "../files/ledger.ts";
import { noteSome, type SoundChoice, type SoundDescription, withSoundChoice } from "../files/sounds.ts";
import { isStream, statIfAny } from "../files/source.ts";
import { runJobs } from "../pool/pool.ts";
import { note, Progress, paint, print, printAside, printable, printJson } from "../terminal.ts";

interface ExtractOptions extends CommonOptions, SoundChoice {
  dir: string;
  force?: boolean;
}

const BAD_INPUT = 2;
/** More than these would bury the summary. The JSON has them all. */
const MAX_FAILURES_SHOWN = 10;

/** A folder's files, apart from what an earlier run wrote into a folder within it. */
function filesOf(path: string, dir: string, problems: string[]): Pick<ExtractJob, "path" | "inFolder">[] {
  if (path === "-" || !statIfAny(path)?.isDirectory()) return [{ path, inFolder: false }];
  const within = (inner: string, outer: string): boolean => resolve(inner).startsWith(resolve(outer) + sep);
  const files = filesUnder(path, problems).filter((file) => !(within(dir, path) && within(file, dir)));
  return files.map((file) => ({ path: file, inFolder: true }));
}

async function extract(paths: string[], { dir, force = false, json, id, name }: ExtractOptions): Promise<void> {
  const problems: string[] = [];
  const files = paths
    .flatMap((path) => filesOf(path, dir, problems))
    .map((file) => ({ ...file, choice: { id, name } }));
  for (const problem of problems) note(problem);

  const sounds: (SoundDescription & { file: string })[] = [];
  const failures: string[] = [];
  const progress = new Progress();
  // The first sounds are put in place before the last file is opened.
  for (const { path } of files) ledger.read(path);
  // Until there are drafts to clear away, Ctrl-C needs no handler, and so ends even a wait for a pipe.
  const opened = files.map((file) => (files.length === 1 || isStream(file.path) ? tryOpen(file) : undefined));
  await DraftFolder.use(dir, { force }, async (folder, signal) => {
    const jobs = files.map((file, key): ExtractJob => ({ ...file, drafts: folder.path, key: String(key) }));
    const onResult = (result: ExtractResult): void => {
      noteSome(result.warnings);
      problems.push(...result.warnings);
      failures.push(...result.failures);
      const placed = folder.place(result.drafts, ".wav");
      sounds.push(...placed.files.map(({ draft, file }) => ({ ...draft.sound, file })));
      failures.push(...placed.failures);
    };
    const onProgress = (done: number): void =>
      progress.show(`${done} of ${jobs.length} files, ${sounds.length} sounds`);
    if (!opened.some(Boolean)) return void (await runJobs("extract", jobs, { onResult, onProgress, signal }));
    for (const [index, job] of jobs.entries()) {
      onResult(await extractFile(job, signal, opened[index]));
      onProgress(index + 1);
      await setImmediate();
      signal.throwIfAborted();
    }
  });
  progress.clear();

  if (sounds.length === 0 && failures.length === 0)
    throw new InputError(printable(`${paths.join(", ")}: no sounds found`));
  if (sounds.length === 0 && failures.length === 1) throw new InputError(printable(failures[0]));
  if (json) printJson({ sounds, problems, failures });
  else if (sounds.length > 0) print(`${sounds.length} sound${sounds.length === 1 ? "" : "s"} in ${printable(dir)}`);
  const rest = failures.length - MAX_FAILURES_SHOWN;
  for (const failure of [...failures.slice(0, MAX_FAILURES_SHOWN), ...(rest > 0 ? [`and ${rest} more`] : [])]) {
    printAside(`${paint("red", "macsnd:", "stderr")} ${printable(failure)}`);
  }
  if (failures.length > 0) process.exitCode = BAD_INPUT;
}

export const command = withSoundChoice(
  newCommand("extract", "write every sound in some files as a WAV", [
    "extract Sounds.rsrc -d sounds",
    "extract Disk.dsk Game.hqx downloads/ -d sounds --json",
  ]),
)
  .argument("<file...>", "files in any format or container, folders, or - for standard input")
  .requiredOption("-d, --dir <dir>", "the folder to write to; it is made if need be")
  .option("-f, --force", "replace files that are already there")
  .action(extract);
