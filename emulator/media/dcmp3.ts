// 'dcmp' 3, of System 7.5: runs of literals and matches, in fixed prefix codes. The codes for a match's distance widen
// as the output grows. The format is as the resource_dasm project worked it out.
import { InputError } from "../errors.ts";
import { LzStream } from "./lz.ts";

/** A prefix, then so many bits to add to the least number that the prefix stands for. In order of that number. */
type Code = readonly (readonly [prefix: string, bits: number])[];

// biome-ignore format: a table
const MATCH_LENGTH: Code = [
  ["0", 1], ["100", 0], ["101", 1], ["1100", 1], ["1101", 2], ["1110", 3], ["11110", 3], ["111110", 5],
  ["1111110", 6], ["11111110", 7], ["111111110", 8], ["1111111110", 9], ["1111111111", 10],
];
// biome-ignore format: a table
const RUN_LENGTH: Code = [["0", 0], ["100", 0], ["101", 0], ["110", 2], ["1110", 3], ["11110", 4], ["11111", 5]];
const LONGEST_RUN = 63;

/** Up to how much output the nearest distances take 0 bits, 1 bit, and so on. */
const WIDTH_LIMITS = [10, 20, 40, 80, 160, 672, 1000, 2688, 5376, 10_752, 21_504, 43_008, 70_000, 172_032, 344_064];

/** Reads numbers from 0 up. Both codes are complete, so some prefix always fits. */
function readerOf(code: Code, stream: LzStream): () => number {
  // A prefix is keyed by its bits behind a leading 1.
  const ranges: (readonly [least: number, bits: number] | undefined)[] = [];
  let least = 0;
  for (const [prefix, bits] of code) {
    ranges[Number.parseInt(`1${prefix}`, 2)] = [least, bits];
    least += 1 << bits;
  }
  return (): number => {
    for (let key = 2 + stream.bits(1); ; key = 2 * key + stream.bits(1)) {
      const range = ranges[key];
      if (range) return range[0] + stream.bits(range[1]);
    }
  };
}

/** Three ranges: near, four times as many in the middle, and the rest in just enough bits to reach the start. */
function readDistance(stream: LzStream): number {
  const { written } = stream;
  const width = WIDTH_LIMITS.findIndex((limit) => written <= limit);
  const near = 1 << Math.max(0, width);
  if (width < 0)
    throw new InputError("'dcmp' 3 is known for the first 336 KB of a resource only; save it uncompressed");
  if (stream.bits(1) === 0) return 1 + stream.bits(width);
  if (stream.bits(1) === 0) return 1 + near + stream.bits(width + 2);
  // The original takes its eleventh bit 20 bytes before it needs it.
  const early = written > 1644 && written <= 1664;
  return 1 + 5 * near + stream.bits(early ? 11 : 32 - Math.clz32(Math.max(2, written - 5 * near) - 1));
}

export function expandDcmp3(input: Uint8Array, size: number): Uint8Array {
  const stream = new LzStream(input, size, "the compressed resource");
  const [matchLength, runLength] = [MATCH_LENGTH, RUN_LENGTH].map((code) => readerOf(code, stream));
  // Length 0 announces a run. After a run that could have been longer no other can come, so there it is a match.
  for (let matchIsDue = false; !stream.full; ) {
    const length: number = matchLength() + (matchIsDue ? 1 : 0);
    const run: number = length === 0 ? 1 + runLength() : 0;
    if (run > 0) stream.literals(run);
    else stream.match(readDistance(stream), length + 2);
    matchIsDue = run > 0 && run < LONGEST_RUN;
  }
  return stream.out;
}
