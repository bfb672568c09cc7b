import type { AnalogCircuit } from "../../devices/analog.ts";
import { ALIAS_REJECTION, type LowPass, sincLength, windowedSinc } from "../../devices/dsp/windowed-sinc.ts";
import { SAMPLE_RATE } from "../../devices/time.ts";
import { PHASES, type Poles, Staircase } from "./staircase.ts";

/** Points per frame at which the response is worked out. Phases between them are interpolated. */
const RESOLUTION = 128;

/**
 * What one step at the converter does to the jack, band-limited to a host rate.
 *
 * The response never ends, but once the band-limiting filter has passed it is only the ringing of the circuit's
 * poles, which a recursive filter at the host rate continues exactly. So a step adds a short kernel to that filter's
 * input. Nothing is warped or approximated, whatever the rate and wherever the step falls.
 */
export class StepResponse {
  /** Frames by which band-limiting delays the sound. */
  readonly delay: number;
  readonly staircase: Staircase;

  constructor(circuit: AnalogCircuit, rate: number, filter: boolean) {
    const band = bandLimit(circuit, rate, filter);
    const order = filter ? (circuit.amplifierCorner < Infinity ? 4 : 3) : 1;
    const poles = polesOf(circuit, rate, filter);
    this.delay = sincLength(band) / 2;
    const length = sincLength(band) + order;

    const shape = new Float64Array(length * RESOLUTION + 2);
    shape.set(windowedSinc(band, RESOLUTION));
    const fine = polesOf(circuit, rate * RESOLUTION, filter);
    // A step into the coupling capacitor is an impulse into its pole. Half of the 16 bits is room for any step.
    const gain = 0x8000 / circuit.swing / RESOLUTION;
    applySection(shape, gain, [fine.coupling, 0], [poles.coupling, 0]);
    applySection(shape, 1 - fine.amplifier, [fine.amplifier, 0], [poles.amplifier, 0]);
    const lowPassGain = 1 - fine.lowPass1 - fine.lowPass2;
    applySection(shape, lowPassGain, [fine.lowPass1, fine.lowPass2], [poles.lowPass1, poles.lowPass2]);

    // The step comes `phase` into the frame before the kernel's first.
    this.staircase = new Staircase(length, poles, (phase, kernel) => {
      for (let frame = 0; frame < kernel.length; frame++) {
        const point = (frame + 1 - phase / PHASES) * RESOLUTION;
        const whole = Math.floor(point);
        kernel[frame] = shape[whole] + (shape[whole + 1] - shape[whole]) * (point - whole);
      }
    });
  }
}

const RESPONSES_KEPT = 8;
const responses = new Map<string, StepResponse>();

/** Machines share responses, so that a suite of short tests works each one out once. */
export function stepResponse(circuit: AnalogCircuit, rate: number, filter: boolean): StepResponse {
  const key = JSON.stringify([circuit, rate, filter]);
  let response = responses.get(key);
  if (response === undefined) {
    if (responses.size === RESPONSES_KEPT) responses.clear();
    response = new StepResponse(circuit, rate, filter);
    responses.set(key, response);
  }
  return response;
}

/** The mildest filter that will do, because the length of a kernel is the cost of a sample. */
function bandLimit({ lowPass }: AnalogCircuit, rate: number, filter: boolean): LowPass {
  const circuitLoss = filter ? 40 * Math.log10(rate / 2 / lowPass.corner) : 0;
  return {
    // Whatever the hardware can play passes, if the host rate has room for it.
    pass: Math.min(0.4, Math.max(0.25, SAMPLE_RATE / 2 / rate)),
    stop: 0.5,
    attenuation: ALIAS_REJECTION - Math.max(0, Math.min(22, circuitLoss)),
  };
}

function polesOf({ lowPass, amplifierCorner, couplingCorner }: AnalogCircuit, rate: number, filter: boolean): Poles {
  const radians = (hertz: number): number => (2 * Math.PI * hertz) / rate;
  const damping = 1 / (2 * lowPass.q);
  const radius = filter ? Math.exp(-radians(lowPass.corner) * damping) : 0;
  return {
    lowPass1: 2 * radius * Math.cos(radians(lowPass.corner) * Math.sqrt(1 - damping * damping)),
    lowPass2: -radius * radius,
    amplifier: filter ? Math.exp(-radians(amplifierCorner)) : 0,
    coupling: Math.exp(-radians(couplingCorner)),
  };
}

type Feedback = readonly [first: number, second: number];

/** Filters `shape` by a section of the circuit, then takes out the ringing that the host-rate filter will put back. */
function applySection(shape: Float64Array, gain: number, fine: Feedback, coarse: Feedback): void {
  const [[fine1, fine2], [coarse1, coarse2]] = [fine, coarse];
  const { length } = shape;
  for (let point = 0, last = 0, earlier = 0; point < length; point++) {
    const value = gain * shape[point] + fine1 * last + fine2 * earlier;
    earlier = last;
    shape[point] = last = value;
  }
  for (let point = length - 1; point >= RESOLUTION; point--) {
    const earlier = point < 2 * RESOLUTION ? 0 : shape[point - 2 * RESOLUTION];
    shape[point] -= coarse1 * shape[point - RESOLUTION] + coarse2 * earlier;
  }
}
