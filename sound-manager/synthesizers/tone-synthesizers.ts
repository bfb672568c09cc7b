import { SAMPLE_RATE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel } from "../channels/channel.ts";
import * as c from "../constants.ts";
import { semitones } from "../notes.ts";
import { WAVE_TABLE_SIZE, WAVE_TABLE_VOICES, type Wanted } from "../output/wave-table-chip.ts";
import type { StereoVolume } from "../playback/mixing.ts";
import type { Command } from "../records.ts";
import { ChipOscillator, CYCLE, type Oscillator, softwareOscillator } from "./oscillators.ts";
import { Synthesizer, type SynthesizerContext } from "./synthesizer.ts";
import { BUZZING, waveOfTimbre } from "./timbres.ts";

const A440 = 69;

function incrementFor(note: number): number {
  return Math.round((440 * semitones(note - A440) * CYCLE) / SAMPLE_RATE);
}

/** A synthesizer that repeats one cycle of a wave. */
abstract class ToneSynthesizer extends Synthesizer {
  protected abstract readonly oscillator: Oscillator;
  protected hasWave = false;
  sounding = false;
  private released = false;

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
    if (this.sounding || this.released) this.oscillator.setIncrement(0);
    this.sounding = this.released = false;
  }

  protected releaseNote(): void {
    this.forgetNote();
    this.oscillator.release?.();
    this.released = this.sounding;
    this.sounding = false;
  }

  protected setVolume(volume: StereoVolume): void {
    this.oscillator.setVolume(volume);
  }
}

export class SquareWaveSynthesizer extends ToneSynthesizer {
  protected readonly oscillator: Oscillator;
  private pendingWave: Uint8Array | undefined;

  constructor(context: SynthesizerContext, channel: Channel, init: number) {
    super(context, channel, c.squareWaveSynth, init);
    const { square, waveTableChip } = context.profile;
    const headroom = square.shape === "square" ? WAVE_TABLE_VOICES : 1;
    this.oscillator = waveTableChip ? chipOscillator(context, "all") : softwareOscillator(context, headroom);
    this.amplitude = square.amplitude;
    this.applyVolume();
    this.oscillator.setWave(waveOfTimbre(square.shape, 0));
    this.hasWave = true;
  }

  protected override perform(given: Command): Command | undefined {
    const { square } = this.context.profile;
    if (given.cmd === c.getAmpCmd && !square.answers) return undefined;
    if (given.cmd !== c.timbreCmd) return super.perform(given);
    this.pendingWave = waveOfTimbre(square.shape, Math.max(0, Math.min(given.param1, BUZZING)));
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
      ? chipOscillator(context, init & c.waveInitChannel0 ? init & (WAVE_TABLE_VOICES - 1) : "any")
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

  /** `shift` counts 16 bits to a cycle. */
  private alignWith(chan: number, shift: number): void {
    const other = this.find(chan);
    if (other instanceof WaveTableSynthesizer) this.oscillator.phase = (other.oscillator.phase + (shift << 8)) % CYCLE;
  }
}

function chipOscillator({ stream, waveTableChip, profile }: SynthesizerContext, wanted: Wanted): Oscillator {
  stream.cut();
  stream.abandon();
  const voice = waveTableChip.take(wanted, profile.channelLimits[c.waveTableSynth] > WAVE_TABLE_VOICES);
  if (voice === undefined) throw new ToolboxError(OSErr.notEnoughHardwareErr);
  return new ChipOscillator(waveTableChip, voice, stream);
}
