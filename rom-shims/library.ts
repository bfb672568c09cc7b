import type { Resource } from "../emulator/media/resource-fork.ts";
import type { ToolboxTraps } from "./api.ts";
import { deviceRoutines } from "./devices/routines.ts";
import { fileRoutines, resourceFileRoutines } from "./files/routines.ts";
import type { FileContents } from "./files/volume.ts";
import { bindGlue, type Glue } from "./glue.ts";
import { memoryRoutines, memoryVariants } from "./memory/routines.ts";
import type { LaunchOptions } from "./process/process-manager.ts";
import { resourceRoutines } from "./resources/routines.ts";
import { Pack7 } from "./sane/binary-decimal.ts";
import { saneRoutines } from "./sane/traps.ts";
import { taskRoutines, taskVariants } from "./tasks/routines.ts";
import type { Toolbox } from "./toolbox.ts";
import { bitRoutines, stringRoutines } from "./utilities/bits-and-strings.ts";
import { calendarRoutines } from "./utilities/calendar.ts";
import { fixedPointRoutines } from "./utilities/fixed-point.ts";
import { gestaltRoutines } from "./utilities/gestalt.ts";
import { routinesOf68020, systemRoutines, systemVariants } from "./utilities/system.ts";

export const toolboxSignatures = {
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
  ...routinesOf68020,
  ...calendarRoutines,
  ...fixedPointRoutines,
  ...saneRoutines,
  ...bitRoutines,
  ...stringRoutines,
  Pack7,
};

/** What a user does at the Finder. */
interface Finder {
  /** Puts a file of the host's on the guest's volume. It is locked unless its forks can be written. */
  mount(name: string, contents: FileContents): void;
  /** Runs a 68k application until it quits, and returns the lines of text that it drew. */
  launch(name: string, resources: readonly Resource[], options?: LaunchOptions): string[];
}

/** The rest of the Toolbox, as `mac.toolbox` has it. */
export type ToolboxRoutines = ToolboxTraps & Glue & Finder;

/** The Toolbox as a script calls it: under the books' names, and through the traps. */
export function bindToolbox(toolbox: Toolbox): ToolboxRoutines {
  const finder: Finder = {
    mount: (name, contents) => toolbox.files.mount(name, contents),
    launch(name: string, resources: readonly Resource[], options?: LaunchOptions): string[] {
      const { onLine } = toolbox.console;
      const lines: string[] = [];
      toolbox.console.onLine = (line) => lines.push(line);
      try {
        toolbox.processes.launch(name, resources, options);
      } finally {
        toolbox.console.onLine = onLine;
      }
      return lines;
    },
  };
  return Object.assign(toolbox.guest.bindAll(toolboxSignatures), bindGlue(toolbox), finder);
}
