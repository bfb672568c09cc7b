// The speech channel that the present claim has open, and the tune of what it says.
import { bytes, chars, filled, handle, l, ptr, w, zeros } from "./bytes.ts";
import { hear } from "./listening.ts";
import { eq, mac, RATE } from "./machine.ts";

export let voice = 0;

export function speaker(spec = 0) {
  voice = mac.speech.NewSpeechChannel(spec);
  return voice;
}

export const say = (words, flags = 0) => eq(mac.speech.SpeakBuffer(voice, words, flags), 0);

export const spoken = (words, flags) => {
  say(words, flags);
  return hear().left;
};

export const phonemes = (words) => mac.speech.TextToPhonemes(voice, words);

export const bare = (words) => phonemes(words).replace(/\[\[.*?\]\]|[^A-Za-z]/g, "");

export const setting = (selector) => {
  const at = ptr(32);
  eq(mac.speech.GetSpeechInfo.exact(voice, selector, at), 0);
  return at;
};

export const adjust = (selector, data) => mac.speech.SetSpeechInfo.exact(voice, selector, ptr(data));

export const state = () => mac.speech.GetSpeechInfo(voice, "stat");

export const watch = (selector) => {
  const log = [];
  eq(
    mac.speech.SetSpeechInfo(voice, selector, (_, refCon, a, b) => void log.push({ at: mac.seconds, refCon, a, b })),
    0,
  );
  return log;
};

export const words = (source) => {
  const log = watch("wdcb");
  return () => log.map(({ a, b }) => source.slice(a, a + b));
};

export const errorsOf = (source) => {
  const log = watch("ercb");
  spoken(source);
  return log.map((e) => e.a);
};

/** The pitch of each voiced 40 ms, as a MIDI value, by autocorrelation. */
export function melody(x) {
  const y = filled(Float32Array, x.length >> 2, (i) => x[4 * i] + x[4 * i + 1] + x[4 * i + 2] + x[4 * i + 3]),
    rate = RATE / 4,
    out = [];
  const energy = new Float64Array(y.length + 1);
  for (let i = 0; i < y.length; i++) energy[i + 1] = energy[i] + y[i] * y[i];
  for (let at = 0; at + 640 < y.length; at += 220) {
    const r = [];
    let best = 0;
    const power = energy[at + 440] - energy[at];
    for (let lag = 25; lag < 190 && power > 4e8; lag++) {
      let s = 0;
      for (let i = at; i < at + 440; i++) s += y[i] * y[i + lag];
      r[lag] = s / Math.sqrt(power * (energy[at + lag + 440] - energy[at + lag]));
      best = Math.max(best, r[lag]);
    }
    if (best > 0.8)
      out.push(60 + 12 * Math.log2(rate / r.findIndex((v, k) => v >= 0.93 * best && !(r[k + 1] > v)) / 261.625));
  }
  return out;
}

export const quantile = (v, q) => [...v].sort((a, b) => a - b)[Math.floor(q * (v.length - 1))];

export const median = (v) => quantile(v, 0.5),
  ending = (x) => median(melody(x).slice(-4)),
  range = (x) => {
    const v = melody(x);
    return quantile(v, 0.9) - quantile(v, 0.1);
  };

export const VOICED = "We were away a year ago",
  LONG = "One two three four. Five six seven eight. Nine ten.";

/** Figures 4-5 to 4-7. */
export function dictionary(entries, type = 0x21) {
  const field = (kind, s) => [...w(4 + s.length), ...w(kind), ...chars(s), ...(s.length & 1 ? [0xee] : [])];
  const body = Object.entries(entries).flatMap(([word, sound]) => {
    const f = [...field(0x21, word), ...field(0x22, sound)];
    return [...w(6 + f.length), ...w(type), ...w(2), ...f];
  });
  return handle(
    bytes(l(42 + body.length), chars("dict"), l(1), zeros(6), l(0), zeros(16), l(Object.keys(entries).length), body),
  );
}
