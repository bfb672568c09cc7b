import { LINES_PER_FRAME, TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { sleep, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { OUTPUT_DRIVERS } from "./drivers.ts";
import { SILENCE } from "./registers.ts";
import { type OutputDriver, RING_MASK, Ring } from "./ring.ts";

/** The mask that keeps out every sound interrupt: VIA1 is on level 1 and VIA2 on level 2. */
export const SOUND_MASK = 2;

/** The same for one model, so that a Plus or SE leaves its serial chip, on level 2, free to interrupt. */
export const soundMask = ({ model }: Guest): number => (model.has.via2 ? SOUND_MASK : 1);

/** What a FIFO plays while it is being filled, which a fill that goes on until "full" has to make up for. */
const DRAINED_WHILE_FILLING = 43;
/** With less than this mixed, a FIFO that has asked for its other half needs the next block. */
const BLOCK_DUE = 768;

/** From a prompt sound's command to its first mixing. What is queued meanwhile follows it, or starts with it. */
const ONSET = 0.003 * TICKS_PER_SECOND;
/** About what that first mixing takes. */
const FIRST_BLOCK = 0.002 * TICKS_PER_SECOND;
/** Lead enough to fill the whole sound buffer before an application's routine, and to go on at once after it. */
const DEEP_LEAD = LINES_PER_FRAME + 256;

/** What the stream needs of the sound clock. */
export interface Timekeeper {
  /** Runs the timers that are due, which a refill must not mix past, and then `mix` as of `time`. */
  refillAsOf(time: number, mix: () => void): void;
  schedule(due: number, run: () => void, silent: boolean): unknown;
}

/** How a version mixes. */
export interface Mixing {
  /** The frames that it mixes at a time, or 0 for as many as the FIFO takes. */
  readonly blockFrames: number;
  /** Whether even a lone sound goes through the adding loop, which makes each refill longer and so larger. */
  readonly addsAlways: boolean;
  /** Whether sounds that play together are averaged, or else added and clipped. */
  readonly averages: boolean;
}

/** One block being mixed: a sum of signed 16-bit samples for each side. `right` is absent in mono. */
export interface MixBlock {
  readonly left: Int32Array;
  readonly right: Int32Array | undefined;
  readonly frames: number;
}

export interface Producer {
  /** Its own cost covers adding to a sum that cannot clip. */
  readonly paysForMixing?: boolean;
  /** It starts as soon as the hardware can, and a change to it is heard from the next refill on. */
  readonly prompt?: boolean;
  /** How many frames it added to the block in which it ended, if it knows. */
  readonly lastFrames?: number;
  /** Adds its next frames at 22 kHz to the block, and pays for them. Returns false when it has no more. */
  mixInto(block: MixBlock): boolean;
}

function clipInto(ring: Uint8Array, at: number, sum: Int32Array, frames: number): void {
  const clamped = new Uint8ClampedArray(ring.buffer, ring.byteOffset, ring.length);
  const [silence, beforeWrap] = [SILENCE, Math.min(frames, ring.length - at) | 0];
  for (let frame = 0; frame < beforeWrap; frame++) clamped[at + frame] = (sum[frame] >> 8) + silence;
  for (let frame = beforeWrap; frame < frames; frame++) clamped[frame - beforeWrap] = (sum[frame] >> 8) + silence;
}

/**
 * The one way to the sound hardware, whose interrupt mixes what it needs. The producer that starts the stream sets its
 * pace. A prompt one is mixed at refills only. For any other the stream catches up like a chip: before a producer
 * changes, it mixes up to the frame that will be heard `latency` later, so that notes keep their lengths.
 */
export class OutputStream {
  /** Set by the clock, which is made after the stream. */
  clock!: Timekeeper;
  private readonly guest: Guest;
  private readonly mask: number;
  private readonly ring = new Ring();
  private readonly driver: OutputDriver;
  private readonly producers = new Set<Producer>();
  private readonly sums = [new Int32Array(512), new Int32Array(512)];
  /** Producers that were told to play during the block being mixed. */
  private readonly restarted = new Set<Producer>();
  private running = false;
  private prompt = false;
  /** Set while a prompt sound waits for its first mixing, and the hardware has not been touched. */
  private starting: (() => void) | undefined;
  private deep = false;
  private halfBlocks = false;
  private readingAhead = false;
  private mixing = false;
  private wantsStereo = false;
  /** The position after the last one that any producer filled. */
  private end = 0;
  /** The time of the latest `catchUp`. */
  private changeTime = 0;

  constructor(
    toolbox: Toolbox,
    private readonly style: Mixing,
  ) {
    this.guest = toolbox.guest;
    this.mask = soundMask(this.guest);
    this.driver = new OUTPUT_DRIVERS[this.guest.model.sound](toolbox, this.ring, (time) => this.refill(time));
  }

  /** Ticks until the next frame to be mixed is heard: exactly, or roughly at a prompt pace. */
  get latency(): number {
    const { ring } = this;
    if (this.starting) return ONSET + FIRST_BLOCK;
    return (this.running && this.prompt ? ring.mixed - ring.playing(this.guest.now) : this.lead) * TICKS_PER_SAMPLE;
  }

  private get lead(): number {
    return Math.max(this.driver.fillFrames, this.deep ? DEEP_LEAD : 0);
  }

  /** True while nothing can be played, because the hardware is recording. */
  get recording(): boolean {
    return this.driver.recording;
  }

  /** Sets the speaker volume, 0 to `LOUDEST`, in `SdVolume` and in the hardware. */
  setVolume(level: number): void {
    this.guest.lowMemory.SdVolume = level;
    this.driver.setVolume(level);
  }

  /** True until the last frame has been heard. */
  get busy(): boolean {
    return this.running && (this.producers.size > 0 || this.ring.playing(this.guest.now) <= this.end);
  }

  /** Mixes `producer` in from the frame that `catchUp` has reached. A stereo one switches the chip to stereo. */
  play(producer: Producer, stereo: boolean = false): void {
    this.guest.masked(this.mask, () => {
      const prompt = producer.prompt === true && this.driver.startsAtOnce;
      if (this.running && !this.mixing && this.producers.size === 0) this.dropSilence(prompt);
      this.producers.add(producer);
      if (this.mixing) this.restarted.add(producer);
      if (this.starting && stereo) this.ring.channels = this.guest.model.channels;
      else if (this.running && stereo && !this.mixing) this.widen();
      else if (!this.running && !this.recording) this.start(stereo, prompt);
      this.wantsStereo ||= stereo;
    });
  }

  /** Starts the sounds that had to wait while the LC's one FIFO was recording. */
  resume(): void {
    this.catchUp();
    for (const producer of this.producers) this.play(producer);
  }

  remove(producer: Producer): void {
    this.producers.delete(producer);
  }

  /** Mixes all that is to be heard before a change made at `time`. */
  catchUp(time: number = this.guest.now): void {
    this.changeTime = time;
    if (!this.running || this.prompt) return;
    const { guest, ring, driver } = this;
    guest.masked(this.mask, () => {
      // After an underrun the time line is ahead of the hardware, and the ring has no room for the difference.
      this.mixTo(Math.min(ring.positionAt(time), ring.playing(guest.now) + 1) + this.lead);
      // What follows may keep the hardware's interrupt waiting.
      if (this.running && !this.mixing) driver.topUp();
    });
  }

  /** Until it next stops, the stream mixes far enough ahead for heavy work, and for `meanwhile` to take almost a frame. */
  deepen(): void {
    this.deep = true;
  }

  /** Until it next stops, a stream that mixes in blocks makes them half as long. */
  halveBlocks(): void {
    this.halfBlocks = true;
  }

  /** A sound ends within a block, so that one is mixed now, and whoever waits for the end hears of it in good time. */
  readAhead(): void {
    this.readingAhead = true;
  }

  /** Runs an application's routine, which keeps the hardware's interrupt waiting, with the hardware as full as can be. */
  meanwhile(work: () => void): void {
    const topUp = (): void => {
      if (this.running && !this.starting) this.driver.topUp();
    };
    // The second makes up for the time that the first took.
    topUp();
    topUp();
    work();
    topUp();
  }

  /** Waits until what has been mixed is heard, and then, if nothing else plays, gives up the hardware. */
  *drain(): Waiting {
    const { guest, ring } = this;
    if (!this.running || guest.mask > 0) return;
    if (this.starting) yield sleep(guest.now + ONSET + FIRST_BLOCK);
    this.catchUp();
    yield sleep(ring.origin + (this.end + 2) * TICKS_PER_SAMPLE);
    this.catchUp();
    guest.masked(this.mask, () => this.stopIfOver());
  }

  /** Gives up the hardware at once, for a driver that needs it in another mode. What was mixed is lost. */
  abandon(): void {
    if (this.running) this.stop();
  }

  /** Ends what has been mixed ahead at once, and gives up the hardware, unless something else is playing. */
  cut(): void {
    this.guest.masked(this.mask, () => {
      if (!this.running || this.mixing || this.producers.size > 0) return;
      if (!this.starting) this.driver.silence();
      this.stop();
    });
  }

  /** A new sound need not wait behind the silence that follows the last one. */
  private dropSilence(prompt: boolean): void {
    const { ring } = this;
    const startsAfresh = this.starting ? !prompt : !this.busy && (prompt || this.prompt);
    if (startsAfresh) this.stop();
    else if (this.prompt) ring.mixed = Math.max(this.end, ring.written);
  }

  private start(stereo: boolean, prompt: boolean): void {
    const { guest, ring, driver } = this;
    // The time that it takes to get going comes out of the silence before the sound, and not out of its first note.
    ring.reset(guest.now, prompt ? 0 : Math.round(0.7 * this.lead));
    ring.channels = stereo ? guest.model.channels : 1;
    this.prompt = prompt;
    this.wantsStereo = false;
    this.end = 0;
    this.running = true;
    guest.lowMemory.SoundActive = 1;
    if (prompt) {
      const starting = (): void => {
        if (this.starting !== starting) return;
        this.starting = undefined;
        ring.origin = guest.now;
        driver.start();
      };
      this.starting = starting;
      this.clock.schedule(guest.now + ONSET, starting, true);
      return;
    }
    driver.start();
    ring.mixed = Math.max(ring.mixed, ring.positionAt(this.changeTime + this.latency));
    driver.topUp();
    // That may not last until the hardware's first interrupt, so the clock is to have the stream catch up.
    if (!driver.startsAtOnce) this.clock.schedule(guest.now, () => {}, false);
  }

  private stop(): void {
    this.running = false;
    this.deep = this.halfBlocks = this.readingAhead = false;
    this.guest.lowMemory.SoundActive = 0;
    if (!this.starting) this.driver.stop();
    this.starting = undefined;
  }

  /** The two FIFOs must hold the same number of bytes, so both are filled anew from the frame being heard. */
  private widen(): void {
    const { guest, ring } = this;
    if (ring.channels === guest.model.channels) return;
    ring.channels = 2;
    ring.right.set(ring.left);
    ring.written = ring.playing(guest.now);
    this.driver.start();
  }

  private refill(time: number): boolean {
    const { guest, ring } = this;
    return guest.masked(this.mask, () => {
      const { fillFrames } = this.driver;
      const blockFrames = this.style.blockFrames / (this.halfBlocks ? 2 : 1);
      if (this.stopIfOver()) return false;
      const playing = ring.playing(time);
      if (!this.prompt) this.clock.refillAsOf(time, () => this.mixTo(playing + this.lead));
      else if (blockFrames === 0) this.mixTo(playing + fillFrames + DRAINED_WHILE_FILLING);
      else if (ring.mixed - playing < BLOCK_DUE) {
        this.mixTo(ring.mixed + blockFrames);
        if (this.readingAhead && this.producers.size > 0) this.mixTo(ring.mixed + blockFrames);
        this.readingAhead = false;
      }
      return this.running;
    });
  }

  /** The Plus's buffer goes on repeating, so it has to be all silence first. */
  private stopIfOver(): boolean {
    if (this.running && !this.busy && this.ring.written > this.end + LINES_PER_FRAME) this.stop();
    return !this.running;
  }

  private mixTo(target: number): void {
    const { ring, driver } = this;
    if (this.mixing) return;
    while (this.running && ring.mixed < target) {
      this.mixing = true;
      try {
        this.mixBlock(Math.min(target - ring.mixed, driver.blockFrames));
      } finally {
        this.mixing = false;
      }
      if (!this.running) return;
      if (this.wantsStereo) this.widen();
      driver.topUp();
    }
  }

  private mixBlock(frames: number): void {
    const { guest, ring, sums, producers } = this;
    const { channels } = ring;
    const block: MixBlock = { left: sums[0], right: channels === 2 ? sums[1] : undefined, frames };
    for (let side = 0; side < channels; side++) sums[side].fill(0, 0, frames);

    const playing = [...producers];
    let filled = 0;
    for (const producer of playing) {
      this.restarted.delete(producer);
      if (!producers.has(producer)) continue;
      const ended = !producer.mixInto(block) && !this.restarted.has(producer);
      if (ended) producers.delete(producer);
      filled = Math.max(filled, ended ? (producer.lastFrames ?? frames) : frames);
    }
    if (this.restarted.size > 0) this.restarted.clear();

    const added = playing.filter((producer) => !producer.paysForMixing).length;
    for (let side = 0; side < channels; side++) {
      if (this.style.averages && added > 1) for (let frame = 0; frame < frames; frame++) sums[side][frame] /= added;
      clipInto(side === 0 ? ring.left : ring.right, ring.mixed & RING_MASK, sums[side], frames);
    }
    if (filled > 0) this.end = ring.mixed + filled;
    ring.mixed += frames;
    if (this.style.addsAlways && added === 1) guest.pay(costs.mixSample, frames * channels);
    // A lone producer stores its samples; only a sum has to be added up and clipped.
    if (playing.length > 1 && added > 0) {
      guest.pay(costs.mixSample, frames * channels * added);
      guest.pay(costs.clipSample, frames * channels);
    }
  }
}
