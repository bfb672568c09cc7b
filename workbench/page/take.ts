import { FULL_SCALE, RATE, type SoundBlock, type TimelineMark } from "../protocol.ts";

type MarkIn<Lane> = TimelineMark & { lane: Lane };

/** Frames for each pair of extremes that is worked out in advance. */
const SPAN = 256;

/** The index of the first mark at or after `time`. */
export function indexAt(marks: readonly TimelineMark[], time: number): number {
  let [low, high] = [0, marks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle].time < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function append<M>(rows: Map<string, M[]>, name: string, mark: M): void {
  const row = rows.get(name);
  if (row) row.push(mark);
  else rows.set(name, [mark]);
}

/** All that was heard and seen in one job. */
export class Take {
  channels = 1;
  frames = 0;
  loudest = 0;
  capacity = 0;
  readonly levels: MarkIn<"level">[] = [];
  readonly commands: MarkIn<"command">[] = [];
  readonly glitches: MarkIn<"glitch">[] = [];
  readonly interrupts = new Map<string, TimelineMark[]>();
  readonly registers = new Map<string, MarkIn<"register">[]>();
  private store = new Int16Array(RATE);
  private readonly lows: number[] = [];
  private readonly highs: number[] = [];

  get seconds(): number {
    return this.frames / RATE;
  }

  /** From a frame to the end. */
  from(frame: number): SoundBlock {
    return { samples: this.store.slice(frame * this.channels, this.frames * this.channels), channels: this.channels };
  }

  add({ samples, channels }: SoundBlock, marks: readonly TimelineMark[]): void {
    const start = this.frames * channels;
    if (start + samples.length > this.store.length) {
      const larger = new Int16Array(Math.ceil(1.5 * (start + samples.length)));
      larger.set(this.store);
      this.store = larger;
    }
    this.store.set(samples, start);
    this.channels = channels;
    this.frames += samples.length / channels;
    for (let index = 0; index < samples.length; index++) {
      const span = Math.floor((start + index) / (SPAN * channels));
      this.lows[span] = Math.min(this.lows[span] ?? Infinity, samples[index]);
      this.highs[span] = Math.max(this.highs[span] ?? -Infinity, samples[index]);
      this.loudest = Math.max(this.loudest, Math.abs(samples[index]));
    }
    for (const mark of marks) this.note(mark);
  }

  /** Both sides together, from -1 to 1; 0 outside the take. */
  monoAt(frame: number): number {
    if (frame < 0 || frame >= this.frames) return 0;
    return (this.store[frame * this.channels] + this.store[(frame + 1) * this.channels - 1]) / (2 * FULL_SCALE);
  }

  /** The lowest and highest sample between two times, both ends included so that neighbouring columns join. */
  extremes(from: number, to: number): [low: number, high: number] {
    const [first, last] = [Math.max(0, Math.floor(from * RATE)), Math.min(this.frames - 1, Math.ceil(to * RATE))];
    const coarse = last - first > 2 * SPAN;
    const [lows, highs] = coarse ? [this.lows, this.highs] : [this.store, this.store];
    const end = coarse ? Math.floor(last / SPAN) + 1 : (last + 1) * this.channels;
    let [low, high] = [Infinity, -Infinity];
    for (let index = coarse ? Math.floor(first / SPAN) : first * this.channels; index < end; index++) {
      low = Math.min(low, lows[index]);
      high = Math.max(high, highs[index]);
    }
    return [low, high];
  }

  private note(mark: TimelineMark): void {
    if (mark.lane === "level") {
      this.levels.push(mark);
      this.capacity = Math.max(this.capacity, mark.capacity);
    } else if (mark.lane === "register") append(this.registers, mark.name, mark);
    else if (mark.lane === "interrupt") append(this.interrupts, mark.name, mark);
    else if (mark.lane === "command") this.commands.push({ ...mark, lane: mark.lane });
    else this.glitches.push({ ...mark, lane: mark.lane });
  }
}
