// SoundHeader, ExtSoundHeader and CmpSoundHeader as they lie in a file (Inside Macintosh: Sound, chapter 2).
import { InputError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { type ByteSource, damaged, readExactly, readRecord, slice } from "../../emulator/media/byte-source.ts";
import { ByteWriter, viewOf } from "../../emulator/media/bytes.ts";
import { extendedBytes } from "../../emulator/media/extended.ts";
import { fourCC, fourCCText } from "../../emulator/media/mac-roman.ts";
import { type Codec, framesIn } from "../codecs/codec.ts";
import { codecFor, MAC3, MAC6, RAW8, TWOS16 } from "../codecs/codecs.ts";
import { cmpSH, extSH, fixedCompression, notCompressed, sixToOne, stdSH, threeToOne } from "../constants.ts";
import { reconcile, type SampledSound } from "./sound.ts";

const variableCompression = -2;
/** The synthesizers that expanded MACE under System 6. */
const MACE3snthID = 11;
const MACE6snthID = 13;

export const STANDARD_SIZE = 22;
const LONG_SIZE = 64;

/** Whether the bytes at `offset` could be a header that carries its own samples. */
export function looksLikeSoundHeader(resource: ByteSource, offset: number): boolean {
  if (offset + STANDARD_SIZE > resource.length) return false;
  const header = viewOf(resource.read(offset, STANDARD_SIZE));
  const encode = header.getUint8(20);
  const count = header.getUint32(4);
  if (header.getUint32(0) !== 0 || count === 0) return false;
  if (encode === stdSH) return count <= 2 * resource.length;
  return (encode === extSH || encode === cmpSH) && count <= 8;
}

export function readSoundHeader(resource: ByteSource, offset: number, warnings: string[]): SampledSound {
  const header = viewOf(readExactly(resource, offset, STANDARD_SIZE, "the sound header"));
  const encode = header.getUint8(20);
  const common = {
    rate: header.getUint32(8) / 65536,
    loop: { start: header.getUint32(12), end: header.getUint32(16) },
    baseNote: header.getUint8(21),
  };
  if (encode === stdSH) {
    const data = slice(resource, offset + STANDARD_SIZE);
    return reconcile({ ...common, codec: RAW8, channels: 1, frames: header.getUint32(4), data }, warnings);
  }
  if (encode !== extSH && encode !== cmpSH) throw damaged(`the sound header's encoding is ${hex(encode, 2)}`);

  const long = readRecord(resource, offset, LONG_SIZE, "the sound header");
  const codec = encode === extSH ? uncompressed(long.getUint16(48)) : compressedCodec(long);
  const frames = long.getUint32(22) * codec.framesPerPacket;
  const data = slice(resource, offset + LONG_SIZE);
  let channels = long.getUint32(4);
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
function compressedCodec(header: DataView): Codec {
  const compressionID = header.getInt16(56);
  const format = fourCCText(header.getUint32(40));
  const sampleSize = header.getUint16(62);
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

/** The simplest header that describes the sound, to be followed at once by its data. */
export function buildSoundHeader({ codec, channels, rate, frames, loop, baseNote }: SampledSound): Uint8Array {
  const fixedRate = Math.round(rate * 65536);
  if (fixedRate > 0xffff_ffff) {
    throw new InputError(`a 'snd ' cannot hold a rate of ${rate} Hz; choose one below 65536 Hz`);
  }
  const plain = codec === RAW8 || codec === TWOS16;
  const encode = codec === RAW8 && channels === 1 ? stdSH : plain ? extSH : cmpSH;
  const header = new ByteWriter().u32(0); // samplePtr: the samples follow
  header.u32(encode === stdSH ? frames : channels).u32(fixedRate);
  header.u32(loop?.start ?? 0).u32(loop?.end ?? 0);
  header.u8(encode).u8(baseNote);
  if (encode === stdSH) return header.finish();

  header.u32(frames / codec.framesPerPacket).bytes(extendedBytes(rate));
  header.u32(0); // markerChunk
  if (encode === extSH) return header.zeros(8).u16(codec.sampleSize).align(LONG_SIZE).finish();

  const mace = codec === MAC3 || codec === MAC6;
  header.u32(fourCC(codec.format)).zeros(12); // futureUse2, stateVars, leftOverSamples
  header.u16(codec === MAC3 ? threeToOne : codec === MAC6 ? sixToOne : fixedCompression);
  header.u16(mace ? codec.bytesPerPacket * 8 : 0);
  header.u16(codec === MAC3 ? MACE3snthID : codec === MAC6 ? MACE6snthID : 0);
  return header.u16(codec.sampleSize).finish();
}
