// Two buffers, of which one plays while the other is filled.

import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Routines } from "../../rom-shims/kernel/signature.ts";
import type { Codec } from "../codecs/codec.ts";
import { RAW8 } from "../codecs/codecs.ts";
import * as c from "../constants.ts";
import { compressionFields } from "../files/sound-header.ts";
import type { Profile } from "../profile.ts";
import { SndDoubleBuffer, SoundHeader } from "../records.ts";
import { enhancedRoutines, originalRoutines } from "../routines.ts";

/** Each buffer has room ahead of its samples for either kind of header. */
const HEADER_ROOM = Math.max(SoundHeader.size, SndDoubleBuffer.size);

const routines = {
  SndDoCommand: originalRoutines.SndDoCommand,
  SndPlayDoubleBuffer: enhancedRoutines.SndPlayDoubleBuffer,
};

export interface FeedFormat {
  readonly codec: Codec;
  readonly channels: number;
  /** Unsigned Fixed. */
  readonly sampleRate: number;
}

/** The storage that a feed needs if each buffer is to hold `capacity` bytes of samples. */
export const feedSize = (capacity: number): number => 2 * (HEADER_ROOM + capacity);

/**
 * Uses SndPlayDoubleBuffer where there is one. Elsewhere each buffer, of 8-bit mono, is a bufferCmd and a callBackCmd.
 * So the doubleback routine or the channel's callback says that the older buffer is free.
 */
export class BufferFeed {
  /** Buffers submitted since `rewind`. */
  submitted = 0;
  private readonly sound: Routines<typeof routines>;
  /** 0 until `start`. */
  private channel = 0;

  /** `storage` is `feedSize(capacity)` zeroed bytes. */
  constructor(
    private readonly guest: Guest,
    private readonly profile: Profile,
    private readonly format: FeedFormat,
    readonly storage: number,
    private readonly capacity: number,
  ) {
    this.sound = guest.bindAll(routines);
  }

  /** Where the samples of a buffer go; by default, of the next to be submitted. */
  samplesAt(buffer: number = this.submitted): number {
    return this.storage + (buffer & 1) * (HEADER_ROOM + this.capacity) + HEADER_ROOM;
  }

  /** Hands over the `length` bytes at `samplesAt()`. */
  submit(length: number, last: boolean = false): void {
    const { bus } = this.guest;
    const { codec, channels, sampleRate } = this.format;
    const buffer = this.submitted++;
    if (this.profile.doubleBuffers) {
      SndDoubleBuffer.write(bus, this.samplesAt(buffer) - SndDoubleBuffer.size, {
        dbNumFrames: length / (codec.bytesPerPacket * channels),
        dbFlags: c.dbBufferReady | (last ? c.dbLastBuffer : 0),
      });
      return;
    }
    const header = { length, sampleRate, baseFrequency: c.kMiddleC };
    SoundHeader.write(bus, this.samplesAt(buffer) - SoundHeader.size, header);
    if (this.channel !== 0) this.queue(buffer);
  }

  /** Plays from the first two buffers, once both are submitted. Returns an OSErr. */
  start(channel: number, dbhDoubleBack: number): number {
    const { codec, channels, sampleRate } = this.format;
    this.channel = channel;
    if (!this.profile.doubleBuffers) {
      this.queue(0);
      this.queue(1);
      return OSErr.noErr;
    }
    const { compressionID, packetSize } = compressionFields(codec);
    return this.sound.SndPlayDoubleBuffer(channel, {
      dbhNumChannels: channels,
      dbhSampleSize: codec.sampleSize,
      dbhSampleRate: sampleRate,
      dbhBufferPtr: [0, 1].map((buffer) => this.samplesAt(buffer) - SndDoubleBuffer.size),
      dbhDoubleBack,
      ...(codec !== RAW8 && { dbhCompressionID: compressionID, dbhPacketSize: packetSize, dbhFormat: codec.format }),
    });
  }

  /** Readies a feed whose channel has stopped for another `start`. */
  rewind(): void {
    this.submitted = 0;
    this.channel = 0;
  }

  private queue(buffer: number): void {
    const param2 = this.samplesAt(buffer) - SoundHeader.size;
    check(this.sound.SndDoCommand(this.channel, { cmd: c.bufferCmd, param2 }, true), "SndDoCommand");
    check(this.sound.SndDoCommand(this.channel, { cmd: c.callBackCmd }, true), "SndDoCommand");
  }
}
