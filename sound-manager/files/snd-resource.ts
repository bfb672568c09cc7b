// The 'snd ' resource: a list of synthesizers (format 1 only), a list of commands, and the data that they point to.

import { InputError } from "../../emulator/errors.ts";
import { type ByteSource, cutOff, readAll, toSource } from "../../emulator/media/byte-source.ts";
import { ByteWriter, memoryOf, viewOf } from "../../emulator/media/bytes.ts";
import { isCompressedResource } from "../../emulator/media/compressed-resource.ts";
import { type Codec, RAW8, TWOS16 } from "../codecs/codecs.ts";
import { bufferCmd, dataOffsetFlag, nullCmd, soundCmd } from "../constants.ts";
import { type Command, SoundHeader } from "../records.ts";
import { loneSoundList, readSndList, type SndList, SndListResource } from "./snd-list.ts";
import type { SampledSound } from "./sound.ts";
import { buildSoundHeader, looksLikeSoundHeader, readSoundHeader } from "./sound-header.ts";

/** As stored: bit 15 of `cmd` makes `param2` an offset from the start of the resource. */
export type StoredCommand = Readonly<Command>;

interface SndLists {
  readonly format: number;
  readonly synths: SndList["synths"];
  readonly commands: readonly StoredCommand[];
}

export interface SndResource extends SndLists {
  /** The sound, if all that the resource does is play one, once. Otherwise it is a sequence of commands. */
  readonly sampled: SampledSound | null;
  /** What was wrong, and how it was mended. */
  readonly warnings: string[];
}

/** The lists as they are stored. Throws if they cannot be read. */
export function readLists(resource: ByteSource): SndLists & { readonly end: number } {
  const list = readSndList(resource);
  if (!("fault" in list)) {
    return {
      ...list,
      synths: list.synths.map(({ id, init }) => ({ id: id & 0xffff, init: init >>> 0 })),
      commands: list.commands.map(({ cmd, hasData, param1, param2 }) => {
        return { cmd: hasData ? cmd | dataOffsetFlag : cmd, param1, param2 };
      }),
    };
  }
  if (list.fault === "commands") throw cutOff("the 'snd ' resource's list of commands");
  if (list.fault === "synths" || resource.length < 4) throw cutOff("the 'snd ' resource");
  if (isCompressedResource(resource)) {
    throw new InputError("the 'snd ' is compressed by a 'dcmp', but its attributes do not say so");
  }
  throw new InputError(
    `unknown 'snd ' format ${list.format}, where 1 and 2 exist; it is damaged, or a program's own kind`,
  );
}

const numberOf = ({ cmd }: StoredCommand): number => cmd & ~dataOffsetFlag;

/** The command that plays the resource's one sound, if nothing else in the list can be heard. */
function loneSoundCommand(commands: readonly StoredCommand[]): StoredCommand | null {
  const real = commands.filter((command) => numberOf(command) !== nullCmd);
  if (real.length === 0 || !real.every((command) => [soundCmd, bufferCmd].includes(numberOf(command)))) return null;
  if (real.length === 1) return real[0];
  // A soundCmd only installs the sound that the bufferCmd then plays.
  const buffers = real.filter((command) => numberOf(command) === bufferCmd);
  return buffers.length === 1 && real.every(({ param2 }) => param2 === buffers[0].param2) ? buffers[0] : null;
}

export function parseSnd(input: Uint8Array | ByteSource): SndResource {
  const resource = toSource(input);
  const { end, ...lists } = readLists(resource);
  const warnings: string[] = [];
  const command = loneSoundCommand(lists.commands);
  if (command === null) return { ...lists, sampled: null, warnings };

  let offset = command.param2 >>> 0;
  if (offset !== end && !holdsHeader(resource, offset, end)) {
    warnings.push(`the sound header is at offset ${end}, not at ${offset} as the command says`);
    offset = end;
  }
  return { ...lists, sampled: readSoundHeader(resource, offset, warnings), warnings };
}

/**
 * Whether to believe an offset that does not lead straight after the commands. Format 2 resources often carry
 * format 1's offset of 20, which lands inside their real header at 14.
 */
function holdsHeader(resource: ByteSource, offset: number, end: number): boolean {
  if (offset < end || offset + SoundHeader.size > resource.length) return false;
  if (!looksLikeSoundHeader(resource, end)) return true;
  return offset >= end + SoundHeader.size && looksLikeSoundHeader(resource, offset);
}

/** A format 2 resource with one command. */
const SHORTEST_RESOURCE = 14;
const MOST_SYNTHS = 4;
const HIGHEST_COMMAND = 127;

/** A bare 'snd ' has no magic number: it takes known synthesizers, and commands that fit and exist. */
export function isSndResource(source: ByteSource): boolean {
  if (source.length < SHORTEST_RESOURCE) return false;
  const start = viewOf(source.read(0, 4));
  if (start.getUint16(0) === 1 && start.getUint16(2) > MOST_SYNTHS) return false;
  const list = readSndList(source);
  if ("fault" in list) return false;
  const { synths, commands, end } = list;
  const known = commands.every(({ cmd }) => cmd <= HIGHEST_COMMAND);
  const pointsToData = commands.some(({ hasData }) => hasData);
  const audible = pointsToData || commands.some(({ cmd }) => cmd !== nullCmd);
  return known && audible && synths.every(({ id }) => id !== 0) && (pointsToData || source.length - end < 2);
}

/** A compressed sound stays as it is; PCM takes the one form that the Sound Manager has for its size. */
export function sndCodecFor(codec: Codec): Codec {
  return codec.compressed ? codec : codec.sampleSize === 8 ? RAW8 : TWOS16;
}

/** A format 1 resource that plays the sound once, as SndRecord and SetupSndHeader lay it out. */
export function buildSnd(sound: SampledSound): Uint8Array {
  const lists = new Uint8Array(SndListResource.size);
  SndListResource.write(memoryOf(lists), 0, loneSoundList(sound.channels, sound.codec.format));
  return new ByteWriter().bytes(lists).bytes(buildSoundHeader(sound)).bytes(readAll(sound.data)).finish();
}

/** A format 1 resource of commands alone. */
export function buildSequence(synthId: number, commands: readonly StoredCommand[]): Uint8Array {
  const writer = new ByteWriter().u16(1).u16(1).u16(synthId).u32(0).u16(commands.length);
  for (const { cmd, param1, param2 } of commands) writer.u16(cmd).u16(param1).u32(param2);
  return writer.finish();
}
