import type { View } from "../../emulator/media/record.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Channel } from "../channels/channel.ts";
import { DoubleBuffer, type SampleSource } from "../playback/double-buffer.ts";
import { FilePlay, type FilePlayOptions } from "../playback/file-play.ts";
import { formatOf, type SampleFormat } from "../playback/samples.ts";
import { refusal } from "../playback/sound-header.ts";
import { closeSound, soundInFile, soundInResource } from "../playback/sound-on-disk.ts";
import type { SndDoubleBufferHeader2 } from "../records.ts";
import { SndDoubleBack } from "../routines.ts";
import type { SynthesizerContext } from "../synthesizers/synthesizer.ts";
import type { OpenChannels } from "./open-channels.ts";

/** Double buffering and play from disk. */
export class Streaming {
  /** A play that has ended stays here until a call at task level can free its buffers. */
  private readonly filePlays = new Map<Channel, FilePlay>();

  constructor(
    private readonly context: SynthesizerContext,
    private readonly channels: OpenChannels,
  ) {
    channels.onDispose.push((channel) => this.forget(channel, "SndDisposeChannel"));
  }

  playDoubleBuffer(channel: Channel, header: View<typeof SndDoubleBufferHeader2>): void {
    const { guest, profile, stream } = this.context;
    if (!profile.doubleBuffers && profile.faults.refusesQuietly) return;
    const { dbhNumChannels, dbhSampleSize, dbhSampleRate, dbhCompressionID, dbhDoubleBack, dbhBufferPtr } = header;
    const format: SampleFormat = {
      format: formatOf(dbhCompressionID, dbhSampleSize, () => header.dbhFormat),
      numChannels: dbhNumChannels,
      sampleSize: dbhSampleSize,
      sampleRate: dbhSampleRate,
    };
    const buffers = [dbhBufferPtr(0), dbhBufferPtr(1)];
    if (buffers.includes(0)) throw new ToolboxError(OSErr.paramErr);
    check(refusal(this.context, format));
    const source = new DoubleBuffer(this.context, format, buffers, (exhausted) => {
      if (dbhDoubleBack === 0) return;
      stream.meanwhile(() => guest.call(SndDoubleBack, dbhDoubleBack, channel.address, exhausted));
    });
    stream.deepen();
    this.play(channel, format, source);
  }

  *startFilePlay(channel: Channel, refNum: number, resNum: number, options: FilePlayOptions): Waiting {
    const { context } = this;
    if (!context.profile.playFromDisk) throw new ToolboxError(OSErr.notEnoughHardwareErr);
    this.channels.sampled(channel);
    if (channel.busy) throw new ToolboxError(OSErr.channelBusy);
    yield* this.forget(channel, "SndStartFilePlay");
    const sound = refNum === 0 ? soundInResource(context, resNum) : soundInFile(context, refNum);
    let filePlay: FilePlay;
    try {
      filePlay = new FilePlay(context, sound, options);
    } catch (error) {
      closeSound(context, sound);
      throw error;
    }
    this.filePlays.set(channel, filePlay);
    yield* filePlay.prime();
    this.play(channel, sound.format, filePlay);
  }

  /** The play from disk that is going on in a channel. */
  filePlay(channel: Channel): FilePlay | undefined {
    const filePlay = this.filePlays.get(channel);
    return filePlay && this.channels.sampled(channel).player.source === filePlay ? filePlay : undefined;
  }

  togglePause(channel: Channel): void {
    const filePlay = this.filePlay(channel);
    if (!filePlay) throw new ToolboxError(OSErr.channelNotBusy);
    const { player } = this.channels.sampled(channel);
    this.context.clock.atomically(() => {
      const { pausedAt } = filePlay;
      filePlay.pausedAt = pausedAt === undefined ? player.multiplier : undefined;
      player.setMultiplier(pausedAt ?? 0);
    });
  }

  *stopFilePlay(channel: Channel, quietNow: boolean, routine: string): Waiting {
    const { context } = this;
    if (!quietNow) {
      yield channel.until(`${routine} was waiting for the play from disk`, () => !this.filePlay(channel));
      yield* context.stream.drain();
    } else if (this.filePlay(channel)) {
      context.clock.atomically(() => this.channels.sampled(channel).stopSource());
    }
    yield* this.forget(channel, routine);
  }

  private play(channel: Channel, { format }: SampleFormat, source: SampleSource): void {
    const { guest, clock } = this.context;
    const synthesizer = this.channels.sampled(channel);
    synthesizer.player.voice.prepare(format);
    clock.atomically(() => guest.asInterrupt(() => synthesizer.playSource(source)));
  }

  private *forget(channel: Channel, routine: string): Waiting {
    const filePlay = this.filePlays.get(channel);
    if (filePlay) yield* filePlay.dispose(routine);
    this.filePlays.delete(channel);
  }
}
