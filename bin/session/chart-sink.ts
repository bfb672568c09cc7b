import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { Overview } from "../chart/overview.ts";
import { createOutput } from "../files/output.ts";
import { encodePng } from "../png.ts";
import type { Sink } from "./sound-sinks.ts";

export function chartToFile(desk: Desk, path: string, titles: () => [string, string]): Sink {
  const output = createOutput(path);
  const overview = new Overview(desk);
  return {
    finish(): void {
      output.write(encodePng(overview.draw(...titles())));
      output.commit();
    },
  };
}
