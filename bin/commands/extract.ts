import { type CommonOptions, newCommand } from "../command.ts";
import { DraftFolder } from "../files/draft-folder.ts";
import { type ExtractJob, type ExtractResult, extractFile, tryOpen } from "../files/extract-job.ts";
import { Harvest } from "../files/many.ts";
import { type SoundChoice, withSoundChoice } from "../files/sounds.ts";
import { isStream } from "../files/source.ts";
import { runJobs } from "../pool/pool.ts";
import { nextTurn } from "../steps.ts";
import { Progress } from "../terminal.ts";

interface ExtractOptions extends CommonOptions, SoundChoice {
  dir: string;
  force?: boolean;
}

async function extract(
  paths: string[],
  { dir, force = false, json, id, name, encoding }: ExtractOptions,
): Promise<void> {
  const harvest = new Harvest(paths, dir, { id, name, encoding });
  const { files, sounds } = harvest;
  const progress = new Progress();
  // Until there are drafts to clear away, Ctrl-C needs no handler, and so ends even a wait for a pipe.
  const opened = files.map((file) => (files.length === 1 || isStream(file.path) ? tryOpen(file) : undefined));
  await DraftFolder.use(dir, { force }, async (folder, signal) => {
    const jobs = files.map((file, key): ExtractJob => ({ ...file, drafts: folder.path, key: String(key) }));
    const onResult = (result: ExtractResult): void => harvest.gather(folder, result);
    const onProgress = (done: number): void =>
      progress.show(`${done} of ${jobs.length} files, ${sounds.length} sounds`);
    if (!opened.some(Boolean)) return void (await runJobs("extract", jobs, { onResult, onProgress, signal }));
    for (const [index, job] of jobs.entries()) {
      onResult(await extractFile(job, signal, opened[index]));
      onProgress(index + 1);
      await nextTurn();
      signal.throwIfAborted();
    }
  });
  progress.clear();
  harvest.report(json);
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
