// A speech channel's way to the Sound Manager: two buffers, of which one plays while the other is filled.

import { LINES_PER_FRAME, TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Implementation, Routines } from "../../rom-shims/kernel/signature.ts";
import { sleep, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { RAW8 } from "../codecs/codecs.ts";
import * as c from "../constants.ts";
import { BufferFeed, type FeedFormat, feedSize } from "../helper/buffer-feed.ts";
import type { SoundManager } from "../manager/sound-manager.ts";
import { SILENCE } from "../output/registers.ts";
import { originalRoutines, type SndCallBack, SndDoubleBack } from "../routines.ts";

/** Whole video frames, which is all that System 6.0.2 plays without a gap on a Plus or SE. */
const BUFFER_SAMPLES = 2 * LINES_PER_FRAME;
const FORMAT: FeedFormat = { codec: RAW8, channels: 1, sampleRate: c.rate22khz };
const FADE_SAMPLES = 100;

/** What all outputs share: the Sound Manager's traps, and one entry point for each of its two callbacks. */
export class SoundPort {
  readonly sound: Routines<typeof originalRoutines>;
  /** By sound channel. */
  readonly outputs = new Map<number, SpeechOutput>();
  readonly doubleBack: Implementation<typeof SndDoubleBack> = this.bufferPlayed.bind(this);
  readonly callBack: Implementation<typeof SndCallBack> = this.bufferPlayed.bind(this);

  constructor(
    readonly toolbox: Toolbox,
    readonly soundManager: SoundManager,
  ) {
    this.sound = toolbox.guest.bindAll(originalRoutines);
  }

  private bufferPlayed(chan: number): void {
    this.outputs.get(chan)?.bufferPlayed();
  }
}

export class SpeechOutput {
  playing = false;
  /** The tick by which the Sound Manager must ask for another buffer. */
  deadline = Infinity;

  private readonly guest: Guest;
  private readonly feed: BufferFeed;
  private readonly samples = new Uint8Array(BUFFER_SAMPLES);
  private channel = 0;
  /** The tick at which sample 0 is heard. */
  private origin = 0;

  constructor(
    private readonly port: SoundPort,
    /** Fills a buffer, and owes for all but its samples. */
    private readonly fill: (samples: Uint8Array) => void,
  ) {
    this.guest = port.toolbox.guest;
    const storage = port.toolbox.heap.newPtr(feedSize(BUFFER_SAMPLES), { system: true, clear: true });
    this.feed = new BufferFeed(this.guest, port.soundManager.profile, FORMAT, storage, BUFFER_SAMPLES);
  }

  get hasChannel(): boolean {
    return this.channel !== 0;
  }

  timeOf(sample: number): number {
    return this.origin + sample * TICKS_PER_SAMPLE;
  }

  /** Called at the deadline. One that passed while interrupts were masked does not count. */
  overdue(): void {
    const { guest } = this;
    if (guest.now - this.deadline < this.port.soundManager.latency) {
      throw guest.hang(`the Speech Manager's sound channel took no samples for ${guest.patience} s`);
    }
    this.extendDeadline();
  }

  /** Gets a sound channel, and fills both buffers from sample 0. */
  *prepare(): Waiting {
    if (this.channel === 0) {
      const chan = { value: 0 };
      const error = yield* this.guest.calling(
        originalRoutines.SndNewChannel,
        undefined,
        chan,
        c.sampledSynth,
        c.initMono,
        this.port.callBack,
      );
      check(error === OSErr.noErr || error === OSErr.memFullErr ? error : OSErr.synthOpenFailed);
      this.channel = chan.value;
      this.port.outputs.set(this.channel, this);
    }
    this.feed.rewind();
    this.fillNext();
    this.fillNext();
    // What is owed gets paid here, before the sound can start.
    yield sleep(this.guest.now);
  }

  start(): void {
    const { guest, port } = this;
    this.playing = true;
    this.origin = guest.now + port.soundManager.latency;
    this.extendDeadline();
    const { now } = guest;
    const result = this.feed.start(this.channel, guest.addressOf(SndDoubleBack, port.doubleBack));
    // Only now is it known how the output starts.
    this.origin = now + port.soundManager.latency;
    if (result === OSErr.noErr) return;
    this.playing = false;
    throw new ToolboxError(OSErr.synthOpenFailed);
  }

  stop(): void {
    if (!this.playing) return;
    this.playing = false;
    for (const cmd of [c.flushCmd, c.quietCmd]) this.port.sound.SndDoImmediate(this.channel, { cmd });
  }

  /** Silences what the buffers hold from `sample` on. Synthesizing them has paid for that. */
  fadeOutFrom(sample: number): void {
    for (const buffer of [this.feed.submitted - 2, this.feed.submitted - 1]) {
      const gain = (index: number): number =>
        Math.max(0, Math.min(1, 1 - (buffer * BUFFER_SAMPLES + index - sample) / FADE_SAMPLES));
      const address = this.feed.samplesAt(buffer);
      const old = this.guest.readBlock(address, BUFFER_SAMPLES, costs.copyByte, 0);
      const faded = old.map((byte, index) => SILENCE + Math.round((byte - SILENCE) * gain(index)));
      this.guest.writeBlock(address, faded, costs.copyByte, 0);
    }
  }

  /** Gives the sound channel back, once it has stopped. Not at interrupt time. */
  *release(): Waiting {
    const { channel } = this;
    if (channel === 0) return;
    this.port.outputs.delete(channel);
    this.channel = 0;
    yield* this.guest.calling(originalRoutines.SndDisposeChannel, undefined, channel, true);
  }

  /** Once it has stopped. The memory goes first, in case the wait is dropped. */
  dispose(): Waiting {
    this.port.toolbox.heap.disposePtr(this.feed.storage);
    return this.release();
  }

  bufferPlayed(): void {
    if (!this.playing) return;
    // The next buffer's first sample is being mixed. If it should all but have been heard, the output has slipped.
    const { latency } = this.port.soundManager;
    const lead = this.timeOf((this.feed.submitted - 1) * BUFFER_SAMPLES) - this.guest.now;
    if (lead < latency / 4) this.origin += (3 * latency) / 4 - lead;
    this.extendDeadline();
    this.fillNext();
  }

  private extendDeadline(): void {
    this.deadline = this.guest.now + this.guest.patience * TICKS_PER_SECOND;
  }

  private fillNext(): void {
    this.fill(this.samples);
    this.guest.writeBlock(this.feed.samplesAt(), this.samples, costs.speechSample);
    this.feed.submit(BUFFER_SAMPLES);
  }
}
