import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { newState } from "../../codecs/codec.ts";
import { COMP_3_TO_1, COMP_6_TO_1 } from "../../codecs/mace-compressor.ts";
import { NOT_COMPRESSED } from "../format.ts";
import { MAX_BLOCK_SIZE, type Settings } from "./hardware.ts";

/** Turns a block of raw samples into the bytes that the application asked for. They are valid until the next. */
export type Encoder = (raw: Uint8Array) => Uint8Array;

export function encoderFor(guest: Guest, settings: Settings): Encoder {
  if (settings.compressionType !== NOT_COMPRESSED) return compressor(guest, settings);
  const encoded = new Uint8Array(MAX_BLOCK_SIZE);
  return (raw) => {
    const flip = settings.twosComplement && settings.sampleSize === 8 ? 0x80 : 0;
    for (let index = 0; index < raw.length; index++) encoded[index] = raw[index] ^ flip;
    return encoded.subarray(0, raw.length);
  };
}

/** A block is no whole number of packets, so a few samples wait for the next. */
function compressor(guest: Guest, { compressionType, numChannels }: Settings): Encoder {
  const codec = compressionType === COMP_3_TO_1.format ? COMP_3_TO_1 : COMP_6_TO_1;
  const state = newState(codec, numChannels);
  const packet = codec.framesPerPacket * numChannels;
  const samples = new Int16Array(MAX_BLOCK_SIZE + packet);
  const encoded = new Uint8Array(MAX_BLOCK_SIZE);
  let count = 0;
  return (raw) => {
    for (const byte of raw) samples[count++] = (byte - 0x80) << 8;
    const whole = count - (count % packet);
    const length = codec.encode(samples.subarray(0, whole), numChannels, state, encoded);
    samples.copyWithin(0, whole, count);
    count -= whole;
    guest.pay(costs.compressMaceSample, whole);
    return encoded.subarray(0, length);
  };
}
