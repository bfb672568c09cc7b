import { LINES_PER_FRAME } from "../../devices/time.ts";
import { hex } from "../../emulator/hex.ts";
import { fromFixed, ONE, toFixed } from "../../emulator/media/fixed.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { describeOSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel } from "../channels/channel.ts";
import { command } from "../channels/modifier-chain.ts";
import { commandName } from "../command-names.ts";
import * as c from "../constants.ts";
import { SILENCE } from "../output/registers.ts";
import type { SampleSource } from "../playback/double-buffer.ts";
import type { StereoVolume } from "../playback/mixing.ts";
import { isCompressed, NATIVE_FORMAT, type Samples, stepFor, stretchOf } from "../playback/samples.ts";
import { type HeaderSound, soundHeaderAt } from "../playback/sound-header.ts";
import { SourcePlayer } from "../playback/source-player.ts";
import type { Profile } from "../profiles.ts";
import type { Command } from "../records.ts";
import type { SynthesizerContext } from "./synthesizer.ts";
import { Synthesizer, semitones } from "./synthesizer.ts";

/** Room for a short loop laid end to end, or for a frame's worth of padding. */
const SCRATCH_SIZE = 1024;

/** There are two ways to convert a rate, so whoever forbids dropping samples gets interpolation. */
export function interpolatesWith({ interpolates }: Profile, init: number): boolean {
  return interpolates && (init & (c.initNoInterp | c.initNoDrop)) !== c.initNoInterp;
}

/** Plays buffers once, and notes on an instrument. */
export class SampledSynthesizer extends Synthesizer {
  readonly player: SourcePlayer;
  private readonly scratch: number;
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
    this.scratch = context.toolbox.heap.newPtr(SCRATCH_SIZE, { system: true });
    try {
      this.player = new SourcePlayer(context, channel, context.voices.open(channel.device));
    } catch (error) {
      context.toolbox.heap.disposePtr(this.scratch);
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
    return given.cmd === c.resumeCmd && this.holding && this.player.playing ? command(c.pauseCmd) : reply;
  }

  close(): void {
    this.player.close();
    this.context.toolbox.heap.disposePtr(this.scratch);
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
    const sound = this.read(command(c.soundCmd, 0, this.instrument));
    if (!sound || isCompressed(sound.samples.format) || sound.samples.sampleCount === 0) return;
    const pitch = toFixed(semitones(note - sound.baseNote));
    this.released = false;
    this.start(this.looped(sound) ?? this.once(sound.samples, pitch), sound.baseNote, pitch, false);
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
    this.start(this.once(sound.samples, multiplier, bugs.padsBuffers), sound.baseNote, multiplier, continuing);
    return command(c.pauseCmd);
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

  /** The samples from start to end, or what the sound buffer of a Plus or SE makes of them. */
  private once(given: Samples, multiplier: number, padded: boolean = false): SampleSource {
    const keepsRate = this.context.profile.compressedRates || !isCompressed(given.format);
    const samples = keepsRate ? given : { ...given, sampleRate: c.rate22khz };
    const silence = (like: Samples, frames: number): Samples =>
      this.inScratch(like, new Uint8Array(frames).fill(SILENCE));
    const shortfall = (LINES_PER_FRAME - (samples.sampleCount % LINES_PER_FRAME)) % LINES_PER_FRAME;
    let pieces = [samples];
    if (this.context.profile.faults.playsWholeFrames) {
      const perFrame = fromFixed(stepFor(samples.sampleRate, multiplier)) * LINES_PER_FRAME;
      // The rounded step must not make a sound of whole frames a little longer.
      const frames = Math.ceil(samples.sampleCount / perFrame - 0.001) - 1;
      const kept = { ...samples, sampleCount: Math.round(frames * perFrame) };
      const pause = silence({ ...samples, ...NATIVE_FORMAT }, 2 * LINES_PER_FRAME);
      pieces = frames > 0 ? [kept, pause] : [pause];
    } else if (padded && shortfall > 0) pieces.push(silence(samples, shortfall));
    else if (this.context.profile.mixing.blockFrames > 0) return this.readingAhead(samples, multiplier);
    return { next: () => pieces.shift() ?? "ended" };
  }

  /** Tells the stream when the mixer has come to within a block of the end. Packets are not split for that. */
  private readingAhead(samples: Samples, multiplier: number): SampleSource {
    const { profile, stream } = this.context;
    const block = Math.ceil(profile.mixing.blockFrames * fromFixed(stepFor(samples.sampleRate, multiplier)));
    const body = isCompressed(samples.format) ? samples.sampleCount : Math.max(0, samples.sampleCount - block);
    const tail = stretchOf(samples, body, samples.sampleCount);
    const pieces = [stretchOf(samples, 0, body), tail].filter(({ sampleCount }) => sampleCount > 0);
    return {
      next(): Samples | "ended" {
        if (pieces[0] === tail && body > 0) stream.readAhead();
        return pieces.shift() ?? "ended";
      },
    };
  }

  /** The sound up to its loop's end, then the loop until the note is released, then the rest. */
  private looped({ samples, loop }: HeaderSound): SampleSource | undefined {
    if (!loop) return undefined;
    let repeated = stretchOf(samples, loop.start, loop.end);
    const size = (repeated.sampleCount * samples.numChannels * samples.sampleSize) / 8;
    const copies = Math.floor(SCRATCH_SIZE / size);
    if (copies > 1) {
      // Going round a short loop would cost more than playing it. The copy is paid for where it is stored.
      const once = this.context.guest.readBlock(repeated.buffer, size, costs.copyByte, 0);
      repeated = this.inScratch(
        samples,
        Uint8Array.from({ length: size * copies }, (_, index) => once[index % size]),
      );
    }
    const head = [stretchOf(samples, 0, loop.end)];
    const rest = stretchOf(samples, loop.end, samples.sampleCount);
    const tail = rest.sampleCount > 0 ? [rest] : [];
    return { next: () => head.shift() ?? (this.released ? (tail.shift() ?? "ended") : repeated) };
  }

  private inScratch(like: Samples, data: Uint8Array): Samples {
    this.context.guest.writeBlock(this.scratch, data);
    return { ...like, buffer: this.scratch, sampleCount: (8 * data.length) / like.sampleSize / like.numChannels };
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
