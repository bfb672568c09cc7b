import { BLUE, Canvas, type Colour, GREY, ORANGE, RED } from "./canvas.ts";
import { CHART_WIDTH, Panel, PLOT_LEFT, type Range } from "./panel.ts";

/** One channel, with full scale at ±1. */
type Wave = Float32Array;

const HEIGHT = 150;
const PITCH = HEIGHT + 50;
const TOP = 110;
const CLOSE_UP_TOP = TOP + 3 * PITCH + 50;
/** Samples on either side of the first difference. */
const CLOSE_UP = 100;

interface Labels {
  readonly names: readonly string[];
  readonly subtitle: string;
  /** Of the close-up, in seconds to either side. */
  readonly reach: number;
}

/** Expected against actual: both in full, their difference, and the samples around the `first` that differs, if any. */
export function drawComparison(
  title: string,
  expected: Wave,
  actual: Wave,
  rate: number,
  first: number | undefined,
  labels?: Labels,
): Canvas {
  const centre = (first ?? expected.length / 2) / rate;
  const {
    names: [one, other],
    subtitle,
    reach,
  } = labels ?? {
    names: ["Expected", "Actual"],
    subtitle: `The first difference is at sample ${first}, ${centre.toFixed(5)} s.`,
    reach: CLOSE_UP / rate,
  };
  const length = Math.max(expected.length, actual.length, 1);
  const difference = new Float32Array(length).map((_, i) => (actual[i] ?? 0) - (expected[i] ?? 0));
  const canvas = new Canvas(CHART_WIDTH, CLOSE_UP_TOP + 2 * HEIGHT + 76);
  canvas.text(title, PLOT_LEFT, 28, { scale: 3 });
  canvas.text(subtitle, PLOT_LEFT, 58, { colour: GREY });

  const plot = (top: number, height: number, times: Range, waves: readonly (readonly [Wave, Colour])[]): Panel => {
    const limit = roundLimit(waves.flatMap(([wave]) => extremes(wave, rate, ...times)));
    const panel = new Panel(canvas, top, height, times, [-limit, limit]).valueAxis([-limit, 0, limit]);
    if (first !== undefined) panel.mark(centre, RED);
    for (const [wave, colour] of waves) panel.envelope((from, to) => extremes(wave, rate, from, to), colour);
    return panel;
  };
  const whole: Range = [0, length / rate];
  plot(TOP, HEIGHT, whole, [[expected, BLUE]]).frame(one, first === undefined ? [] : [["first difference", RED]]);
  plot(TOP + PITCH, HEIGHT, whole, [[actual, ORANGE]]).frame(other);
  plot(TOP + 2 * PITCH, HEIGHT, whole, [[difference, GREY]])
    .frame(`${other} minus ${one}`)
    .timeAxis();
  const near: Range = [Math.max(0, centre - reach), centre + reach];
  const both = [[actual, ORANGE] as const, [expected, BLUE] as const];
  plot(CLOSE_UP_TOP, 2 * HEIGHT, near, both)
    .frame(first === undefined ? "The middle" : "Around the first difference", [
      [one, BLUE] as const,
      [other, ORANGE] as const,
    ])
    .timeAxis();
  return canvas;
}

function extremes(wave: Wave, rate: number, from: number, to: number): Range {
  const start = Math.floor(from * rate);
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const sample of wave.subarray(start, Math.max(start + 1, Math.floor(to * rate)))) {
    low = Math.min(low, sample);
    high = Math.max(high, sample);
  }
  return [low, high];
}

function roundLimit(values: readonly number[]): number {
  const largest = Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));
  return [0.001, 0.01, 0.05, 0.1, 0.2, 0.5, 1].find((limit) => limit >= largest) ?? 2;
}
