import type { View } from "../../emulator/media/record.ts";
import { dbBufferReady, dbLastBuffer } from "../constants.ts";
import { SndDoubleBuffer } from "../records.ts";
import type { PlaybackContext } from "./context.ts";
import type { GuestSamples, SampleFormat } from "./samples.ts";
import { expandedFrames } from "./sound-header.ts";

export type DoubleBufferView = View<typeof SndDoubleBuffer>;

/** In no book: System 6.0.8 sets it in a buffer that has been played. */
const EXHAUSTED = 0x0002;

/** A sound that arrives piece by piece. */
export interface SampleSource {
  /** The next piece, now that the one before is used up; `late` if it is not ready yet. */
  next(): GuestSamples | "late" | "ended";
  /** It has ended, or has been stopped. */
  finished?(): void;
}

/** Two buffers in guest RAM, of which one plays while `doubleBack` fills the other. */
export class DoubleBuffer implements SampleSource {
  private readonly buffers: readonly DoubleBufferView[];
  private turn = 0;
  private playing: DoubleBufferView | undefined;

  constructor(
    private readonly context: PlaybackContext,
    private readonly format: SampleFormat,
    addresses: readonly number[],
    private readonly doubleBack: (exhausted: DoubleBufferView, last: boolean) => void,
  ) {
    this.buffers = addresses.map((address) => SndDoubleBuffer.at(context.guest.bus, address));
  }

  next(): GuestSamples | "late" | "ended" {
    // Empty buffers are passed over, but only once each: time has to move on.
    for (let tries = 0; tries <= this.buffers.length; tries++) {
      if (this.handBack()) return "ended";
      const buffer = this.buffers[this.turn];
      if (!(buffer.dbFlags & dbBufferReady)) break;
      this.playing = buffer;
      this.turn = 1 - this.turn;
      const sampleCount = expandedFrames(this.context, this.format, buffer.dbNumFrames);
      if (sampleCount > 0) return { ...this.format, buffer: buffer.address + SndDoubleBuffer.size, sampleCount };
    }
    return "late";
  }

  /** Returns true if the buffer that has just played was the last. */
  private handBack(): boolean {
    const exhausted = this.playing;
    if (!exhausted) return false;
    this.playing = undefined;
    const { handsBackOther } = this.context.profile.faults;
    const last = (exhausted.dbFlags & dbLastBuffer) !== 0;
    const handed = last && handsBackOther ? this.buffers[this.turn] : exhausted;
    exhausted.dbFlags &= ~dbBufferReady;
    if (handsBackOther) handed.dbFlags |= EXHAUSTED;
    this.doubleBack(handed, last);
    return last;
  }
}
