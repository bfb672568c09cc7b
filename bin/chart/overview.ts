import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { InputError, SAMPLE_RATE, TICKS_PER_SECOND } from "../../roms-free/host/entries/media.ts";
import type { TraceEvent } from "../../roms-free/host/entries/trace.ts";
import { BLUE, Canvas, GREEN, GREY, INK, ORANGE, PALE_BLUE, PAPER, RED, textWidth } from "./canvas.ts";
import { CHART_WIDTH, Panel, PLOT_LEFT, PLOT_WIDTH, type Range } from "./panel.ts";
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

const COMMAND_ROWS = 3;
const LONGEST_NAME = 28;
/** Commands beyond these keep their ticks and lose their names, so that a long run takes no more memory. */
const MOST_NAMES = 4096;

/** A name at a time, in seconds since power-on. */
export interface ChartLabel {
  readonly name: string;
  readonly time: number;
}

/** Follows a run and draws it: waveform, spectrogram, buffer level, interrupts and commands on one time axis. */
export class Overview {
  /** Where the chart begins, and where the tap did. */
  private readonly from: number;
  private readonly tapStart: number;
  private readonly commands = new Peaks(1, FINEST);
  private readonly commandNames: ChartLabel[] = [];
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

  constructor(
    private readonly desk: Desk,
    private readonly window: { from: number; to: number } = { from: 0, to: Infinity },
  ) {
    this.tapStart = desk.seconds;
    this.from = Math.max(this.tapStart, window.from);
    this.capacity = desk.bufferCapacity;
    this.sides = Array.from({ length: desk.model.channels }, () => new Envelope(FINEST));
    const tap = desk.taps.line(SPECTROGRAM_RATE, (samples) => this.hear(samples));
    this.stops = [() => tap.close(), desk.trace.listen((event) => this.see(event))];
  }

  /** Stops following, and draws. */
  draw(title: string, subtitle: string, sounds: readonly ChartLabel[] = []): Canvas {
    for (const stop of this.stops) stop();
    const { from } = this;
    const end = this.desk.seconds;
    if (end < from) throw new InputError(`--png-window begins at ${from} s, and the run ended at ${end.toFixed(2)} s`);
    const times: Range = [from, Math.max(from + 0.001, Math.min(end, this.window.to))];
    const rows = Math.max(1, this.interrupts.size);
    const commandsTop = INTERRUPTS_TOP + rows * ROW + GAP;
    const canvas = new Canvas(CHART_WIDTH, commandsTop + COMMAND_ROWS * ROW + 76);
    canvas.text(title, PLOT_LEFT, 28, { scale: 3 });
    canvas.text(subtitle, PLOT_LEFT, 58, { colour: GREY });
    this.drawWaveform(canvas, times, sounds);
    this.spectrogram.draw(canvas, SPECTROGRAM.top, times);
    this.drawBuffer(canvas, times);
    this.drawInterrupts(new Panel(canvas, INTERRUPTS_TOP, rows * ROW, times, [0, 1]));
    this.drawCommands(new Panel(canvas, commandsTop, COMMAND_ROWS * ROW, times, [0, 1]));
    return canvas;
  }

  private shows(time: number): boolean {
    return time >= 0 && this.from + time <= this.window.to;
  }

  private hear(samples: Int16Array): void {
    const channels = this.sides.length;
    for (let i = 0; i < samples.length; i += channels) {
      const time = this.tapStart + (this.frames++ + 0.5) / SPECTROGRAM_RATE - this.from;
      if (!this.shows(time)) continue;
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
    const time = event.tick / TICKS_PER_SECOND - this.from;
    if (!this.shows(time)) return;
    if (event.kind === "command") {
      this.commands.add(time, 0, 1);
      if (this.commandNames.length < MOST_NAMES) this.commandNames.push({ name: event.name, time: this.from + time });
    } else if (event.kind === "buffer") {
      this.capacity = Math.max(this.capacity, event.capacity);
      this.levels.add(time, event.level);
    } else if (event.kind === "interrupt") tally(this.interrupts, event.source, time);
    else if (event.kind === "underrun" || event.kind === "overrun") tally(this.glitches, event.kind, time);
  }

  private drawWaveform(canvas: Canvas, times: Range, sounds: readonly ChartLabel[]): void {
    const limit = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8].find((limit) => limit >= this.loudest) ?? 1;
    const panel = new Panel(canvas, WAVEFORM.top, WAVEFORM.height, times, [-limit, limit]);
    panel.valueAxis([-limit, -limit / 2, 0, limit / 2, limit]);
    const [left, right] = this.sides;
    if (this.stereo) panel.envelope((from, to) => right.extremes(from - times[0], to - times[0]), PALE_BLUE);
    panel.envelope((from, to) => left.extremes(from - times[0], to - times[0]), BLUE);
    // The sound that is under way when the window opens is named at its edge.
    const underWay = sounds.findLastIndex(({ time }) => time <= times[0]);
    const shown = sounds.slice(Math.max(0, underWay));
    for (const { time } of shown) if (time > times[0] && time < times[1]) panel.mark(time, GREY);
    drawNames(panel, shown, 2);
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
    panel.frame(this.interrupts.size > 0 ? "Interrupts" : "Interrupts: none");
  }

  private drawCommands(panel: Panel): void {
    const { canvas, times } = panel;
    panel.eachColumn((x, from, to) => {
      if (this.commands.highest(from - times[0], to - times[0], 0) > 0)
        canvas.fill(x, panel.top, 1, panel.height, BLUE);
    });
    drawNames(panel, this.commandNames, COMMAND_ROWS);
    panel.frame(this.commandNames.length > 0 ? "Commands" : "Commands: none").timeAxis();
  }
}

/** Each name takes the first row that has room, and is left out if none has. */
function drawNames(panel: Panel, labels: readonly ChartLabel[], rows: number): void {
  const { canvas, times } = panel;
  const free = new Array<number>(rows).fill(0);
  for (const { name, time } of labels.filter((label) => label.time < times[1])) {
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 3)}...` : name;
    const width = textWidth(text);
    const x = Math.min(panel.x(Math.max(time, times[0])) + 6, PLOT_LEFT + PLOT_WIDTH - width - 6);
    const row = free.findIndex((end) => end < x);
    if (row < 0) continue;
    const top = panel.top + row * ROW;
    canvas.fill(x - 3, top + 2, width + 6, ROW - 3, PAPER);
    canvas.text(text, x, top + ROW / 2, { colour: INK });
    free[row] = x + width + 9;
  }
}

function tally(rows: Map<string, Peaks>, name: string, time: number): void {
  const peaks = rows.get(name) ?? new Peaks(1, FINEST);
  rows.set(name, peaks);
  peaks.add(time, 0, 1);
}
