import { FLOAT, type Kernels, LANES, type MakeKernel, PHASE_BITS } from "./kernels.ts";

const single = Math.fround;

/** Halves go to the even neighbour, as WebAssembly's do. */
function nearest(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** kernels.wat for a host without WebAssembly SIMD. It rounds where that does, so it gives the same bytes. */
export function plainKernels(size: number, makeKernel: MakeKernel): Kernels {
  const buffer = new ArrayBuffer(size);
  const [bytes, longs, floats] = [new Uint8Array(buffer), new Int32Array(buffer), new Float32Array(buffer)];
  const words = new Int16Array(buffer);

  /** One lane's share of a dot product. */
  function dot(input: number, kernel: number, taps: number): number {
    let total = 0;
    for (let tap = 0; tap < taps; tap += 2 * LANES) {
      const low = single(floats[input + tap] * floats[kernel + tap]);
      const high = single(floats[input + tap + LANES] * floats[kernel + tap + LANES]);
      total = single(total + single(low + high));
    }
    return total;
  }

  function blend(input: number, kernel: number, taps: number, fraction: number): number {
    const before = dot(input, kernel, taps);
    return single(before + single(single(dot(input, kernel + taps, taps) - before) * fraction));
  }

  return {
    buffer,

    convolve(index, step, origin, row, out, count, kernelSize, phases, stride): void {
      const taps = kernelSize / FLOAT;
      for (; count > 0; count--, index++, out += stride) {
        const at = index * step;
        const input = row / FLOAT + Math.floor(at) - origin;
        const phase = (at - Math.floor(at)) * phases;
        const kernel = Math.floor(phase) * taps;
        const lane = (n: number): number => blend(input + n, kernel + n, taps, single(phase % 1));
        floats[out / FLOAT] = single(lane(0) + lane(1)) + single(lane(2) + lane(3));
      }
    },

    addSteps(i, end, last, slope, first, period, origin, scale, pageStart, sum, kernelByPhase, kernelSize): void {
      for (; i < end; last = bytes[i++]) {
        if (bytes[i] === last) continue;
        const height = single((bytes[i] - last) * single(slope));
        const place = nearest((((first + i) * period - origin) * scale - pageStart) * 2 ** PHASE_BITS);
        const phase = place & (2 ** PHASE_BITS - 1);
        const frame = (place >> PHASE_BITS) + 1;
        const early = frame & (LANES - 1);
        const kernel = (longs[kernelByPhase / FLOAT + phase] || makeKernel(phase)) / FLOAT - early;
        const at = sum / FLOAT + frame - early;
        for (let tap = 0; tap < kernelSize / FLOAT; tap++) floats[at + tap] += single(height * floats[kernel + tap]);
      }
    },

    ring(sum, count, state, out, stride, twin, lowPass1, lowPass2, amplifier, coupling): void {
      const delays = new Float64Array(buffer, state, 4);
      let [low1, low2, amplified, coupled] = delays;
      for (let frame = 0; frame < count; frame++, out += stride) {
        const low = floats[sum / FLOAT + frame] + lowPass2 * low2 + lowPass1 * low1;
        low2 = low1;
        low1 = low;
        amplified = low + amplifier * amplified;
        coupled = amplified + coupling * coupled;
        // Truncation rounds down only above zero.
        const sample = Math.trunc(coupled + 0x100000 + 0.5) - 0x100000;
        words[out / 2] = words[(out + twin) / 2] = Math.max(-0x8000, Math.min(0x7fff, sample));
      }
      delays.set([low1, low2, amplified, coupled]);
    },
  };
}
