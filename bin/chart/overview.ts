import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { SAMPLE_RATE, TICKS_PER_SECOND } from "../../roms-free/host/entries/media.ts";
import type { TraceEvent } from "../../roms-free/host/entries/trace.ts";
import { BLUE, Canvas, GREEN, GREY, ORANGE, PALE_BLUE, RED } from "./canvas.ts";
import { CHART_WIDTH, Panel, PLOT_LEFT, type Range } from "./panel.ts";
import { Envelope, Peaks } from "./peaks.ts";
import { SPECTROGRAM_RATE, Spectrogram } from "./spectrogram.ts";

const FINEST = 1 / SPECTROGRAM_RATE;
const GAP = 50;
const ROW = 24;
const WAVEFORM = { top: 110, height: 200 };
const SPECTROGRAM = { top: WAVEFORM.top + WAVEFORM.height + GAP, height: 256 };
const BUFFER = { top: SPECTROGRAM.top + SPECTROGRAM.height + GAP, height: 110 };
const INTERRUPTS_TOP = BUFFER.top + BUFFER.height + GAP;

/** Buffer levels are reported every 16 samples while they change; a longer pause means that the level stood. */
const LEVEL_INTERVAL = 20 / SAMPLE_RATE;

/** Follows a run and draws it: waveform, spectrogram, buffer level and interrupts on one time axis. */
export class Overview {
  private readonly start: number;
  private readonly sides: Envelope[];
  private readonly spectrogram = new Spectrogram();
  private readonly levels = new Envelope(LEVEL_INTERVAL);
  private readonly interrupts = new Map<string, Peaks>();
  private readonly glitches = new Map<string, Peaks>();
  private readonly stops: (() => void)[];
  private capacity: number;
  private frames = 0;
  private loudest = 0;
  private stereo = false;

  constructor(private readonly desk: Desk) {
    this.start = desk.now;
    this.capacity = desk.bufferCapacity;
    this.sides = Array.from({ length: desk.model.channels }, () => new Envelope(FINEST));
    const tap = desk.taps.line(SPECTROGRAM_RATE, (samples) => this.hear(samples));
    this.stops = [() => tap.close(), desk.trace.listen((event) => this.see(event))];
  }

  /** Stops following, and draws. */
  draw(title: string, subtitle: string): Canvas {
    for (const stop of this.stops) stop();
    const seconds = Math.max(0.001, (this.desk.now - this.start) / TICKS_PER_SECOND);
    const from = this.start / TICKS_PER_SECOND;
    const times: Range = [from, from + seconds];
    const rows = Math.max(1, this.interrupts.size);
    const canvas = new Canvas(CHART_WIDTH, INTERRUPTS_TOP + rows * ROW + 76);
    canvas.text(title, PLOT_LEFT, 28, { scale: 3 });
    canvas.text(subtitle, PLOT_LEFT, 58, { colour: GREY });
    this.drawWaveform(canvas, times);
    this.spectrogram.draw(canvas, SPECTROGRAM.top, times);
    this.drawBuffer(canvas, times);
    this.drawInterrupts(new Panel(canvas, INTERRUPTS_TOP, rows * ROW, times, [0, 1]));
    return canvas;
  }

  private hear(samples: Int16Array): void {
    const channels = this.sides.length;
    for (let i = 0; i < samples.length; i += channels) {
      const time = (this.frames++ + 0.5) / SPECTROGRAM_RATE;
      const left = samples[i] / 32768;
      const right = samples[i + channels - 1] / 32768;
      this.sides[0].add(time, left);
      this.sides[1]?.add(time, right);
      this.stereo ||= left !== right;
      this.loudest = Math.max(this.loudest, Math.abs(left), Math.abs(right));
      this.spectrogram.add((left + right) / 2);
    }
  }

  private see(event: TraceEvent): void {
    const time = (event.tick - this.start) / TICKS_PER_SECOND;
    if (event.kind === "buffer") {
      this.capacity = Math.max(this.capacity, event.capacity);
      this.levels.add(time, event.level);
    } else if (event.kind === "interrupt") tally(this.interrupts, event.source, time);
    else if (event.kind === "underrun" || event.kind === "overrun") tally(this.glitches, event.kind, time);
  }

  private drawWaveform(canvas: Canvas, times: Range): void {
    const limit = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8].find((limit) => limit >= this.loudest) ?? 1;
    const panel = new Panel(canvas, WAVEFORM.top, WAVEFORM.height, times, [-limit, limit]);
    panel.valueAxis([-limit, -limit / 2, 0, limit / 2, limit]);
    const [left, right] = this.sides;
    if (this.stereo) panel.envelope((from, to) => right.extremes(from - times[0], to - times[0]), PALE_BLUE);
    panel.envelope((from, to) => left.extremes(from - times[0], to - times[0]), BLUE);
    const key = [["left", BLUE] as const, ["right", PALE_BLUE] as const];
    panel.frame("Headphone jack (share of full scale)", this.stereo ? key : []);
  }

  private drawBuffer(canvas: Canvas, times: Range): void {
    const { capacity } = this;
    const panel = new Panel(canvas, BUFFER.top, BUFFER.height, times, [0, capacity]);
    panel.valueAxis([0, capacity / 2, capacity]);
    let standing = 0;
    panel.envelope((from, to) => {
      const [low, high] = this.levels.extremes(from - times[0], to - times[0]);
      if (low > high) return [standing, standing];
      standing = low;
      return [low, high];
    }, GREEN);
    for (const peaks of this.glitches.values()) {
      panel.eachColumn((_, from, to) => {
        if (peaks.highest(from - times[0], to - times[0], 0) > 0) panel.mark(from, RED);
      });
    }
    const title = this.desk.model.has.soundBuffer ? "Samples ahead of the beam" : "Samples in the FIFO";
    const key = [...this.glitches.keys()].map((kind) => [kind, RED] as const);
    panel.frame(title, key);
  }

  private drawInterrupts(panel: Panel): void {
    const { canvas, times } = panel;
    for (const [row, [source, peaks]] of [...this.interrupts].entries()) {
      const top = panel.top + row * ROW;
      canvas.text(source, PLOT_LEFT - 8, top + ROW / 2, { align: "right", colour: GREY });
      panel.eachColumn((x, from, to) => {
        if (peaks.highest(from - times[0], to - times[0], 0) > 0) canvas.fill(x, top + 4, 1, ROW - 8, ORANGE);
      });
    }
    panel.frame(this.interrupts.size > 0 ? "Interrupts" : "Interrupts: none").timeAxis();
  }
}

function tally(rows: Map<string, Peaks>, name: string, time: number): void {
  const peaks = rows.get(name) ?? new Peaks(1, FINEST);
  rows.set(name, peaks);
  peaks.add(time, 0, 1);
}
