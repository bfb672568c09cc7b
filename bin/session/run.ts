// What every command that runs a machine does around the run: outputs before it, and a summary after.

import type { Desk, Steps, Summary } from "../../roms-free/host/entries/machine.ts";
import { DEFAULT_RATE } from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError } from "../../roms-free/host/entries/media.ts";
import { plural } from "../../workbench/words.ts";
import type { ChartLabel } from "../chart/overview.ts";
import { ledger } from "../files/ledger.ts";
import { follow } from "../steps.ts";
import { note, Progress, printAside, printJson } from "../terminal.ts";

import type { MachineFlags } from "./options.ts";
import { dacToFile, lineToLoudspeaker, lineToOutput, type SoundSink } from "./sound-sinks.ts";

export interface RunSettings {
  /** Files that the command writes itself. */
  outputs?: string[];
  /** False if nothing is played without `-o`. */
  loudspeaker?: boolean;
  /** What the run is of, for the title of a chart. */
  title?: string;
  /** For a dac tap that would otherwise take its channels from the first sound. */
  channels?: 1 | 2;
}

/** A machine that is being listened to. */
export class Run<D extends Desk = Desk> {
  private readonly progress = new Progress();
  private readonly labels: ChartLabel[] = [];

  constructor(
    readonly desk: D,
    private readonly options: MachineFlags,
    private readonly settings: RunSettings,
  ) {}

  /** Takes a job to its end under a progress line, which shows the time unless `status` has a text. */
  follow<T>(steps: Steps<T>, status?: () => string | undefined): Promise<T> {
    return follow(steps, () => this.progress.show(status?.() ?? `${this.desk.summary().seconds.toFixed(1)} s`));
  }

  /** Says that a sound of this name starts now, for the chart. */
  label(name: string): void {
    if (this.options.png !== undefined) this.labels.push({ name, time: this.desk.seconds });
  }

  /** Attaches the outputs, calls `work`, and reports. What `work` returns joins the JSON summary. */
  async perform(work: () => Promise<object | undefined>): Promise<void> {
    checkOutputs(this.options, this.settings.outputs ?? []);
    const views = await this.openViews();
    const sound = await this.openSound();
    let extra: object | undefined;
    try {
      extra = await work();
    } catch (error) {
      // The sound of a failed run is dropped, but its trace and its chart are the way to the cause.
      if (error instanceof GuestError) for (const view of views) await view.finish();
      throw error;
    } finally {
      this.progress.clear();
    }
    for (const sink of [sound, ...views]) await sink?.finish();
    this.report(sound !== undefined, extra);
  }

  private async openSound(): Promise<SoundSink | undefined> {
    const { desk } = this;
    const { output, tap, rate } = this.options;
    if (output !== undefined && tap === "dac") {
      if (rate !== undefined) note("--rate applies to the line tap; the dac tap keeps the hardware's rate");
      return dacToFile(desk, output, this.settings.channels);
    }
    if (output !== undefined) return lineToOutput(desk, output, rate ?? DEFAULT_RATE);
    if (this.settings.loudspeaker === false) return undefined;
    if (tap === "dac") note("--tap dac applies to -o; the loudspeaker plays the line tap");
    return lineToLoudspeaker(desk, rate ?? DEFAULT_RATE);
  }

  private async openViews(): Promise<SoundSink[]> {
    const { desk } = this;
    const { name } = desk;
    const { png, trace, traceOnly, traceWindow } = this.options;
    const views: SoundSink[] = [];
    if (trace !== undefined) {
      const { traceToFile } = await import("./trace-sink.ts");
      views.push(traceToFile(desk, trace, name, { only: traceOnly, ...traceWindow }));
    }
    if (png !== undefined) {
      const { chartToFile } = await import("./chart-sink.ts");
      const titles = (): [string, string] => {
        const figures = describeSummary(this.desk.summary());
        return this.settings.title ? [this.settings.title, `${name}: ${figures}`] : [name, figures];
      };
      views.push(chartToFile(desk, png, titles, this.labels, this.options.pngWindow));
    }
    return views;
  }

  private report(listened: boolean, extra: object | undefined): void {
    const summary = this.desk.summary();
    const silentBecause = listened ? this.desk.silentBecause() : [];
    if (silentBecause.length > 0) note(`the run was silent: ${silentBecause.join("; ")}`);
    if (this.options.json) printJson({ ...summary, ...(silentBecause.length > 0 && { silentBecause }), ...extra });
    else printAside(`${this.desk.name}: ${describeSummary(summary)}`);
  }
}

function describeSummary({ seconds, cpuLoad, underruns, overruns, droppedWrites }: Summary): string {
  const load = `processor ${Math.round(100 * cpuLoad)}% busy`;
  const glitches = [plural(underruns, "underrun"), ...(overruns > 0 ? [plural(overruns, "overrun")] : [])];
  if (droppedWrites > 0) glitches.push(`${plural(droppedWrites, "write")} dropped by a full FIFO`);
  return [`${seconds.toFixed(2)} s`, load, ...glitches].join(", ");
}

function checkOutputs(options: MachineFlags, others: readonly string[]): void {
  const { output, png, trace } = options;
  if (png === undefined && options.pngWindow) throw new InputError("--png-window cuts a chart; add --png FILE");
  if (trace === undefined && (options.traceOnly || options.traceWindow)) {
    throw new InputError("--trace-only and --trace-window filter a trace; add --trace FILE");
  }
  ledger.checkDistinct([output, png, trace, ...others].filter((path) => path !== undefined));
}
