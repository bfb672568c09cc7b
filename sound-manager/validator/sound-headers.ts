// The checks of a sound header inside a 'snd ' resource.

import { hex } from "../../emulator/hex.ts";
import { memoryOf } from "../../emulator/media/bytes.ts";
import { readExtended } from "../../emulator/media/extended.ts";
import { fromFixed } from "../../emulator/media/fixed.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Values } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { findCodec } from "../codecs/codecs.ts";
import { MACE_FORMATS, maceWith } from "../codecs/mace-formats.ts";
import { kSoundDecompressor } from "../components/constants.ts";
import * as c from "../constants.ts";
import { TOKEN_LOOP } from "../files/sound.ts";
import { HIGHEST_NOTE } from "../notes.ts";
import type { Profile } from "../profile.ts";
import { CmpSoundHeader, ExtSoundHeader, SoundHeader } from "../records.ts";
import { type RuleID, rules, type Severity } from "./rules.ts";

export const HEADER_RULES = rules("SND", 6, 7, 8, 9, 10, 11, 12, 13, 14);
const PRIVATE_ENCODINGS = [64, 127];
/** Under System 6, snthID named the synthesizer that expands the sound. */
export const MACE_SYNTHS = MACE_FORMATS.map(({ snthID }) => snthID);

/** A resource that is being read, and where its faults go. */
export interface Reading {
  readonly data: Uint8Array;
  readonly profile: Profile;
  readonly file: readonly Resource[];
  flag(rule: RuleID, offset: number | null, actual: string, severity?: Severity): void;
  skip(judged: readonly RuleID[], reason: string): void;
}

/** The amount of sound that a header declares. */
interface Extent {
  readonly frames: number;
  readonly bytes: number;
}

function plainExtent(
  { flag, profile }: Reading,
  at: number,
  header: Pick<Values<typeof ExtSoundHeader>, "numChannels" | "numFrames" | "sampleSize">,
): Extent | undefined {
  const { numChannels, numFrames, sampleSize } = header;
  const known = sampleSize === 8 || sampleSize === 16;
  if (!known || (sampleSize === 16 && !profile.sixteenBit)) flag("SND-11", at, `its samples have ${sampleSize} bits`);
  return known ? { frames: numFrames, bytes: (numFrames * numChannels * sampleSize) / 8 } : undefined;
}

/** A 'thng' starts with the component's type and subtype. */
function isDecompressor({ type, data }: Resource, format: string): boolean {
  return type === "thng" && decodeMacRoman(data.subarray(0, 8)) === kSoundDecompressor + format;
}

function compressedExtent(reading: Reading, at: number, header: Values<typeof CmpSoundHeader>): Extent | undefined {
  const { flag, profile, file } = reading;
  const { compressionID, packetSize, numFrames, numChannels } = header;
  const { offsets } = CmpSoundHeader;
  const named = compressionID === c.fixedCompression && profile.components;
  if (compressionID === c.notCompressed || (named && ["raw ", "twos", "NONE"].includes(header.format))) {
    return plainExtent(reading, at + offsets.sampleSize, header);
  }
  const format = named ? header.format : maceWith("compressionID", compressionID)?.format;
  const codec = format !== undefined && profile.codecs.includes(format) ? findCodec(format) : undefined;
  if (!codec) {
    const what = format === undefined ? `compressionID ${compressionID}` : `the format '${format}'`;
    if (!named || !file.some((resource) => isDecompressor(resource, header.format)))
      flag("SND-12", at + offsets.compressionID, `there is no decompressor for ${what}`);
    return undefined;
  }
  const bits = 8 * codec.bytesPerPacket;
  if (!named && packetSize !== bits && !(packetSize === 0 && profile.components)) {
    flag(
      "SND-12",
      at + offsets.packetSize,
      `packetSize is ${packetSize}, and a packet of '${format}' has ${bits} bits`,
    );
  }
  return { frames: numFrames * codec.framesPerPacket, bytes: numFrames * numChannels * codec.bytesPerPacket };
}

function longExtent(reading: Reading, at: number, encode: number, isVoice: boolean): Extent | undefined {
  const { flag, data, profile } = reading;
  const { offsets } = ExtSoundHeader;
  const [extended, compressed] = [ExtSoundHeader.copy(memoryOf(data), at), CmpSoundHeader.copy(memoryOf(data), at)];
  const { numChannels, sampleRate, markerChunk, futureUse1, futureUse2, futureUse3, futureUse4 } = extended;
  const snthID = MACE_SYNTHS.includes(compressed.snthID) ? 0 : compressed.snthID;
  const reserved =
    encode === c.extSH
      ? { futureUse1, futureUse2, futureUse3, futureUse4 }
      : { futureUse2: compressed.futureUse2, snthID };
  for (const [field, value] of Object.entries({ markerChunk, ...reserved })) {
    if (value !== 0) flag("SND-14", at, `${field} is ${hex(value)}`);
  }
  const rate = readExtended(data, at + offsets.AIFFSampleRate);
  if (sampleRate !== 0 && !(Math.abs(rate - fromFixed(sampleRate)) < 1)) {
    flag(
      "SND-14",
      at + offsets.AIFFSampleRate,
      `AIFFSampleRate is ${rate} Hz, and sampleRate ${fromFixed(sampleRate)} Hz`,
    );
  }
  if (numChannels === 0 || numChannels > (profile.stereo ? 2 : 1)) {
    flag("SND-11", at + offsets.numChannels, `it has ${numChannels} channels`, numChannels > 2 ? "warning" : undefined);
  }
  if (encode === c.extSH) return plainExtent(reading, at + offsets.sampleSize, extended);
  if (isVoice && compressed.compressionID !== c.notCompressed) flag("SND-13", at, "the voice is compressed");
  return compressedExtent(reading, at, compressed);
}

export function checkHeader(
  reading: Reading,
  at: number,
  { isVoice, forNotes }: { isVoice: boolean; forNotes: boolean },
): void {
  const { flag, skip, data } = reading;
  const { offsets } = SoundHeader;
  const { samplePtr, length, sampleRate, loopStart, loopEnd, encode, baseFrequency } = SoundHeader.copy(
    memoryOf(data),
    at,
  );
  const size = encode === c.stdSH ? SoundHeader.size : ExtSoundHeader.size;
  if (![c.stdSH, c.extSH, c.cmpSH].includes(encode)) {
    const isPrivate = encode >= PRIVATE_ENCODINGS[0] && encode <= PRIVATE_ENCODINGS[1];
    const actual = `encode is ${hex(encode, 2)}, which is ${isPrivate ? "a program's own" : "reserved"}`;
    flag("SND-6", at + offsets.encode, actual, isPrivate ? "warning" : undefined);
    skip(HEADER_RULES, "the header is of an unknown kind");
    return;
  }
  if (at + size > data.length) {
    flag("SND-5", at, `the header has ${data.length - at} of its ${size} bytes`);
    skip(HEADER_RULES, "the header is cut short");
    return;
  }

  if (samplePtr !== 0) flag("SND-8", at, `samplePtr is ${hex(samplePtr)}`);
  if (sampleRate === 0) flag("SND-11", at + offsets.sampleRate, "the sample rate is 0");
  if (forNotes && loopEnd === 0) flag("SND-10", at + offsets.loopEnd, "loopEnd is 0");
  if (forNotes && (baseFrequency < 1 || baseFrequency > HIGHEST_NOTE))
    flag("SND-10", at + offsets.baseFrequency, `baseFrequency is ${baseFrequency}`);
  const extent = encode === c.stdSH ? { frames: length, bytes: length } : longExtent(reading, at, encode, isVoice);
  if (!extent) {
    skip(rules("SND", 7, 9), "the size of its samples is unknown");
    return;
  }
  const room = data.length - at - size;
  if (samplePtr === 0 && extent.bytes > room)
    flag("SND-7", at, `it declares ${extent.bytes} bytes of samples, and has ${room}`);
  // The book counts the loop points of plain samples in bytes, and programs in frames.
  const last = encode === c.extSH ? Math.max(extent.frames, extent.bytes) : extent.frames;
  // A token loop is often just past the end.
  const isToken = loopEnd - loopStart <= TOKEN_LOOP && loopStart <= last;
  if (loopStart > loopEnd || (loopEnd > last && !isToken)) {
    flag("SND-9", at + offsets.loopStart, `the loop is from ${loopStart} to ${loopEnd}, in ${extent.frames} frames`);
  }
}
