/** By size: they take longer to make than a transform does. */
const turns = new Map<number, { cosines: Float64Array; sines: Float64Array }>();

/** Cooley and Tukey's transform of `size` points, a power of two, in place. */
export class Fft {
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;

  constructor(readonly size: number) {
    const known = turns.get(size) ?? {
      cosines: new Float64Array(size / 2).map((_, i) => Math.cos((2 * Math.PI * i) / size)),
      sines: new Float64Array(size / 2).map((_, i) => -Math.sin((2 * Math.PI * i) / size)),
    };
    turns.set(size, known);
    this.cosines = known.cosines;
    this.sines = known.sines;
  }

  /** With its arguments exchanged this is the inverse, times `size`. */
  transform(real: Float64Array, imaginary: Float64Array): void {
    const { size } = this;
    for (let i = 0, reversed = 0; i < size; i++) {
      if (i < reversed) {
        const x = real[i];
        const y = imaginary[i];
        real[i] = real[reversed];
        imaginary[i] = imaginary[reversed];
        real[reversed] = x;
        imaginary[reversed] = y;
      }
      let bit = size >> 1;
      for (; reversed & bit; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
    let half = 1;
    // The first stage turns nothing. Taken alone, it leaves an even number of stages.
    if (Math.log2(size) % 2 === 1) {
      for (const part of [real, imaginary]) {
        for (let a = 0; a < size; a += 2) {
          const x = part[a + 1];
          part[a + 1] = part[a] - x;
          part[a] += x;
        }
      }
      half = 2;
    }
    for (; half < size; half <<= 2) this.twoStages(real, imaginary, half);
  }

  /** The butterflies that span `half` points and then twice that, in one pass over memory. */
  private twoStages(real: Float64Array, imaginary: Float64Array, half: number): void {
    const { cosines, sines, size } = this;
    const quarter = size >> 2;
    const stride = (quarter / half) | 0;
    for (let group = 0; group < size; group += 4 * half) {
      for (let a = group, turn = 0; a < group + half; a++, turn += stride) {
        const b = a + half;
        const c = b + half;
        const d = c + half;
        let cosine = cosines[2 * turn];
        let sine = sines[2 * turn];
        let x = real[b];
        let y = imaginary[b];
        const xB = x * cosine - y * sine;
        const yB = x * sine + y * cosine;
        x = real[d];
        y = imaginary[d];
        const xD = x * cosine - y * sine;
        const yD = x * sine + y * cosine;

        x = real[c];
        y = imaginary[c];
        cosine = cosines[turn];
        sine = sines[turn];
        const xEven = (x + xD) * cosine - (y + yD) * sine;
        const yEven = (x + xD) * sine + (y + yD) * cosine;
        cosine = cosines[turn + quarter];
        sine = sines[turn + quarter];
        const xOdd = (x - xD) * cosine - (y - yD) * sine;
        const yOdd = (x - xD) * sine + (y - yD) * cosine;

        x = real[a];
        y = imaginary[a];
        real[a] = x + xB + xEven;
        imaginary[a] = y + yB + yEven;
        real[b] = x - xB + xOdd;
        imaginary[b] = y - yB + yOdd;
        real[c] = x + xB - xEven;
        imaginary[c] = y + yB - yEven;
        real[d] = x - xB - xOdd;
        imaginary[d] = y - yB - yOdd;
      }
    }
  }
}
