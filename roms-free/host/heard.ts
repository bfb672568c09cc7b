import { SAMPLE_RATE, TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Clock } from "../../emulator/clock.ts";
import { explainSilence } from "../../emulator/debug/inspection.ts";
import { InputError } from "../../emulator/errors.ts";
import type { Machine } from "../../emulator/machine.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import type { DacTap } from "../../emulator/taps/dac-tap.ts";
import type { LineTap } from "../../emulator/taps/line-tap.ts";
import { EventLog } from "../../emulator/trace/event-log.ts";
import { type Statistics, statisticsSince } from "../../emulator/trace/statistics.ts";
import type { TraceEvent, TraceKeeper } from "../../emulator/trace/trace.ts";
import { lazy } from "../../rom-shims/kernel/lazy.ts";
import { withLazyMembers } from "./lazy-members.ts";

/** Of the line tap, in Hz. */
export const DEFAULT_RATE = 48_000;

/** What a tap carried, with the channels interleaved. */
export interface Recording<Samples extends Uint8Array | Int16Array = Uint8Array | Int16Array> {
  readonly samples: Samples;
  readonly rate: number;
  readonly channels: number;
}

/** All that came out of a machine in one stretch of time. */
export interface Heard {
  readonly model: ModelName;
  /** Null on a machine without a system. */
  readonly soundManager: string | null;
  /** The speaker volume at the end, 0 to 7. */
  readonly volume: number;
  /** The tick at which the stretch began. */
  readonly start: number;
  readonly seconds: number;
  /** The bytes that entered the converter. They are mono unless left and right differed. */
  readonly dac: Recording<Uint8Array>;
  /** The headphone jack. */
  readonly line: Recording<Int16Array>;
  readonly underruns: number;
  readonly overruns: number;
  /** Bytes that were written to a full FIFO, and lost. */
  readonly droppedWrites: number;
  readonly interrupts: Readonly<Record<string, number>>;
  /** Register accesses, interrupts, traps, commands, underruns and overruns, in order of time. */
  readonly events: readonly TraceEvent[];
  /** What in the hardware's state has kept it silent since power-on, if anything has. */
  readonly silentBecause: readonly string[];
  /** The run was to end with `until`, and its time ran out first. */
  readonly timedOut: boolean;
}

export interface ListenerOptions {
  /** Of the line tap, in Hz. */
  rate: number;
  soundManager?: string;
  /** Of a stretch of more seconds than this, only the counts are kept. */
  longest?: number;
}

/** Collects what a machine puts out, until somebody takes it. */
export class Listener implements TraceKeeper {
  private readonly line: LineTap;
  private readonly stopTrace: () => void;
  private stretch: Stretch;

  constructor(
    private readonly machine: Machine,
    private readonly options: ListenerOptions,
  ) {
    this.stretch = new Stretch(machine, options.longest);
    this.line = machine.taps.line(options.rate, (samples) => this.stretch.kept?.line.push(samples.slice()));
    this.stopTrace = machine.trace.keep(this);
  }

  add(event: TraceEvent): void {
    this.stretch.kept?.log.add(event);
  }

  addAccess(device: string, register: string, access: "read" | "write", value: number, tick: number): void {
    this.stretch.kept?.log.addAccess(device, register, access, value, tick);
  }

  /** Everything since the last call. */
  take(timedOut: boolean = false): Heard {
    const { machine, stretch, options } = this;
    const { statistics, model } = machine;
    machine.taps.flush();
    stretch.dac.close();
    this.stretch = new Stretch(machine, options.longest);
    const state = machine.inspect();
    const { underruns, overruns, droppedWrites, interrupts } = statisticsSince(stretch.before, statistics);
    const kept = stretch.kept;
    const lazily = <T extends object>(unpack: (parts: Parts) => T): (() => T) =>
      lazy(() => {
        if (kept) return unpack(kept);
        throw new InputError(`the sound of a run of more than ${options.longest} s is not kept; run in steps`);
      });
    const counts: Omit<Heard, "dac" | "line" | "events"> = {
      model: model.name,
      soundManager: options.soundManager ?? null,
      volume: state.volume,
      start: stretch.start,
      seconds: (machine.clock.now - stretch.start) / TICKS_PER_SECOND,
      underruns,
      overruns,
      droppedWrites,
      interrupts,
      silentBecause: explainSilence(state),
      timedOut,
    };
    const unpackers = {
      dac: lazily(({ dac }) =>
        narrowed(join(dac, Uint8Array), stretch.dac.format?.rate ?? SAMPLE_RATE, model.channels),
      ),
      line: lazily(({ line }) => ({ samples: join(line, Int16Array), rate: options.rate, channels: model.channels })),
      events: lazily(({ log }) => log.events()),
    };
    // Printing or comparing a result should not unpack an event for every sample.
    return withLazyMembers(counts, unpackers, ["events"]);
  }

  close(): void {
    this.stopTrace();
    this.line.close();
    this.stretch.dac.close();
  }
}

interface Parts {
  readonly dac: Uint8Array[];
  readonly line: Int16Array[];
  readonly log: EventLog;
}

/** Each stretch has a dac tap of its own, since a tap keeps to one rate and the chip may change it between sounds. */
class Stretch {
  readonly start: number;
  readonly before: Statistics;
  readonly dac: DacTap;
  private readonly clock: Clock;
  private readonly end: number;
  private readonly parts: Parts = { dac: [], line: [], log: new EventLog() };

  constructor({ clock, statistics, taps, model }: Machine, longest: number = Number.POSITIVE_INFINITY) {
    this.clock = clock;
    this.start = clock.now;
    this.end = clock.now + longest * TICKS_PER_SECOND;
    this.before = statistics;
    this.dac = taps.dac((samples) => this.kept?.dac.push(samples.slice()), { channels: model.channels });
  }

  /** Undefined once the stretch is too long. */
  get kept(): Parts | undefined {
    return this.clock.now <= this.end ? this.parts : undefined;
  }
}

/** Stereo whose sides are the same becomes mono. */
function narrowed(samples: Uint8Array, rate: number, channels: number): Recording<Uint8Array> {
  if (channels === 1) return { samples, rate, channels };
  const mono = new Uint8Array(samples.length / 2);
  for (let i = 0; i < mono.length; i++) {
    if (samples[2 * i] !== samples[2 * i + 1]) return { samples, rate, channels };
    mono[i] = samples[2 * i];
  }
  return { samples: mono, rate, channels: 1 };
}

function join<T extends Uint8Array | Int16Array>(blocks: readonly T[], Samples: new (length: number) => T): T {
  const joined = new Samples(blocks.reduce((length, block) => length + block.length, 0));
  let offset = 0;
  for (const block of blocks) {
    joined.set(block, offset);
    offset += block.length;
  }
  return joined;
}
