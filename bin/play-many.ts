import { availableParallelism } from "node:os";
import type { ModelName } from "../index.ts";
import { InputError } from "../roms-free/host/entries/media.ts";
import { plural } from "../workbench/words.ts";
import { DraftFolder } from "./files/draft-folder.ts";
import { Harvest } from "./files/many.ts";
import type { SoundChoice } from "./files/sounds.ts";
import { isStream } from "./files/source.ts";
import type { RenderJob } from "./play/render-job.ts";
import type { PlayChoices } from "./play/sound.ts";
import { runJobs } from "./pool/pool.ts";
import type { MachineFlags } from "./session/options.ts";
import { Session } from "./session/session.ts";
import { Progress, printable } from "./terminal.ts";

/** Jobs for each core, at least: enough to keep all of them busy to the end, and for progress to move. */
const JOBS_PER_CORE = 8;

type Options = MachineFlags & SoundChoice & PlayChoices & { force?: boolean };

/** Writes each sound of each file as each model plays it. */
export async function playIntoFolder(
  paths: string[],
  dir: string,
  models: ModelName[],
  options: Options,
): Promise<void> {
  const { output, png, trace, id, name, encoding, force = false } = options;
  if (paths.length === 0) throw new InputError("-d needs files or folders to play; -o FILE writes a built-in sound");
  if ((output ?? png ?? trace) !== undefined)
    throw new InputError("-o, --png and --trace are for one run; leave them out, or -d");
  // A machine that cannot start should say so once.
  for (const model of models) new Session({ ...options, model }, {});
  const harvest = new Harvest(paths, dir, { id, name, encoding });
  const pipe = harvest.files.find(({ path }) => isStream(path));
  if (pipe)
    throw new InputError(printable(`${pipe.path}: -d reads its files more than once; save the stream to a file`));

  const parts = Math.ceil((JOBS_PER_CORE * availableParallelism()) / (harvest.files.length * models.length));
  const progress = new Progress();
  let guestFailed = false;
  await DraftFolder.use(dir, { force }, async (folder, signal) => {
    const shares = harvest.files.flatMap((file) =>
      models.flatMap((model, index) =>
        Array.from({ length: parts }, (_, part) => ({
          ...file,
          options: { ...options, model },
          part,
          parts,
          first: index + part === 0,
        })),
      ),
    );
    const jobs = shares.map((share, key): RenderJob => ({ ...share, drafts: folder.path, key: String(key) }));
    await runJobs("render", jobs, {
      signal,
      onResult(result): void {
        guestFailed ||= result.guestFailed;
        harvest.gather(folder, result);
      },
      onProgress: (done) =>
        progress.show(`${Math.floor((100 * done) / jobs.length)}%, ${plural(harvest.sounds.length, "sound")}`),
    });
  });
  progress.clear();
  harvest.report(options.json, guestFailed);
}
