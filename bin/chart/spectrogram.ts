import { Spectrometer } from "../../roms-free/host/entries/trace.ts";
import { blend, type Canvas, type Colour, GREY } from "./canvas.ts";
import { Panel, PLOT_LEFT, PLOT_WIDTH, type Range } from "./panel.ts";
import { Peaks } from "./peaks.ts";

/** The rate of the samples that it is given. */
export const SPECTROGRAM_RATE = 24_000;

const BLOCK = 512;
const BANDS = 256;
const [LOWEST_HZ, HIGHEST_HZ] = [75, SPECTROGRAM_RATE / 2];
const MARKED_HZ = [100, 200, 500, 1000, 2000, 5000, 10_000];
const SHORTEST_HOP = 16;
const QUIETEST_DB = -90;
const HEAT: readonly Colour[] = [0x0b0d21, 0x35155f, 0x8c2a7a, 0xdd5143, 0xfba52c, 0xfdf7c0];

function heat(db: number): Colour {
  const place = Math.min(1, Math.max(0, 1 - db / QUIETEST_DB)) * (HEAT.length - 1);
  const below = Math.min(HEAT.length - 2, Math.floor(place));
  return blend(HEAT[below], HEAT[below + 1], place - below);
}

/** Level against frequency and time, for a stream of any length. */
export class Spectrogram {
  private readonly spectrometer = new Spectrometer(BLOCK, 2 * BLOCK);
  private readonly peaks = new Peaks(BANDS, SHORTEST_HOP / SPECTROGRAM_RATE);
  private readonly block = new Float32Array(BLOCK);
  /** Half a block of silence comes first, so that the first one is centred on time 0. */
  private filled = BLOCK / 2;
  private centre = 0;
  private measuredAt = 0;

  add(sample: number): void {
    if (this.filled >= 0) this.block[this.filled] = sample;
    if (++this.filled < BLOCK) return;
    const levels = this.spectrometer.measureBands(this.block, LOWEST_HZ / SPECTROGRAM_RATE, 0.5, BANDS);
    this.measuredAt = (this.centre + 0.5) / SPECTROGRAM_RATE;
    for (let band = 0; band < BANDS; band++) this.peaks.add(this.measuredAt, band, levels[band]);
    // A block for each column, but in a long run no fewer than a dozen a second.
    const hop = Math.min(Math.round(this.peaks.seconds * SPECTROGRAM_RATE), 4 * BLOCK);
    this.block.copyWithin(0, hop);
    this.filled -= hop;
    this.centre += hop;
  }

  /** `times[0]` is the time of the first sample. No more can be added afterwards. */
  draw(canvas: Canvas, top: number, times: Range): void {
    // The last whole block stands for the rest: padding it would draw a click that was never heard.
    while (this.centre === 0) this.add(0);
    const last = this.measuredAt;
    const panel = new Panel(canvas, top, BANDS, times, [Math.log(LOWEST_HZ), Math.log(HIGHEST_HZ)]);
    panel.valueAxis(MARKED_HZ.map(Math.log), (value) => String(Math.round(Math.exp(value))));
    panel.eachColumn((x, from, to) => {
      for (let band = 0; band < BANDS; band++) {
        const db = this.peaks.highest(Math.min(last, from - times[0]), to - times[0], band);
        canvas.fill(x, top + BANDS - 1 - band, 1, 1, heat(db));
      }
    });
    panel.frame("Spectrogram (Hz)");

    const length = 180;
    const right = PLOT_LEFT + PLOT_WIDTH;
    const left = right - canvas.text("0 dB", right, top - 17, { align: "right", colour: GREY }) - 8 - length;
    for (let i = 0; i < length; i++) canvas.fill(left + i, top - 24, 1, 14, heat(QUIETEST_DB * (1 - i / length)));
    canvas.text(String(QUIETEST_DB), left - 8, top - 17, { align: "right", colour: GREY });
  }
}
