import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { TimelineEvent, TraceFormat } from "./timeline.ts";

/** Names are vectors of this many ASCII characters, since IEEE 1364 has no strings. */
const NAME_LENGTH = 24;
const NAME = 8 * NAME_LENGTH;
/** In place of a width: a variable of type `event`, which marks a moment. */
const MOMENT = 0;

/** Every variable must be declared before the first event, so they stand for roles and not for chips. */
const SCOPES = {
  register: { read: MOMENT, write: MOMENT, name: NAME, value: 8 },
  interrupt: { vbl: MOMENT, asc: MOMENT, timer1: MOMENT, timer2: MOMENT, other: MOMENT, source: NAME, level: 3 },
  trap: { call: MOMENT, name: NAME, mask: 3 },
  command: { start: MOMENT, name: NAME, channel: 32, param1: 16, param2: 32 },
  buffer: { level: 16, input_level: 16, underrun: MOMENT, overrun: MOMENT },
  output: { left: 8, right: 8 },
} as const;

type Scopes = typeof SCOPES;
type Changes<Scope extends keyof Scopes> = Partial<Record<keyof Scopes[Scope], number | string | true>>;

interface Variable {
  code: string;
  width: number;
  value?: number | string;
}

function bitsOf(value: number | string, width: number): string {
  if (typeof value === "number") return (width === 32 ? value >>> 0 : value & ((1 << width) - 1)).toString(2);
  const characters = [...value.replace(/[^ -~]/g, "?").slice(0, NAME_LENGTH)];
  return characters.map((character) => character.charCodeAt(0).toString(2).padStart(8, "0")).join("") || "0";
}

/** A Value Change Dump, in nanoseconds. */
export class VcdFormat implements TraceFormat {
  private readonly variables: Record<string, Record<string, Variable>> = {};
  private time = 0;

  constructor(private readonly title: string) {}

  begin(): string {
    const lines = ["$version macsnd trace, version 1 $end", `$comment ${this.title} $end`, "$timescale 1 ns $end"];
    let character = "A".charCodeAt(0);
    for (const [scope, widths] of Object.entries(SCOPES)) {
      this.variables[scope] = {};
      lines.push(`$scope module ${scope} $end`);
      for (const [name, width] of Object.entries<number>(widths)) {
        const code = String.fromCharCode(character++);
        this.variables[scope][name] = { code, width };
        lines.push(`$var ${width === MOMENT ? "event 1" : `reg ${width}`} ${code} ${name} $end`);
      }
      lines.push("$upscope $end");
    }
    return `${lines.join("\n")}\n$enddefinitions $end\n#0\n`;
  }

  event(event: TimelineEvent): string {
    return this.advance(event.tick) + this.changesOf(event);
  }

  end(tick: number): string {
    return this.advance(tick);
  }

  private changesOf(event: TimelineEvent): string {
    switch (event.kind) {
      case "register": {
        const name = `${event.device} ${event.register}`;
        return this.change("register", { [event.access]: true, name, value: event.value });
      }
      case "interrupt": {
        const { source, level } = event;
        return this.change("interrupt", { [source in SCOPES.interrupt ? source : "other"]: true, source, level });
      }
      case "trap":
        return this.change("trap", { call: true, name: event.name, mask: event.level });
      case "command": {
        const { name, channel, param1, param2 } = event;
        return this.change("command", { start: true, name, channel, param1, param2 });
      }
      case "modifier":
        return "";
      case "buffer":
        return this.change("buffer", { [event.device === "input card" ? "input_level" : "level"]: event.level });
      case "underrun":
      case "overrun":
        return this.change("buffer", { [event.kind]: true });
      case "output":
        return this.change("output", { left: event.left, right: event.right ?? event.left });
    }
  }

  private change<Scope extends keyof Scopes>(scope: Scope, changes: Changes<Scope>): string {
    let text = "";
    for (const [name, value] of Object.entries(changes) as [string, number | string | true][]) {
      const variable = this.variables[scope][name];
      if (value === true) text += `1${variable.code}\n`;
      else if (value !== variable.value) {
        variable.value = value;
        text += `b${bitsOf(value, variable.width)} ${variable.code}\n`;
      }
    }
    return text;
  }

  private advance(tick: number): string {
    const time = Math.round((tick / TICKS_PER_SECOND) * 1e9);
    if (time === this.time) return "";
    this.time = time;
    return `#${time}\n`;
  }
}
