// The sounds of an input, narrowed by --id and --name.

import { tmpdir } from "node:os";
import type { Command } from "commander";
import {
  clippedSamples,
  EMPTY,
  explainNoSounds,
  type FoundSound,
  InputError,
  placeOf,
  readAll,
  readSounds,
  type SampledSound,
  type SoundEntry,
  soundEntries,
} from "../../roms-free/host/entries/media.ts";
import { aResourceID, didYouMean, encodingOption, repeated } from "../command.ts";
import { follow } from "../steps.ts";
import { note, printable } from "../terminal.ts";
import { type Input, openInput } from "./input.ts";
import type { Spool } from "./spool.ts";
import { explaining } from "./system-errors.ts";

export interface SoundChoice {
  /** Those with any of these IDs. */
  readonly id?: readonly number[];
  /** Those with any of these names. */
  readonly name?: readonly string[];
  /** The script of names in the file. */
  readonly encoding?: string;
}

export interface ChosenSounds {
  /** Never empty. */
  readonly sounds: FoundSound[];
  /** Files and sounds that could not be read, and were skipped. */
  readonly problems: string[];
}

const MAX_SUGGESTIONS = 8;

export function withSoundChoice(command: Command): Command {
  return command
    .option("--id <n>", "only the 'snd ' resource with this ID; may be repeated", repeated(aResourceID))
    .option("--name <name>", "only the sound with this name; may be repeated", repeated(String))
    .addOption(encodingOption());
}

/** An AIFF or WAV file goes by its own name. */
function nameOf({ id, name, file }: Pick<FoundSound, "id" | "name" | "file">): string | null {
  return id === null ? file.name : name;
}

/** Like the Resource Manager, this ignores case, unless that is all that tells two names apart. */
export function choose(entries: readonly SoundEntry[], { id, name }: SoundChoice): SoundEntry[] {
  const byId = entries.filter((entry) => id === undefined || (entry.id !== null && id.includes(entry.id)));
  if (name === undefined) return byId;
  const named = name.flatMap((each) => {
    const wanted = each.normalize("NFC");
    const exact = byId.filter((entry) => nameOf(entry) === wanted);
    return exact.length > 0 ? exact : byId.filter((entry) => nameOf(entry)?.toLowerCase() === wanted.toLowerCase());
  });
  const chosen = new Set(named);
  return byId.filter((entry) => chosen.has(entry));
}

function explainMiss(entries: readonly SoundEntry[], id?: number, name?: string): string {
  const ids = [...new Set(entries.flatMap((entry) => entry.id ?? []))];
  if (id !== undefined && !ids.includes(id)) {
    if (ids.length === 0) return `no sound has ID ${id}: this is not a resource file, so leave out --id`;
    const nearest = ids.sort((a, b) => Math.abs(a - id) - Math.abs(b - id)).slice(0, MAX_SUGGESTIONS);
    const which = ids.length > MAX_SUGGESTIONS ? "the nearest are" : "it has";
    return `no sound has ID ${id}; ${which} ${nearest.sort((a, b) => a - b).join(", ")}. "macsnd list" shows them all.`;
  }
  const names = entries.flatMap((entry) => nameOf(entry) ?? []);
  const guess = didYouMean(name ?? "", names) || ' "macsnd list" shows them all.';
  return `no sound${id === undefined ? "" : ` with ID ${id}`} is named "${name}".${guess}`;
}

/** Fails with the cause and the way out if no chosen sound can be read. */
export function soundsIn(
  input: Input,
  choice: SoundChoice = {},
  entries: readonly SoundEntry[] = soundEntries(input),
): ChosenSounds {
  const fail = (message: string): InputError => new InputError(printable(message));
  // Of an archive with one file, it is that file which is unknown or empty.
  const subject = input.files.length === 1 ? input.files[0].path : input.path;
  if (entries.length === 0) throw fail(input.problems[0] ?? `${subject}: ${explainNoSounds(input)}`);
  const chosen = choose(entries, choice);
  const [ids, names] = [new Set(chosen.map(({ id }) => id)), choice.name ?? []];
  const id = choice.id?.find((each) => !ids.has(each));
  const name = names.find((each) => choose(chosen, { name: [each] }).length === 0);
  if (id !== undefined || name !== undefined)
    throw fail(`${input.path}: ${explainMiss(entries, id, name ?? names[0])}`);
  const earlier = input.problems.length;
  const sounds = readSounds(input, chosen);
  if (sounds.length === 0) throw fail(input.problems[earlier]);
  return { sounds, problems: input.problems };
}

export function openSounds(path: string, choice: SoundChoice = {}): ChosenSounds {
  return soundsIn(openInput(path, choice.encoding), choice);
}

/** A sequence has to be played to be heard, and only that needs the emulator loaded, and room in `spool`. */
export async function samplesOf(
  { sampled, resource }: FoundSound,
  warnings: string[],
  spool: Spool,
  signal?: AbortSignal,
): Promise<SampledSound> {
  if (sampled !== null) {
    const clipped = clippedSamples(sampled);
    if (clipped > 0) warnings.push(`${clipped} of its floating-point samples pass full scale, and are clipped`);
    return sampled;
  }
  const { renderSequence } = await import("../../roms-free/host/entries/machine.ts");
  const recording = {
    get length(): number {
      return spool.length;
    },
    read: spool.read.bind(spool),
    write: (bytes: Uint8Array): void => explaining(tmpdir(), () => spool.write(bytes)),
  };
  return follow(renderSequence(readAll(resource ?? EMPTY), warnings, recording), () => signal?.throwIfAborted());
}

/** All that was skipped or mended, a line each. */
export function warningsOf({ sounds, problems }: ChosenSounds): string[] {
  return [...problems, ...sounds.flatMap((sound) => sound.warnings.map((text) => `${placeOf(sound)}: ${text}`))];
}

/** More than these would bury the result. The JSON has them all. */
const MAX_NOTES = 50;

export function noteSome(warnings: readonly string[]): void {
  for (const warning of warnings.slice(0, MAX_NOTES)) note(warning);
  if (warnings.length > MAX_NOTES) note(`and ${warnings.length - MAX_NOTES} more, which list --json shows`);
}

export function noteWarnings(chosen: ChosenSounds): void {
  noteSome(warningsOf(chosen));
}
