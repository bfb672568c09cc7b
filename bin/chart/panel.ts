import { type Canvas, type Colour, GREY, GRID, INK } from "./canvas.ts";

export const CHART_WIDTH = 1600;
export const PLOT_LEFT = 110;
export const PLOT_WIDTH = 1450;

export type Range = readonly [low: number, high: number];

/** Round values within `range`, at most `most` of them. */
export function roundSteps([low, high]: Range, most: number): number[] {
  if (!(high > low)) return [low];
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) < most) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

/** One plot of a chart, with time running across it. */
export class Panel {
  constructor(
    readonly canvas: Canvas,
    readonly top: number,
    readonly height: number,
    readonly times: Range,
    readonly values: Range,
  ) {
    for (const time of roundSteps(times, 12)) canvas.fill(this.x(time), top, 1, height, GRID);
  }

  x(time: number): number {
    const [from, to] = this.times;
    return PLOT_LEFT + ((time - from) / (to - from)) * (PLOT_WIDTH - 1);
  }

  y(value: number): number {
    const [low, high] = this.values;
    return this.top + Math.min(1, Math.max(0, (high - value) / (high - low))) * (this.height - 1);
  }

  /** Calls `draw` for each column of pixels, with the time that it covers. */
  eachColumn(draw: (x: number, from: number, to: number) => void): void {
    const [start, end] = this.times;
    const step = (end - start) / PLOT_WIDTH;
    for (let i = 0; i < PLOT_WIDTH; i++) draw(PLOT_LEFT + i, start + i * step, start + (i + 1) * step);
  }

  /** A curve, given its lowest and highest value in any stretch of time. Neighbouring columns are joined. */
  envelope(extremes: (from: number, to: number) => Range, colour: Colour): void {
    let before: Range | undefined;
    this.eachColumn((x, from, to) => {
      const [low, high] = extremes(from, to);
      if (low <= high) {
        const top = this.y(Math.max(high, before?.[0] ?? high));
        const bottom = this.y(Math.min(low, before?.[1] ?? low));
        this.canvas.fill(x, top - 0.5, 1, bottom - top + 2, colour);
      }
      before = low <= high ? [low, high] : undefined;
    });
  }

  /** A line from top to bottom. */
  mark(time: number, colour: Colour): void {
    this.canvas.fill(this.x(time) - 1, this.top, 2, this.height, colour);
  }

  /** Labels the vertical axis, with grid lines that later drawing covers. */
  valueAxis(values: readonly number[], label: (value: number) => string = String): this {
    for (const value of values) {
      this.canvas.fill(PLOT_LEFT, this.y(value), PLOT_WIDTH, 1, GRID);
      this.canvas.fill(PLOT_LEFT - 6, this.y(value), 6, 1, GREY);
      this.canvas.text(label(value), PLOT_LEFT - 12, this.y(value), { align: "right", colour: GREY });
    }
    return this;
  }

  timeAxis(): this {
    const bottom = this.top + this.height;
    for (const time of roundSteps(this.times, 12)) {
      this.canvas.fill(this.x(time), bottom, 1, 7, GREY);
      this.canvas.text(String(time), this.x(time), bottom + 20, { align: "centre", colour: GREY });
    }
    this.canvas.text("Time (s)", PLOT_LEFT + PLOT_WIDTH / 2, bottom + 46, { align: "centre" });
    return this;
  }

  /** Draws the border, the title above it, and a key to the colours. */
  frame(title: string, key: readonly (readonly [string, Colour])[] = []): this {
    const { canvas, top, height } = this;
    for (const y of [top - 1, top + height]) canvas.fill(PLOT_LEFT - 1, y, PLOT_WIDTH + 2, 1, GREY);
    for (const x of [PLOT_LEFT - 1, PLOT_LEFT + PLOT_WIDTH]) canvas.fill(x, top, 1, height, GREY);
    canvas.text(title, PLOT_LEFT, top - 17, { colour: INK });
    let right = PLOT_LEFT + PLOT_WIDTH;
    for (const [name, colour] of key.toReversed()) {
      right -= canvas.text(name, right, top - 17, { align: "right", colour: GREY }) + 22;
      canvas.fill(right, top - 24, 14, 14, colour);
      right -= 24;
    }
    return this;
  }
}
