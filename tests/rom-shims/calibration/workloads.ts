import { bytesFor, type Codec, newState } from "../../../sound-manager/codecs/codec.ts";
import { IMA4, MAC3, MAC6, ULAW } from "../../../sound-manager/codecs/codecs.ts";
import { maceDifference, nextIndex } from "../../../sound-manager/codecs/mace-tables.ts";

/** Two frames' worth of the shortest loop, so that the Plus's blanking evens out. */
export const COUNT = 192 * 100;

/** What a loop is given, and what it must leave at its destination. */
export interface Workload {
  source: Uint8Array;
  table?: Uint8Array;
  parameter?: number;
  /** What the destination holds beforehand. By default it is full of $EE. */
  before?: Uint8Array;
  expected: Uint8Array;
  /** The bytes of the destination that count, if not all. */
  every?: number;
}

const bytes = (length: number, at: (index: number) => number) => Uint8Array.from({ length }, (_, index) => at(index));
const words = (values: ArrayLike<number>) => bytes(2 * values.length, (i) => values[i >> 1] >> (i & 1 ? 0 : 8));
const times = <T>(length: number, at: (index: number) => T) => Array.from({ length }, (_, index) => at(index));

/** Two partials that swell into clipping, so that the decoders' saturation has its turn. */
function music() {
  return Int16Array.from({ length: COUNT }, (_, i) => {
    const value = (0.2 + i / COUNT) * (22000 * Math.sin(i / 9) + 8000 * Math.sin(i / 2.3));
    return Math.max(-32768, Math.min(32767, value));
  });
}

const samples = () => Uint8Array.from(music(), (value) => (value >> 8) + 128);

function throughCodec(codec: Codec) {
  const source = new Uint8Array(bytesFor(codec, 1, COUNT));
  codec.encode(music(), 1, newState(codec, 1), source);
  const decoded = new Int16Array(COUNT);
  codec.decode(source, 1, newState(codec, 1), decoded);
  return { source, expected: words(decoded) };
}

function mace(codec: Codec): Workload {
  const rows = times(128 * 16, (at) => maceDifference(at & 0x7f0, at & 15));
  // At this index nothing is cut off at zero, and the decay is 2.
  const changes = times(12, (column) => nextIndex(64, column) - 62);
  return { ...throughCodec(codec), table: words([...rows, ...changes]), every: 2 };
}

/** Each entry is what the decoder does with that one code, from the far end of the range. */
function imaTable() {
  const entry = (index: number, code: number) => {
    const start = code & 8 ? 0x7f80 : -0x8000;
    const packet = bytes(34, (at) => [start >> 8, (start & 0x80) | index, code][at] ?? 0);
    const out = new Int16Array(64);
    IMA4.decode(packet, 1, newState(IMA4, 1), out);
    const next = Math.max(0, Math.min(88, index + [-1, -1, -1, -1, 2, 4, 6, 8][code & 7]));
    return [(out[0] - start) >> 16, out[0] - start, 128 * next, 0];
  };
  return words(times(89 * 16, (at) => entry(at >> 4, at & 15)).flat());
}

const STEP = 0xb4f1;

export const workloads = {
  copyByte: () => ({ source: samples(), expected: samples() }),
  clearByte: () => ({ source: samples(), expected: new Uint8Array(COUNT) }),
  outputSample() {
    const source = samples();
    return { source, parameter: 1, expected: bytes(2 * COUNT, (i) => (i & 1 ? 0xee : source[i >> 1])) };
  },
  fetchSample: () => ({ source: samples(), expected: samples() }),
  resampleSample() {
    const source = samples();
    return { source, parameter: STEP, expected: bytes(COUNT, (i) => source[(i * STEP) >>> 16]) };
  },
  interpolateSample() {
    const source = samples();
    const between = (position: number) => {
      const [a, b] = source.subarray(position >>> 16);
      return a + (((b - a) * (position & 0xfffe)) >> 16);
    };
    return { source, parameter: STEP, expected: bytes(COUNT, (i) => between(i * STEP)) };
  },
  scaleSample() {
    const scale = (byte: number) => 128 + (((byte - 128) * 100) >> 8);
    return { source: samples(), table: bytes(256, scale), expected: samples().map(scale) };
  },
  mixSample() {
    const before = words(times(COUNT, (i) => i % 700));
    return { source: samples(), before, expected: words(Array.from(samples(), (byte, i) => byte + (i % 700))) };
  },
  clipSample() {
    const sums = times(COUNT, (i) => (i * 7) % 511);
    const clip = (sum: number) => Math.max(0, Math.min(255, sum - 128));
    return { source: words(sums), table: bytes(511, clip), expected: Uint8Array.from(sums, clip) };
  },
  convertSample: () => ({ source: words(music()), expected: samples() }),
  fourToneSample() {
    const rates = [0x2_87dd, 0x3_3042, 0x3_cab3, 0x5_0fba];
    const table = samples().subarray(COUNT - 1024);
    const sum = (i: number) =>
      rates.reduce((total, rate, v) => total + table[256 * v + (((i * rate) >>> 16) & 255)], 0);
    return {
      source: words(rates.flatMap((rate) => [rate >> 16, rate])),
      table,
      expected: bytes(COUNT, (i) => sum(i) >> 2),
    };
  },
  expandLawSample() {
    const levels = new Int16Array(256);
    ULAW.decode(bytes(256, Number), 1, newState(ULAW, 1), levels);
    return { ...throughCodec(ULAW), table: words(levels) };
  },
  expandImaSample: () => ({ ...throughCodec(IMA4), table: imaTable() }),
  expandMace3Sample: () => mace(MAC3),
  expandMace6Sample: () => mace(MAC6),
} satisfies Record<string, () => Workload>;
