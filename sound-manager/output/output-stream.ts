import { LINES_PER_FRAME, TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { sleep, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { OUTPUT_DRIVERS } from "./drivers.ts";
import { SILENCE } from "./registers.ts";
import { FILL_FRAMES, LEAST_FILL, type OutputDriver, RING_MASK, Ring } from "./ring.ts";

/** The mask that keeps out every sound interrupt: VIA1 is on level 1 and VIA2 on level 2. */
export const SOUND_MASK = 2;

/** The margin over `FILL_FRAMES` lets a timer that falls due during a refill still find its frame unmixed. */
const LATENCY_FRAMES = FILL_FRAMES + 64;

/** From a change to the moment when it is heard. Constant, so that notes keep their lengths. */
export const LATENCY = LATENCY_FRAMES * TICKS_PER_SAMPLE;

/** One block being mixed: a sum of signed 16-bit samples for each side. `right` is absent in mono. */
export interface MixBlock {
  readonly left: Int32Array;
  readonly right: Int32Array | undefined;
  readonly frames: number;
}

export interface Producer {
  /** Its own cost covers adding to a sum that cannot clip. */
  readonly paysForMixing?: boolean;
  /** Adds its next frames at 22 kHz to the block, and pays for them. Returns false when it has no more. */
  mixInto(block: MixBlock): boolean;
}

function clipInto(ring: Uint8Array, at: number, sum: Int32Array, frames: number): void {
  const mask = ring.length - 1;
  for (let frame = 0; frame < frames; frame++) {
    const value = (sum[frame] >> 8) + SILENCE;
    // Out of range, the inverted sign is all zeros below and all ones above.
    ring[(at + frame) & mask] = value >>> 8 === 0 ? value : ~(value >> 31);
  }
}

/**
 * The one way to the sound hardware. Like a chip, it catches up: before a producer changes, the stream mixes up to the
 * frame that will be heard `LATENCY` later, and the hardware's interrupt mixes whatever else it needs.
 */
export class OutputStream {
  private readonly guest: Guest;
  private readonly ring = new Ring();
  private readonly driver: OutputDriver;
  private readonly producers = new Set<Producer>();
  private readonly sums = [new Int32Array(FILL_FRAMES), new Int32Array(FILL_FRAMES)];
  /** Producers that were told to play during the block being mixed. */
  private readonly restarted = new Set<Producer>();
  private running = false;
  private mixing = false;
  private wantsStereo = false;
  /** The position after the last one that any producer filled. */
  private end = 0;
  /** The time of the latest `catchUp`. */
  private changeTime = 0;

  constructor(toolbox: Toolbox) {
    this.guest = toolbox.guest;
    this.driver = new OUTPUT_DRIVERS[this.guest.model.sound](toolbox, this.ring, () => this.refill());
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
    this.guest.masked(SOUND_MASK, () => {
      this.producers.add(producer);
      if (this.mixing) this.restarted.add(producer);
      if (this.running && stereo && !this.mixing) this.widen();
      else if (!this.running && !this.recording) this.start(stereo);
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
    if (this.running) this.guest.masked(SOUND_MASK, () => this.mixTo(this.ring.positionAt(time + LATENCY)));
  }

  /** Waits until what has been mixed is heard, and then, if nothing else plays, gives up the hardware. */
  *drain(): Waiting {
    const { guest, ring } = this;
    if (!this.running || guest.mask > 0) return;
    this.catchUp();
    yield sleep(ring.origin + (this.end + 2) * TICKS_PER_SAMPLE);
    this.catchUp();
    guest.masked(SOUND_MASK, () => this.stopIfOver());
  }

  /** Gives up the hardware at once, for a driver that needs it in another mode. What was mixed is lost. */
  abandon(): void {
    if (this.running) this.stop();
  }

  private start(stereo: boolean): void {
    const { guest, ring } = this;
    ring.reset(guest.now, LEAST_FILL);
    ring.channels = stereo ? guest.model.channels : 1;
    this.wantsStereo = false;
    this.end = 0;
    this.running = true;
    guest.lowMemory.SoundActive = 1;
    this.driver.start();
    // Getting this far took time, which comes out of the silence before the sound and not out of its first note.
    ring.mixed = Math.max(ring.mixed, ring.positionAt(this.changeTime + LATENCY));
  }

  private stop(): void {
    this.running = false;
    this.guest.lowMemory.SoundActive = 0;
    this.driver.stop();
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

  private refill(): boolean {
    const { guest, ring } = this;
    return guest.masked(SOUND_MASK, () => {
      if (this.stopIfOver()) return false;
      this.mixTo(ring.playing(guest.now) + FILL_FRAMES);
      return true;
    });
  }

  /** The Plus's buffer goes on repeating, so it has to be all silence first. */
  private stopIfOver(): boolean {
    if (this.running && !this.busy && this.ring.written > this.end + LINES_PER_FRAME) this.stop();
    return !this.running;
  }

  private mixTo(position: number): void {
    const { guest, ring, driver } = this;
    if (this.mixing) return;
    // After an underrun the time line is ahead of the hardware, and the ring has no room for the difference.
    const target = Math.min(position, ring.playing(guest.now) + LATENCY_FRAMES + 1);
    while (this.running && ring.mixed < target) {
      this.mixing = true;
      try {
        this.mixBlock(Math.min(target - ring.mixed, driver.blockFrames));
      } finally {
        this.mixing = false;
      }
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
    for (const producer of playing) {
      this.restarted.delete(producer);
      if (producers.has(producer) && !producer.mixInto(block) && !this.restarted.has(producer)) {
        producers.delete(producer);
      }
    }
    if (this.restarted.size > 0) this.restarted.clear();

    for (let side = 0; side < channels; side++) {
      clipInto(side === 0 ? ring.left : ring.right, ring.mixed & RING_MASK, sums[side], frames);
    }
    ring.mixed += frames;
    if (playing.length > 0) this.end = ring.mixed;
    // A lone producer stores its samples; only a sum has to be added up and clipped.
    const added = playing.filter((producer) => !producer.paysForMixing).length;
    if (playing.length > 1 && added > 0) {
      guest.pay(costs.mixSample, frames * channels * added);
      guest.pay(costs.clipSample, frames * channels);
    }
  }
}
