// A cascade and parallel formant synthesizer, on the plan that Dennis Klatt published in 1980:
//
//   glottal pulses -> tilt -+-> F1 -> F2 -> F3 -> six fixed formants --+-> limiter -> 8 bits
//   breath noise -----------+                                          |
//   frication noise -> F2, F3, three fixed bands and a bypass, summed -+
import { TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { B1, NEUTRAL } from "./sounds.ts";
import type { SpeechVoice } from "./voices.ts";

/** The Macintosh's own rate, so that the Sound Manager converts nothing. */
export const SPEECH_RATE = TICKS_PER_SECOND / TICKS_PER_SAMPLE;
/** Controls change once a frame: 3.3 ms, a fifth of a video frame. */
export const FRAME_SAMPLES = 74;

/** Frequency and bandwidth of the formants that the tongue hardly moves. */
// biome-ignore format: a table
const UPPER_FORMANTS = [[3490, 240], [4290, 260], [5630, 360], [6180, 420], [7420, 840], [9160, 1110]];
/** Frequency and bandwidth of the fixed bands of frication. */
// biome-ignore format: a table
const NOISE_BANDS = [[3540, 620], [4590, 680], [6490, 1520]];

const VOICING_GAIN = 0.33;
const ASPIRATION_GAIN = 0.09;
const FRICATION_GAIN = 1.6;
/** The limiter leaves samples below this alone. */
const KNEE = 0.7;

/** What the articulators are doing during one frame. Levels are amplitudes. */
export class Controls {
  /** F1, F2 and F3, then their bandwidths. */
  readonly shape: Float64Array = Float64Array.from(NEUTRAL);
  /** At F2, at F3, in the three bands, and flat. */
  readonly frication: Float64Array = new Float64Array(6);
  hertz = 100;
  voicing = 0;
  aspiration = 0;
  tilt = 0;
  volume = 1;
}

/** Two poles. */
class Resonator {
  private a = 0;
  private b = 0;
  private c = 0;
  private y1 = 0;
  private y2 = 0;

  /** With unit gain at zero frequency, so that a chain of them gets each formant's level right by itself. */
  tune(hertz: number, bandwidth: number): this {
    const radius = Math.exp((-Math.PI * bandwidth) / SPEECH_RATE);
    this.b = 2 * radius * Math.cos((2 * Math.PI * Math.min(hertz, SPEECH_RATE / 2)) / SPEECH_RATE);
    this.c = -radius * radius;
    this.a = 1 - this.b - this.c;
    return this;
  }

  filter(samples: Float64Array): void {
    const { a, b, c } = this;
    let { y1, y2 } = this;
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      const y = a * samples[i] + b * y1 + c * y2;
      y2 = y1;
      y1 = y;
      samples[i] = y;
    }
    this.keep(y1, y2);
  }

  /** Adds to `sum` with `gain` at the peak. The `slope` is x[n] - x[n-2], which makes the filter a band-pass. */
  addBand(slope: Float64Array, gain: number, sum: Float64Array): void {
    const { b, c } = this;
    const a = (gain * (1 + c)) / 2;
    let { y1, y2 } = this;
    if (a === 0 && y1 === 0) return;
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      const y = a * slope[i] + b * y1 + c * y2;
      y2 = y1;
      y1 = y;
      sum[i] += y;
    }
    this.keep(y1, y2);
  }

  /** A dying ring is cut off before it reaches the denormal numbers, which are slow. */
  private keep(y1: number, y2: number): void {
    const ringing = Math.abs(y1) + Math.abs(y2) > 1e-9;
    this.y1 = ringing ? y1 : 0;
    this.y2 = ringing ? y2 : 0;
  }
}

export class VocalTract {
  private readonly voice: SpeechVoice;
  private readonly cascade: Resonator[];
  private readonly bands: Resonator[];
  private readonly wave = new Float64Array(FRAME_SAMPLES);
  private readonly hiss = new Float64Array(FRAME_SAMPLES + 2);
  private readonly slope = new Float64Array(FRAME_SAMPLES);
  private phase = 0;
  private voicing = 0;
  private tilted = 0;
  private seed = 1;

  constructor(voice: SpeechVoice) {
    const fixed = ([hertz, bandwidth]: number[]): Resonator =>
      new Resonator().tune(hertz * voice.tract, bandwidth * voice.tract);
    this.voice = voice;
    const upper = UPPER_FORMANTS.filter(([hertz]) => hertz * voice.tract < SPEECH_RATE / 2 - 800);
    this.cascade = [new Resonator(), new Resonator(), new Resonator(), ...upper.map(fixed)];
    this.bands = [new Resonator(), new Resonator(), ...NOISE_BANDS.map(fixed)];
  }

  /** Writes one frame of offset-binary samples. */
  render(controls: Controls, out: Uint8Array, offset: number): void {
    const { wave } = this;
    const { shape } = controls;
    const { tract, gain } = this.voice;
    this.excite(controls);
    for (let n = 0; n < B1; n++) this.cascade[n].tune(shape[n] * tract, shape[B1 + n] * tract);
    for (const formant of this.cascade) formant.filter(wave);
    this.addFrication(controls);
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      out[offset + i] = 128 + Math.round(127 * controls.volume * limit(wave[i] * gain));
    }
  }

  /** Fills `wave` with the slope of the air flow through the glottis, which is what the lips radiate. */
  private excite({ hertz, voicing, aspiration, tilt }: Controls): void {
    const { wave, hiss } = this;
    const { openQuotient, breathiness } = this.voice;
    const step = hertz / SPEECH_RATE;
    const ramp = (voicing - this.voicing) / FRAME_SAMPLES;
    const pole = tiltPole(tilt + this.voice.tilt);
    hiss.copyWithin(0, FRAME_SAMPLES);
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      this.phase += step;
      if (this.phase >= 1) this.phase -= 1;
      this.voicing += ramp;
      const open = this.phase < openQuotient;
      const breath = this.noise();
      const pulse = glottalPulse(this.phase, step, openQuotient) + (open ? breathiness * breath : 0);
      this.tilted = pole * this.tilted + (1 - pole) * pulse * this.voicing + 1e-20;
      wave[i] = VOICING_GAIN * this.tilted + ASPIRATION_GAIN * aspiration * breath;
      // A voiced fricative hisses in time with the folds.
      hiss[i + 2] = FRICATION_GAIN * this.noise() * (open || voicing < 0.05 ? 1 : 0.6);
    }
  }

  private addFrication({ shape, frication }: Controls): void {
    const { wave, hiss, slope, bands } = this;
    for (let i = 0; i < FRAME_SAMPLES; i++) {
      slope[i] = hiss[i + 2] - hiss[i];
      wave[i] += 0.4 * frication[5] * hiss[i + 2];
    }
    bands[0].tune(shape[1] * this.voice.tract, 250);
    bands[1].tune(shape[2] * this.voice.tract, 380);
    // Alternate signs keep neighbouring bands from cancelling between their peaks.
    for (let n = 0; n < bands.length; n++) bands[n].addBand(slope, n % 2 ? -frication[n] : frication[n], wave);
  }

  /** From -1 to 1, and the same on every run. */
  private noise(): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    return this.seed / 0x80000000;
  }
}

/** The slope of the flow t^2 - t^3. Its jump when the folds shut is rounded over two samples, or it would alias. */
function glottalPulse(phase: number, step: number, openQuotient: number): number {
  const t = phase / openQuotient;
  const pulse = t < 1 ? t * (2 - 3 * t) : 0;
  const distance = (phase - openQuotient) / step;
  if (distance <= -1 || distance >= 1) return pulse;
  return distance < 0 ? pulse + (1 + distance) ** 2 / 2 : pulse - (1 - distance) ** 2 / 2;
}

/** The one-pole low-pass that loses `decibels` at 3 kHz. */
function tiltPole(decibels: number): number {
  if (decibels < 0.1) return 0;
  const corner = 3000 / Math.sqrt(Math.exp((decibels * Math.LN10) / 10) - 1);
  return Math.exp((-2 * Math.PI * corner) / SPEECH_RATE);
}

function limit(sample: number): number {
  const over = Math.abs(sample) - KNEE;
  return over <= 0 ? sample : Math.sign(sample) * (KNEE + (over * (1 - KNEE)) / (over + 1 - KNEE));
}
