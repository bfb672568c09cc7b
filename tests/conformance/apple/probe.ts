// Runs the probe, and compares what it does with what Apple's system software did.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { type BootOptions, Mac } from "../../../roms-free/host/mac.ts";
import type { SoundManagerVersion } from "../../../sound-manager/profiles.ts";
import { application, type Case, type Run } from "./application.ts";
import { Outcome } from "./outcome.ts";

const BIT_NOT = 0xa85a;

export type Trial = Omit<Run, "soundManager"> & { soundManager: SoundManagerVersion };

const { runs } = JSON.parse(readFileSync(new URL("expected.json", import.meta.url), "utf8")) as { runs: Run[] };

/** Every run, under the version that it was observed with. */
export const OBSERVED: Trial[] = runs.map((run) => (run.system === "6.0.8" ? { ...run, soundManager: "6.0.8" } : run));

/** The cases that System 7.1 confirmed, under 2.0. */
export const SYSTEM_7: Trial[] = runs
  .map((run) => ({ ...run, name: `7.1 ${run.name}`, cases: run.cases.filter(({ also }) => also?.includes("7.1")) }))
  .filter(({ cases }) => cases.length > 0);

export function probe(run: Omit<Trial, "name" | "system" | "cases">, options: BootOptions = {}) {
  const mac = new Mac({ model: run.model, soundManager: run.soundManager, keep: false, rate: 44509, ...options });
  const sound: number[] = [];
  let frames = 0;
  const stop = mac.listen(run.tap ?? "dac", (samples, { channels }) => {
    for (let at = 0; at < samples.length; at += channels) {
      // The line tap has 16 bits at twice the rate.
      if (!run.tap) sound.push((samples[at] + samples[at + channels - 1]) >> 1);
      else if (frames++ % 2 === 0) sound.push((samples[at] >> 8) + 128);
    }
  });
  const start = mac.seconds;
  const times: number[] = [];
  const text: string[] = [];
  mac.system.guest.observers.push({ trap: ({ word }) => word === BIT_NOT && times.push(mac.seconds - start) });
  const app = mac.start("Probe", application(run), { onLine: (line) => text.push(line) });
  if (!mac.idle({ until: () => app.hasQuit })) throw new Error("the probe did not finish");
  stop();
  const lines = text.map((line, index) => {
    const [tag, ...values] = line
      .trim()
      .split(" ")
      .map((word) => Number.parseInt(word, 16) | 0);
    return { seconds: times[index], tag, values };
  });
  return new Outcome(run.steps, lines, Uint8Array.from(sound));
}

function agrees(value: unknown, { apple, within }: Case) {
  if (within === undefined || typeof value !== "number") return isDeepStrictEqual(value, apple);
  return Math.abs(value - (apple as number)) <= within + 1e-9;
}

/** The cases of a run that come out otherwise than Apple's. */
export function missesOf(run: Trial, options?: BootOptions) {
  const outcome = probe(run, options);
  return run.cases.flatMap((one) => {
    const ours = outcome.measure(one.measure);
    return agrees(ours, one) ? [] : { ...one, ours };
  });
}
