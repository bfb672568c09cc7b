import type { BufferProbe } from "../devices/chip.ts";
import type { Trace } from "./trace/trace.ts";

/** Told of each byte that leaves an analog-to-digital converter. It is not `kept` if an overrun lost it. */
export type RecordingListener = (device: string, byte: number, kept: boolean) => void;

/** Counts what the chips do, and puts it on the trace. */
export class Monitor {
  readonly interrupts: Record<string, number> = {};
  underruns = 0;
  overruns = 0;
  droppedWrites = 0;
  readonly recordingListeners = new Set<RecordingListener>();

  constructor(readonly trace: Trace) {}

  interrupt(source: string, level: number, tick: number): void {
    this.interrupts[source] = (this.interrupts[source] ?? 0) + 1;
    if (this.trace.on) this.trace.emit({ kind: "interrupt", source, level }, tick);
  }

  probe(device: string): BufferProbe {
    return new Probe(this, device);
  }
}

class Probe implements BufferProbe {
  private lastLevel = -1;

  constructor(
    private readonly monitor: Monitor,
    private readonly device: string,
  ) {}

  get tracing(): boolean {
    return this.monitor.trace.live;
  }

  level(level: number, capacity: number, tick: number): void {
    if (level === this.lastLevel) return;
    this.lastLevel = level;
    this.monitor.trace.emit({ kind: "buffer", device: this.device, level, capacity }, tick);
  }

  underrun(tick: number): void {
    this.monitor.underruns++;
    if (this.monitor.trace.on) this.monitor.trace.emit({ kind: "underrun", device: this.device }, tick);
  }

  overrun(tick: number): void {
    this.monitor.overruns++;
    if (this.monitor.trace.on) this.monitor.trace.emit({ kind: "overrun", device: this.device }, tick);
  }

  dropped(): void {
    this.monitor.droppedWrites++;
  }

  recorded(byte: number, kept: boolean): void {
    for (const listener of this.monitor.recordingListeners) listener(this.device, byte, kept);
  }
}
