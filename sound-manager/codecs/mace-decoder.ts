// Macintosh Audio Compression and Expansion: six 8-bit samples from two bytes (3:1) or from one (6:1).
import {
  EARLIER,
  FACTOR,
  FRAMES_PER_PACKET,
  INDEX,
  LATEST,
  LEVEL,
  maceDifference,
  nextFactor,
  nextIndex,
  STATE_WORDS,
  saturate,
  TWO_BIT,
} from "./mace-tables.ts";

/** Only the top byte of the 16-bit arithmetic is the sample. It is repeated in the bottom one, as ffmpeg does. */
function topByte(value: number): number {
  return (value & 0xff00) | ((value >> 8) & 0xff);
}

/** Each code is one sample, predicted as 7/8 of the one before. The low code of a byte comes first. */
export function expand3to1(packets: Uint8Array, channels: number, state: Int16Array, out: Int16Array): number {
  const count = Math.floor(packets.length / (2 * channels));
  for (let channel = 0; channel < channels; channel++) {
    const words = channel * STATE_WORDS;
    let index = state[words + INDEX];
    let level = state[words + LEVEL];
    for (let half = 0, to = channel; half < 2 * count; half++, to += 3 * channels) {
      const byte = packets[(half & ~1) * channels + 2 * channel + (half & 1)];
      const low = byte & 7;
      const middle = TWO_BIT + ((byte >> 3) & 3);
      const high = byte >> 5;

      const first = saturate(maceDifference(index, low) + level);
      index = nextIndex(index, low);
      const second = saturate(maceDifference(index, middle) + first - (first >> 3));
      index = nextIndex(index, middle);
      const third = saturate(maceDifference(index, high) + second - (second >> 3));
      index = nextIndex(index, high);
      level = third - (third >> 3);

      out[to] = topByte(first);
      out[to + channels] = topByte(second);
      out[to + 2 * channels] = topByte(third);
    }
    state[words + INDEX] = index;
    state[words + LEVEL] = level;
  }
  return count * FRAMES_PER_PACKET;
}

/** Each code is one value at half the rate, from which two samples are interpolated. The high code comes first. */
export function expand6to1(packets: Uint8Array, channels: number, state: Int16Array, out: Int16Array): number {
  const count = Math.floor(packets.length / channels);
  for (let channel = 0; channel < channels; channel++) {
    const words = channel * STATE_WORDS;
    let index = state[words + INDEX];
    let level = state[words + LEVEL];
    let factor = state[words + FACTOR];
    let latest = state[words + LATEST];
    let earlier = state[words + EARLIER];
    for (let packet = 0, to = channel; packet < count; packet++) {
      const byte = packets[packet * channels + channel];
      for (let place = 0; place < 3; place++, to += 2 * channels) {
        const column = place === 0 ? byte >> 5 : place === 1 ? TWO_BIT + ((byte >> 3) & 3) : byte & 7;
        const step = maceDifference(index, column);
        index = nextIndex(index, column);
        factor = nextFactor(factor, step, latest);
        const value = saturate(step + level);
        level = (value * factor) >> 15;

        const half = value >> 1;
        const slope = (earlier - half) >> 2;
        out[to] = topByte(latest + earlier - slope);
        out[to + channels] = topByte(latest + half + slope);
        earlier = latest;
        latest = half;
      }
    }
    state[words + INDEX] = index;
    state[words + LEVEL] = level;
    state[words + FACTOR] = factor;
    state[words + LATEST] = latest;
    state[words + EARLIER] = earlier;
  }
  return count * FRAMES_PER_PACKET;
}
