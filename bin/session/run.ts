// What every command that runs a machine does around the run: outputs before it, and a summary after.
import { resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { explainSilence } from "../../emulator/debug/inspection.ts";
import { GuestError, InputError } from "../../emulator/errors.ts";
import type { Machine } from "../../emulator/machine.ts";
import { note, Progress, printAside, printJson } from "../terminal.ts";
import { DEFAULT_RATE, type MachineOptions } from "./options.ts";
import { dacToFile, lineToFile, lineToLoudspeaker, type Sink } from "./sound-sinks.ts";
import { describeSummary, type Summary, summarizeFromNow } from "./summary.ts";

/** Conditions are looked at this often. */
const SLICE = TICKS_PER_SECOND / 100;
/** Milliseconds of the host's time between turns of the event loop, in which signals and keys arrive. */
const BREATH = 30;

export interface RunSettings {
  /** Files that no output may replace. */
  inputs?: string[];
  /** Files that the command writes itself. */
  outputs?: string[];
  /** False if nothing is played without `-o`. */
  loudspeaker?: boolean;
  /** Ctrl-C calls this. Without it, Ctrl-C ends the process at once and no output appears. */
  onInterrupt?: () => void;
  /** What the run is of, for the title of a chart. */
  title?: string;
  /** For a dac tap that would otherwise take its channels from the first sound. */
  channels?: 1 | 2;
  /** A cause of silence that the hardware cannot know. */
  silentBecause?: () => string | undefined;
}

export interface Wait {
  seconds: number;
  /** Text for the progress line. */
  status?: () => string;
}

/** A machine that is being listened to. */
export class Run {
  readonly summary: () => Summary;
  private readonly progress = new Progress();
  private readonly inputs: string[];
  /** Such as "Macintosh II, Sound Manager 3.0". */
  readonly name: string;

  constructor(
    readonly machine: Machine,
    soundManager: string | null,
    private readonly advanceTo: (tick: number) => void,
    private readonly options: MachineOptions,
    private readonly settings: RunSettings,
  ) {
    this.summary = summarizeFromNow(machine, soundManager);
    this.inputs = [...(settings.inputs ?? []), ...(options.with ?? [])];
    this.name = machine.model.title + (soundManager === null ? "" : `, Sound Manager ${soundManager}`);
  }

  /** Runs the machine until `done`, which it returns, or for `seconds`. */
  async runUntil(done: () => boolean, { seconds, status }: Wait, advanceTo = this.advanceTo): Promise<boolean> {
    const { clock } = this.machine;
    const end = clock.now + Math.round(seconds * TICKS_PER_SECOND);
    let breathAt = Date.now() + BREATH;
    while (!done()) {
      if (clock.now >= end) return false;
      advanceTo(Math.min(end, clock.now + SLICE));
      if (Date.now() < breathAt) continue;
      this.progress.show(status?.() ?? `${this.summary().seconds.toFixed(1)} s`);
      await setImmediate();
      breathAt = Date.now() + BREATH;
    }
    return true;
  }

  /** Attaches the outputs, calls `work`, and reports. What `work` returns joins the JSON summary. */
  async perform(work: () => Promise<object | undefined>): Promise<void> {
    const { onInterrupt } = this.settings;
    checkOutputs(this.options, this.settings.outputs ?? []);
    const views = await this.openViews();
    const sound = await this.openSound();
    let extra: object | undefined;
    if (onInterrupt) process.on("SIGINT", onInterrupt);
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

  private async openSound(): Promise<Sink | undefined> {
    const { machine, inputs } = this;
    const { output, tap, rate } = this.options;
    if (output !== undefined && tap === "dac") {
      if (rate !== undefined) note("--rate applies to the line tap; the dac tap keeps the hardware's rate");
      return dacToFile(machine, output, inputs, this.settings.channels);
    }
    if (output !== undefined) return lineToFile(machine, output, rate ?? DEFAULT_RATE, inputs);
    if (this.settings.loudspeaker === false) return undefined;
    if (tap === "dac") note("--tap dac applies to -o; the loudspeaker plays the line tap");
    return lineToLoudspeaker(machine, rate ?? DEFAULT_RATE);
  }

  private async openViews(): Promise<Sink[]> {
    const { machine, inputs, name } = this;
    const { png, trace, traceOnly, traceWindow } = this.options;
    const views: Sink[] = [];
    if (trace !== undefined) {
      const { traceToFile } = await import("./trace-sink.ts");
      views.push(traceToFile(machine, trace, name, { only: traceOnly, ...traceWindow }, inputs));
    }
    if (png !== undefined) {
      const { chartToFile } = await import("./chart-sink.ts");
      const titles = (): [string, string] => {
        const figures = describeSummary(this.summary());
        return this.settings.title ? [this.settings.title, `${name}: ${figures}`] : [name, figures];
      };
      views.push(chartToFile(machine, png, titles, inputs));
    }
    return views;
  }

  private report(listened: boolean, extra: object | undefined): void {
    const summary = this.summary();
    const hardware = listened ? explainSilence(this.machine.inspect()) : [];
    const software = hardware.length > 0 ? this.settings.silentBecause?.() : undefined;
    const silentBecause = software === undefined ? hardware : [software];
    if (silentBecause.length > 0) note(`the run was silent: ${silentBecause.join("; ")}`);
    if (this.options.json) printJson({ ...summary, ...(silentBecause.length > 0 && { silentBecause }), ...extra });
    else printAside(`${this.name}: ${describeSummary(summary)}`);
  }
}

function checkOutputs(options: MachineOptions, others: readonly string[]): void {
  const { output, png, trace, json } = options;
  if (trace === undefined && (options.traceOnly || options.traceWindow)) {
    throw new InputError("--trace-only and --trace-window filter a trace; add --trace FILE");
  }
  const paths = [output, png, trace, ...others].filter((path) => path !== undefined);
  if (paths.includes("-") && json) throw new InputError("--json needs standard output to itself; name a file, not -");
  const resolved = paths.map((path) => resolve(path));
  const twice = paths.find((path, i) => resolved.indexOf(resolved[i]) !== i && path !== "/dev/null");
  if (twice !== undefined) throw new InputError(`${twice} is named for two outputs; give each its own file`);
}
