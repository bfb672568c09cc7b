// Resources in which games keep sounds. The layouts are as the resource_dasm project worked them out.
import { type ByteSource, cutOff, damaged, readAll, readRecord, slice } from "../../emulator/media/byte-source.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { LzStream } from "../../emulator/media/lz.ts";
import { RAW8 } from "../codecs/codecs.ts";
import { MAC_RATE, plainSound, type SampledSound } from "./sound.ts";

const CSND = "the 'csnd' resource";
/** A kind is either this, or made of the two flags. */
const NO_DIFFERENCES = 0xff;
const [STEREO, SIXTEEN_BIT] = [1, 2];
const WINDOW = 4096;
/** Eight of the longest matches take 17 bytes, and give 144. */
const BEST_RATIO = 9;

/** SoundMusicSys's compressed 'snd ': a kind and a 24-bit size, then LZSS of the differences between samples. */
export function expandCsnd(resource: ByteSource): Uint8Array {
  const header = readRecord(resource, 0, 4, CSND);
  const [kind, size] = [header.getUint8(0), header.getUint32(0) & 0xff_ffff];
  if (kind > (STEREO | SIXTEEN_BIT) && kind !== NO_DIFFERENCES)
    throw damaged(`${CSND} is of kind ${kind}, which does not exist`);
  if (size > BEST_RATIO * resource.length) throw cutOff(CSND);
  const stream = new LzStream(readAll(slice(resource, 4)), size, CSND);
  for (let flags = 1; !stream.full; flags >>= 1) {
    if (flags === 1) flags = 0x100 | stream.bits(8);
    if (flags & 1) stream.literals(1);
    else {
      const count = 3 + stream.bits(4);
      stream.match(WINDOW - stream.bits(12), count);
    }
  }
  const { out } = stream;
  if (kind === NO_DIFFERENCES) return out;
  const view = viewOf(out);
  const width = kind & SIXTEEN_BIT ? 2 : 1;
  const stride = width * (kind & STEREO ? 2 : 1);
  for (let at = stride; at + width <= size; at += width) {
    if (width === 1) out[at] += out[at - stride];
    else view.setUint16(at, view.getUint16(at) + view.getUint16(at - stride));
  }
  return out;
}

/** SoundMusicSys's enciphered 'snd '. Each stored byte stirs the 16-bit key for the next. */
export function decipherEsnd(resource: ByteSource): Uint8Array {
  let key = 56_549;
  return Uint8Array.from(readAll(resource), (byte) => {
    const plain = byte ^ (key >> 8);
    key = ((key + byte) * 52_845 + 22_719) & 0xffff;
    return plain;
  });
}

/** Nobody has explained these bytes. */
const SMSD_HEADER_SIZE = 8;

/** Unsigned samples. No rate is stored. */
export function readSmsd(resource: ByteSource, warnings: string[]): SampledSound {
  if (resource.length < SMSD_HEADER_SIZE) throw cutOff("the 'SMSD' resource");
  return plainSound({ codec: RAW8, channels: 1, rate: MAC_RATE }, slice(resource, SMSD_HEADER_SIZE), warnings);
}
