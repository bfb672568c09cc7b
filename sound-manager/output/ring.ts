import { TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { SILENCE } from "./registers.ts";

const SIZE = 4096;
export const RING_MASK = SIZE - 1;

/** Mixed frames on their way to the hardware. A position counts frames from the start of the stream. */
export class Ring {
  readonly left = new Uint8Array(SIZE);
  readonly right = new Uint8Array(SIZE);
  channels: 1 | 2 = 1;
  /** The tick at which position 0 is heard. An underrun makes it later. */
  origin = 0;
  /** Frames that have been mixed. */
  mixed = 0;
  /** Frames that the hardware has been given. */
  written = 0;

  /** Starts over with `frames` of silence. */
  reset(now: number, frames: number): void {
    this.left.fill(SILENCE);
    this.right.fill(SILENCE);
    this.origin = now;
    this.mixed = frames;
    this.written = 0;
  }

  positionAt(tick: number): number {
    return Math.floor((tick - this.origin) / TICKS_PER_SAMPLE);
  }

  /** The position being heard, which cannot lie beyond what the hardware was given. */
  playing(now: number): number {
    return Math.min(this.positionAt(now), this.written);
  }

  /** Frames that the hardware has yet to play. */
  level(now: number): number {
    return this.written - this.playing(now);
  }

  /** The hardware has said how much it holds. */
  setLevel(now: number, frames: number): void {
    this.origin += (frames - this.level(now)) * TICKS_PER_SAMPLE;
  }

  /** Moves the time line, if need be, so that the next frame to be written is at least `frames` away. */
  keepAhead(now: number, frames: number): void {
    this.origin += Math.max(0, this.positionAt(now) + frames - this.written) * TICKS_PER_SAMPLE;
  }
}

/** Moves frames from the ring to one kind of sound hardware. */
export interface OutputDriver {
  /** The most frames that may be mixed between two calls of `topUp`. */
  readonly blockFrames: number;
  /** How far ahead of the converter the ring has to be mixed. */
  readonly fillFrames: number;
  /** Whether it can start with an empty ring, and then calls `refill` as soon as the mask allows. */
  readonly startsAtOnce: boolean;
  /** True while the hardware is taken for recording, and so cannot play. */
  readonly recording: boolean;
  /** From 0 to `LOUDEST`. */
  setVolume(level: number): void;
  /** Starts, or starts over from `ring.written`. From now on the hardware's interrupt calls `refill`. */
  start(): void;
  /** Writes what cannot wait until the mixing is over. */
  topUp(): void;
  /** Replaces all that the hardware holds with silence. */
  silence(): void;
  stop(): void;
}

/** Mixes as much as the hardware needs by `time`. Returns false once the stream has ended. */
export type Refill = (time: number) => boolean;
