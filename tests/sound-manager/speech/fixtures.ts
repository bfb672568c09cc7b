import { createHash } from "node:crypto";
import { type BootOptions, boot, type Heard, soWordCallBack } from "../../../bin/library.ts";
import { loadPronunciations } from "../../../bin/pronunciations.ts";
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { DEFAULT_MODES } from "../../../sound-manager/speech/text/commands.ts";
import { Lexicon } from "../../../sound-manager/speech/text/lexicon.ts";
import { channelOf, excerpt, level, type Signal } from "../../kit/measure.ts";

export const ONE = 0x10000;

/** Every model with every Sound Manager that it ran. */
export const SYSTEMS = [
  ["plus", "6.0.2"],
  ["plus", "2.0"],
  ["se", "6.0.2"],
  ["se", "2.0"],
  ["ii", "6.0.2"],
  ["ii", "2.0"],
  ["ii", "3.0"],
  ["lc", "2.0"],
  ["lc", "3.0"],
] as const;

const lexicon = new Lexicon(loadPronunciations);

export function readingState() {
  return { modes: { ...DEFAULT_MODES }, dictionary: new Map(), lexicon };
}

/** A machine with a speech channel whose words are logged. */
export function talker(options: BootOptions = {}, voice = 1) {
  const mac = boot({ rate: 8000, ...options });
  const { speech } = mac;
  const chan = speech.NewSpeechChannel(speech.GetIndVoice(voice));
  const words: { position: number; length: number; seconds: number }[] = [];
  speech.SetSpeechInfo(chan, soWordCallBack, (_chan, _refCon, position, length) => {
    words.push({ position, length, seconds: mac.seconds });
  });
  const finish = () => mac.run({ until: "quiet", seconds: 200 });
  return {
    mac,
    speech,
    chan,
    words,
    finish,
    wordsOf: (text: string) => words.map(({ position, length }) => text.slice(position, position + length)).join(" "),
    say(text: string) {
      mac.run({ seconds: 0 });
      speech.SpeakText(chan, text);
      return finish();
    },
  };
}

export const startOf = (heard: Heard) => heard.start / TICKS_PER_SECOND;

export const dacOf = (heard: Heard) => channelOf(heard.dac);

/** A digest of the converter's bytes from the first sound to the last. */
export function spoken({ dac: { samples } }: Heard) {
  const sounds = (sample: number) => sample !== 0x80;
  const sound = samples.subarray(samples.findIndex(sounds), samples.findLastIndex(sounds) + 1);
  if (sound.length === 0) throw new Error("nothing was spoken");
  return { length: sound.length, sha1: createHash("sha1").update(sound).digest("hex") };
}

/** By autocorrelation, the speech pitch of every 40 ms of voicing: 60 is middle C. */
export function pitchTrack(sound: Signal, lowestHz = 65, highestHz = 420) {
  const track: number[] = [];
  const { samples, rate } = sound;
  const size = Math.round(0.025 * rate);
  const [shortest, longest] = [Math.floor(rate / highestHz), Math.ceil(rate / lowestHz)];
  for (let at = 0; at + size + longest + 2 < samples.length; at += Math.round(0.04 * rate)) {
    if (level(excerpt(sound, { from: at / rate, to: (at + size) / rate })) < -30) continue;
    const likeness = Array.from({ length: longest + 2 }, (_, lag) => {
      let product = 0;
      let energy = 0;
      for (let i = at; i < at + size && lag >= shortest - 1; i++) {
        product += samples[i] * samples[i + lag];
        energy += samples[i] ** 2 + samples[i + lag] ** 2;
      }
      return (2 * product) / energy || 0;
    });
    const best = Math.max(...likeness);
    // The first strong peak, since every multiple of the period is one too.
    const lag = likeness.findIndex(
      (value, i) => value > 0.93 * best && value >= likeness[i - 1] && value >= likeness[i + 1],
    );
    if (best < 0.75 || lag < shortest) continue;
    const [before, here, after] = likeness.slice(lag - 1, lag + 2);
    const period = lag + (before - after) / (2 * (before - 2 * here + after));
    track.push(60 + 12 * Math.log2(rate / period / 261.625));
  }
  return track;
}

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
