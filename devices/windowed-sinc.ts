/** How far down the stop band of every band-limiting filter lies. */
const ATTENUATION_DB = 76;

/** The length in samples that Kaiser's formula asks for, to fall from `pass` to `stop` (fractions of the rate). */
export function sincLength(pass: number, stop: number): number {
  return Math.ceil((ATTENUATION_DB - 8) / (2.285 * 2 * Math.PI * (stop - pass)));
}

/**
 * The impulse response of a Kaiser low-pass, `length` samples long, with `resolution` points to a sample and one to
 * close it. Its gain at 0 Hz is 1.
 */
export function windowedSinc(cutoff: number, length: number, resolution: number): Float64Array {
  const beta = 0.1102 * (ATTENUATION_DB - 8.7);
  const middle = (length * resolution) / 2;
  const points = new Float64Array(2 * middle + 1).map((_, point) => {
    const angle = (2 * Math.PI * cutoff * (point - middle)) / resolution;
    return (angle === 0 ? 1 : Math.sin(angle) / angle) * besselI0(beta * Math.sqrt(1 - (point / middle - 1) ** 2));
  });
  const gain = points.reduce((sum, point) => sum + point) / resolution;
  return points.map((point) => point / gain);
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-12; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
