// Which sounds a machine could have played as they are, and what the others are turned into.

import type { Model } from "../../../emulator/models/model.ts";
import { RAW8, TWOS16 } from "../../../sound-manager/codecs/codecs.ts";
import { MAC_RATE, type StoredFormat } from "../../../sound-manager/files/sound.ts";
import type { Profile } from "../../../sound-manager/profile.ts";

/** "22 kHz" in the books, which takes in the 22257 Hz of many real sounds. */
export const HIGHEST_RATE = 22_300;
/** The most that a sound header can say. */
const HIGHEST_FIXED_RATE = 65_535;
const LOWEST_RATE = 1000;

export interface Fit {
  readonly format: StoredFormat;
  /** What the machine cannot play, such as "stereo". Empty if no more than the layout of the bytes changes. */
  readonly obstacles: readonly string[];
}

export function fit({ codec, channels, rate }: StoredFormat, profile: Profile, model: Model): Fit {
  const obstacles: string[] = [];

  // Before 3.0, a machine with one converter drops the right channel.
  const mostChannels = profile.stereo && (model.channels === 2 || profile.components) ? 2 : 1;
  if (channels > mostChannels) obstacles.push(channels === 2 ? "stereo" : `${channels} channels`);

  const tooFast = rate > (profile.components ? HIGHEST_FIXED_RATE : HIGHEST_RATE);
  const badRate = tooFast || rate < LOWEST_RATE;
  if (badRate) obstacles.push(`${describeRate(rate)} Hz`);

  const deepest = profile.sixteenBit ? 16 : 8;
  if (codec.compressed ? !profile.codecs.includes(codec.format) : codec.sampleSize > deepest) {
    obstacles.unshift(describeCodec(codec));
  } else if (
    codec.compressed &&
    !profile.compressedRates &&
    !badRate &&
    Math.abs(rate - MAC_RATE) > HIGHEST_RATE - MAC_RATE
  ) {
    obstacles.push(`${describeCodec(codec)} at ${describeRate(rate)} Hz`);
  }

  const plain = codec.sampleSize > 8 && profile.sixteenBit ? TWOS16 : RAW8;
  const format = {
    codec: codec.compressed && obstacles.length === 0 ? codec : plain,
    channels: Math.min(channels, mostChannels),
    rate: badRate ? MAC_RATE : rate,
  };
  return { format, obstacles };
}

/** The format that costs the processor least: the converter's own. */
export function lightest({ channels }: StoredFormat, model: Model): StoredFormat {
  return { codec: RAW8, channels: Math.min(channels, model.channels), rate: MAC_RATE };
}

export function isSameFormat(a: StoredFormat, b: StoredFormat): boolean {
  return a.codec === b.codec && a.channels === b.channels && a.rate === b.rate;
}

function describeRate(rate: number): string {
  return String(Number(rate.toFixed(3)));
}

function describeCodec({ compressed, format, sampleSize }: StoredFormat["codec"]): string {
  const names: Record<string, string> = { MAC3: "MACE 3:1", MAC6: "MACE 6:1" };
  return compressed ? (names[format] ?? format) : `${sampleSize}-bit samples`;
}

export function describeFormat({ codec, channels, rate }: StoredFormat): string {
  const samples = codec.compressed ? describeCodec(codec) : `${codec.sampleSize}-bit`;
  return `${samples} ${channels === 1 ? "mono" : "stereo"} at ${describeRate(rate)} Hz`;
}
