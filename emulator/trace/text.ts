import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { hex } from "../hex.ts";
import type { TimelineEvent, TraceFormat } from "./timeline.ts";
import type { NamedCommand } from "./trace.ts";

const describeCommand = ({ name, param1, param2 }: NamedCommand): string => `${name}(${param1}, ${hex(param2)})`;

/** What happened, in a few words and on one line. */
export function describeEvent(event: TimelineEvent): string {
  switch (event.kind) {
    case "register":
      return `${event.device} ${event.register} ${event.access === "write" ? "<-" : "->"} ${hex(event.value, 2)}`;
    case "interrupt":
      return `${event.source}, level ${event.level}`;
    case "trap":
      // Arguments may be names from a file.
      return [event.text, event.level > 0 && `at level ${event.level}`, event.from && `from ${event.from}`]
        .filter(Boolean)
        .join(" ")
        .replace(/\p{Cc}/gu, "?");
    case "command":
      return `${describeCommand(event)} on channel ${hex(event.channel)}`;
    case "modifier": {
      const sent = (event.sent ? describeCommand(event.sent) : "nothing") + (event.more ? " and more" : "");
      return `${describeCommand(event)} -> ${sent}, by stub ${hex(event.stub)} of channel ${hex(event.channel)}`;
    }
    case "buffer":
      return `${event.device} ${event.level}/${event.capacity}`;
    case "underrun":
    case "overrun":
      return event.device;
    case "output":
      return event.right === undefined ? hex(event.left, 2) : `${hex(event.left, 2)} ${hex(event.right, 2)}`;
  }
}

/** One line for each event. */
export class TextFormat implements TraceFormat {
  constructor(private readonly title: string) {}

  begin(): string {
    return `# macsnd trace, version 1: ${this.title}\n#   seconds        tick  event\n`;
  }

  event(event: TimelineEvent): string {
    const seconds = (event.tick / TICKS_PER_SECOND).toFixed(7).padStart(11);
    const tick = String(Math.round(event.tick)).padStart(11);
    return `${seconds} ${tick}  ${event.kind.padEnd(9)}  ${describeEvent(event)}\n`;
  }

  end(): string {
    return "";
  }
}
