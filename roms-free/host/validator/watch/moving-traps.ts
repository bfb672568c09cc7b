import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { resourceFileRoutines } from "../../../../rom-shims/files/routines.ts";
import type { Entry } from "../../../../rom-shims/kernel/signature.ts";
import { trapTableEntry } from "../../../../rom-shims/kernel/trap-directory.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import { LOAD_SEG } from "../../../../rom-shims/process/segment-loader.ts";
import { resourceRoutines } from "../../../../rom-shims/resources/routines.ts";
import { stringRoutines } from "../../../../rom-shims/utilities/bits-and-strings.ts";

/** In these managers, what is forbidden at interrupt time is so because it may move memory. */
const MOVING = new Set([
  ...[memoryRoutines, resourceRoutines, resourceFileRoutines, deviceRoutines, stringRoutines]
    .flatMap((group) => Object.values(group))
    .flatMap(({ trap = 0, interruptSafe }) => (interruptSafe === false ? trapTableEntry(trap) : [])),
  trapTableEntry(LOAD_SEG),
]);

/** Whether a Toolbox trap may move or purge memory, whatever flag bits its word has. */
export const mayMoveMemory = ({ trap = 0, movesMemory }: Entry = {}): boolean =>
  movesMemory ?? MOVING.has(trapTableEntry(trap));
