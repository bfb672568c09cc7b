// The line tap in two halves, so that another thread can do the filtering. What drives the jack is wound on reels,
// which are plain data, and a player turns those into the samples that the tap would have given.
import { type AnalogCircuit, AnalogStage } from "../../devices/analog.ts";
import { BLOCK_LENGTH, Converter } from "../../devices/converter.ts";
import { type LineInput, type LineSink, LineTap, type Stairs } from "./line-tap.ts";

/** About twelve seconds of mono. */
const REEL_BYTES = 1 << 18;
const MOST_CUES = 1 << 14;

/** What happened, and the numbers that follow it. */
const Cue = {
  /** `firstEdge`, `period`, `length` and the number of sides, whose bytes are the next on the reel. */
  block: 0,
  /** The tick, and `gain`, `gateOpen` and `playThrough` from then on. */
  controls: 1,
  /** The tick. */
  flush: 2,
  settle: 3,
} as const;

export interface LineReel {
  readonly cues: readonly number[];
  readonly bytes: Uint8Array;
}

/** The circuit as it was when the first reel began. */
export interface Leader extends Pick<AnalogStage, "gain" | "gateOpen" | "playThrough"> {
  readonly circuit: AnalogCircuit;
  readonly left: number;
  readonly right: number;
  readonly channels: 1 | 2;
  readonly start: number;
}

export class ReelRecorder implements LineInput {
  readonly leader: Leader;
  private cues: number[] = [];
  private bytes = new Uint8Array(REEL_BYTES);
  private length = 0;

  constructor(
    private readonly analog: AnalogStage,
    channels: 1 | 2,
    start: number,
    private readonly sink: (reel: LineReel) => void,
    private readonly detach: () => number,
  ) {
    const { circuit, converter, gain, gateOpen, playThrough } = analog;
    this.leader = {
      circuit,
      gain,
      gateOpen,
      playThrough,
      left: converter.left,
      right: converter.right,
      channels,
      start,
    };
  }

  /** Delivers everything up to now, and ends the stream. */
  close(): void {
    this.flush(this.detach());
    this.deliver();
  }

  convert({ firstEdge, clock, length, stereo, lefts, rights }: Stairs): void {
    for (const side of stereo ? [lefts, rights] : [lefts]) {
      this.bytes.set(side.subarray(0, length), this.length);
      this.length += length;
    }
    this.cue(Cue.block, firstEdge, clock.period, length, stereo ? 2 : 1);
  }

  controlMoved(tick: number): void {
    const { gain, gateOpen, playThrough } = this.analog;
    this.cue(Cue.controls, tick, gain, Number(gateOpen), playThrough);
  }

  flush(now: number): void {
    this.cue(Cue.flush, now);
  }

  settle(): void {
    this.cue(Cue.settle);
  }

  private cue(...numbers: number[]): void {
    if (this.cues.push(...numbers) > MOST_CUES || this.length > REEL_BYTES - 2 * BLOCK_LENGTH) this.deliver();
  }

  private deliver(): void {
    const { cues, bytes } = this;
    this.cues = [];
    this.bytes = new Uint8Array(REEL_BYTES);
    this.length = 0;
    this.sink({ cues, bytes });
  }
}

export class ReelPlayer {
  private readonly analog: AnalogStage;
  private readonly tap: LineTap;

  constructor({ circuit, left, right, channels, start, ...controls }: Leader, rate: number, sink: LineSink) {
    this.analog = Object.assign(new AnalogStage(circuit, Object.assign(new Converter(), { left, right })), controls);
    this.tap = new LineTap(this.analog, rate, channels, start, sink, {}, () => start);
  }

  play({ cues, bytes }: LineReel): void {
    const { analog, tap } = this;
    let [at, offset] = [0, 0];
    const next = (): number => cues[at++];
    while (at < cues.length) {
      const cue = next();
      if (cue === Cue.block) {
        const [firstEdge, period, length, sides] = [next(), next(), next() | 0, next() | 0];
        const lefts = bytes.subarray(offset, offset + length);
        offset += sides * length;
        const rights = bytes.subarray(offset - length, offset);
        tap.convert({ firstEdge, clock: { period }, length, stereo: sides === 2, lefts, rights });
      } else if (cue === Cue.controls) {
        const tick = next();
        Object.assign(analog, { gain: next(), gateOpen: next() === 1, playThrough: next() });
        tap.controlMoved(tick);
      } else if (cue === Cue.flush) tap.flush(next());
      else tap.settle();
    }
  }
}
