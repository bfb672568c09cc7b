import { AnalogStage, ASC_CIRCUIT, sonyGain } from "../analog.ts";
import { type BufferProbe, type InterruptPin, NO_PROBE, UNWIRED } from "../chip.ts";
import { Converter } from "../converter.ts";
import { CLOCK_44100 } from "../sample-clock.ts";
import type { PlaybackFifo } from "./playback-fifo.ts";
import {
  AscMode,
  EXTENSION_A,
  EXTENSION_B,
  EXTENSION_END,
  Extension,
  AscRegister as R,
  VOLUME_SHIFT,
} from "./registers.ts";
import { type Refusal, StereoFifoSound } from "./stereo-fifo-sound.ts";

const VERSION = 0xb0;
const CLOCK_SETTING_44100 = 3;
const CONVERTER_ON = 0x80;
const ADPCM = 0x03;
const FULL_RATE = 0x10000;

/**
 * The enhanced Apple Sound Chip of the Quadra 700. It runs at 44.1 kHz, and a rate converter with step S takes
 * (S + 1) / 65536 of a sample from the FIFOs at each clock. Nobody knows whether it holds or interpolates, so here the
 * samples leave evenly spaced at that rate.
 */
export class EnhancedAsc extends StereoFifoSound {
  private mode: number = AscMode.OFF;
  /** Those with no known effect read back. */
  private readonly extension = new Uint8Array(EXTENSION_END - EXTENSION_A);
  private rate = FULL_RATE;
  /** What the registers ask for and the model lacks. Software passes through such states while it sets them. */
  private lacking: string | undefined = undefined;

  constructor(interrupt: InterruptPin = UNWIRED, probe: BufferProbe = NO_PROBE, refuse?: Refusal) {
    super(new AnalogStage(ASC_CIRCUIT, new Converter()), CLOCK_44100, interrupt, probe, refuse);
    this.analog.setGate(true, 0);
    this.analog.setVolume(0, sonyGain(0), 0);
  }

  get running(): boolean {
    return this.mode === AscMode.FIFO;
  }

  protected override feed(fifo: PlaybackFifo, value: number, now: number): void {
    if (this.lacking !== undefined) this.refuse(this.lacking);
    super.feed(fifo, value, now);
  }

  protected readOwn(address: number): number {
    // biome-ignore format: one line a register
    switch (address) {
      case R.VERSION: return VERSION;
      case R.MODE: return this.mode;
      case R.CLOCK: return CLOCK_SETTING_44100;
      default: return this.extension[address - EXTENSION_A] ?? 0;
    }
  }

  protected writeOwn(address: number, value: number, now: number): void {
    if (address === R.VOLUME) this.analog.setVolume(value >> VOLUME_SHIFT, sonyGain(value >> VOLUME_SHIFT), now);
    else if (address === R.MODE && (value & 1) !== this.mode) {
      this.mode = value & 1;
      this.clearFifos(now);
    } else if (address >= EXTENSION_A && address < EXTENSION_END) {
      this.extension[address - EXTENSION_A] = value;
      this.setFormat(now);
    }
  }

  private setFormat(now: number): void {
    const [a, b] = [EXTENSION_A, EXTENSION_B].map((side) => {
      const at = (offset: number): number => this.readOwn(side + offset);
      const step = (at(Extension.STEP) << 8) | at(Extension.STEP + 1);
      const control = at(Extension.CONTROL);
      return { rate: control & CONVERTER_ON ? step + 1 : FULL_RATE, adpcm: control & ADPCM };
    });
    if (a.adpcm || b.adpcm) this.lacking = "ADPCM";
    else this.lacking = a.rate === b.rate ? undefined : "a different rate on each side";
    if (a.rate !== b.rate || a.rate === this.rate) return;
    this.rate = a.rate;
    this.setClock(a.rate === FULL_RATE ? CLOCK_44100 : CLOCK_44100.scaled(a.rate, FULL_RATE), now);
  }
}
