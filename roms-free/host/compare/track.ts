import { InputError } from "../../../emulator/errors.ts";
import { resample, resampledLength } from "../../../emulator/media/resampler.ts";

/** Sound of any format: interleaved blocks, with full scale at ±1. */
export interface TrackSamples {
  readonly rate: number;
  readonly channels: number;
  readonly frames: number;
  readonly blocks: Iterable<Float64Array>;
}

/** Both recordings are compared at this rate. */
export const TRACK_RATE = 24_000;
/** The samples in one step of an envelope: 2 ms. */
export const STEP = 48;

/** Both are held in memory, several times over. */
const LONGEST_SECONDS = 600;
const LOWEST_HZ = 60;
/** As an RMS level: half a step of 16 bits. */
const SILENCE = 2 ** -16;
/** Whatever is this far below a recording's loud parts is a pause. */
const PAUSE = 10 ** (-30 / 20);
/** So is hiss, up to this level. */
const LOUDEST_HISS = 10 ** (-15 / 20);
/** A click is over within so many steps. */
const SUSTAINED = 12;

/** One channel at `TRACK_RATE`, without its DC, and where it sounds. Positions are in samples. */
export class Track {
  readonly envelope: Float32Array;
  /** The RMS level of the loud parts, clicks aside. 0 for silence. */
  readonly loud: number;
  /** The first and last of any sound, and the first that is more than a click. */
  readonly first: number;
  readonly last: number;
  readonly onset: number;
  private readonly pause: number;

  constructor(readonly samples: Float32Array) {
    this.envelope = envelopeOf(samples);
    const levels = this.envelope.toSorted();
    const peak = levels.at(-1) ?? 0;
    this.loud = peak < SILENCE ? 0 : Math.max(levels.at(-2 * SUSTAINED) ?? 0, peak / 10);
    const heard = levels.filter((level) => level >= SILENCE);
    const hiss = 2.5 * (heard[Math.floor(heard.length / 20)] ?? 0);
    this.pause = Math.max(this.loud * PAUSE, hiss < this.loud * LOUDEST_HISS ? hiss : 0);
    const sounding = Array.from(this.envelope, (level) => this.sounds(level));
    const first = Math.max(0, sounding.indexOf(true));
    const sustained = sounding.findIndex((on, at) => on && !sounding.slice(at, at + SUSTAINED).includes(false));
    this.first = first * STEP;
    this.last = (sounding.lastIndexOf(true) + 1) * STEP;
    this.onset = (sustained < 0 ? first : sustained) * STEP;
  }

  /** How many samples sound between two positions. */
  soundBetween(from: number, to: number): number {
    const steps = this.envelope.subarray(Math.max(0, Math.round(from / STEP)), Math.max(0, Math.round(to / STEP)));
    return STEP * steps.filter((level) => this.sounds(level)).length;
  }

  private sounds(level: number): boolean {
    return this.loud > 0 && level > this.pause;
  }
}

/** The RMS level about its own mean of each step, so that a held sample is silence. */
export function envelopeOf(samples: Float32Array): Float32Array {
  return new Float32Array(Math.floor(samples.length / STEP)).map((_, step) => {
    let [sum, squares] = [0, 0];
    for (let i = step * STEP; i < (step + 1) * STEP; i++) {
      sum += samples[i];
      squares += samples[i] ** 2;
    }
    return Math.sqrt(Math.max(0, squares / STEP - (sum / STEP) ** 2));
  });
}

/** `mixes` has, for each track wanted, the channels of which it is the mean. */
export function tracksOf(
  { rate, channels, frames, blocks }: TrackSamples,
  mixes: readonly (readonly number[])[],
): Track[] {
  if (frames > LONGEST_SECONDS * rate) {
    throw new InputError(`a recording of more than ${LONGEST_SECONDS / 60} minutes is too long to compare: cut it`);
  }
  // Starting from the first sample's level keeps a DC offset from making a click.
  let start: Float64Array | undefined;
  function* mixed(): Generator<Float64Array> {
    for (const block of blocks) {
      const out = new Float64Array((block.length / channels) * mixes.length);
      if (out.length === 0) continue;
      start ??= block.slice(0, channels).map((sample) => sample || 0);
      for (let at = 0, to = 0; at < block.length; at += channels) {
        for (const mix of mixes) {
          for (const channel of mix) out[to] += (block[at + channel] - start[channel]) / mix.length;
          if (!Number.isFinite(out[to++])) throw new InputError("a recording has a sample that is not a number");
        }
      }
      yield out;
    }
  }
  const tracks = mixes.map(() => new Float32Array(resampledLength(frames, rate, TRACK_RATE)));
  let frame = 0;
  for (const block of rate === TRACK_RATE ? mixed() : resample(mixed(), mixes.length, rate, TRACK_RATE)) {
    for (let at = 0; at < block.length; frame++) for (const track of tracks) track[frame] = block[at++];
  }
  return tracks.map((samples) => new Track(highPassed(samples)));
}

/** A second-order Butterworth filter, in place. */
function highPassed(samples: Float32Array): Float32Array {
  const k = Math.tan((Math.PI * LOWEST_HZ) / TRACK_RATE);
  const scale = 1 / (1 + Math.SQRT2 * k + k * k);
  const [b0, b1] = [scale, -2 * scale];
  const [a1, a2] = [2 * (k * k - 1) * scale, (1 - Math.SQRT2 * k + k * k) * scale];
  for (let i = 0, z1 = 0, z2 = 0; i < samples.length; i++) {
    const x = samples[i];
    const y = b0 * x + z1;
    z1 = b1 * x - a1 * y + z2;
    z2 = b0 * x - a2 * y;
    samples[i] = y;
  }
  return samples;
}

const LOBES = 6;
const PHASES = 128;
let lanczos: Float32Array | undefined;

/** `length` samples, each read from `samples` at a position that need not be whole. */
export function warp(samples: Float32Array, length: number, position: (index: number) => number): Float32Array {
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  lanczos ??= new Float32Array(2 * LOBES * PHASES + 1).map(
    (_, i) => sinc(i / PHASES - LOBES) * sinc(i / PHASES / LOBES - 1),
  );
  const kernel = lanczos;
  const out = new Float32Array(length);
  for (let index = 0; index < length; index++) {
    const at = position(index);
    const whole = Math.floor(at);
    const phase = Math.round((at - whole) * PHASES);
    let sum = 0;
    for (let i = Math.max(0, whole - LOBES + 1); i <= Math.min(samples.length - 1, whole + LOBES); i++) {
      sum += samples[i] * kernel[(i - whole + LOBES) * PHASES - phase];
    }
    out[index] = sum;
  }
  return out;
}
