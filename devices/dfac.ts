import { AnalogStage, ASC_CIRCUIT } from "./analog.ts";
import { Converter, MID_SCALE } from "./converter.ts";
import { InputJack } from "./input-jack.ts";
import { SAMPLE_RATE } from "./time.ts";

const INPUT_OFF = 0x01;
const PLAYBACK = 0x02;
const PREAMPLIFIER = 0x0c;
const PREAMPLIFIER_REDUCED = 0x00;
const PREAMPLIFIER_AUTOMATIC = 0x08;
const PLAY_THROUGH = 0x10;

/** Playback on at 0 dB and input off. The real value is unknown; this one lets a program without Egret be heard. */
const RESET_SETTINGS = 0xe3;

// No source has figures for the preamplifier. These are a plausible model of one.
const REDUCED_GAIN = 0.25;
const AGC_THRESHOLD = 0.75;
const AGC_ATTACK = 1 / (0.001 * SAMPLE_RATE);
const AGC_RELEASE = 1 / (0.5 * SAMPLE_RATE);

/**
 * The LC's Digitally Filtered Audio Chip: microphone preamplifier, filter, analog-to-digital converter and output
 * attenuator, all set by one byte. Bits 7-5 attenuate: 0 is mute, and 1 to 7 are -18 to 0 dB.
 */
export class Dfac {
  readonly analog = new AnalogStage(ASC_CIRCUIT, new Converter());
  settings = 0;
  private automaticGain = 1;

  constructor(private readonly microphone: InputJack = new InputJack(() => 0)) {
    this.set(RESET_SETTINGS, 0);
  }

  get playsThrough(): boolean {
    return (this.settings & (PLAY_THROUGH | INPUT_OFF)) === PLAY_THROUGH;
  }

  /** The chip that feeds the converter must have caught up. */
  set(settings: number, now: number): void {
    this.settings = settings;
    const volume = settings >> 5;
    this.analog.setVolume(volume, volume === 0 ? 0 : 10 ** ((3 * (volume - 7)) / 20), now);
    this.analog.setGate((settings & PLAYBACK) !== 0, now);
    if (!this.playsThrough) this.analog.setPlayThrough(0, now);
  }

  /** Converts the input, filtered for recording at `rate`. To be called at 22254.545 Hz whatever that rate is. */
  listen(tick: number, rate: number): number {
    if (this.settings & INPUT_OFF) return MID_SCALE;
    const { microphone } = this;
    microphone.listen(tick, rate);
    const amplified = this.amplify((microphone.left + microphone.right) / 2);
    const level = Math.max(-MID_SCALE, Math.min(MID_SCALE - 1, amplified * MID_SCALE));
    if (this.playsThrough) this.analog.setPlayThrough(level, tick);
    return MID_SCALE + Math.round(level);
  }

  private amplify(input: number): number {
    const preamplifier = this.settings & PREAMPLIFIER;
    if (preamplifier === PREAMPLIFIER_REDUCED) return input * REDUCED_GAIN;
    if (preamplifier !== PREAMPLIFIER_AUTOMATIC) return input;
    const gain = this.automaticGain;
    const tripped = Math.abs(input * gain) > AGC_THRESHOLD;
    this.automaticGain += tripped ? (REDUCED_GAIN - gain) * AGC_ATTACK : (1 - gain) * AGC_RELEASE;
    return input * gain;
  }
}
