// The sounds in files that have been taken out of their containers.
import type { ByteSource } from "../../emulator/media/byte-source.ts";
import type { Contents, FoundFile } from "../../emulator/media/containers.ts";
import { describeForeign } from "../../emulator/media/foreign.ts";
import { readResourceMap } from "../../emulator/media/resource-fork.ts";
import { isAudioFile, readAudioFile } from "./audio-files.ts";
import { isSndResource, parseSnd } from "./snd-resource.ts";
import type { SampledSound } from "./sound.ts";

export interface FoundSound {
  /** Null outside a resource fork. */
  readonly id: number | null;
  readonly name: string | null;
  readonly file: FoundFile;
  /** Null for a sequence of commands. */
  readonly sampled: SampledSound | null;
  /** The 'snd ' as stored; null for AIFF and WAV. */
  readonly resource: ByteSource | null;
  /** What was wrong with it, and has been mended in `sampled`. */
  readonly warnings: readonly string[];
}

/** A sound that is known to be there, and may yet prove unreadable. */
export interface SoundEntry extends Pick<FoundSound, "id" | "name" | "file"> {
  /** The 'snd ' as stored; null for AIFF and WAV. */
  resource(): ByteSource | null;
  read(): FoundSound;
}

/** Where a sound is, for messages: `Sounds.rsrc #128 "Boing"`. */
export function placeOf({ file, id, name }: Pick<FoundSound, "id" | "name" | "file">): string {
  return `${file.path}${id === null ? "" : ` #${id}`}${name === null ? "" : ` "${name}"`}`;
}

function inResource(file: FoundFile, id: number | null, name: string | null, open: () => ByteSource): SoundEntry {
  const read = (): FoundSound => {
    const resource = open();
    const { sampled, warnings } = parseSnd(resource);
    return { id, name, file, sampled, resource, warnings };
  };
  return { id, name, file, resource: open, read };
}

function inAudioFile(file: FoundFile): SoundEntry {
  const read = (): FoundSound => {
    const { sound, warnings } = readAudioFile(file.data);
    return { id: null, name: null, file, sampled: sound, resource: null, warnings };
  };
  return { id: null, name: null, file, resource: () => null, read };
}

/** In the order stored. A fork that cannot be read is added to the problems. */
export function soundEntries(contents: Contents): SoundEntry[] {
  const entries: SoundEntry[] = [];
  for (const file of contents.files) {
    contents.attempt(file.path, () => {
      if (isAudioFile(file.data)) entries.push(inAudioFile(file));
      else if (isSndResource(file.data)) entries.push(inResource(file, null, null, () => file.data));
      for (const { type, id, name, open } of readResourceMap(file.resourceFork)) {
        if (type === "snd ") entries.push(inResource(file, id, name, () => open().data));
      }
    });
  }
  return entries;
}

/** Reads each entry. One that cannot be read is added to the problems, and costs no other. */
export function readSounds(contents: Contents, entries: readonly SoundEntry[]): FoundSound[] {
  const sounds: FoundSound[] = [];
  for (const entry of entries) contents.attempt(placeOf(entry), () => sounds.push(entry.read()));
  return sounds;
}

/** Why files that were read without trouble gave no sound. */
export function explainNoSounds({ files }: Contents): string {
  if (files.length !== 1) return `no sounds in it, among ${files.length} files`;
  if (files[0].resourceFork.length === 0) return describeForeign(files[0]);
  const types = [...new Set(readResourceMap(files[0].resourceFork).map(({ type }) => `'${type}'`))];
  if (types.length === 0) return "no sounds in it: its resource fork is empty";
  const more = types.length > 8 ? ` and ${types.length - 8} other types` : "";
  return `no sounds in it: it has no 'snd ' resources, only ${types.slice(0, 8).join(", ")}${more}`;
}
