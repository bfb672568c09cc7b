import { costs } from "../../rom-shims/kernel/costs.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { findCodec } from "../codecs/codecs.ts";
import { cmpSH, extSH, kMiddleC, stdSH } from "../constants.ts";
import { CmpSoundHeader, ExtSoundHeader, SoundHeader } from "../records.ts";
import type { PlaybackContext } from "./context.ts";
import { formatOf, isCompressed, plainFormat, type SampleFormat, type Samples } from "./samples.ts";

/** A loop of one or two frames is how many editors wrote "no loop". */
const SHORTEST_LOOP = 3;

export interface HeaderSound {
  readonly samples: Samples;
  readonly baseNote: number;
  /** In frames; `end` is the first frame after the loop. */
  readonly loop: { readonly start: number; readonly end: number } | undefined;
}

/** Frames in `count` of what headers call frames, which are packets if the sound is compressed. */
export function expandedFrames(context: PlaybackContext, { format }: SampleFormat, count: number): number {
  return isCompressed(format) ? count * (context.voices.packetOf(format)?.framesPerPacket ?? 0) : count;
}

/** The error that this version gives for a sound in this format, or noErr if it plays it. */
export function refusal({ profile, voices }: PlaybackContext, sound: SampleFormat): number {
  const { format, numChannels, sampleSize, sampleRate } = sound;
  const compressed = isCompressed(format);
  const mostChannels = (compressed ? profile.compressedStereo : profile.stereo) ? 2 : 1;
  if (sampleRate === 0 || numChannels < 1 || numChannels > mostChannels) return OSErr.badFormat;
  if (compressed) {
    if (voices.packetOf(format)) return OSErr.noErr;
    return profile.components ? OSErr.siInvalidCompression : OSErr.badFormat;
  }
  const playable = sampleSize === 8 || (sampleSize === 16 && profile.sixteenBit);
  return playable && findCodec(format, sampleSize) ? OSErr.noErr : OSErr.badFormat;
}

/** Reads any of the three sound headers, and throws the error that this version has for one it cannot play. */
export function soundHeaderAt(context: PlaybackContext, address: number): HeaderSound {
  const { bus } = context.guest;
  if (address === 0 || address & 1) throw new ToolboxError(OSErr.badFormat);
  const { samplePtr, length, sampleRate, loopStart, loopEnd, encode, baseFrequency } = SoundHeader.copy(bus, address);

  let format: SampleFormat = { format: "raw ", numChannels: 1, sampleSize: 8, sampleRate };
  let count = length;
  if (encode === extSH) {
    const { numChannels, sampleSize, numFrames } = ExtSoundHeader.at(bus, address);
    format = { format: plainFormat(sampleSize), numChannels, sampleSize, sampleRate };
    count = numFrames;
  } else if (encode === cmpSH) {
    const header = CmpSoundHeader.at(bus, address);
    const { numChannels, sampleSize, compressionID } = header;
    format = { format: formatOf(compressionID, sampleSize, () => header.format), numChannels, sampleSize, sampleRate };
    count = header.numFrames;
  } else if (encode !== stdSH) {
    throw new ToolboxError(OSErr.badFormat);
  }
  check(refusal(context, format));

  const sampleCount = expandedFrames(context, format, count);
  const buffer = samplePtr || address + (encode === stdSH ? SoundHeader.size : ExtSoundHeader.size);
  const samples = { ...format, buffer, sampleCount };
  return { samples, baseNote: baseFrequency || kMiddleC, loop: loopOf(context, samples, loopStart, loopEnd) };
}

/**
 * Inside Macintosh puts `loopEnd` on the loop's last frame, and many authors put it on the frame after. Theirs shows in
 * the sound starting over there, and one frame more would put it out of tune.
 */
function loopOf({ guest }: PlaybackContext, samples: Samples, start: number, loopEnd: number): HeaderSound["loop"] {
  const { format, buffer, sampleCount, numChannels, sampleSize } = samples;
  const last = Math.min(loopEnd, sampleCount - 1);
  if (isCompressed(format) || last + 1 - start < SHORTEST_LOOP) return undefined;
  const frameSize = (numChannels * sampleSize) / 8;
  const size = Math.min(sampleCount - last, last - start) * frameSize;
  // Free, since a Macintosh makes no such comparison.
  const [head, tail] = [start, last].map((frame) =>
    guest.readBlock(buffer + frame * frameSize, size, costs.copyByte, 0),
  );
  const startsOver = last === loopEnd && head.every((byte, index) => byte === tail[index]);
  return { start, end: startsOver ? last : last + 1 };
}
