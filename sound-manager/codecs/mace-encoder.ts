// The MACE encoder for files, which is our own. It runs the decoder's arithmetic over a tree of
// candidate codes and keeps the packet with the least squared error. Any MACE decoder plays the result, but the
// bytes are not those that Comp3to1 chooses: see mace-compressor.ts.
import {
  EARLIER,
  FACTOR,
  FRAMES_PER_PACKET,
  INDEX,
  LATEST,
  LEVEL,
  maceDifference,
  nextFactor,
  nextIndex,
  PENDING,
  STATE_WORDS,
  saturate,
  TWO_BIT,
} from "./mace-tables.ts";

/** The decoder drops the low byte, so aiming half a step high makes it round. */
const ROUNDING = 128;
/** Past the last row the step size wraps to the smallest, and the signal is lost: the search stays below. */
const INDEX_LIMIT = 2048;

/** Columns in rising order of their difference. */
const THREE_BIT_COLUMNS = Uint8Array.of(4, 5, 6, 7, 0, 1, 2, 3);
const TWO_BIT_COLUMNS = Uint8Array.of(TWO_BIT + 2, TWO_BIT + 3, TWO_BIT, TWO_BIT + 1);

/** The nearest code is tried first, so that its error cuts most of the tree; then its neighbours. */
const ATTEMPTS = 3;
const NEIGHBOURS = Int8Array.of(0, -1, 1);

/** The search for one packet. It holds nothing from one packet to the next. */
class Search {
  /** The samples to match; for 6:1, two from the last packet come first. */
  readonly targets = new Int32Array(FRAMES_PER_PACKET + 2);
  /** The best codes so far, four bits each with the first lowest, and the state that they lead to. */
  codes = 0;
  readonly state = new Int16Array(EARLIER + 1);
  error = Infinity;

  threeToOne(place: number, codes: number, error: number, index: number, level: number): void {
    if (place === FRAMES_PER_PACKET) {
      this.keep(codes, error, index, level);
      return;
    }
    const columns = place % 3 === 1 ? TWO_BIT_COLUMNS : THREE_BIT_COLUMNS;
    const nearest = nearestRank(columns, index, this.targets[place] - level);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const column = columnNear(columns, nearest, attempt, index);
      if (column < 0) continue;
      const value = saturate(maceDifference(index, column) + level);
      const total = error + (value - this.targets[place]) ** 2;
      if (total >= this.error) continue;
      const chosen = codes | (column << (4 * place));
      this.threeToOne(place + 1, chosen, total, nextIndex(index, column), value - (value >> 3));
    }
  }

  sixToOne(
    place: number,
    codes: number,
    error: number,
    index: number,
    level: number,
    factor: number,
    latest: number,
    earlier: number,
  ): void {
    const first = this.targets[2 * place];
    const second = this.targets[2 * place + 1];
    if (place === 3) {
      // The last value is heard mostly in the next packet. Guess that the one after it will go on as the input does.
      const next = second + (second - first) / 2;
      const total = error + (latest + 0.75 * earlier + next / 8 - first) ** 2;
      const final = total + (latest + 0.25 * earlier + (3 * next) / 8 - second) ** 2;
      if (final >= this.error) return;
      this.keep(codes, final, index, level);
      this.state[FACTOR] = factor;
      this.state[LATEST] = latest;
      this.state[EARLIER] = earlier;
      return;
    }
    const columns = place === 1 ? TWO_BIT_COLUMNS : THREE_BIT_COLUMNS;
    const aim = (this.targets[2 * place + 2] + this.targets[2 * place + 3]) >> 1;
    const nearest = nearestRank(columns, index, aim - level);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const column = columnNear(columns, nearest, attempt, index);
      if (column < 0) continue;
      const step = maceDifference(index, column);
      const value = saturate(step + level);
      const half = value >> 1;
      const slope = (earlier - half) >> 2;
      const total = error + (latest + earlier - slope - first) ** 2 + (latest + half + slope - second) ** 2;
      if (total >= this.error) continue;
      const gain = nextFactor(factor, step, latest);
      const chosen = codes | (column << (4 * place));
      this.sixToOne(place + 1, chosen, total, nextIndex(index, column), (value * gain) >> 15, gain, half, latest);
    }
  }

  /** The byte that three of the codes make. */
  byte(high: number, middle: number, low: number): number {
    const { codes } = this;
    return (((codes >> (4 * high)) & 7) << 5) | (((codes >> (4 * middle)) & 3) << 3) | ((codes >> (4 * low)) & 7);
  }

  private keep(codes: number, error: number, index: number, level: number): void {
    this.codes = codes;
    this.error = error;
    this.state[INDEX] = index;
    this.state[LEVEL] = level;
  }
}

/** Among the codes that keep the index in range, the rank of the one whose difference is closest to `wanted`. */
function nearestRank(columns: Uint8Array, index: number, wanted: number): number {
  let nearest = columns.length >> 1; // the smallest step always lowers the index
  let least = Infinity;
  for (let rank = 0; rank < columns.length; rank++) {
    const distance = Math.abs(maceDifference(index, columns[rank]) - wanted);
    if (distance < least && nextIndex(index, columns[rank]) < INDEX_LIMIT) {
      least = distance;
      nearest = rank;
    }
  }
  return nearest;
}

/** The column to try, or -1 if that neighbour does not exist or would wrap the index. */
function columnNear(columns: Uint8Array, nearest: number, attempt: number, index: number): number {
  const rank = nearest + NEIGHBOURS[attempt];
  if (rank < 0 || rank >= columns.length) return -1;
  return attempt === 0 || nextIndex(index, columns[rank]) < INDEX_LIMIT ? columns[rank] : -1;
}

const search = new Search();

export function compress3to1(samples: Int16Array, channels: number, state: Int16Array, out: Uint8Array): number {
  const count = Math.floor(samples.length / (FRAMES_PER_PACKET * channels));
  for (let packet = 0, to = 0; packet < count; packet++) {
    for (let channel = 0, words = 0; channel < channels; channel++, words += STATE_WORDS) {
      const from = packet * FRAMES_PER_PACKET * channels + channel;
      for (let i = 0; i < FRAMES_PER_PACKET; i++) search.targets[i] = samples[from + i * channels] + ROUNDING;
      search.error = Infinity;
      search.threeToOne(0, 0, 0, state[words + INDEX], state[words + LEVEL]);
      state[words + INDEX] = search.state[INDEX];
      state[words + LEVEL] = search.state[LEVEL];
      out[to++] = search.byte(2, 1, 0);
      out[to++] = search.byte(5, 4, 3);
    }
  }
  return count * channels * 2;
}

export function compress6to1(samples: Int16Array, channels: number, state: Int16Array, out: Uint8Array): number {
  const count = Math.floor(samples.length / (FRAMES_PER_PACKET * channels));
  for (let packet = 0, to = 0; packet < count; packet++) {
    for (let channel = 0, words = 0; channel < channels; channel++, words += STATE_WORDS) {
      const from = packet * FRAMES_PER_PACKET * channels + channel;
      for (let i = 0; i < 2; i++) {
        search.targets[i] = state[words + PENDING + i] + ROUNDING;
        state[words + PENDING + i] = samples[from + (4 + i) * channels];
      }
      for (let i = 0; i < FRAMES_PER_PACKET; i++) search.targets[2 + i] = samples[from + i * channels] + ROUNDING;
      search.error = Infinity;
      search.sixToOne(
        0,
        0,
        0,
        state[words + INDEX],
        state[words + LEVEL],
        state[words + FACTOR],
        state[words + LATEST],
        state[words + EARLIER],
      );
      state.set(search.state, words);
      out[to++] = search.byte(0, 1, 2);
    }
  }
  return count * channels;
}
