// A share of one file's sounds, played through one model, each on a machine of its own and into a draft of its own.

import { join } from "node:path";
import type { Played } from "../../index.ts";
import { DEFAULT_RATE, leaveToGuest, ToolboxError } from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError, placeOf } from "../../roms-free/host/entries/media.ts";
import { extensionsOf } from "../files/code.ts";
import { type ExtractJob, type ExtractResult, stemOf, tryOpen } from "../files/extract-job.ts";
import { describeSound } from "../files/sound-description.ts";
import { warningsOf } from "../files/sounds.ts";
import type { MachineFlags } from "../session/options.ts";
import { Session } from "../session/session.ts";
import { dacToFile, lineToFile } from "../session/sound-sinks.ts";
import { follow } from "../steps.ts";
import { explainRefusal, type PlayChoices, stepsOf } from "./sound.ts";

export interface RenderJob extends ExtractJob {
  readonly options: MachineFlags & PlayChoices;
  readonly part: number;
  readonly parts: number;
  /** This job speaks of what is wrong with the file, so that the others need not. */
  readonly first: boolean;
}

export interface RenderResult extends ExtractResult {
  guestFailed: boolean;
}

/** A thread's next job is mostly of the same file. */
let latest: { path: string; opened: ReturnType<typeof tryOpen> } | undefined;

function open(job: RenderJob): ReturnType<typeof tryOpen> {
  if (latest?.path === job.path) return latest.opened;
  if (latest && !(latest.opened instanceof InputError)) latest.opened.input.close();
  const extensions = extensionsOf(job.options).flat();
  latest = { path: job.path, opened: tryOpen(job, (entry) => leaveToGuest(entry, extensions)) };
  return latest.opened;
}

export async function renderPart(job: RenderJob, signal?: AbortSignal): Promise<RenderResult> {
  const { options, first } = job;
  const { model, note, seconds = Infinity, rate = DEFAULT_RATE } = options;
  const opened = open(job);
  const result: RenderResult = { drafts: [], warnings: [], failures: [], guestFailed: false };
  if (opened instanceof InputError) return { ...result, failures: first ? [opened.message] : [] };
  if (first) result.warnings.push(...warningsOf(opened));
  const [from, to] = [job.part, job.part + 1].map((part) => Math.floor((part * opened.sounds.length) / job.parts));

  for (const [index, sound] of opened.sounds.slice(from, to).entries()) {
    const path = join(job.drafts, `${job.key}-${index}`);
    const { mac, desk } = new Session(options, {});
    const sink = options.tap === "dac" ? dacToFile(desk, path) : lineToFile(desk, path, rate);
    const onNote = (text: string): void => {
      if (!sound.warnings.includes(text)) result.warnings.push(`${placeOf(sound)}: ${text}`);
    };
    let played: Played = { notes: [] };
    let failure: string | undefined;
    try {
      const playing = mac.playStored(sound, { note, onNote });
      played = playing.played;
      await desk.within(seconds, () => follow(stepsOf(playing), () => signal?.throwIfAborted()));
    } catch (error) {
      if (!(error instanceof ToolboxError || error instanceof GuestError || error instanceof InputError)) throw error;
      failure = error instanceof ToolboxError ? explainRefusal(desk, error) : error.message;
      result.guestFailed ||= !(error instanceof InputError);
    }
    await sink.finish();
    const { converted, streamed } = played;
    const described = { ...describeSound(sound), ...desk.summary(), converted, streamed };
    if (failure === undefined) result.drafts.push({ path, stem: `${stemOf(sound)}-${model}`, sound: described });
    else result.failures.push(`${placeOf(sound)}: ${failure}`);
  }
  return result;
}
