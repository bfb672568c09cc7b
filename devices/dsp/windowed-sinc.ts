/** How far down, in decibels, whatever would alias has to be. */
export const ALIAS_REJECTION = 76;

/** A Kaiser low-pass. The band edges are fractions of the sample rate, and the attenuation is 50 dB or more. */
export interface LowPass {
  readonly pass: number;
  readonly stop: number;
  readonly attenuation: number;
}

/** In samples, by Kaiser's formula. */
export function sincLength({ pass, stop, attenuation }: LowPass): number {
  return Math.ceil((attenuation - 8) / (2.285 * 2 * Math.PI * (stop - pass)));
}

/** The impulse response, with `resolution` points to a sample and one to close it. Its gain at 0 Hz is 1. */
export function windowedSinc(filter: LowPass, resolution: number): Float64Array {
  const cutoff = (filter.pass + filter.stop) / 2;
  const beta = 0.1102 * (filter.attenuation - 8.7);
  const middle = (sincLength(filter) * resolution) / 2;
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
