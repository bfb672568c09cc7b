import type { Machine } from "../../emulator/machine.ts";
import { Overview } from "../chart/overview.ts";
import { createOutput } from "../files/output.ts";
import { encodePng } from "../png.ts";
import type { Sink } from "./sound-sinks.ts";

export function chartToFile(machine: Machine, path: string, titles: () => [string, string], inputs: string[]): Sink {
  const output = createOutput(path, inputs);
  const overview = new Overview(machine);
  return {
    finish(): void {
      output.write(encodePng(overview.draw(...titles())));
      output.commit();
    },
  };
}
