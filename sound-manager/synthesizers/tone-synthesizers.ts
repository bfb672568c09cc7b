import { SAMPLE_RATE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel } from "../channels/channel.ts";
import * as c from "../constants.ts";
import { SILENCE } from "../output/registers.ts";
import { WAVE_TABLE_SIZE, WAVE_TABLE_VOICES } from "../output/wave-table-chip.ts";
import type { Volume } from "../playback/mixing.ts";
import type { Command } from "../records.ts";
import { ChipOscillator, CYCLE, type Oscillator, softwareOscillator } from "./oscillators.ts";
import type { SynthesizerContext } from "./synthesizer.ts";
import { Synthesizer, semitones } from "./synthesizer.ts";

const A440 = 69;

export function incrementFor(note: number): number {
  return Math.round((440 * semitones(note - A440) * CYCLE) / SAMPLE_RATE);
}

/** A synthesizer that repeats one cycle of a wave. */
abstract class ToneSynthesizer extends Synthesizer {
  protected readonly outlastsQueue = false;
  protected abstract readonly oscillator: Oscillator;
  protected hasWave = false;
  sounding = false;

  close(): void {
    this.oscillator.close();
  }

  protected startNote(note: number): void {
    this.sounding = this.hasWave;
    if (this.hasWave) this.oscillator.setIncrement(incrementFor(note));
  }

  protected setNote(note: number): void {
    if (!this.sounding) this.applyVolume();
    this.startNote(note);
  }

  protected silence(): void {
    if (this.sounding) this.oscillator.setIncrement(0);
    this.sounding = false;
  }

  protected setVolume(volume: Volume): void {
    this.oscillator.setVolume(volume);
  }
}

const BUZZING = 254;

/** A sine at timbre 0, driven further into clipping as the timbre rises. */
export function waveOfTimbre(timbre: number): Uint8Array {
  const drive = 1 + (7 * timbre) / BUZZING;
  return Uint8Array.from({ length: WAVE_TABLE_SIZE }, (_, index) => {
    const value = drive * Math.sin((2 * Math.PI * index) / WAVE_TABLE_SIZE);
    return SILENCE + Math.round(127 * Math.max(-1, Math.min(value, 1)));
  });
}

export class SquareWaveSynthesizer extends ToneSynthesizer {
  protected readonly oscillator: Oscillator;
  private pendingWave: Uint8Array | undefined;

  constructor(context: SynthesizerContext, channel: Channel, init: number) {
    super(context, channel, c.squareWaveSynth, init);
    this.oscillator = softwareOscillator(context, 2);
    this.oscillator.setWave(waveOfTimbre(BUZZING));
    this.hasWave = true;
  }

  protected override perform(given: Command): Command | undefined {
    if (given.cmd !== c.timbreCmd) return super.perform(given);
    this.pendingWave = waveOfTimbre(Math.max(0, Math.min(given.param1, BUZZING)));
    this.context.guest.pay(costs.scaleSample, WAVE_TABLE_SIZE);
    if (!this.context.profile.timbreWaits || !this.sounding) this.takeUpTimbre();
    return undefined;
  }

  protected override startNote(note: number): void {
    this.takeUpTimbre();
    super.startNote(note);
  }

  private takeUpTimbre(): void {
    if (this.pendingWave) this.oscillator.setWave(this.pendingWave);
    this.pendingWave = undefined;
  }
}

export class WaveTableSynthesizer extends ToneSynthesizer {
  protected readonly oscillator: Oscillator;

  /** `find` gives the synthesizer of another channel, for `phaseCmd`. */
  constructor(
    context: SynthesizerContext,
    channel: Channel,
    init: number,
    private readonly find: (chan: number) => Synthesizer | undefined,
  ) {
    super(context, channel, c.waveTableSynth, init);
    this.oscillator = context.profile.waveTableChip
      ? chipOscillator(context, init)
      : softwareOscillator(context, WAVE_TABLE_VOICES);
  }

  protected override perform(given: Command): Command | undefined {
    if (given.cmd === c.waveTableCmd) this.install(given.param2, given.param1 & 0xffff);
    else if (given.cmd === c.phaseCmd) this.alignWith(given.param2 >>> 0, given.param1 & 0xffff);
    else return super.perform(given);
    return undefined;
  }

  /** A table of any length is resampled to 512 bytes. */
  private install(address: number, length: number): void {
    const { guest } = this.context;
    this.hasWave = length > 0;
    if (!this.hasWave) {
      this.silence();
      return;
    }
    const given = guest.readBlock(address, length, costs.resampleSample, WAVE_TABLE_SIZE);
    const wave = Uint8Array.from({ length: WAVE_TABLE_SIZE }, (_, index) => {
      return given[Math.floor((index * length) / WAVE_TABLE_SIZE)];
    });
    this.oscillator.setWave(wave);
  }

  private alignWith(chan: number, shift: number): void {
    const other = this.find(chan);
    if (other instanceof WaveTableSynthesizer) this.oscillator.phase = (other.oscillator.phase + (shift << 8)) % CYCLE;
  }
}

function chipOscillator({ stream, waveTableChip }: SynthesizerContext, init: number): Oscillator {
  const wanted = init & c.waveInitChannel0 ? init & (WAVE_TABLE_VOICES - 1) : undefined;
  stream.abandon();
  const voice = waveTableChip.take(wanted);
  if (voice === undefined) throw new ToolboxError(OSErr.notEnoughHardwareErr);
  return new ChipOscillator(waveTableChip, voice);
}
