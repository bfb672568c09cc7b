// Band-limited rate conversion for files. The emulated Sound Manager has its own, cruder converters; this one is for
// getting a sound to a rate that a Macintosh can play in the first place.
import { Interpolator } from "../../devices/dsp/interpolator.ts";
import { InputError } from "../errors.ts";

const FILTER = { pass: 0.44, stop: 0.5, attenuation: 90 };
const MAX_RATIO = 1024;
const BLOCK_FRAMES = 4096;

/** How many frames `frames` become: the duration is kept. */
export function resampledLength(frames: number, from: number, to: number): number {
  return Math.round((frames * to) / from);
}

export function checkRatio(from: number, to: number): void {
  if (Math.max(from / to, to / from) <= MAX_RATIO) return;
  throw new InputError(`cannot convert ${from} Hz to ${to} Hz: the rates may differ ${MAX_RATIO} times at most`);
}

/** Interleaved blocks in, interleaved blocks out, with no delay: frame 0 stays frame 0. */
export function* resample(
  blocks: Iterable<Float64Array>,
  channels: number,
  from: number,
  to: number,
): Generator<Float64Array> {
  checkRatio(from, to);
  const step = from / to;
  const filter = new Interpolator(FILTER, step, channels, BLOCK_FRAMES);
  const out = new Float64Array(filter.out.length);
  const silence = new Float64Array(filter.reach * channels);
  let produced = 0;

  /** Yields the frames that the input so far determines, up to frame `limit` of the output. */
  function* feed(block: Float64Array, limit: number): Generator<Float64Array> {
    for (let at = 0; at < block.length; ) {
      const piece = block.subarray(at, at + filter.room * channels);
      filter.append(piece);
      at += piece.length;
      // The division may round up, and so promise a frame whose last tap is missing.
      let ready = Math.ceil((filter.end - filter.reach) / step);
      if ((ready - 1) * step >= filter.end - filter.reach) ready--;
      while (produced < Math.min(ready, limit)) {
        const count = Math.min(ready - produced, limit - produced, BLOCK_FRAMES);
        filter.render(produced, count);
        produced += count;
        out.set(filter.out.subarray(0, count * channels));
        yield out.subarray(0, count * channels);
      }
      if (produced >= limit) return;
      filter.moveTo(Math.floor(produced * step) - filter.reach + 1);
    }
  }

  filter.moveTo(-filter.reach);
  filter.append(silence);
  for (const block of blocks) yield* feed(block, Infinity);
  yield* feed(silence, resampledLength(filter.end, from, to));
}
