import { deviceRoutines } from "./devices/routines.ts";
import { fileRoutines, resourceFileRoutines } from "./files/routines.ts";
import { bindGlue, type Glue } from "./glue.ts";
import type { Routines } from "./guest/signature.ts";
import { memoryRoutines, memoryVariants } from "./memory/routines.ts";
import { resourceRoutines } from "./resources/routines.ts";
import { taskRoutines, taskVariants } from "./tasks/routines.ts";
import type { Toolbox } from "./toolbox.ts";
import { bitRoutines, stringRoutines } from "./utilities/bits-and-strings.ts";
import { calendarRoutines } from "./utilities/calendar.ts";
import { fixedPointRoutines } from "./utilities/fixed-point.ts";
import { gestaltRoutines } from "./utilities/gestalt.ts";
import { saneRoutines } from "./utilities/sane.ts";
import { systemRoutines, systemVariants } from "./utilities/system.ts";

const signatures = {
  ...memoryRoutines,
  ...memoryVariants,
  ...resourceRoutines,
  ...resourceFileRoutines,
  ...taskRoutines,
  ...taskVariants,
  ...deviceRoutines,
  ...fileRoutines,
  ...gestaltRoutines,
  ...systemRoutines,
  ...systemVariants,
  ...calendarRoutines,
  ...fixedPointRoutines,
  ...saneRoutines,
  ...bitRoutines,
  ...stringRoutines,
};

export type ToolboxRoutines = Routines<typeof signatures> & Glue;

/** The Toolbox as a script calls it: under the books' names, and through the traps. */
export function bindToolbox(toolbox: Toolbox): ToolboxRoutines {
  return Object.assign(toolbox.guest.bindAll(signatures), bindGlue(toolbox));
}
