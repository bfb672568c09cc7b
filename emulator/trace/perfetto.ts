import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { hex } from "../hex.ts";
import { describeEvent } from "./text.ts";
import type { TimelineEvent, TraceFormat } from "./timeline.ts";

const PROCESS = 1;

function microseconds(tick: number): number {
  return Math.round((tick * 1e9) / TICKS_PER_SECOND) / 1e3;
}

/** The Trace Event JSON that Perfetto opens: a track for each device, interrupt and channel, and counters for levels. */
export class PerfettoFormat implements TraceFormat {
  private readonly tracks = new Map<string, number>();

  constructor(private readonly title: string) {}

  begin(): string {
    const name = { ph: "M", pid: PROCESS, tid: 0, ts: 0, name: "process_name", args: { name: this.title } };
    return `{"displayTimeUnit":"ns","otherData":{"macsndTraceVersion":1},"traceEvents":[\n${JSON.stringify(name)}`;
  }

  event(event: TimelineEvent): string {
    switch (event.kind) {
      case "register":
        return this.instant(event, event.device, `${event.access} ${event.register}`, { value: hex(event.value, 2) });
      case "interrupt":
        return this.instant(event, `${event.source} interrupt`, event.source, { level: event.level });
      case "trap":
        return this.instant(event, "traps", event.name, { call: event.text, level: event.level });
      case "command": {
        const { param1, param2 } = event;
        return this.instant(event, `channel ${hex(event.channel)}`, event.name, { param1, param2 });
      }
      case "modifier":
        return this.instant(event, `modifier ${hex(event.stub)}`, event.name, { call: describeEvent(event) });
      case "underrun":
      case "overrun":
        return this.instant(event, `${event.kind}s`, event.kind, { device: event.device });
      case "buffer":
        return this.counter(event, `${event.device} buffer`, { level: event.level });
      case "output":
        return this.counter(event, "output", { left: event.left, right: event.right });
    }
  }

  end(): string {
    return "\n]}\n";
  }

  private instant({ kind, tick }: TimelineEvent, track: string, name: string, args: object): string {
    const known = this.tracks.get(track);
    const tid = known ?? this.tracks.size + 1;
    const ts = microseconds(tick);
    const text = entry({ ph: "i", s: "t", pid: PROCESS, tid, ts, cat: kind, name, args });
    if (known !== undefined) return text;
    this.tracks.set(track, tid);
    return entry({ ph: "M", pid: PROCESS, tid, ts, name: "thread_name", args: { name: track } }) + text;
  }

  private counter({ kind, tick }: TimelineEvent, name: string, args: object): string {
    return entry({ ph: "C", pid: PROCESS, tid: 0, ts: microseconds(tick), cat: kind, name, args });
  }
}

function entry(fields: object): string {
  return `,\n${JSON.stringify(fields)}`;
}
