import { TICKS_PER_SECOND } from "./time.ts";
import { ALIAS_REJECTION, sincLength, windowedSinc } from "./windowed-sinc.ts";

/** Sound from the host. Of more than two channels, the first two are heard. */
export interface AudioSource {
  readonly rate: number;
  readonly channels: number;
  /** Writes interleaved samples from -1 to 1 and returns how many frames. It may block; 0 is the end. */
  read(into: Float32Array): number;
}

/** A source that plays an array once. */
export function sourceOf(samples: Float32Array, rate: number, channels: number = 1): AudioSource {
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
const RESOLUTION = 256;
let sinc: Float64Array | undefined;

const READ_FRAMES = 256;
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
    const { rate, channels } = source;
    if (!(rate >= 1 && rate <= 1e6 && Number.isInteger(channels) && channels >= 1)) {
      throw new RangeError(`a source of ${channels} channels at ${rate} Hz cannot be connected`);
    }
    const now = this.now();
    this.tape = new Tape(source);
    this.startsAt = cue ? undefined : now;
  }

  /** Sets `left` and `right`, without what a converter running at `rate` would alias. */
  listen(tick: number, rate: number): void {
    const { tape } = this;
    if (tape === undefined) return;
    sinc ??= windowedSinc(FILTER, RESOLUTION);
    this.startsAt ??= tick;
    const position = ((tick - this.startsAt) * tape.source.rate) / TICKS_PER_SECOND;
    const scale = Math.min(1, rate / tape.source.rate);
    const reach = LENGTH / 2 / scale;
    const end = tape.readTo(Math.floor(position + reach));
    let left = 0;
    let right = 0;
    for (let frame = Math.max(0, Math.floor(position - reach) + 1); frame < end; frame++) {
      const point = (frame - position + reach) * scale * RESOLUTION;
      const whole = point | 0;
      const weight = sinc[whole] + (sinc[whole + 1] - sinc[whole]) * (point - whole);
      left += weight * tape.lefts[frame & tape.mask];
      right += weight * tape.rights[frame & tape.mask];
    }
    this.left = left * scale;
    this.right = right * scale;
  }
}

/** The recent frames of a source, in a ring. */
class Tape {
  readonly lefts: Float32Array;
  readonly rights: Float32Array;
  readonly mask: number;
  frames = 0;
  ended = false;
  private readonly block: Float32Array;

  constructor(readonly source: AudioSource) {
    const size = 2 ** Math.ceil(Math.log2(source.rate * HISTORY_SECONDS + READ_FRAMES + LENGTH));
    this.lefts = new Float32Array(size);
    this.rights = new Float32Array(size);
    this.mask = size - 1;
    this.block = new Float32Array(READ_FRAMES * source.channels);
  }

  /** Returns `end`, or less if the source ends sooner. */
  readTo(end: number): number {
    const { block, source } = this;
    const { channels } = source;
    while (this.frames < end && !this.ended) {
      const count = source.read(block);
      this.ended = !(count > 0);
      for (let at = 0; at < count * channels; at += channels, this.frames++) {
        this.lefts[this.frames & this.mask] = finite(block[at]);
        this.rights[this.frames & this.mask] = finite(block[channels > 1 ? at + 1 : at]);
      }
    }
    return Math.min(end, this.frames);
  }
}

function finite(sample: number): number {
  return Number.isFinite(sample) ? sample : 0;
}
