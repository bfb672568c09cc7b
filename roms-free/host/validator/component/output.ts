// The checks of an output device component, and of a mixer.

import { fromFixed } from "../../../../emulator/media/fixed.ts";
import { kSourcePaused } from "../../../../sound-manager/components/constants.ts";
import { soundComponentCalls } from "../../../../sound-manager/components/routines.ts";
import { SILENCE } from "../../../../sound-manager/output/registers.ts";
import { NATIVE_FORMAT } from "../../../../sound-manager/playback/samples.ts";
import { flawOf } from "../../../../sound-manager/validator/waveform.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { mixersOpen } from "./common.ts";
import type { SourceCommand } from "./instance.ts";
import { SubjectInstance } from "./instance.ts";

/** Seconds in which all that is on its way to the jack has been heard. */
const LATENCY = 0.25;
const HALF_PERIOD = 16;
const AMPLITUDE = 0x60;
/** The wave is high from this far above silence, until it is as far below. */
const HYSTERESIS = 0x10;
const FRAMES = 6400;
const SILENT = "nothing that it plays reaches this machine's jack";

/** An output device that has been initialized, or a mixer. */
export class OutputInstance extends SubjectInstance {
  constructor(
    bench: Bench,
    component: number,
    private readonly isMixer: boolean,
  ) {
    super(bench, component);
    if (isMixer) return;
    this.demandNoErr(this.call.SoundComponentInitOutputDevice(this.id), "COMP-11", "InitOutputDevice");
    const mixers = mixersOpen(bench);
    const addsSources = (): boolean => this.call.canDo(this.id, soundComponentCalls.SoundComponentAddSource.what) === 1;
    bench.demand(
      mixers === 1 || (mixers === 0 && addsSources()),
      "COMP-11",
      `InitOutputDevice opened ${mixers} mixers`,
    );
    bench.shakeHeap();
  }

  /** Whether one mixer is the source that it delegates to. */
  get hasSource(): boolean {
    return !this.isMixer && mixersOpen(this.bench) === 1;
  }

  addSource(): number {
    const box = { value: 0 };
    const { SoundComponentAddSource } = soundComponentCalls;
    const { result, passedOn } = this.follow(SoundComponentAddSource, () =>
      this.call.SoundComponentAddSource.exact(this.id, box),
    );
    this.demandNoErr(result, "COMP-25", "AddSource");
    this.bench.demand(passedOn || this.isMixer, "COMP-25", "AddSource never reached a mixer");
    return box.value;
  }

  removeSource(sourceID: number): void {
    const { SoundComponentRemoveSource } = soundComponentCalls;
    const { result, passedOn } = this.follow(SoundComponentRemoveSource, () =>
      this.call.SoundComponentRemoveSource(this.id, sourceID),
    );
    this.demandNoErr(result, "COMP-25", "RemoveSource");
    this.bench.demand(passedOn || this.isMixer, "COMP-25", "RemoveSource never reached a mixer");
  }

  /** Plays a square wave, or silence. */
  play(sourceID: number, { actions = 0, silent = false } = {}): void {
    const square = (frame: number): number => SILENCE + (frame & HALF_PERIOD ? AMPLITUDE : -AMPLITUDE);
    const samples = Uint8Array.from({ length: FRAMES }, (_, frame) => (silent ? SILENCE : square(frame)));
    const pb = this.newParamBlock({ ...NATIVE_FORMAT, sampleCount: FRAMES, buffer: this.bench.newPtr(samples) });
    this.followPlay(() =>
      this.atomically(() => this.call.SoundComponentPlaySourceBuffer(this.id, sourceID, pb, actions)),
    );
  }

  command(call: SourceCommand, sourceID: number): void {
    this.demandNoErr(
      this.atomically(() => this.tell(call, sourceID)),
      "COMP-22",
      call,
    );
  }

  /** The Sound Manager keeps the sound interrupts out of these calls. */
  private atomically<T>(work: () => T): T {
    return this.bench.system.soundManager.context.clock.atomically(work);
  }
}

export function checkTwoSources(output: OutputInstance): void {
  const ids = [output.addSource(), output.addSource()];
  output.bench.demand(ids[0] !== ids[1], "COMP-25", "two sources got the same ID");
  for (const id of ids) output.removeSource(id);
}

export function checkIdleCommands(output: OutputInstance): void {
  const sourceID = output.addSource();
  for (const name of ["Stop", "Pause", "Start", "Stop"] as const)
    output.command(`SoundComponent${name}Source`, sourceID);
  output.bench.wait(0.1);
}

export function checkPlaying(output: OutputInstance): void {
  const sourceID = output.addSource();
  output.play(sourceID);
  output.bench.wait(2 * LATENCY);
  output.command("SoundComponentStopSource", sourceID);
  output.removeSource(sourceID);
}

function flawInSquareWave(output: OutputInstance): ReturnType<typeof flawOf> {
  const { bench } = output;
  output.play(output.addSource());
  bench.wait(0.12);
  return flawOf(bench.listen(0.14), fromFixed(NATIVE_FORMAT.sampleRate) / (2 * HALF_PERIOD));
}

export function checkSquareWave(output: OutputInstance): void {
  const flaw = flawInSquareWave(output);
  if (flaw?.kind === "silent") throw new CannotJudge(SILENT);
  if (flaw) output.bench.watcher.report("COMP-33", flaw.actual);
}

export function checkHeard(output: OutputInstance): void {
  output.bench.expect(flawInSquareWave(output)?.kind !== "silent", "COMP-36", SILENT);
}

export function checkPausedStart(output: OutputInstance): void {
  const { bench } = output;
  const sourceID = output.addSource();
  // Setting the hardware up may click.
  bench.wait(0.1);
  output.play(sourceID, { actions: kSourcePaused });
  bench.wait(0.1);
  bench.demand(!bench.hears(0.1), "COMP-24", "it played before StartSource");
  output.command("SoundComponentStartSource", sourceID);
  if (bench.hears(LATENCY)) return;
  output.play(sourceID);
  if (!bench.hears(LATENCY)) throw new CannotJudge(SILENT);
  bench.watcher.stop("COMP-24", "nothing played after StartSource");
}

/** The square wave's rising edges that enter the converter during `work`. */
function edgesDuring(bench: Bench, work: () => void): number {
  let [edges, high] = [0, false];
  const tap = bench.jacks.taps.dac(
    (samples) => {
      for (const sample of samples) {
        const wasHigh = high;
        high = sample > SILENCE + (wasHigh ? -HYSTERESIS : HYSTERESIS);
        if (high && !wasHigh) edges++;
      }
    },
    { channels: 1 },
  );
  work();
  tap.close();
  return edges;
}

export function checkOutputStopAndPause(output: OutputInstance): void {
  const { bench } = output;
  const sourceID = output.addSource();
  const interrupted = (how: "Pause" | "Stop"): void => {
    output.play(sourceID);
    bench.wait(0.11);
    output.command(`SoundComponent${how}Source`, sourceID);
    bench.wait(LATENCY);
  };
  const whole = edgesDuring(bench, () => {
    output.play(sourceID);
    bench.wait(0.3 + LATENCY);
  });
  if (whole < FRAMES / HALF_PERIOD / 4) throw new CannotJudge(SILENT);
  const paused = edgesDuring(bench, () => {
    interrupted("Pause");
    output.command("SoundComponentStartSource", sourceID);
    bench.wait(0.3 + LATENCY);
  });
  bench.demand(paused >= whole - 2, "COMP-23", `a sound of ${whole} periods had only ${paused} with a pause in it`);

  interrupted("Stop");
  const stale = edgesDuring(bench, () => {
    output.play(sourceID, { silent: true });
    bench.wait(LATENCY);
  });
  bench.demand(stale <= 1, "COMP-23", `${stale} periods of a sound that had been stopped came before the next`);
}
