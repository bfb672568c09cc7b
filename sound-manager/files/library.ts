// Files for the library's users, who have bytes and no paths.

import { Inflate } from "fflate";
import { aFile, aNumber, aWholeNumber, checkFrames, classOf, maybe, must, oneOf, only } from "../../emulator/checks.ts";
import { InputError } from "../../emulator/errors.ts";
import { type ByteSource, EMPTY, readAll, toSource } from "../../emulator/media/byte-source.ts";
import { Contents } from "../../emulator/media/containers.ts";
import { plainFile } from "../../emulator/media/mac-file.ts";
import { NO_PROGRAMS, type Programs } from "../../emulator/media/programs.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { bytesFor, clamp16, newState } from "../codecs/codec.ts";
import { codecFor, RAW8, TWOS16 } from "../codecs/codecs.ts";
import { HIGHEST_NOTE } from "../notes.ts";
import { convertSound, decodeAll } from "./convert.ts";
import { explainNoSounds, type FoundSound, readSounds, soundEntries } from "./find-sounds.ts";
import { buildSnd, sndCodecFor } from "./snd-resource.ts";
import { checkFormat, sampledSound } from "./sound.ts";

/** Interleaved samples. Bytes are offset binary, with silence at $80. Floats go from -1 to 1, and are stored in 16 bits. */
export interface Samples {
  readonly samples: Uint8Array | Int16Array | Float32Array | Float64Array;
  /** Hertz. */
  readonly rate: number;
  /** Default 1. */
  readonly channels?: number;
  /** In frames; `end` is the first frame after the loop. */
  readonly loop?: { readonly start: number; readonly end: number } | null;
  /** The MIDI note that sounds at `rate`. Default 60. */
  readonly baseNote?: number;
}

/** One of the sounds that `soundsOf` finds. */
export interface SoundInFile {
  /** Null outside a resource fork. */
  readonly id: number | null;
  readonly name: string | null;
  /** A 'snd ' for SndPlay: the one in the file, or one that is made for an AIFF, a WAV or a damaged resource. */
  snd(): Uint8Array;
  /** Null for a sequence of commands. */
  decode(): (Required<Omit<Samples, "samples">> & { readonly samples: Int16Array }) | null;
  /** @internal */
  stored(): FoundSound;
}

let newPrograms = (): Programs => NO_PROGRAMS;

/** The entry for Node calls this, so that all that opens a file can use unar and ffmpeg. */
export function supplyPrograms(supply: () => Programs): void {
  newPrograms = supply;
}

export function openFile(file: Uint8Array | ByteSource, name: string, encoding?: string): Contents {
  const contents = new Contents({ newInflate: () => new Inflate(), programs: newPrograms(), encoding });
  contents.add(name, () => plainFile(name, toSource(file)));
  return contents;
}

/** The resources of a file in any container. `name` is for messages. Throws if any part cannot be read. */
export function resourcesOf(file: Uint8Array | ByteSource, name: string = "the file"): Resource[] {
  aFile(file, "resourcesOf: file");
  const contents = openFile(file, name);
  const resources = contents.files.flatMap((found) => found.resources);
  if (contents.problems.length > 0) throw new InputError(contents.problems[0]);
  if (resources.length === 0) throw new InputError(`${name}: it has no resources`);
  return resources;
}

/**
 * The sounds of a file in any container. `name` is for messages, and `encoding` is the script of the names in the file.
 * Throws if there is none that can be read.
 */
export function soundsOf(file: Uint8Array | ByteSource, name: string = "the file", encoding?: string): SoundInFile[] {
  aFile(file, "soundsOf: file");
  const contents = openFile(file, name, typeof encoding === "string" ? encoding : undefined); // map() passes a list
  const sounds = readSounds(contents, soundEntries(contents));
  if (sounds.length === 0) throw new InputError(contents.problems[0] ?? `${name}: ${explainNoSounds(contents)}`);
  return sounds.map(({ id, name, sampled, resource, warnings }, index) => ({
    id,
    name,
    stored: (): FoundSound => sounds[index],
    snd: (): Uint8Array =>
      sampled !== null && (resource === null || warnings.length > 0)
        ? buildSnd(convertSound(sampled, { codec: sndCodecFor(sampled.codec) }))
        : new Uint8Array(readAll(resource ?? EMPTY)),
    decode(): ReturnType<SoundInFile["decode"]> {
      if (sampled === null) return null;
      const { rate, channels, loop, baseNote } = sampled;
      return { samples: decodeAll(sampled), rate, channels, loop, baseNote };
    },
  }));
}

const CODECS = ["MAC3", "MAC6", "ima4", "ulaw", "alaw"] as const;
const isFloat = (samples: unknown): samples is Float32Array | Float64Array =>
  /^Float(32|64)Array$/.test(classOf(samples));
const frame = aWholeNumber(0, 2 ** 31);
const someSamples = only({
  samples: must("a Uint8Array, an Int16Array, or a Float32Array without NaN", (value) =>
    isFloat(value) ? value.every(Number.isFinite) : /^(Uint8(Clamped)?|Int16)Array$/.test(classOf(value)),
  ),
  rate: aNumber(1, 65535.99999),
  channels: maybe(aWholeNumber(1, 64)),
  loop: maybe(only({ start: frame, end: frame })),
  baseNote: maybe(aWholeNumber(0, HIGHEST_NOTE)),
});

/** A format 1 'snd ' that plays the samples once, compressed if `codec` is given. */
export function makeSnd(sampled: Samples, codec?: (typeof CODECS)[number]): Uint8Array {
  someSamples(sampled, "makeSnd: sound");
  maybe(oneOf([...CODECS, "raw ", "twos", "sowt"]))(codec, "makeSnd: codec");
  const { samples: given, rate, channels = 1, ...instrument } = sampled;
  checkFrames(given, channels, "makeSnd");
  const { start = 0, end = 0 } = instrument.loop ?? {};
  if (start > end || end > given.length / channels) {
    throw new InputError(`makeSnd: a loop from ${start} to ${end} is not within the ${given.length / channels} frames`);
  }
  const samples = isFloat(given) ? Int16Array.from(given, (sample) => clamp16(Math.round(sample * 0x8000))) : given;
  const wide = samples instanceof Int16Array;
  const format = checkFormat({ codec: wide ? TWOS16 : RAW8, channels, rate }, []);
  const bytes = wide ? new Uint8Array(bytesFor(TWOS16, 1, samples.length)) : samples;
  if (wide) TWOS16.encode(samples, 1, newState(TWOS16, 1), bytes);
  const sound = sampledSound({ ...instrument, ...format }, bytes);
  return buildSnd(codec === undefined ? sound : convertSound(sound, { codec: codecFor(codec) }));
}
