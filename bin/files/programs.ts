// Runs unar and ffmpeg for the readers: never through a shell, and within limits of time and size.
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type ByteSource,
  blocksOf,
  InputError,
  type LentFile,
  type ProgramName,
  type ProgramResult,
  type Programs,
} from "../../roms-free/host/entries/media.ts";
import { errorCode, explaining } from "./system-errors.ts";

const MEGABYTE = 1 << 20;

export interface ProgramLimits {
  /** For all the runs on one file: this, and `secondsPerMegabyte` of its size. */
  readonly seconds: number;
  readonly secondsPerMegabyte: number;
  /** For one input. */
  readonly runs: number;
}

/** One for each input. */
export class HostPrograms implements Programs {
  private runs = 0;

  constructor(private readonly limits: ProgramLimits = { seconds: 30, secondsPerMegabyte: 5, runs: 10_000 }) {}

  lend<T>(bytes: ByteSource, work: (file: LentFile) => T): T {
    const folder = explaining(tmpdir(), () => mkdtempSync(join(tmpdir(), "macsnd-")));
    const remove = (): void => rmSync(folder, { recursive: true, force: true });
    let descriptor: number | undefined;
    try {
      const named = join(folder, "input");
      const copy = explaining(tmpdir(), () => openSync(named, "wx+", 0o600));
      descriptor = copy;
      // Linux opens a descriptor's file anew. So the copy needs no name, and is gone however this process ends.
      const nameless = process.platform === "linux";
      if (nameless) remove();
      for (const block of blocksOf(bytes, MEGABYTE)) explaining(tmpdir(), () => writeFileSync(copy, block));
      const seconds = Math.ceil(this.limits.seconds + (this.limits.secondsPerMegabyte * bytes.length) / MEGABYTE);
      const end = performance.now() + seconds * 1000;
      return work({
        path: nameless ? "/proc/self/fd/3" : named,
        run: (program, args, maxOutput) => this.run(program, args, maxOutput, copy, { end, seconds }),
      });
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
      remove();
    }
  }

  private run(
    program: ProgramName,
    args: readonly string[],
    maxOutput: number,
    copy: number,
    time: { readonly end: number; readonly seconds: number },
  ): ProgramResult | null {
    if (++this.runs > this.limits.runs) {
      throw new InputError(
        `it takes over ${this.limits.runs} runs of other programs, the limit; give fewer files at once`,
      );
    }
    // Most commands never get here, and should not pay for loading it.
    const { spawnSync }: typeof import("node:child_process") = createRequire(import.meta.url)("node:child_process");
    const { error, status, stdout, stderr } = spawnSync(program, args, {
      stdio: ["ignore", "pipe", "pipe", copy],
      timeout: Math.max(1, Math.ceil(time.end - performance.now())),
      killSignal: "SIGKILL",
      maxBuffer: maxOutput,
      windowsHide: true,
    });
    const code = error && errorCode(error);
    if (code === "ENOENT") return null;
    if (code === "ETIMEDOUT") throw new InputError(`${program} took over ${time.seconds} s, the limit for this size`);
    if (code === "ENOBUFS") {
      throw new InputError(
        `${program} made over ${Math.floor(maxOutput / MEGABYTE)} MB of it, the limit; run ${program} yourself`,
      );
    }
    if (error) throw new InputError(`cannot run ${program}: ${code ?? error.message}`);
    const complaint = stderr.toString().trim().split("\n").at(-1) ?? "";
    return {
      succeeded: status === 0,
      output: new Uint8Array(stdout.buffer, stdout.byteOffset, stdout.length),
      complaint,
    };
  }
}
