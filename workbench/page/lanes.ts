// Draws a stretch of a take: one lane for each kind of thing, over one time axis.

import { Spectrometer } from "../../index.ts";
import { FULL_SCALE, RATE, type TimelineMark } from "../protocol.ts";
import { indexAt, type Take } from "./take.ts";

/** In CSS pixels: room for the labels of the vertical axes, for a lane's title, and for a row of interrupts. */
export const GUTTER = 46;
const TITLE = 20;
const ROW = 13;
const AXIS = 22;

const BLOCK = 1024;
const [LOWEST_HZ, HIGHEST_HZ, QUIETEST_DB] = [50, 12_000, -90];
const BANDS = 128;
const HEAT = [
  [11, 13, 33],
  [53, 21, 95],
  [140, 42, 122],
  [221, 81, 67],
  [251, 165, 44],
  [253, 247, 192],
];
const MOST_SPECTRA = 8192;

const bandShare = (hertz: number): number => Math.log(hertz / LOWEST_HZ) / Math.log(HIGHEST_HZ / LOWEST_HZ);

/** Spectra as columns of pixels, kept so that scrolling and live sound measure only what is new. */
class Spectra {
  private readonly spectrometer = new Spectrometer(BLOCK, 2 * BLOCK);
  private readonly columns = new Map<number, Uint8ClampedArray>();

  constructor(private readonly take: Take) {}

  at(frame: number): Uint8ClampedArray {
    const known = this.columns.get(frame);
    if (known) return known;
    const block = Float32Array.from({ length: BLOCK }, (_, index) => this.take.monoAt(frame - BLOCK / 2 + index));
    const levels = this.spectrometer.measureBands(block, LOWEST_HZ / RATE, HIGHEST_HZ / RATE, BANDS);
    const column = new Uint8ClampedArray(4 * BANDS).fill(255);
    for (let band = 0; band < BANDS; band++) {
      const place = Math.min(0.999, Math.max(0, 1 - levels[band] / QUIETEST_DB)) * (HEAT.length - 1);
      const [below, above] = HEAT.slice(Math.floor(place));
      column.set(
        below.map((value, part) => value + (above[part] - value) * (place % 1)),
        4 * (BANDS - 1 - band),
      );
    }
    if (this.columns.size > MOST_SPECTRA) this.columns.clear();
    if (frame + BLOCK / 2 < this.take.frames) this.columns.set(frame, column);
    return column;
  }
}

export class Lanes {
  private readonly spectra: Spectra;
  private readonly pen: CanvasRenderingContext2D;
  private from = 0;
  private to = 1;
  private width = 0;
  private top = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly take: Take,
  ) {
    this.spectra = new Spectra(take);
    this.pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  }

  draw(from: number, to: number): void {
    const { canvas, pen, take } = this;
    const { clientWidth, clientHeight } = canvas;
    canvas.width = clientWidth * devicePixelRatio;
    canvas.height = clientHeight * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
    pen.textBaseline = "middle";
    [this.from, this.to, this.width, this.top] = [from, to, clientWidth - GUTTER, 0];

    const rows = ROW * Math.max(1, take.interrupts.size);
    const room = clientHeight - 5 * TITLE - rows - 2 * ROW - AXIS;
    this.lane("Headphone jack", 0.38 * room, (height) => this.waveform(height));
    this.lane("Spectrogram, Hz", 0.42 * room, (height) => this.spectrogram(height));
    this.lane("Samples buffered", 0.2 * room, (height) => this.levels(height));
    this.lane("Interrupts", rows, () => this.interrupts());
    this.lane("Commands", 2 * ROW, () => this.commands());
    for (const time of this.times()) {
      const x = this.x(time);
      if (x < clientWidth - 24) this.text(`${time} s`, x, this.top + AXIS / 2, "center");
    }
  }

  private colour(name: string): CanvasRenderingContext2D {
    this.pen.fillStyle = getComputedStyle(this.canvas).getPropertyValue(`--${name}`);
    return this.pen;
  }

  private text(text: string, x: number, y: number, align: CanvasTextAlign, colour: string = "faint"): void {
    this.pen.textAlign = align;
    this.colour(colour).fillText(text, x, y);
  }

  private label(text: string, y: number): void {
    this.text(text, GUTTER - 6, this.top + y, "right");
  }

  private x(time: number): number {
    return GUTTER + ((time - this.from) / (this.to - this.from)) * this.width;
  }

  private times(): number[] {
    const least = ((this.to - this.from) * 80) / this.width;
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    const first = Math.ceil(this.from / step);
    return Array.from({ length: Math.floor(this.to / step) - first + 1 }, (_, index) =>
      Number(((first + index) * step).toPrecision(9)),
    );
  }

  private eachColumn(draw: (x: number, from: number, to: number) => void): void {
    const step = (this.to - this.from) / this.width;
    for (let column = 0; column < this.width && this.from + column * step < this.take.seconds; column++) {
      draw(GUTTER + column, this.from + column * step, this.from + (column + 1) * step);
    }
  }

  private ticks(marks: readonly TimelineMark[], y: number, height: number, width: number = 1): void {
    this.eachColumn((x, from, to) => {
      if (marks[indexAt(marks, from)]?.time < to) this.pen.fillRect(x, this.top + y, width, height);
    });
  }

  private lane(title: string, height: number, draw: (height: number) => void): void {
    this.text(title, GUTTER, this.top + TITLE / 2 + 2, "left", "ink");
    this.top += TITLE;
    this.colour("well").fillRect(GUTTER, this.top, this.width, height);
    for (const time of this.times()) this.colour("rule").fillRect(Math.round(this.x(time)), this.top, 1, height);
    draw(height);
    this.top += height;
  }

  private waveform(height: number): void {
    const limit = [0.05, 0.1, 0.2, 0.3, 0.5, 0.7].find((share) => share * FULL_SCALE >= this.take.loudest) ?? 1;
    const y = (sample: number): number => this.top + (height / 2) * (1 - sample / FULL_SCALE / limit);
    this.label(`${limit}`, 5);
    this.label("0", height / 2);
    this.label(`−${limit}`, height - 5);
    const pen = this.colour("accent");
    this.eachColumn((x, from, to) => {
      const [low, high] = this.take.extremes(from, to);
      pen.fillRect(x, y(high) - 0.5, 1, y(low) - y(high) + 1);
    });
  }

  private spectrogram(height: number): void {
    for (const hertz of [100, 1000, 10_000])
      this.label(hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`, height * (1 - bandShare(hertz)) + 2);
    const hop = 2 ** Math.max(4, Math.ceil(Math.log2(((this.to - this.from) * RATE) / this.width)));
    const first = Math.floor((this.from * RATE) / hop);
    const count = Math.ceil((Math.min(this.to, this.take.seconds) * RATE) / hop) - first;
    if (count <= 0) return;
    const image = new ImageData(count, BANDS);
    const pixels = new Uint32Array(image.data.buffer);
    for (let index = 0; index < count; index++) {
      const column = new Uint32Array(this.spectra.at((first + index + 0.5) * hop).buffer);
      for (let band = 0; band < BANDS; band++) pixels[band * count + index] = column[band];
    }
    const strip = new OffscreenCanvas(count, BANDS);
    strip.getContext("2d")?.putImageData(image, 0, 0);
    const [left, right] = [first, first + count].map((index) => this.x((index * hop) / RATE));
    const { pen } = this;
    pen.save();
    pen.clip(new Path2D(`M${GUTTER} ${this.top}h${this.width}v${height}H${GUTTER}`));
    pen.drawImage(strip, left, this.top, right - left, height);
    pen.restore();
  }

  private levels(height: number): void {
    const { levels, capacity, glitches } = this.take;
    const y = (level: number): number => this.top + (height - 1) * (1 - level / Math.max(1, capacity));
    this.label(`${capacity}`, 5);
    this.label("0", height - 5);
    const pen = this.colour("green");
    this.eachColumn((x, from, to) => {
      const first = indexAt(levels, from);
      let low = levels[first - 1]?.value ?? 0;
      let high = low;
      for (let index = first; levels[index]?.time < to; index++) {
        low = Math.min(low, levels[index].value);
        high = Math.max(high, levels[index].value);
      }
      pen.fillRect(x, y(high), 1, y(low) - y(high) + 1);
    });
    this.colour("red");
    this.ticks(glitches, 0, height, 2);
    if (glitches.length > 0)
      this.text(`▮ ${glitches[0].name}`, GUTTER + this.width, this.top - TITLE / 2 + 2, "right", "red");
  }

  private interrupts(): void {
    for (const [row, [source, marks]] of [...this.take.interrupts].entries()) {
      this.label(source, (row + 0.5) * ROW);
      this.colour("orange");
      this.ticks(marks, row * ROW + 2, ROW - 4);
    }
  }

  /** Names take the first of two rows that has room; a command that finds none keeps its tick. */
  private commands(): void {
    const { commands } = this.take;
    const free = [0, 0];
    this.colour("accent");
    this.ticks(commands, 0, 2 * ROW);
    for (const { time, name } of commands.slice(indexAt(commands, this.from), indexAt(commands, this.to))) {
      const { width } = this.pen.measureText(name);
      const x = Math.min(this.x(time) + 4, GUTTER + this.width - width - 4);
      const row = free.findIndex((end) => end < x);
      if (row < 0) continue;
      this.colour("well").fillRect(x - 1, this.top + row * ROW + 1, width + 2, ROW - 2);
      this.text(name, x, this.top + (row + 0.5) * ROW, "left", "ink");
      free[row] = x + width + 4;
    }
  }
}
