// For the command: traces, charts and comparisons.
import { Timeline, type TraceFilter, type TraceFormat } from "../../../emulator/trace/timeline.ts";
import type { Desk } from "../desk.ts";

export { PerfettoFormat } from "../../../emulator/trace/perfetto.ts";
export { Spectrometer } from "../../../emulator/trace/spectrometer.ts";
export { describeEvent, TextFormat } from "../../../emulator/trace/text.ts";
export { EVENT_KINDS, type TraceFilter, type TraceFormat } from "../../../emulator/trace/timeline.ts";
export type { TraceEvent } from "../../../emulator/trace/trace.ts";
export { VcdFormat } from "../../../emulator/trace/vcd.ts";
export { channelOf } from "../signal.ts";

export function timelineOf(
  desk: Desk,
  format: TraceFormat,
  write: (text: string) => void,
  filter: TraceFilter,
): Timeline {
  return new Timeline(desk.machine, format, write, filter);
}
