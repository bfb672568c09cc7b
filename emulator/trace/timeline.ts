import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Clock } from "../clock.ts";
import type { Taps } from "../taps/taps.ts";
import type { Trace, TraceEvent } from "./trace.ts";

/** The byte at the converter changed. */
export interface OutputEvent {
  kind: "output";
  tick: number;
  left: number;
  /** Absent on a machine with one channel. */
  right?: number;
}

export type TimelineEvent = TraceEvent | OutputEvent;

export const EVENT_KINDS = [
  "register",
  "interrupt",
  "trap",
  "command",
  "modifier",
  "buffer",
  "underrun",
  "overrun",
  "output",
];

/** A file format for a time line. The pieces of text that it returns are written one after the other. */
export interface TraceFormat {
  begin(): string;
  event(event: TimelineEvent): string;
  end(tick: number): string;
}

export interface TraceFilter {
  /** Kinds of event, or names of devices, registers, interrupts, traps and commands, in any case. */
  only?: readonly string[];
  /** Seconds since power-on. */
  from?: number;
  to?: number;
}

/** What a time line follows of a machine. */
interface Traced {
  readonly clock: Clock;
  readonly trace: Trace;
  readonly taps: Taps;
  readonly model: { readonly channels: 1 | 2 };
}

/** Chips and taps report the past, by less than this. */
const LATENESS = TICKS_PER_SECOND;
const BATCH = 16_384;

function namesOf(event: TimelineEvent): string[] {
  if (event.kind === "register") return [event.kind, event.device, event.register];
  if ("device" in event) return [event.kind, event.device];
  if ("source" in event) return [event.kind, event.source];
  return "name" in event ? [event.kind, event.name] : [event.kind];
}

/** Streams a machine's events and output through a format, in order of time. */
export class Timeline {
  /** Every name that a filter could have chosen so far. */
  readonly names = new Map<string, boolean>();
  private readonly only: ReadonlySet<string> | undefined;
  private readonly stops: (() => void)[];
  private waiting: TimelineEvent[] = [];
  private releaseAt = BATCH;
  private written = 0;

  constructor(
    private readonly machine: Traced,
    private readonly format: TraceFormat,
    private readonly write: (text: string) => void,
    private readonly filter: TraceFilter = {},
  ) {
    this.only = filter.only && new Set(filter.only.map((name) => name.toLowerCase()));
    write(format.begin());
    this.stops = [this.followOutput(), machine.trace.listen((event) => this.add(event))];
  }

  close(): void {
    this.machine.taps.flush();
    for (const stop of this.stops) stop();
    this.release(Number.POSITIVE_INFINITY);
    const end = Math.min(this.machine.clock.now, (this.filter.to ?? Number.POSITIVE_INFINITY) * TICKS_PER_SECOND);
    this.write(this.format.end(Math.max(end, this.written)));
  }

  private followOutput(): () => void {
    const { clock, taps, model } = this.machine;
    const start = clock.now;
    let frame = 0;
    let held = -1;
    const tap = taps.dac(
      (samples, { rate, channels }) => {
        for (let i = 0; i < samples.length; i += channels, frame++) {
          const left = samples[i];
          const right = channels === 2 ? samples[i + 1] : undefined;
          const both = (left << 8) | (right ?? 0);
          const tick = start + Math.round((frame * TICKS_PER_SECOND) / rate);
          if (both !== held) this.add({ kind: "output", tick, left, right });
          held = both;
        }
      },
      { channels: model.channels },
    );
    return () => tap.close();
  }

  private add(event: TimelineEvent): void {
    const { from = 0, to = Number.POSITIVE_INFINITY } = this.filter;
    const seconds = event.tick / TICKS_PER_SECOND;
    if (seconds < from || seconds > to || !this.isChosen(event)) return;
    if (this.waiting.push(event) >= this.releaseAt) this.release(this.machine.clock.now - LATENESS);
  }

  private isChosen(event: TimelineEvent): boolean {
    if (this.only === undefined) return true;
    let chosen = false;
    for (const name of namesOf(event)) {
      if (!this.names.has(name)) this.names.set(name, this.only.has(name.toLowerCase()));
      if (this.names.get(name)) chosen = true;
    }
    return chosen;
  }

  private release(before: number): void {
    const events = this.waiting.sort((a, b) => a.tick - b.tick);
    let text = "";
    let count = 0;
    for (; count < events.length && events[count].tick < before; count++) {
      const event = events[count];
      text += this.format.event(event.tick < this.written ? { ...event, tick: this.written } : event);
      this.written = Math.max(this.written, event.tick);
    }
    this.waiting = events.slice(count);
    this.releaseAt = Math.max(this.waiting.length + BATCH, 1.5 * this.waiting.length);
    this.write(text);
  }
}
