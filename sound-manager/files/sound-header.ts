// SoundHeader, ExtSoundHeader and CmpSoundHeader as they lie in a file (Inside Macintosh: Sound, chapter 2).

import { InputError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { type ByteSource, damaged, readExactly, slice } from "../../emulator/media/byte-source.ts";
import { memoryOf, viewOf } from "../../emulator/media/bytes.ts";
import { extendedBytes } from "../../emulator/media/extended.ts";
import { fromFixed, toFixed } from "../../emulator/media/fixed.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import { type Codec, framesIn } from "../codecs/codec.ts";
import { codecFor, MAC3, MAC6, RAW8, TWOS16 } from "../codecs/codecs.ts";
import { maceWith } from "../codecs/mace-formats.ts";
import { cmpSH, extSH, fixedCompression, notCompressed, sixToOne, stdSH, threeToOne } from "../constants.ts";
import { CmpSoundHeader, ExtSoundHeader, SoundHeader } from "../records.ts";
import { reconcile, type SampledSound } from "./sound.ts";

const variableCompression = -2;

type CompressionFields = Pick<Values<typeof CmpSoundHeader>, "compressionID" | "packetSize" | "snthID">;

export function compressionFields(codec: Codec): CompressionFields {
  const usual = { compressionID: codec.compressed ? fixedCompression : notCompressed, packetSize: 0, snthID: 0 };
  const { compressionID, packetSize, snthID } = maceWith("format", codec.format) ?? usual;
  return { compressionID, packetSize, snthID };
}

/** Hertz, as the five words of `AIFFSampleRate`. */
export function extendedWords(rate: number): number[] {
  const extended = viewOf(extendedBytes(rate));
  return [0, 2, 4, 6, 8].map((offset) => extended.getUint16(offset));
}

function headerAt(resource: ByteSource, offset: number, size: number): Memory {
  return memoryOf(readExactly(resource, offset, size, "the sound header"));
}

/** Whether the bytes at `offset` could be a header that carries its own samples. */
export function looksLikeSoundHeader(resource: ByteSource, offset: number): boolean {
  if (offset + SoundHeader.size > resource.length) return false;
  const { samplePtr, length, encode } = SoundHeader.at(headerAt(resource, offset, SoundHeader.size), 0);
  if (samplePtr !== 0 || length === 0) return false;
  if (encode === stdSH) return length <= 2 * resource.length;
  // In the long headers, this is numChannels.
  return (encode === extSH || encode === cmpSH) && length <= 8;
}

export function readSoundHeader(resource: ByteSource, offset: number, warnings: string[]): SampledSound {
  const header = SoundHeader.at(headerAt(resource, offset, SoundHeader.size), 0);
  const { encode } = header;
  const common = {
    rate: fromFixed(header.sampleRate),
    loop: { start: header.loopStart, end: header.loopEnd },
    baseNote: header.baseFrequency,
  };
  if (encode === stdSH) {
    const data = slice(resource, offset + SoundHeader.size);
    return reconcile({ ...common, codec: RAW8, channels: 1, frames: header.length, data }, warnings);
  }
  if (encode !== extSH && encode !== cmpSH) throw damaged(`the sound header's encoding is ${hex(encode, 2)}`);

  const long = headerAt(resource, offset, ExtSoundHeader.size);
  const extended = ExtSoundHeader.at(long, 0);
  const codec = encode === extSH ? uncompressed(extended.sampleSize) : compressedCodec(CmpSoundHeader.at(long, 0));
  const frames = extended.numFrames * codec.framesPerPacket;
  const data = slice(resource, offset + ExtSoundHeader.size);
  let channels = extended.numChannels;
  if (channels === 2 && frames > 0 && framesIn(codec, 1, data.length) === frames) {
    warnings.push("the header says stereo, but there are samples for exactly one channel; reading it as mono");
    channels = 1;
  }
  return reconcile({ ...common, codec, channels, frames, data }, warnings);
}

function uncompressed(sampleSize: number): Codec {
  return sampleSize === 8 ? RAW8 : codecFor("twos", sampleSize);
}

/** compressionID comes first: before Sound Manager 3.0 the format field was reserved. */
function compressedCodec({ compressionID, format, sampleSize }: View<typeof CmpSoundHeader>): Codec {
  switch (compressionID) {
    case threeToOne:
      return MAC3;
    case sixToOne:
      return MAC6;
    case notCompressed:
      return format === "sowt" || format === "twos" ? codecFor(format, sampleSize) : uncompressed(sampleSize);
    case fixedCompression:
    case variableCompression:
      return format === "NONE" ? uncompressed(sampleSize) : codecFor(format, format === "raw " ? 8 : sampleSize);
    default: {
      const name = { 1: " (ACE 2:1, of the Apple IIGS)", 2: " (ACE 8:3, of the Apple IIGS)" }[compressionID] ?? "";
      throw new InputError(`unknown codec: compressionID ${compressionID}${name}; macsnd reads MACE 3:1 and 6:1`);
    }
  }
}

/** The simplest of the three headers that will do. */
function encodingFor(codec: Codec, channels: number): number {
  if (codec === RAW8 && channels === 1) return stdSH;
  return codec === RAW8 || codec === TWOS16 ? extSH : cmpSH;
}

/** The header, to be followed at once by the sound's data. */
export function buildSoundHeader({ codec, channels, rate, frames, loop, baseNote }: SampledSound): Uint8Array {
  const sampleRate = toFixed(rate);
  if (sampleRate > 0xffff_ffff) {
    throw new InputError(`a 'snd ' cannot hold a rate of ${rate} Hz; choose one below 65536 Hz`);
  }
  const encode = encodingFor(codec, channels);
  const header = new Uint8Array((encode === stdSH ? SoundHeader : ExtSoundHeader).size);
  const memory = memoryOf(header);
  const pitch = { sampleRate, loopStart: loop?.start, loopEnd: loop?.end, encode, baseFrequency: baseNote };
  const { format, sampleSize } = codec;
  const numFrames = frames / codec.framesPerPacket;
  const long = { ...pitch, numChannels: channels, numFrames, AIFFSampleRate: extendedWords(rate), sampleSize };
  // Only `fixedCompression` makes the Sound Manager look at `format`, which PCM of other kinds needs too.
  const compression = codec.compressed ? compressionFields(codec) : { compressionID: fixedCompression };
  if (encode === stdSH) SoundHeader.write(memory, 0, { ...pitch, length: frames });
  else if (encode === extSH) ExtSoundHeader.write(memory, 0, long);
  else CmpSoundHeader.write(memory, 0, { ...long, ...compression, format });
  return header;
}
