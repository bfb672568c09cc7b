// Apple's packaging of IMA ADPCM: 64 samples in 34 bytes. A word gives the top 9 bits of the predictor and the step
// index; 4-bit codes follow, low nibble first.
import { type Codec, clamp16 } from "./codec.ts";

const STEPS = Int16Array.from([
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
]);
const INDEX_CHANGES = Int8Array.of(-1, -1, -1, -1, 2, 4, 6, 8);
const LAST_INDEX = 88;
const INDEX_BITS = 0x7f;
const NEGATIVE = 8;
const BYTES_PER_PACKET = 34;
const FRAMES_PER_PACKET = 64;

/** Each term is shifted on its own; one multiplication would round differently. */
function predict(predictor: number, index: number, code: number): number {
  const step = STEPS[index];
  const magnitude =
    (step >> 3) + (step & -((code >> 2) & 1)) + ((step >> 1) & -((code >> 1) & 1)) + ((step >> 2) & -(code & 1));
  const sign = -(code >> 3);
  return clamp16(predictor + ((magnitude ^ sign) - sign));
}

function nextIndex(index: number, code: number): number {
  return Math.max(0, Math.min(LAST_INDEX, index + INDEX_CHANGES[code & 7]));
}

function decode(packets: Uint8Array, channels: number, state: Int16Array, out: Int16Array): number {
  const count = Math.floor(packets.length / (BYTES_PER_PACKET * channels));
  for (let channel = 0; channel < channels; channel++) {
    let predictor = state[2 * channel];
    let index = state[2 * channel + 1];
    for (let packet = 0, to = channel; packet < count; packet++) {
      const at = (packet * channels + channel) * BYTES_PER_PACKET;
      const word = ((packets[at] << 24) >> 16) | packets[at + 1];
      // While the header agrees with the running predictor, keep the low bits that it could not store.
      if ((word & INDEX_BITS) !== index || Math.abs((word & ~INDEX_BITS) - predictor) > INDEX_BITS) {
        predictor = word & ~INDEX_BITS;
        index = Math.min(word & INDEX_BITS, LAST_INDEX);
      }
      for (let frame = 0; frame < FRAMES_PER_PACKET; frame++, to += channels) {
        const code = (packets[at + 2 + (frame >> 1)] >> ((frame & 1) << 2)) & 15;
        predictor = predict(predictor, index, code);
        index = nextIndex(index, code);
        out[to] = predictor;
      }
    }
    state[2 * channel] = predictor;
    state[2 * channel + 1] = index;
  }
  return count * FRAMES_PER_PACKET;
}

function encode(samples: Int16Array, channels: number, state: Int16Array, out: Uint8Array): number {
  const count = Math.floor(samples.length / (FRAMES_PER_PACKET * channels));
  for (let channel = 0; channel < channels; channel++) {
    let predictor = state[2 * channel];
    let index = state[2 * channel + 1];
    for (let packet = 0, from = channel; packet < count; packet++) {
      const at = (packet * channels + channel) * BYTES_PER_PACKET;
      out[at] = predictor >> 8;
      out[at + 1] = (predictor & ~INDEX_BITS) | index;
      for (let frame = 0, byte = 0; frame < FRAMES_PER_PACKET; frame++, from += channels) {
        const error = samples[from] - predictor;
        const code = (error < 0 ? NEGATIVE : 0) | Math.min(7, Math.floor((4 * Math.abs(error)) / STEPS[index]));
        predictor = predict(predictor, index, code);
        index = nextIndex(index, code);
        byte = (byte >> 4) | (code << 4);
        out[at + 2 + (frame >> 1)] = byte;
      }
    }
    state[2 * channel] = predictor;
    state[2 * channel + 1] = index;
  }
  return count * channels * BYTES_PER_PACKET;
}

export const IMA4: Codec = {
  format: "ima4",
  sampleSize: 16,
  compressed: true,
  bytesPerPacket: BYTES_PER_PACKET,
  framesPerPacket: FRAMES_PER_PACKET,
  stateWords: 2,
  delay: 0,
  decode,
  encode,
};
