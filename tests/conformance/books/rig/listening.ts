// Listening, at the jack.
import { mac, RATE } from "./machine.ts";

export function hear(seconds) {
  const { line, dac, underruns } = mac.run(seconds ? { seconds } : { until: "quiet", seconds: 40 });
  const { samples, channels } = line;
  const side = (k) => {
    const x = new Int16Array(samples.length / channels);
    for (let i = 0; i < x.length; i++) x[i] = samples[i * channels + k];
    return x;
  };
  const left = side(0);
  return { left, right: line.channels > 1 ? side(1) : left, dac, underruns };
}
export const cut = (x, a = 0, b = Infinity) =>
  x.subarray(Math.round(a * RATE), Math.min(x.length, Math.round(b * RATE)));
/** What sounds for `seconds`, from a moment after now. */
export const next = (seconds = 0.15) => {
  hear(0.1);
  return hear(seconds);
};
/** The root mean square about the mean. */
export function level(x) {
  let m = 0,
    s = 0;
  for (let i = 0; i < x.length; i++) m += x[i] / x.length;
  for (let i = 0; i < x.length; i++) s += (x[i] - m) * (x[i] - m);
  return Math.sqrt(s / (x.length || 1));
}
export const silent = (x) => level(x) < 60;
/** The seconds at which the signal first and last moves. */
export function span(x) {
  let a = -1,
    b = -1;
  for (let i = 4; i < x.length; i++)
    if (Math.abs(x[i] - x[i - 4]) > 150) {
      if (a < 0) a = i;
      b = i;
    }
  return [a / RATE, b / RATE];
}
export const length = (x) => {
  const [a, b] = span(x);
  return b - a;
};
export const middle = (x) => {
  const [a, b] = span(x);
  return cut(x, a + (b - a) * 0.2, b - (b - a) * 0.2);
};
/** In hertz, from the rising crossings. */
export function pitch(x, rate = RATE) {
  let mean = 0;
  for (let i = 0; i < x.length; i++) mean += x[i] / x.length;
  const edge = level(x) / 2;
  let low = false,
    first = -1,
    last = 0,
    n = 0;
  for (let i = 0; i < x.length; i++)
    if (x[i] - mean < -edge) low = true;
    else if (low && x[i] - mean > edge) {
      low = false;
      if (first < 0) first = i;
      else n++;
      last = i;
    }
  return n ? (n * rate) / (last - first) : 0;
}
/** The amplitude at one frequency, under a Hann window. */
export function tone(x, hz, rate = RATE) {
  let re = 0,
    im = 0;
  for (let i = 0; i < x.length; i++) {
    const v = x[i] * (1 - Math.cos((2 * Math.PI * i) / x.length)),
      a = (2 * Math.PI * hz * i) / rate;
    re += v * Math.cos(a);
    im += v * Math.sin(a);
  }
  return (2 * Math.hypot(re, im)) / x.length;
}
/** The third harmonic as a share of the first. */
export const buzz = (x) => {
  const f = pitch(x);
  return tone(x, 3 * f) / tone(x, f);
};
export const mono = ({ samples, channels }) => samples.filter((_, i) => i % channels === 0);
export const contains = (dac, data) => Buffer.from(mono(dac)).includes(Buffer.from(data));
export const midi = (n) => 261.625 * 2 ** ((n - 60) / 12);
