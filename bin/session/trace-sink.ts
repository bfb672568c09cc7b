import { extname } from "node:path";
import type { Machine } from "../../emulator/machine.ts";
import { PerfettoFormat } from "../../emulator/trace/perfetto.ts";
import { TextFormat } from "../../emulator/trace/text.ts";
import { EVENT_KINDS, Timeline, type TraceFilter, type TraceFormat } from "../../emulator/trace/timeline.ts";
import { VcdFormat } from "../../emulator/trace/vcd.ts";
import { didYouMean } from "../command.ts";
import { createOutput } from "../files/output.ts";
import { note } from "../terminal.ts";
import type { Sink } from "./sound-sinks.ts";

const FORMATS: Record<string, new (title: string) => TraceFormat> = { ".json": PerfettoFormat, ".vcd": VcdFormat };

export function traceToFile(
  machine: Machine,
  path: string,
  title: string,
  filter: TraceFilter,
  inputs: string[],
): Sink {
  const output = createOutput(path, inputs);
  const Format = FORMATS[extname(path).toLowerCase()] ?? TextFormat;
  const timeline = new Timeline(machine, new Format(title), (text) => output.write(Buffer.from(text)), filter);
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
