import { fromFixed, rate11khz, rate22khz } from "../../roms-free/host/entries/media.ts";
import { choiceFrom, inHertz, numberFrom } from "../command.ts";

/** The names of the Sound Manager's formats, and plainer ones. pcm8 and pcm16 are whatever PCM the file has. */
export const CODECS = ["pcm", "pcm8", "pcm16", "pcm24", "raw", "twos", "sowt", "MAC3", "MAC6", "ima4", "ulaw", "alaw"];
/** What the books, ffmpeg and sox call them, in lower case and without punctuation. */
const OTHER_SPELLINGS: readonly [RegExp, string][] = [
  [/^(none|uncompressed|linear)$/, "pcm"],
  [/^(pcm)?[su]8$/, "pcm8"],
  [/^(pcm)?s16([bl]e)?$/, "pcm16"],
  [/^(pcm)?s24([bl]e)?$/, "pcm24"],
  [/^mace?31?$/, "MAC3"],
  [/^mace?61?$/, "MAC6"],
  [/^(ima(41|adpcm)?|adpcmimaqt)$/, "ima4"],
  [/^(pcm)?(mu|µ|μ)law$/, "ulaw"],
  [/^pcmalaw$/, "alaw"],
];

export function parseCodec(text: string): string {
  const bare = text.toLowerCase().replace(/[-_: ]/g, "");
  const known = CODECS.find((name) => name.toLowerCase() === bare);
  return known ?? OTHER_SPELLINGS.find(([spelling]) => spelling.test(bare))?.[1] ?? choiceFrom(CODECS)(text);
}

const MAC_RATES: Readonly<Record<string, number>> = { "22k": fromFixed(rate22khz), "11k": fromFixed(rate11khz) };

/** 22254.54 means the hardware's rate, and a sound that missed it by a rounding would be resampled as it plays. */
export function parseRate(text: string): number {
  const short = text.toLowerCase().replace(/\s*(k?)hz$/, "$1");
  const hz = Object.hasOwn(MAC_RATES, short) ? MAC_RATES[short] : numberFrom(100, 768_000)(inHertz(text));
  return Object.values(MAC_RATES).find((rate) => Math.abs(rate - hz) < 0.05) ?? hz;
}
