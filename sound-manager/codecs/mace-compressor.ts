// The encoder behind Comp3to1 and Comp6to1. Apple never described its own: the filter and the thresholds here were
// fitted to the bytes that it was seen to give. mace-encoder.ts has a better one, for files.
// Silence at 3:1 gives E1 E0 E0 18, which is how two of the test corpus's 14 such sounds begin.
import type { Codec } from "./codec.ts";
import {
  FACTOR,
  FRAMES_PER_PACKET,
  INDEX,
  LATEST,
  LEVEL,
  maceDifference,
  nextFactor,
  nextIndex,
  saturate,
  TWO_BIT,
} from "./mace-tables.ts";

export type Compressor = Omit<Codec, "decode" | "delay">;

/** After the decoder's own words: the low-pass filter's last two inputs, and the last outputs of its two sections. */
const [INPUTS, RESONATOR, SMOOTHER, STATE_WORDS] = [4, 6, 8, 9];

/** Where one magnitude gives way to the next: three thresholds for a 3-bit code and one for a 2-bit code. */
type Thresholds = readonly [number, number, number, number];
/** As multiples of the row's size. The observed bytes fix them only to between 0.01% and 2%. */
const THREE_TO_ONE: Thresholds = [0.6888, 1.4118, 2.335, 1.23952];
const SIX_TO_ONE: Thresholds = [0.762, 1.506, 2.5, 1.306];

/** The second magnitude of a 3-bit code in each row, before it was rounded. */
const ROW_SIZES = Float64Array.from({ length: 128 }, (_, row) => 116.02478 * 1.04463824 ** row);

/** The column whose difference stands for `wanted`. */
function quantize(wanted: number, index: number, twoBit: boolean, thresholds: Thresholds): number {
  const size = Math.min(Math.abs(wanted), 32767) / ROW_SIZES[(index >> 4) & 127];
  if (twoBit) return TWO_BIT + (Number(size >= thresholds[3]) ^ (wanted < 0 ? 3 : 0));
  return (
    (Number(size >= thresholds[0]) + Number(size >= thresholds[1]) + Number(size >= thresholds[2])) ^
    (wanted < 0 ? 7 : 0)
  );
}

/** Each 8-bit sample stands for the middle of its step. */
function threeToOne(samples: Int16Array, at: number, stride: number, state: Int16Array): number {
  let byte = 0;
  for (let place = 0; place < 3; place++) {
    const wanted = ((samples[at + place * stride] & ~0xff) | 0x80) - state[LEVEL];
    const column = quantize(wanted, state[INDEX], place === 1, THREE_TO_ONE);
    const value = saturate(maceDifference(state[INDEX], column) + state[LEVEL]);
    state[LEVEL] = value - (value >> 3);
    state[INDEX] = nextIndex(state[INDEX], column);
    byte |= (column & 7) << (place === 2 ? 5 : 3 * place);
  }
  return byte;
}

/**
 * (1 + z⁻¹)⁴ / 32 over (1 - z⁻¹/2 + z⁻²/2)(1 - z⁻¹/2), in 14 bits of offset binary. So it starts from the lowest
 * level and not from silence, and wraps round where it overshoots the range: Apple's does both.
 */
function lowPass(sample: number, state: Int16Array): number {
  const input = (sample >> 8) + 0x80;
  const [last, beforeLast] = [state[RESONATOR], state[RESONATOR + 1]];
  const resonated = 2 * (input + 2 * state[INPUTS] + state[INPUTS + 1]) + ((last - beforeLast) >> 1);
  state[INPUTS + 1] = state[INPUTS];
  state[INPUTS] = input;
  state[RESONATOR + 1] = last;
  state[RESONATOR] = resonated;
  state[SMOOTHER] = resonated + 2 * last + beforeLast + (state[SMOOTHER] >> 1);
  return (((state[SMOOTHER] << 2) - 0x8000) << 16) >> 16;
}

function sixToOne(samples: Int16Array, at: number, stride: number, state: Int16Array): number {
  let byte = 0;
  for (let place = 0; place < 3; place++) {
    lowPass(samples[at + 2 * place * stride], state);
    const wanted = lowPass(samples[at + (2 * place + 1) * stride], state) - state[LEVEL];
    const column = quantize(wanted, state[INDEX], place === 1, SIX_TO_ONE);
    const step = maceDifference(state[INDEX], column);
    const value = saturate(step + state[LEVEL]);
    state[FACTOR] = nextFactor(state[FACTOR], step, state[LATEST]);
    state[LEVEL] = (value * state[FACTOR]) >> 15;
    state[LATEST] = value >> 1;
    state[INDEX] = nextIndex(state[INDEX], column);
    byte = (byte << (place === 1 ? 2 : 3)) | (column & 7);
  }
  return byte;
}

function compressor(format: string, bytesPerPacket: number, nextByte: typeof sixToOne): Compressor {
  const encode = (samples: Int16Array, channels: number, state: Int16Array, out: Uint8Array): number => {
    const packets = Math.floor(samples.length / (FRAMES_PER_PACKET * channels));
    for (let channel = 0; channel < channels; channel++) {
      const words = state.subarray(channel * STATE_WORDS);
      for (let packet = 0; packet < packets; packet++) {
        for (let part = 0; part < bytesPerPacket; part++) {
          const at = (packet * FRAMES_PER_PACKET + 3 * part) * channels + channel;
          out[(packet * channels + channel) * bytesPerPacket + part] = nextByte(samples, at, channels, words);
        }
      }
    }
    return packets * channels * bytesPerPacket;
  };
  const shape = { sampleSize: 8, compressed: true, framesPerPacket: FRAMES_PER_PACKET, stateWords: STATE_WORDS };
  return { format, bytesPerPacket, ...shape, encode };
}

export const COMP_3_TO_1 = compressor("MAC3", 2, threeToOne);
export const COMP_6_TO_1 = compressor("MAC6", 1, sixToOne);
export const MACE_COMPRESSORS: readonly Compressor[] = [COMP_3_TO_1, COMP_6_TO_1];
