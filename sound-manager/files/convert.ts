// From one sample format to another, as a chain of generators: decode, mix, resample, dither, encode. Every stage
// reuses its buffer, so memory does not depend on the length of the sound, and a block is valid until the next.
import { sequential } from "../../emulator/media/byte-source.ts";
import { roundUp, viewOf } from "../../emulator/media/bytes.ts";
import { checkRatio, resample, resampledLength } from "../../emulator/media/resampler.ts";
import { bytesFor, framesIn, newState, type Wide } from "../codecs/codec.ts";
import { FLOAT_CODECS } from "../codecs/pcm.ts";
import { Quantizer } from "./quantizer.ts";
import { type SampledSound, type SampleStream, type StoredFormat, streamOf } from "./sound.ts";

type SampleArray = Uint8Array | Int16Array | Float64Array;

/** Hands out one array again and again, at whatever length is asked. */
function reusable<T extends SampleArray>(Type: new (length: number) => T): (length: number) => T {
  let array = new Type(0);
  return (length: number): T => {
    if (length > array.length) array = new Type(length);
    return array.subarray(0, length) as T;
  };
}

function* decode({ codec, channels, blocks }: SampleStream): Generator<Int16Array> {
  const state = newState(codec, channels);
  const buffer = reusable(Int16Array);
  for (const block of blocks) {
    const out = buffer(framesIn(codec, channels, block.length) * channels);
    codec.decode(block, channels, state, out);
    yield out;
  }
}

function* toFloats(blocks: Iterable<Int16Array>): Generator<Float64Array> {
  const buffer = reusable(Float64Array);
  for (const block of blocks) {
    const out = buffer(block.length);
    for (let i = 0; i < out.length; i++) out[i] = block[i] / 32768;
    yield out;
  }
}

function* decodeWide(blocks: Iterable<Uint8Array>, size: number, wide: Wide): Generator<Float64Array> {
  const buffer = reusable(Float64Array);
  for (const block of blocks) {
    const out = buffer(block.length / size);
    const view = viewOf(block);
    for (let i = 0; i < out.length; i++) out[i] = wide.read(view, i * size);
    yield out;
  }
}

/** Fewer channels average those that fall on them in turn; more channels repeat the ones there are. */
function* mix(blocks: Iterable<Float64Array>, from: number, to: number): Generator<Float64Array> {
  const buffer = reusable(Float64Array);
  for (const block of blocks) {
    const frames = block.length / from;
    const out = buffer(frames * to);
    for (let channel = 0; channel < to; channel++) {
      const first = channel % from;
      const gain = 1 / Math.ceil((from - first) / to);
      for (let frame = 0; frame < frames; frame++) {
        let sum = 0;
        for (let source = first; source < from; source += to) sum += block[frame * from + source];
        out[frame * to + channel] = sum * gain;
      }
    }
    yield out;
  }
}

/** The sound as interleaved floats, with 1 as full scale. */
export function* floatBlocks(from: SampleStream, to: Omit<StoredFormat, "codec">): Generator<Float64Array> {
  const fewest = Math.min(from.channels, to.channels);
  const { wide, bytesPerPacket } = from.codec;
  let blocks = wide ? decodeWide(from.blocks, bytesPerPacket, wide) : toFloats(decode(from));
  if (from.channels > fewest) blocks = mix(blocks, from.channels, fewest);
  if (from.rate !== to.rate) blocks = resample(blocks, fewest, from.rate, to.rate);
  yield* to.channels > fewest ? mix(blocks, fewest, to.channels) : blocks;
}

function* quantize(blocks: Iterable<Float64Array>, { codec, channels }: StoredFormat): Generator<Int16Array> {
  // A compressor's own noise dwarfs the rounding's, and dither would only cost it bits.
  const quantizer = new Quantizer(codec.compressed ? 16 : codec.sampleSize, channels, !codec.compressed);
  const buffer = reusable(Int16Array);
  for (const block of blocks) yield quantizer.round(block, buffer(block.length));
}

/** Regroups samples into whole packets. The codec's delay is taken off the start, and silence fills the last. */
function* packetize(blocks: Iterable<Int16Array>, { codec, channels }: StoredFormat): Generator<Int16Array> {
  const packet = codec.framesPerPacket * channels;
  const buffer = new Int16Array(packet * 256);
  let skip = codec.delay * channels;
  let filled = 0;
  let owed = 0;
  for (const block of blocks) {
    owed += block.length;
    let at = Math.min(skip, block.length);
    skip -= at;
    while (at < block.length) {
      const piece = block.subarray(at, at + buffer.length - filled);
      buffer.set(piece, filled);
      at += piece.length;
      filled += piece.length;
      if (filled < buffer.length) break;
      yield buffer;
      owed -= filled;
      filled = 0;
    }
  }
  const last = new Int16Array(roundUp(owed, packet));
  last.set(buffer.subarray(0, filled));
  yield last;
}

function* encode(blocks: Iterable<Int16Array>, to: StoredFormat): Generator<Uint8Array> {
  const { codec, channels } = to;
  const state = newState(codec, channels);
  const buffer = reusable(Uint8Array);
  for (const block of codec.framesPerPacket > 1 ? packetize(blocks, to) : blocks) {
    const out = buffer(bytesFor(codec, channels, block.length / channels));
    codec.encode(block, channels, state, out);
    yield out;
  }
}

function* encodeWide(blocks: Iterable<Float64Array>, size: number, wide: Wide): Generator<Uint8Array> {
  const buffer = reusable(Uint8Array);
  for (const block of blocks) {
    const out = buffer(block.length * size);
    const view = viewOf(out);
    for (let i = 0; i < block.length; i++) wide.write(view, i * size, block[i]);
    yield out;
  }
}

/** Nothing is lost that the new format can hold: dither is added only where samples must be rounded. */
export function* convertSamples(from: SampleStream, to: StoredFormat): Generator<Uint8Array> {
  const sameShape = from.channels === to.channels && from.rate === to.rate;
  const { codec } = to;
  const fits = !from.codec.wide && (codec.compressed || codec.sampleSize >= from.codec.sampleSize);
  if (sameShape && from.codec === codec) yield* from.blocks;
  else if (sameShape && fits) yield* encode(decode(from), to);
  else if (codec.wide) yield* encodeWide(floatBlocks(from, to), codec.bytesPerPacket, codec.wide);
  else yield* encode(quantize(floatBlocks(from, to), to), to);
}

/** The sound in another format. Its data is converted as it is read, so read it forwards. */
export function convertSound(sound: SampledSound, changes: Partial<StoredFormat>): SampledSound {
  const { codec = sound.codec, channels = sound.channels, rate = sound.rate } = changes;
  if (codec === sound.codec && channels === sound.channels && rate === sound.rate) return sound;
  checkRatio(sound.rate, rate);
  const scaled = (frames: number): number => resampledLength(frames, sound.rate, rate);
  const frames = roundUp(scaled(sound.frames), codec.framesPerPacket);
  const to = { codec, channels, rate };
  return {
    ...to,
    frames,
    data: sequential(bytesFor(codec, channels, frames), () => convertSamples(streamOf(sound), to)),
    loop: sound.loop && { start: scaled(sound.loop.start), end: scaled(sound.loop.end) },
    baseNote: sound.baseNote,
  };
}

/** The whole sound as interleaved 16-bit samples. */
export function decodeAll(sound: SampledSound): Int16Array {
  const samples = new Int16Array(sound.frames * sound.channels);
  let filled = 0;
  for (const block of decode(streamOf(sound))) {
    samples.set(block, filled);
    filled += block.length;
  }
  return samples;
}

/** Floats may pass full scale, which no integer format can. Finding out takes a reading of the whole sound. */
export function clippedSamples(sound: SampledSound): number {
  let count = 0;
  if (!FLOAT_CODECS.includes(sound.codec)) return count;
  for (const block of floatBlocks(streamOf(sound), sound))
    for (const sample of block) if (Math.abs(sample) > 1) count++;
  return count;
}
