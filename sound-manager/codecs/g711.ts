// ITU-T G.711. A byte is a tiny float: a sign, a 3-bit segment and a 4-bit step within the segment.
import type { Codec } from "./codec.ts";
import { statelessCodec } from "./pcm.ts";

const SIGN = 0x80;
/** Added to a µ-law magnitude, it makes every segment start at a power of two. */
const ULAW_BIAS = 132;
const ALAW_INVERTED_BITS = 0x55;

/** The segment of a 15-bit magnitude: 0 below 256, 1 below 512, and so on. */
function segmentOf(magnitude: number): number {
  return 24 - Math.clz32(magnitude | 0xff);
}

function expandUlaw(byte: number): number {
  const code = ~byte;
  const magnitude = ((8 * (code & 15) + ULAW_BIAS) << ((code >> 4) & 7)) - ULAW_BIAS;
  return code & SIGN ? -magnitude : magnitude;
}

function compressUlaw(sample: number): number {
  const biased = Math.min(Math.abs(sample) + ULAW_BIAS, 32767);
  const segment = segmentOf(biased);
  return ~((sample < 0 ? SIGN : 0) | (segment << 4) | ((biased >> (segment + 3)) & 15));
}

function expandAlaw(byte: number): number {
  const code = byte ^ ALAW_INVERTED_BITS;
  const segment = (code >> 4) & 7;
  const magnitude = segment === 0 ? 16 * (code & 15) + 8 : (16 * (code & 15) + 264) << (segment - 1);
  return code & SIGN ? magnitude : -magnitude;
}

function compressAlaw(sample: number): number {
  const magnitude = sample < 0 ? ~sample : sample;
  const segment = segmentOf(magnitude);
  const step = (magnitude >> Math.max(4, segment + 3)) & 15;
  return ((sample < 0 ? 0 : SIGN) | (segment << 4) | step) ^ ALAW_INVERTED_BITS;
}

function law(format: string, expand: (byte: number) => number, compress: (sample: number) => number): Codec {
  const levels = Int16Array.from({ length: 256 }, (_, byte) => expand(byte));
  return statelessCodec(format, 16, 1, {
    decode(bytes: Uint8Array, count: number, out: Int16Array): void {
      for (let i = 0; i < count; i++) out[i] = levels[bytes[i]];
    },
    encode(samples: Int16Array, count: number, out: Uint8Array): void {
      for (let i = 0; i < count; i++) out[i] = compress(samples[i]);
    },
  });
}

export const ULAW: Codec = law("ulaw", expandUlaw, compressUlaw);
export const ALAW: Codec = law("alaw", expandAlaw, compressAlaw);
