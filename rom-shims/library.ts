import { deviceRoutines } from "./devices/routines.ts";
import type { Routines } from "./guest/signature.ts";
import { memoryRoutines, memoryVariants } from "./memory/routines.ts";
import { resourceRoutines } from "./resources/routines.ts";
import { taskRoutines, taskVariants } from "./tasks/routines.ts";
import type { Toolbox } from "./toolbox.ts";
import { gestaltRoutines } from "./utilities/gestalt.ts";

const signatures = {
  ...memoryRoutines,
  ...memoryVariants,
  ...resourceRoutines,
  ...taskRoutines,
  ...taskVariants,
  ...gestaltRoutines,
  ...deviceRoutines,
};

export type ToolboxRoutines = Routines<typeof signatures>;

export function bindToolbox({ guest }: Toolbox): ToolboxRoutines {
  return guest.bindAll(signatures);
}
