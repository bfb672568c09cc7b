import { InputError } from "../../roms-free/host/entries/media.ts";
import { KINDS, summarize } from "../../roms-free/host/entries/validation.ts";
import {
  aPort,
  aResourceID,
  type CommonOptions,
  choiceFrom,
  encodingOption,
  newCommand,
  numberFrom,
} from "../command.ts";
import { filesUnder } from "../files/input.ts";
import { createOutput } from "../files/output.ts";
import { isFolder } from "../files/source.ts";
import { runJobs } from "../pool/pool.ts";
import { withModelOptions } from "../session/options.ts";
import { BAD_INPUT, FAILED, note, Progress, print, printable, printFailure, printJson } from "../terminal.ts";
import type { JobOptions, ValidateJob, ValidateResult } from "../validate/job.ts";
import { validateFile } from "../validate/job.ts";
import { junit } from "../validate/junit.ts";
import { describeSubject, describeTotals } from "../validate/text.ts";

interface Options extends CommonOptions, JobOptions {
  junit?: string;
  gdb?: number;
}

function jobsFor(paths: readonly string[], options: JobOptions): ValidateJob[] {
  const problems: string[] = [];
  const jobs = paths.flatMap((path): ValidateJob[] =>
    isFolder(path)
      ? filesUnder(path, problems).map((file) => ({ path: file, inFolder: true, options }))
      : [{ path, inFolder: false, options }],
  );
  for (const problem of problems) note(problem);
  return jobs;
}

async function validate(paths: string[], { json, junit: junitPath, gdb: port, ...options }: Options): Promise<void> {
  const jobs = jobsFor(paths, options);
  const output = junitPath === undefined ? undefined : createOutput(junitPath);
  const show = json ? (): void => {} : print;

  const progress = new Progress();
  const onResult = ({ subjects }: ValidateResult): void => {
    progress.clear();
    for (const subject of subjects) show(describeSubject(subject));
  };
  const onProgress = (done: number): void => progress.show(`${done} of ${jobs.length} files`);
  const gdb = port === undefined ? undefined : await (await import("../debug/gdb.ts")).listenForGdb(port);
  const results = gdb
    ? jobs.map((job) => validateFile(job, undefined, gdb))
    : await runJobs("validate", jobs, { onResult, onProgress });
  if (gdb) results.forEach(onResult);
  progress.clear();
  const subjects = results.flatMap((result) => result.subjects);
  const failures = results.flatMap((result) => result.failures);
  if (subjects.length === 0 && failures.length <= 1) {
    throw new InputError(printable(failures[0] ?? `${paths.join(", ")}: nothing to validate was found`));
  }

  output?.write(new TextEncoder().encode(junit(subjects, failures)));
  output?.commit();
  const { ok } = summarize(subjects);
  const findings = subjects.flatMap(({ findings, name, file }) =>
    findings.map((found) => ({ ...found, subject: name, file })),
  );
  if (json) printJson({ ok: ok && failures.length === 0, findings, subjects, failures });
  show(describeTotals(subjects));
  for (const failure of failures) printFailure(printable(failure));
  if (failures.length > 0 || !ok) process.exitCode = ok ? BAD_INPUT : FAILED;
}

const usages = [
  "validate Echo.rsrc --model plus,lc",
  "validate echo.elf --as modifier",
  "validate Sounds.rsrc drivers/ --junit report.xml",
];

export const command = withModelOptions(
  newCommand(
    "validate",
    "check synthesizers, modifiers, drivers, components, applications and sounds against the books",
    usages,
  )
    .argument("<file...>", "resource files in any container, folders, ELF files or bare code")
    .option("--as <kind>", `check only this kind, or take bare code for it: ${KINDS.join(", ")}`, choiceFrom(KINDS))
    .option("--id <n>", "check only the resources with this ID", aResourceID)
    .option("--gdb <port>", "wait for GDB on this port of the loopback address, and stop at each finding", aPort)
    .addOption(encodingOption())
    .option("--junit <file>", "also write the report as JUnit XML")
    .option("--seconds <seconds>", "follow an application for this long at most (default: 60)", numberFrom(0.1, 3600)),
  { model: null, several: true },
).action(validate);
