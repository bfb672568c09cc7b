import { basename } from "node:path";
import type { Heard, Recording } from "../../index.ts";
import manifest from "../../package.json" with { type: "json" };
import { hex, TICKS_PER_SECOND } from "../../roms-free/host/entries/media.ts";
import { channelOf, describeEvent } from "../../roms-free/host/entries/trace.ts";
import { drawComparison } from "../chart/comparison.ts";
import { removeOutput, writeOutput } from "../files/output.ts";
import { encodePng } from "../png.ts";
import { type Golden, type GoldenFiles, saveRecording } from "./golden.ts";

/** -60 dB: what is left of a sound at the line tap while the coupling capacitor settles. */
const LINE_SILENCE = 32;

export interface Mismatch {
  /** One line. */
  readonly message: string;
  /** The first sample that differs, if the two can be compared at all. */
  readonly at?: { readonly frame: number; readonly channel: number; readonly seconds: number };
}

/** Runs that differ only in how long they stay silent at the end count as the same. */
export function findMismatch(golden: Golden, heard: Heard): Mismatch | undefined {
  const actual = heard[golden.tap];
  for (const key of ["model", "soundManager", "volume"] as const) {
    const expected = golden.configuration?.[key];
    if (golden.configuration && expected !== heard[key]) {
      return { message: `it was made with ${key} ${expected}, and this run has ${heard[key]}` };
    }
  }
  const [goldenRate, rate] = [Math.round(golden.rate), Math.round(actual.rate)];
  if (goldenRate !== rate) return { message: `it is at ${goldenRate} Hz, and this run is at ${rate} Hz` };

  const channels = Math.max(golden.channels, actual.channels);
  const frames = Math.max(lengthOf(golden), lengthOf(actual));
  for (let frame = 0; frame < frames; frame++) {
    for (let channel = 0; channel < channels; channel++) {
      const [wanted, got] = [sampleAt(golden, frame, channel), sampleAt(actual, frame, channel)];
      if (wanted === got) continue;
      if (wanted === undefined && restsAt(golden, channel, got)) continue;
      if (got === undefined && restsAt(actual, channel, wanted)) continue;
      const seconds = frame / actual.rate;
      const show = (sample?: number): string =>
        sample === undefined ? "the end" : golden.tap === "dac" ? hex(sample, 2) : String(sample);
      const side = channels === 1 ? "" : channel === 0 ? " on the left" : " on the right";
      const place = `sample ${frame}${side}, at ${seconds.toFixed(5)} s`;
      return { message: `${place}: expected ${show(wanted)}, got ${show(got)}`, at: { frame, channel, seconds } };
    }
  }
  return undefined;
}

function lengthOf({ samples, channels }: Recording): number {
  return samples.length / channels;
}

function sampleAt({ samples, channels }: Recording, frame: number, channel: number): number | undefined {
  return samples[frame * channels + Math.min(channel, channels - 1)];
}

/** Whether a recording that has ended would give `sample` if it stayed silent. */
function restsAt(ended: Recording, channel: number, sample: number | undefined): boolean {
  if (ended.samples instanceof Int16Array) return Math.abs(sample ?? 0) <= LINE_SILENCE;
  return sample === (sampleAt(ended, lengthOf(ended) - 1, channel) ?? 0x80);
}

function versionNote({ madeBy }: Golden): string[] {
  if (madeBy === undefined || madeBy === manifest.version) return [];
  const newer = madeBy.localeCompare(manifest.version, "en", { numeric: true }) > 0;
  const cause = newer
    ? `this is the older ${manifest.version}`
    : `the emulation was corrected since, for ${manifest.version}`;
  return [`  the golden was made by macsnd ${madeBy}, and ${cause}: see docs/upgrading.md in the package`];
}

/** Says what led up to a mismatch, and leaves the actual sound and a picture of both beside the golden. */
export function reportMismatch(files: GoldenFiles, golden: Golden, heard: Heard, { message, at }: Mismatch): string[] {
  const headline = `the sound differs from ${files.wav}: ${message}`;
  if (at === undefined) return [headline];

  const tick = heard.start + at.seconds * TICKS_PER_SECOND;
  // The traps of interrupt time are mostly the Sound Manager's own, and say nothing about the program.
  const events = heard.events.filter((event) => event.tick <= tick && !(event.kind === "trap" && event.level > 0));
  const causes = (["command", "trap", "interrupt"] as const).map((kind) => {
    const event = events.findLast((event) => event.kind === kind);
    const time = event && ((event.tick - heard.start) / TICKS_PER_SECOND).toFixed(5);
    return `  ${`${kind} before it:`.padEnd(21)}${event ? `${describeEvent(event)}, at ${time} s` : "none"}`;
  });

  const actual = heard[golden.tap];
  const [expectedWave, actualWave] = [golden, actual].map((recording) => channelOf(recording, at.channel).samples);
  const title = `${basename(files.wav)}, ${golden.tap} tap`;
  writeOutput(files.picture, encodePng(drawComparison(title, expectedWave, actualWave, actual.rate, at.frame)));
  saveRecording(files.actual, actual);
  return [headline, ...versionNote(golden), ...causes, `  see ${files.picture} and ${files.actual}`];
}

/** Removes what an earlier mismatch left. */
export function clearMismatch({ actual, picture }: GoldenFiles): void {
  for (const path of [actual, picture]) removeOutput(path);
}
