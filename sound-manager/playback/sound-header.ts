import type { SampleLoop } from "../../emulator/media/audio-file.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { findCodec } from "../codecs/codecs.ts";
import { cmpSH, extSH, kMiddleC, stdSH } from "../constants.ts";
import { realLoop } from "../files/sound.ts";
import { CmpSoundHeader, ExtSoundHeader, SoundHeader } from "../records.ts";
import type { PlaybackContext } from "./context.ts";
import { formatOf, type GuestSamples, isCompressed, plainFormat, type SampleFormat } from "./samples.ts";

export interface HeaderSound {
  readonly samples: GuestSamples;
  readonly baseNote: number;
  readonly loop: SampleLoop | null;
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
  let stateVars = 0;
  if (encode === extSH) {
    const { numChannels, numFrames, ...header } = ExtSoundHeader.copy(bus, address);
    const sampleSize = context.profile.faults.ignoresSampleSize ? 8 : header.sampleSize;
    format = { format: plainFormat(sampleSize), numChannels, sampleSize, sampleRate };
    count = numFrames;
  } else if (encode === cmpSH) {
    const header = CmpSoundHeader.at(bus, address);
    const { numChannels, sampleSize, compressionID } = header;
    format = { format: formatOf(compressionID, sampleSize, () => header.format), numChannels, sampleSize, sampleRate };
    count = header.numFrames;
    // In a 'snd ' the field should be NIL, and anything else is left over from the program that saved it.
    if (header.stateVars !== 0 && !context.toolbox.memory.blockAt(address)?.handle) stateVars = header.stateVars;
  } else if (encode !== stdSH) {
    throw new ToolboxError(context.profile.results.unknownEncoding);
  }
  check(refusal(context, format));

  const sampleCount = expandedFrames(context, format, count);
  const buffer = samplePtr || address + (encode === stdSH ? SoundHeader.size : ExtSoundHeader.size);
  const samples = { ...format, buffer, sampleCount, stateVars };
  // loopEnd is the frame after the loop, though Inside Macintosh says that it is the last.
  const loop = isCompressed(format.format) ? null : realLoop({ start: loopStart, end: loopEnd }, sampleCount);
  return { samples, baseNote: baseFrequency || kMiddleC, loop };
}
