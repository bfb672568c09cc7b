import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { type Label, Overview } from "../chart/overview.ts";
import { createOutput } from "../files/output.ts";
import { encodePng } from "../png.ts";
import type { TimeWindow } from "./options.ts";
import type { Sink } from "./sound-sinks.ts";

export function chartToFile(
  desk: Desk,
  path: string,
  titles: () => [string, string],
  labels: readonly Label[],
  window?: TimeWindow,
): Sink {
  const output = createOutput(path);
  const overview = new Overview(desk, window);
  return {
    finish(): void {
      output.write(encodePng(overview.draw(...titles(), labels)));
      output.commit();
    },
  };
}
