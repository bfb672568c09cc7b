/** Samples in a row that need no rounding before the dither stops. */
const EXACT_RUN = 32;

/**
 * Rounds floats to 8 or 16 bits. Triangular dither of one step either way turns the error into steady noise that
 * does not follow the signal. It pauses where there is no error to hide, so digital silence stays silent and
 * samples that already fit pass unchanged.
 */
export class Quantizer {
  private readonly fullScale: number;
  private readonly shift: number;
  private readonly dither: boolean;
  /** For each channel, how many more samples get dither unless another needs rounding. */
  private readonly hold: Uint8Array;
  /** Seeded, so that the same input always gives the same file. */
  private noise = 0x2545_f491;

  constructor(bits: number, channels: number, dither: boolean) {
    this.fullScale = 2 ** (bits - 1);
    this.shift = 16 - bits;
    this.dither = dither;
    this.hold = new Uint8Array(channels);
  }

  /** Fills and returns `out`. Eight bits land in the top byte. */
  round(block: Float64Array, out: Int16Array): Int16Array {
    const { fullScale, shift, hold, dither } = this;
    const top = 2 * fullScale - 1;
    let noise = this.noise | 0;
    for (let i = 0, channel = 0; i < block.length; i++) {
      // Counted from the bottom of the range, truncation rounds down, and is much quicker than Math.floor.
      let value = (block[i] + 1) * fullScale;
      if (dither && value !== (value | 0)) hold[channel] = EXACT_RUN;
      if (hold[channel] > 0) {
        hold[channel]--;
        noise ^= noise << 13; // Marsaglia's xorshift
        noise ^= noise >>> 17;
        noise ^= noise << 5;
        value += ((noise >>> 16) - (noise & 0xffff)) * 2 ** -16;
      }
      if (value < 0) value = 0;
      if (value > top) value = top;
      out[i] = (((value + 0.5) | 0) << shift) - 32768;
      if (++channel === hold.length) channel = 0;
    }
    this.noise = noise;
    return out;
  }
}
