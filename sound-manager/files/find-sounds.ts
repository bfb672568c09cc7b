// The sounds in files that have been taken out of their containers.
import { InputError } from "../../emulator/errors.ts";
import { isAiff } from "../../emulator/media/aiff.ts";
import { isAu } from "../../emulator/media/au.ts";
import { type ByteSource, fromBytes } from "../../emulator/media/byte-source.ts";
import type { Contents, FoundFile } from "../../emulator/media/containers.ts";
import { decodeTrack, type FfmpegMedium, type MovieTrack, mediumOf, probeTracks } from "../../emulator/media/ffmpeg.ts";
import { describeForeign, unreadSoundIn } from "../../emulator/media/foreign.ts";
import { type ForkEntry, readResourceMap } from "../../emulator/media/resource-fork.ts";
import { UnknownCodec } from "../codecs/codecs.ts";
import { isAudioFile, readAudioFile } from "./audio-files.ts";
import { editorReaderOf } from "./editor-files.ts";
import { decipherEsnd, expandCsnd, readSmsd } from "./game-resources.ts";
import { isSndResource, parseSnd } from "./snd-resource.ts";
import type { SampledSound } from "./sound.ts";

export interface FoundSound {
  /** Null outside a resource fork. */
  readonly id: number | null;
  readonly name: string | null;
  readonly file: FoundFile;
  /** Null for a sequence of commands. */
  readonly sampled: SampledSound | null;
  /** The 'snd ' as stored; null for any other kind of sound. */
  readonly resource: ByteSource | null;
  /** What was wrong with it, and has been mended in `sampled`. */
  readonly warnings: readonly string[];
}

type Place = Pick<FoundSound, "id" | "name" | "file">;
type Leave = (format: string) => boolean;

/** A sound that is known to be there, and may yet prove unreadable. */
export interface SoundEntry extends Place {
  /** The 'snd ' as stored; null for any other kind of sound. */
  resource(): ByteSource | null;
  /** `leave` names the unknown codecs that are to fail as such, and not go to ffmpeg. */
  read(leave?: Leave): FoundSound;
}

/** Where a sound is, for messages: `Sounds.rsrc #128 "Boing"`. */
export function placeOf({ file, id, name }: Place): string {
  return `${file.path}${id === null ? "" : ` #${id}`}${name === null ? "" : ` "${name}"`}`;
}

function inSnd(place: Place, open: () => ByteSource): SoundEntry {
  const read = (): FoundSound => {
    const resource = open();
    const { sampled, warnings } = parseSnd(resource);
    return { ...place, sampled, resource, warnings };
  };
  return { ...place, resource: open, read };
}

function inSamples(place: Place, open: (warnings: string[], leave?: Leave) => SampledSound): SoundEntry {
  const read = (leave?: Leave): FoundSound => {
    const warnings: string[] = [];
    return { ...place, sampled: open(warnings, leave), resource: null, warnings };
  };
  return { ...place, resource: () => null, read };
}

function unreadable(place: Place, why: string): SoundEntry {
  return inSamples(place, () => {
    throw new InputError(why);
  });
}

/** Games' own kinds, whose layouts are not known well enough. */
const UNREAD_RESOURCES = ["ESnd", "Ysnd", "SOUN", "ASND"];
/** Other programs use the same types for their settings. */
const SHORTEST_SOUND = 256;

function inResource(place: Place, { type, open }: ForkEntry): SoundEntry | null {
  if (type === "snd ") return inSnd(place, () => open().data);
  if (type === "csnd") return inSnd(place, () => fromBytes(expandCsnd(open().data)));
  if (type === "esnd") return inSnd(place, () => fromBytes(decipherEsnd(open().data)));
  if (type === "SMSD") return inSamples(place, (warnings) => readSmsd(open().data, warnings));
  if (!UNREAD_RESOURCES.includes(type) || open().data.length < SHORTEST_SOUND) return null;
  return unreadable(place, `a game's own kind of sound, '${type}', which macsnd does not read`);
}

function readNatively(data: ByteSource, warnings: string[]): SampledSound {
  const read = readAudioFile(data);
  warnings.push(...read.warnings);
  return read.sound;
}

function readByFfmpeg(contents: Contents, medium: FfmpegMedium, track: MovieTrack, warnings: string[]): SampledSound {
  return readNatively(contents.hold(decodeTrack(medium, track, contents.programs, warnings)), warnings);
}

function readAudio(contents: Contents, bytes: ByteSource, warnings: string[], leave?: Leave): SampledSound {
  try {
    return readNatively(bytes, warnings);
  } catch (error) {
    if (!(error instanceof UnknownCodec) || leave?.(error.format)) throw error;
    const demuxer = isAiff(bytes) ? "aiff" : isAu(bytes) ? "au" : "wav";
    const medium = { name: `a sound in the unknown codec '${error.format}'`, demuxer, bytes };
    return readByFfmpeg(contents, medium, { index: 0, sampleSize: 16 }, warnings);
  }
}

function inDataFork(contents: Contents, file: FoundFile): SoundEntry[] {
  const place = { id: null, name: null, file };
  if (isAudioFile(file.data))
    return [inSamples(place, (warnings, leave) => readAudio(contents, file.data, warnings, leave))];
  const editorReader = editorReaderOf(file);
  if (editorReader) return [inSamples(place, (warnings) => editorReader(file, warnings))];
  if (isSndResource(file.data)) return [inSnd(place, () => file.data)];
  const why = unreadSoundIn(file);
  if (why !== null) return [unreadable(place, why)];
  const medium = mediumOf(file);
  if (medium === null) return [];
  const { sound, hasMusic } = probeTracks(medium, contents.programs);
  if (hasMusic) contents.problems.push(`${file.path}: its music track holds notes and no samples, and is not read`);
  return sound.map((track, index, { length }) =>
    inSamples({ ...place, name: length > 1 ? `Track ${index + 1}` : null }, (warnings) =>
      readByFfmpeg(contents, medium, track, warnings),
    ),
  );
}

/** In the order stored. A fork that cannot be read is added to the problems. */
export function soundEntries(contents: Contents): SoundEntry[] {
  const entries: SoundEntry[] = [];
  for (const remark of contents.unexplored.splice(0)) contents.problems.push(remark);
  for (const stored of contents.files) {
    const name = contents.shown(stored.name);
    const file = name === stored.name ? stored : { ...stored, name };
    contents.attempt(file.path, () => entries.push(...inDataFork(contents, file)));
    contents.attempt(file.path, () => {
      for (const resource of readResourceMap(file.resourceFork)) {
        const place = { id: resource.id, name: resource.name && contents.shown(resource.name), file };
        const entry = inResource(place, resource);
        if (entry) entries.push(entry);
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

const MOST_TYPES_NAMED = 8;

/** Why files that were read without trouble gave no sound. */
export function explainNoSounds({ files }: Contents): string {
  if (files.length !== 1) return `no sounds in it, among ${files.length} files`;
  if (mediumOf(files[0])) return "no sounds in it: it has no sound track";
  if (files[0].resourceFork.length === 0) return describeForeign(files[0]);
  const types = [...new Set(readResourceMap(files[0].resourceFork).map(({ type }) => `'${type}'`))];
  if (types.length === 0) return "no sounds in it: its resource fork is empty";
  const others = types.splice(MOST_TYPES_NAMED).length;
  const more = others > 0 ? ` and ${others} other types` : "";
  return `no sounds in it: it has no 'snd ' resources, only ${types.join(", ")}${more}`;
}
