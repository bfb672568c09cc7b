import { kFullVolume } from "../constants.ts";
import type { MixBlock } from "../output/output-stream.ts";

/** A volume for each side, where `kFullVolume` is 1. */
export interface StereoVolume {
  readonly left: number;
  readonly right: number;
}

export const FULL_VOLUME: StereoVolume = { left: kFullVolume, right: kFullVolume };

export const isFull = ({ left, right }: StereoVolume): boolean => left === kFullVolume && right === kFullVolume;
export const packVolume = ({ left, right }: StereoVolume): number => ((right << 16) | left) >>> 0;
export const unpackVolume = (level: number): StereoVolume => ({ left: level & 0xffff, right: level >>> 16 });

/** Adds `frames` interleaved frames, from `from` on, to the block at `at`, converting between mono and stereo. */
export function addFrames(
  block: MixBlock,
  at: number,
  samples: Int16Array,
  from: number,
  frames: number,
  channels: number,
  { left, right }: StereoVolume,
): void {
  const first = from * channels;
  const last = first + channels - 1;
  if (block.right) {
    addSide(block.left, at, samples, first, frames, channels, left);
    addSide(block.right, at, samples, last, frames, channels, right);
  } else if (channels === 1) {
    // A sound that is panned to one side is no quieter for there being only one.
    addSide(block.left, at, samples, first, frames, 1, Math.max(left, right));
  } else {
    addSide(block.left, at, samples, first, frames, channels, left >> 1);
    addSide(block.left, at, samples, last, frames, channels, right >> 1);
  }
}

function addSide(
  sum: Int32Array,
  at: number,
  samples: Int16Array,
  from: number,
  frames: number,
  stride: number,
  volume: number,
): void {
  if (volume === kFullVolume && stride === 1) {
    for (let frame = 0; frame < frames; frame++) sum[at + frame] += samples[from + frame];
    return;
  }
  for (let to = at, end = at + frames, index = from; to < end; to++, index += stride) {
    sum[to] += (samples[index] * volume) >> 8;
  }
}
