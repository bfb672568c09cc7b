import { hex } from "../../emulator/hex.ts";
import { fromFixed, ONE, toFixed } from "../../emulator/media/fixed.ts";
import { describeOSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel } from "../channels/channel.ts";
import { commandName } from "../command-names.ts";
import { sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { semitones } from "../notes.ts";
import type { SampleSource } from "../playback/double-buffer.ts";
import type { StereoVolume } from "../playback/mixing.ts";
import { isCompressed } from "../playback/samples.ts";
import { type HeaderSound, soundHeaderAt } from "../playback/sound-header.ts";
import { SourcePlayer } from "../playback/source-player.ts";
import type { Profile } from "../profile.ts";
import type { Command } from "../records.ts";
import { SampleSources } from "./sample-sources.ts";
import { Synthesizer, type SynthesizerContext } from "./synthesizer.ts";

/** There are two ways to convert a rate, so whoever forbids dropping samples gets interpolation. */
export function interpolatesWith({ interpolates }: Profile, init: number): boolean {
  return interpolates && (init & (c.initNoInterp | c.initNoDrop)) !== c.initNoInterp;
}

/** Plays buffers once, and notes on an instrument. */
export class SampledSynthesizer extends Synthesizer {
  readonly player: SourcePlayer;
  private readonly sources: SampleSources;
  /** The address of the header that `soundCmd` installed, or 0. */
  private instrument = 0;
  /** Of the sound that is playing. */
  private baseNote = c.kMiddleC;
  /** The multiplier that its note gives it. */
  private pitch = ONE;
  private holding = false;
  /** Whether the note may leave its loop. */
  private released = false;

  constructor(context: SynthesizerContext, channel: Channel, init: number) {
    super(context, channel, c.sampledSynth, init);
    this.sources = new SampleSources(context);
    try {
      this.player = new SourcePlayer(context, channel, context.voices.open(channel.device));
    } catch (error) {
      this.sources.close();
      throw error;
    }
  }

  get sounding(): boolean {
    return this.player.playing;
  }

  override handle(given: Command): Command | undefined {
    const reply = super.handle(given);
    if (reply) this.holding = reply.cmd === c.pauseCmd;
    // A resumeCmd that is meant for a pause must not cut a buffer short.
    return given.cmd === c.resumeCmd && this.holding && this.player.playing ? sndCommand(c.pauseCmd) : reply;
  }

  close(): void {
    this.player.close();
    this.sources.close();
  }

  /** Plays a source to its end, and holds the channel meanwhile. */
  playSource(source: SampleSource): void {
    this.endNote();
    this.holding = true;
    this.channel.hold();
    this.applyVolume();
    this.start(source, c.kMiddleC, ONE, false);
  }

  /** Stops that source, and lets the channel go on. */
  stopSource(): void {
    this.silence();
    this.channel.release();
  }

  protected override perform(given: Command): Command | undefined {
    const { profile, guest } = this.context;
    const { player } = this;
    switch (given.cmd) {
      case c.soundCmd:
        this.instrument = given.param2 >>> 0;
        return undefined;
      case c.bufferCmd:
      case c.continueCmd:
        return this.playBuffer(given);
      case c.rateCmd: {
        const rate = given.param2 >>> 0;
        const factor = profile.absoluteRate ? c.rate22khz / player.sampleRate : fromFixed(this.pitch);
        if (player.playing) player.setMultiplier(Math.round(rate * factor));
        return undefined;
      }
      case c.getRateCmd:
        guest.bus.write32(given.param2, player.playing ? player.step : ONE);
        return undefined;
      case c.rateMultiplierCmd:
        player.setSpeed(given.param2 >>> 0);
        return undefined;
      case c.getRateMultiplierCmd:
        guest.bus.write32(given.param2, player.speed);
        return undefined;
      default:
        return super.perform(given);
    }
  }

  protected startNote(note: number): void {
    this.silence();
    if (this.instrument === 0) return;
    const sound = this.read(sndCommand(c.soundCmd, 0, this.instrument));
    if (!sound || isCompressed(sound.samples.format) || sound.samples.sampleCount === 0) return;
    const pitch = toFixed(semitones(note - sound.baseNote));
    this.released = false;
    const { samples, loop, baseNote } = sound;
    const source = loop ? this.sources.looped(samples, loop, () => this.released) : this.sources.once(samples, pitch);
    this.start(source, baseNote, pitch, false);
  }

  protected releaseNote(): void {
    this.forgetNote();
    this.released = true;
  }

  protected setNote(note: number): void {
    if (this.player.playing) {
      this.pitch = toFixed(semitones(note - this.baseNote));
      this.player.setMultiplier(this.pitch);
    } else {
      this.applyVolume();
      this.startNote(note);
    }
  }

  protected silence(): void {
    this.holding = false;
    this.player.stop();
  }

  protected setVolume(volume: StereoVolume): void {
    const { profile } = this.context;
    this.player.setVolume(volume, profile.stereo ? this.init & c.initPanMask : 0);
    this.chooseInterpolation();
  }

  private chooseInterpolation(): void {
    const { profile } = this.context;
    const doubles = profile.interpolatesDoubling && this.player.step === ONE / 2;
    this.player.voice.setInterpolation((profile.interpolates && doubles) || interpolatesWith(profile, this.init));
  }

  private playBuffer(given: Command): Command | undefined {
    const { bugs, faults } = this.context.profile;
    const sound = this.read(given);
    if (!sound || sound.samples.sampleCount === 0 || (this.holding && faults.keepsFirstBuffer)) return undefined;
    const continuing = given.cmd === c.continueCmd;
    const multiplier = continuing ? this.player.multiplier : ONE;
    if (bugs.bufferResetsAmplitude) this.resetAmplitude();
    this.forgetNote();
    this.applyVolume();
    if (this.player.playing) this.player.stop();
    this.start(this.sources.once(sound.samples, multiplier, bugs.padsBuffers), sound.baseNote, multiplier, continuing);
    return sndCommand(c.pauseCmd);
  }

  private start(source: SampleSource, baseNote: number, multiplier: number, continuing: boolean): void {
    this.baseNote = baseNote;
    this.pitch = multiplier;
    this.player.play(source, multiplier, continuing, (time) => {
      const { holding } = this;
      this.holding = false;
      if (holding) this.channel.release(time);
    });
    this.chooseInterpolation();
  }

  /** A header that was sound when it was queued has been changed since, and nobody is there to be told. */
  private read({ cmd, param2 }: Command): HeaderSound | undefined {
    try {
      return soundHeaderAt(this.context, param2 >>> 0);
    } catch (error) {
      if (!(error instanceof ToolboxError)) throw error;
      if (this.context.profile.faults.refusesQuietly) return undefined;
      throw this.context.guest.crash(
        `${commandName(cmd)} cannot play the sound header at ${hex(param2)}: ${describeOSErr(error.code)}`,
      );
    }
  }
}
