import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { type ChartLabel, Overview } from "../chart/overview.ts";
import { createOutput } from "../files/output.ts";
import { encodePng } from "../png.ts";
import type { TimeWindow } from "./options.ts";
import type { SoundSink } from "./sound-sinks.ts";

export function chartToFile(
  desk: Desk,
  path: string,
  titles: () => [string, string],
  labels: readonly ChartLabel[],
  window?: TimeWindow,
): SoundSink {
  const output = createOutput(path);
  const overview = new Overview(desk, window);
  return {
    finish(): void {
      output.write(encodePng(overview.draw(...titles(), labels)));
      output.commit();
    },
  };
}
