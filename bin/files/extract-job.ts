// One input file of `extract`: its sounds become drafts, which the command then names and moves into place.

import { closeSync, openSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  audioFileBlocks,
  type FoundSound,
  GuestError,
  InputError,
  pcmFor,
  placeOf,
  readSounds,
  type SampledSound,
  type SoundEntry,
  soundEntries,
} from "../../roms-free/host/entries/media.ts";
import { writeFully } from "../descriptors.ts";
import { onMainThread } from "../main-thread.ts";
import { nextTurn } from "../steps.ts";
import { Progress } from "../terminal.ts";
import { type Input, openFound, openInput } from "./input.ts";
import { safeFileName } from "./names.ts";
import type { SoundDescription } from "./sound-description.ts";
import { describeSound } from "./sound-description.ts";
import { type ChosenSounds, choose, type SoundChoice, samplesOf, soundsIn, warningsOf } from "./sounds.ts";
import { Spool } from "./spool.ts";
import { explaining } from "./system-errors.ts";

export interface ExtractInput {
  readonly path: string;
  /** A file that was found in a folder need not hold any sound. */
  readonly inFolder: boolean;
  readonly choice: SoundChoice;
}

export interface ExtractJob extends ExtractInput {
  /** Drafts go in this folder, under names that start with `key`. */
  readonly drafts: string;
  readonly key: string;
}

export interface Draft {
  readonly path: string;
  /** The name that it should have, without extension. */
  readonly stem: string;
  readonly sound: SoundDescription;
}

export interface ExtractResult {
  readonly drafts: Draft[];
  readonly warnings: string[];
  /** Why the input gave nothing, or why a sound could not be written. */
  readonly failures: string[];
}

/** How often a long sound lets Ctrl-C and the other threads' results in. */
const BYTES_BETWEEN_PAUSES = 4 << 20;
const SOUNDS_BETWEEN_PAUSES = 64;

/** `Zounds-7970-Alarm`: the file's name keeps apart the sounds of different files. */
export function stemOf({ file, id, name }: FoundSound): string {
  const fileStem = file.name.replace(/(?<=.)(\.(?:[a-z]\w{0,5}|AIF[FC]?|WAV))$/, "").slice(0, 80);
  return safeFileName([fileStem, id ?? [], name || []].flat().join("-"));
}

async function writeDraft(path: string, sound: SampledSound, label: string, signal?: AbortSignal): Promise<void> {
  const codec = pcmFor("wav", sound.codec);
  const blocks = audioFileBlocks("wav", sound, codec);
  const total = sound.frames * sound.channels * codec.bytesPerPacket;
  const progress = new Progress();
  const what = "cannot write its WAV";
  const descriptor = explaining(what, () => openSync(path, "wx"));
  try {
    let written = 0;
    let pausedAt = 0;
    for (const block of blocks) {
      explaining(what, () => writeFully(descriptor, block));
      written += block.length;
      if (written - pausedAt < BYTES_BETWEEN_PAUSES || !onMainThread) continue;
      pausedAt = written;
      progress.show(`${Math.floor((100 * written) / total)}% of ${label}`);
      await nextTurn();
      signal?.throwIfAborted();
    }
  } finally {
    closeSync(descriptor);
    progress.clear();
  }
}

type Opened = ChosenSounds & { readonly input: Input };

type Revise = (entry: SoundEntry) => SoundEntry;

function open({ path, inFolder, choice }: ExtractInput, revise: Revise): Opened {
  const input = (inFolder ? openFound : openInput)(path, choice.encoding);
  const entries = soundEntries(input).map(revise);
  if (!inFolder) return { input, ...soundsIn(input, choice, entries) };
  return { input, sounds: readSounds(input, choose(entries, choice)), problems: input.problems };
}

/** Reads a pipe to its end and unpacks archives, with no pause in which a signal handler could run. */
export function tryOpen(input: ExtractInput, revise: Revise = (entry) => entry): Opened | InputError {
  try {
    return open(input, revise);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export async function extractFile(
  job: ExtractJob,
  signal?: AbortSignal,
  opened: Opened | InputError = tryOpen(job),
): Promise<ExtractResult> {
  if (opened instanceof InputError) return { drafts: [], warnings: [], failures: [opened.message] };
  const result: ExtractResult = { drafts: [], warnings: warningsOf(opened), failures: [] };
  const unplayable: string[] = [];
  for (const [index, sound] of opened.sounds.entries()) {
    const path = join(job.drafts, `${job.key}-${index}`);
    const place = placeOf(sound);
    const warnings: string[] = [];
    const spool = new Spool(tmpdir());
    let sampled: SampledSound | undefined;
    try {
      sampled = await samplesOf(sound, warnings, spool, signal);
      await writeDraft(path, sampled, place, signal);
      result.drafts.push({ path, stem: stemOf(sound), sound: describeSound(sound) });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof GuestError)) throw error;
      rmSync(path, { force: true });
      (sampled === undefined ? unplayable : result.failures).push(`${place}: ${error.message}`);
    } finally {
      spool.close();
    }
    result.warnings.push(...warnings.map((warning) => `${place}: ${warning}`));
    if ((index + 1) % SOUNDS_BETWEEN_PAUSES === 0 || sound.sampled === null) await nextTurn();
    signal?.throwIfAborted();
  }
  // Like a sound that cannot be read, one that cannot be played is a failure only if the file has no other.
  (result.drafts.length > 0 || job.inFolder ? result.warnings : result.failures).push(...unplayable);
  opened.input.close();
  return result;
}
