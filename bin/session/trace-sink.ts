import { extname } from "node:path";
import type { Desk } from "../../roms-free/host/entries/machine.ts";
import {
  EVENT_KINDS,
  PerfettoFormat,
  TextFormat,
  type TraceFilter,
  type TraceFormat,
  timelineOf,
  VcdFormat,
} from "../../roms-free/host/entries/trace.ts";
import { didYouMean } from "../command.ts";
import { createOutput } from "../files/output.ts";
import { note } from "../terminal.ts";
import type { SoundSink } from "./sound-sinks.ts";

const FORMATS: Record<string, new (title: string) => TraceFormat> = { ".json": PerfettoFormat, ".vcd": VcdFormat };

export function traceToFile(desk: Desk, path: string, title: string, filter: TraceFilter): SoundSink {
  const output = createOutput(path);
  const Format = FORMATS[extname(path).toLowerCase()] ?? TextFormat;
  const timeline = timelineOf(desk, new Format(title), (text) => output.write(Buffer.from(text)), filter);
  return {
    finish(): void {
      timeline.close();
      output.commit();
      const names = [...EVENT_KINDS, ...timeline.names.keys()];
      for (const wanted of filter.only ?? []) {
        if (names.some((name) => name.toLowerCase() === wanted.toLowerCase())) continue;
        note(`nothing in the trace is called ${wanted}.${didYouMean(wanted, names)}`);
      }
    },
  };
}
