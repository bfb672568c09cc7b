import { concat } from "../../../emulator/media/bytes.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { newState } from "../../codecs/codec.ts";
import { COMP_3_TO_1, COMP_6_TO_1, type Compressor } from "../../codecs/mace-compressor.ts";
import { SILENCE } from "../../output/registers.ts";
import { NOT_COMPRESSED } from "../format.ts";
import type { CompressorChain } from "./compressor.ts";
import { type InputSettings, MAX_BLOCK_SIZE } from "./hardware.ts";

/** Turns a block of raw samples into the bytes that the application asked for. They are valid until the next. */
export type Encoder = (raw: Uint8Array) => Uint8Array;

/** Without a component, which is before Sound Manager 3.0, MACE is built in. */
export function encoderFor(guest: Guest, settings: InputSettings, chain: CompressorChain | undefined): Encoder {
  const { compressionType, numChannels, sampleSize } = settings;
  const frameSize = (numChannels * sampleSize) / 8;
  if (chain) return inWholePackets(chain.info.samplesPerPacket * frameSize, chain.start(settings));
  if (compressionType !== NOT_COMPRESSED) {
    const codec = compressionType === COMP_3_TO_1.format ? COMP_3_TO_1 : COMP_6_TO_1;
    return inWholePackets(codec.framesPerPacket * frameSize, builtIn(guest, codec, numChannels));
  }
  const encoded = new Uint8Array(MAX_BLOCK_SIZE);
  return (raw) => {
    const flip = settings.twosComplement && sampleSize === 8 ? SILENCE : 0;
    for (let index = 0; index < raw.length; index++) encoded[index] = raw[index] ^ flip;
    return encoded.subarray(0, raw.length);
  };
}

/** A block is no whole number of packets, so a few samples wait for the next. */
function inWholePackets(packetSize: number, compress: Encoder): Encoder {
  let rest = new Uint8Array(0);
  return (raw) => {
    const all = concat([rest, raw]);
    const whole = all.length - (all.length % packetSize);
    rest = all.slice(whole);
    return compress(all.subarray(0, whole));
  };
}

function builtIn(guest: Guest, codec: Compressor, channels: number): Encoder {
  const state = newState(codec, channels);
  const encoded = new Uint8Array(MAX_BLOCK_SIZE);
  return (raw) => {
    const samples = Int16Array.from(raw, (byte) => (byte - SILENCE) << 8);
    guest.pay(costs.compressMaceSample, raw.length);
    return encoded.subarray(0, codec.encode(samples, channels, state, encoded));
  };
}
