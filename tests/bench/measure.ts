import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export type CommandLine = readonly [program: string, ...words: string[]];

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

const RUNS = 5;

function once([program, ...words]: CommandLine, folder: string): Measurement {
  const report = join(folder, "time.txt");
  const start = performance.now();
  const { status, stderr, error } = spawnSync("/usr/bin/time", ["-f", "%M", "-o", report, program, ...words], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${program} ${words.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds, megabytes: Number(readFileSync(report, "utf8")) / 1024 };
}

/** Whole processes, best of five. They take turns, so that a busy moment of the host hits them alike. */
export function measure(commands: readonly CommandLine[], folder: string): Measurement[] {
  const rounds = Array.from({ length: RUNS }, () => commands.map((command) => once(command, folder)));
  return commands.map((_, index) => ({
    seconds: Math.min(...rounds.map((round) => round[index].seconds)),
    megabytes: Math.min(...rounds.map((round) => round[index].megabytes)),
  }));
}

/** The same for a figure that `take` gets by itself. */
export function bestOf<T>(peers: readonly T[], take: (peer: T) => number): number[] {
  const rounds = Array.from({ length: RUNS }, () => peers.map(take));
  return peers.map((_, index) => Math.min(...rounds.map((round) => round[index])));
}
