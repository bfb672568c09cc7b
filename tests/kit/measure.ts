import { cents, tones } from "../../emulator/trace/tones.ts";
import type { Signal } from "../../roms-free/host/signal.ts";

export { cents, type HeardTone as Tone, spectrum, tones } from "../../emulator/trace/tones.ts";
export { channelOf, type Signal, signal } from "../../roms-free/host/signal.ts";

/** A stretch of a signal, in seconds. */
export interface Span {
  from?: number;
  to?: number;
}

/** Below this level, in dB, a signal counts as silent. One step of an 8-bit converter is at -42 dB. */
export const SILENCE = -60;

const decibels = (amplitude: number): number => 20 * Math.log10(amplitude);

/** The part of a signal between two times, in seconds. */
export function excerpt({ samples, rate }: Signal, { from = 0, to = Number.POSITIVE_INFINITY }: Span): Signal {
  return { samples: samples.subarray(Math.round(from * rate), Math.min(samples.length, Math.round(to * rate))), rate };
}

/** RMS level without DC, in dB against a full-scale sine. */
export function level({ samples }: Signal): number {
  if (samples.length === 0) return Number.NEGATIVE_INFINITY;
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const power = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / samples.length;
  return decibels(Math.sqrt(2 * power));
}

/** The largest excursion from zero, in dB against full scale. */
export function peak({ samples }: Signal): number {
  return decibels(samples.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0));
}

/** What counts as sound, and what as a silence. */
export interface SoundingOptions {
  /** The level, in dB, above which the signal sounds. */
  threshold?: number;
  /** The shortest silence that parts two sounds, in seconds. It must exceed half a period of a square wave. */
  gap?: number;
}

/**
 * The stretches that sound, to the sample. A sample sounds if it moves: a converter that rests away from zero is
 * silent, and so is the slow drift of a coupling capacitor.
 */
export function sounds({ samples, rate }: Signal, options: SoundingOptions = {}): Required<Span>[] {
  const { threshold = SILENCE, gap = 0.01 } = options;
  const step = 10 ** (threshold / 20);
  const memory = Math.max(1, Math.round(rate / 2000));
  const spans: Required<Span>[] = [];
  let last: Required<Span> | undefined;
  for (let i = 1; i < samples.length; i++) {
    if (samples[i] === samples[i - 1] || Math.abs(samples[i] - samples[Math.max(0, i - memory)]) <= step) continue;
    const time = i / rate;
    if (last !== undefined && time - last.to < gap) last.to = time;
    else {
      last = { from: time, to: time };
      spans.push(last);
    }
  }
  return spans;
}

/** When each sound starts, in seconds. */
export function onsets(sound: Signal, options?: SoundingOptions): number[] {
  return sounds(sound, options).map((span) => span.from);
}

/** Seconds from the start of the first sound to the end of the last. */
export function duration(sound: Signal, options?: SoundingOptions): number {
  const spans = sounds(sound, options);
  return spans.length === 0 ? 0 : spans[spans.length - 1].to - spans[0].from;
}

/** The signal without the silence before and after. */
export function trimmed(sound: Signal): Signal {
  const spans = sounds(sound);
  return excerpt(sound, { from: spans[0]?.from ?? 0, to: spans.at(-1)?.to ?? 0 });
}

/**
 * The fundamental of the part that sounds, in Hz, or NaN for silence: the strongest tone, unless that is a harmonic
 * of a lower one within 20 dB of it.
 */
export function pitch(sound: Signal): number {
  const [strongest, ...others] = tones(trimmed(sound), 32);
  if (strongest === undefined) return Number.NaN;
  const harmonics = others
    .filter((tone) => tone.db > strongest.db - 20 && tone.hz > 20)
    .map((tone) => strongest.hz / tone.hz)
    .filter((ratio) => ratio > 1.5 && Math.abs(cents(ratio, Math.round(ratio))) < 10);
  return strongest.hz / Math.round(Math.max(1, ...harmonics));
}
