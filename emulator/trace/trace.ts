import type { Clock } from "../clock.ts";

export interface NamedCommand {
  name: string;
  param1: number;
  param2: number;
}

export type TraceDetail =
  /** The processor touched a chip. `register` is the data sheet's name. */
  | { kind: "register"; device: string; register: string; access: "read" | "write"; value: number }
  /** A chip raised an enabled interrupt: `source` is `vbl`, `asc`, `timer1` and so on. */
  | { kind: "interrupt"; source: string; level: number }
  /** A Toolbox routine was entered with the interrupt mask at `level`. `text` shows the call with its arguments, and `from` the 68k caller. */
  | { kind: "trap"; name: string; text: string; level: number; from?: string }
  /** A sound channel took up a command. */
  | ({ kind: "command"; channel: number } & NamedCommand)
  /** A modifier took in a command, and `sent` one on, if it did. With `more`, it returned TRUE. */
  | ({ kind: "modifier"; channel: number; stub: number; sent?: NamedCommand; more: boolean } & NamedCommand)
  /** Samples waiting in a FIFO, or ahead of the beam. */
  | { kind: "buffer"; device: string; level: number; capacity: number }
  /** Playback ran dry, or recording overflowed. */
  | { kind: "underrun" | "overrun"; device: string };

/** Something that happened in the machine. `tick` counts `TICKS_PER_SECOND` from power-on. */
export type TraceEvent = TraceDetail & { tick: number };
export type TraceListener = (event: TraceEvent) => void;

/** Collects the trace for later. It has no use for buffer levels, and takes register accesses without an object for each. */
export interface TraceKeeper {
  add(event: TraceEvent): void;
  addAccess(device: string, register: string, access: "read" | "write", value: number, tick: number): void;
}

/** The machine's time line. Emitters test `on` first, so that a trace costs nothing when nobody listens. */
export class Trace {
  on = false;
  /** Somebody follows it as it happens, buffer levels too. */
  live = false;
  private listeners: readonly TraceListener[] = [];
  private keepers: readonly TraceKeeper[] = [];

  constructor(private readonly clock: Clock) {}

  /** Returns the function that stops listening. */
  listen(listener: TraceListener): () => void {
    this.connect([...this.listeners, listener], this.keepers);
    return () =>
      this.connect(
        this.listeners.filter((other) => other !== listener),
        this.keepers,
      );
  }

  /** Returns the function that stops keeping. */
  keep(keeper: TraceKeeper): () => void {
    this.connect(this.listeners, [...this.keepers, keeper]);
    return () =>
      this.connect(
        this.listeners,
        this.keepers.filter((other) => other !== keeper),
      );
  }

  /**
   * `detail` becomes the event, so it must be a fresh object. A chip that catches up reports the past, so `tick` may
   * lie a little before that of the previous event.
   */
  emit(detail: TraceDetail, tick: number = this.clock.now): void {
    const event = detail as TraceEvent;
    event.tick = tick;
    for (const keeper of this.keepers) keeper.add(event);
    for (const listener of this.listeners) listener(event);
  }

  /** A register event, of which there is one for each sample. */
  emitAccess(device: string, register: string, access: "read" | "write", value: number): void {
    const tick = this.clock.now;
    for (const keeper of this.keepers) keeper.addAccess(device, register, access, value, tick);
    if (!this.live) return;
    const event: TraceEvent = { kind: "register", device, register, access, value, tick };
    for (const listener of this.listeners) listener(event);
  }

  private connect(listeners: readonly TraceListener[], keepers: readonly TraceKeeper[]): void {
    this.listeners = listeners;
    this.keepers = keepers;
    this.live = listeners.length > 0;
    this.on = this.live || keepers.length > 0;
  }
}
