import { Interpolator } from "./dsp/interpolator.ts";
import { ALIAS_REJECTION, sincLength } from "./dsp/windowed-sinc.ts";
import { TICKS_PER_SECOND } from "./time.ts";

/** Sound from the host. Of more than two channels, the first two are heard. */
export interface AudioSource {
  readonly rate: number;
  readonly channels: number;
  /** Writes interleaved samples from -1 to 1 and returns how many frames. It may block; 0 is the end. */
  read(into: Float32Array): number;
}

/** A source that plays an array once. */
export function arraySource(samples: Float32Array, rate: number, channels: number = 1): AudioSource {
  let at = 0;
  return {
    rate,
    channels,
    read(into: Float32Array): number {
      const part = samples.subarray(at, at + into.length);
      into.set(part);
      at += part.length;
      return Math.floor(part.length / channels);
    },
  };
}

/** At the lower of the source's rate and the converter's. */
const FILTER = { pass: 0.4, stop: 0.5, attenuation: ALIAS_REJECTION };
const LENGTH = sincLength(FILTER);

const READ_FRAMES = 256;
const SILENCE = new Float32Array(2 * READ_FRAMES);
/** Two converters may listen, each catching up in its own time. Neither falls this far behind. */
const HISTORY_SECONDS = 0.25;

/** A socket for a microphone or a line. It makes a voltage of a sampled source, for any tick. */
export class InputJack {
  /** The voltages found by the last `listen`. */
  left = 0;
  right = 0;
  private tape: Tape | undefined = undefined;
  /** Undefined while the source waits for its cue. */
  private startsAt: number | undefined = undefined;

  /** `now` brings the converters up to the present, and returns it. */
  constructor(private readonly now: () => number) {}

  /** The tick at which the source ends. It is Infinity until a converter has listened that far. */
  get endsAt(): number {
    const { tape, startsAt } = this;
    if (!tape?.ended || startsAt === undefined) return Infinity;
    return startsAt + Math.ceil((tape.frames * TICKS_PER_SECOND) / tape.source.rate);
  }

  get ended(): boolean {
    return this.now() >= this.endsAt;
  }

  /** The source runs from now on, heard or not. With `cue` it waits until a converter first listens. */
  connect(source: AudioSource, { cue = false }: { readonly cue?: boolean } = {}): void {
    const now = this.now();
    this.tape = new Tape(source);
    this.startsAt = cue ? undefined : now;
  }

  /** Sets `left` and `right`, without what a converter running at `rate` would alias. */
  listen(tick: number, rate: number): void {
    const { tape } = this;
    if (tape === undefined) return;
    this.startsAt ??= tick;
    const position = ((tick - this.startsAt) * tape.source.rate) / TICKS_PER_SECOND;
    const filter = tape.filterAt(position, rate);
    filter.renderAt(position);
    this.left = filter.out[0];
    this.right = filter.out[tape.channels - 1];
  }
}

/** The recent frames of a source, in a ring, and a filter for each rate at which it is heard. */
class Tape {
  readonly channels: number;
  frames = 0;
  ended = false;
  private readonly size: number;
  private readonly ring: Float32Array;
  private readonly block: Float32Array;
  private readonly filters = new Map<number, Interpolator>();
  private latest: { rate: number; filter: Interpolator } | undefined = undefined;

  constructor(readonly source: AudioSource) {
    this.channels = Math.min(2, source.channels);
    this.size = 2 ** Math.ceil(Math.log2(source.rate * HISTORY_SECONDS + READ_FRAMES + 2 * LENGTH));
    this.ring = new Float32Array(this.size * this.channels);
    this.block = new Float32Array(READ_FRAMES * source.channels);
  }

  /** The filter for a converter at `rate`, holding the frames around `position`. */
  filterAt(position: number, rate: number): Interpolator {
    if (this.latest?.rate !== rate) {
      const filter =
        this.filters.get(rate) ?? new Interpolator(FILTER, this.source.rate / rate, this.channels, READ_FRAMES);
      this.filters.set(rate, filter);
      this.latest = { rate, filter };
    }
    const { filter } = this.latest;
    const end = Math.floor(position) + filter.reach + 1;
    const first = end - 2 * filter.reach;
    if (first >= filter.first && end <= filter.end) return filter;
    this.readTo(end);
    filter.moveTo(first);
    while (filter.end < end) filter.append(this.piece(filter.end, filter.room));
    return filter;
  }

  /** Some of the `most` frames from `frame` on. There is silence before the source and after it. */
  private piece(frame: number, most: number): Float32Array {
    const { channels, size } = this;
    if (frame < 0) return SILENCE.subarray(0, channels * Math.min(most, -frame, READ_FRAMES));
    if (frame >= this.frames) return SILENCE.subarray(0, channels * Math.min(most, READ_FRAMES));
    const start = frame % size;
    return this.ring.subarray(channels * start, channels * (start + Math.min(most, this.frames - frame)));
  }

  private readTo(end: number): void {
    const { block, source, ring, channels } = this;
    while (this.frames < end && !this.ended) {
      const count = source.read(block);
      this.ended = !(count > 0);
      for (let at = 0; at < count * source.channels; at += source.channels, this.frames++) {
        const to = channels * (this.frames & (this.size - 1));
        ring[to] = finite(block[at]);
        if (channels > 1) ring[to + 1] = finite(block[at + 1]);
      }
    }
  }
}

function finite(sample: number): number {
  return Number.isFinite(sample) ? sample : 0;
}
