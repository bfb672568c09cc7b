import { LOAD_SEG } from "../applications/segment-loader.ts";
import { deviceRoutines } from "../devices/routines.ts";
import { resourceFileRoutines } from "../files/routines.ts";
import { trapTableEntry } from "../guest/traps.ts";
import { resourceRoutines } from "../resources/routines.ts";
import { stringRoutines } from "../utilities/bits-and-strings.ts";
import { memoryRoutines } from "./routines.ts";

const MOVING = new Set(
  [memoryRoutines, resourceRoutines, resourceFileRoutines, deviceRoutines, stringRoutines]
    .flatMap((group) => Object.values(group))
    .flatMap(({ trap = 0, interruptSafe }) => (interruptSafe === false ? trapTableEntry(trap) : [])),
).add(trapTableEntry(LOAD_SEG));

/** Whether a Toolbox trap may move or purge memory, whatever flag bits its word has. */
export const mayMoveMemory = (trapWord: number): boolean => MOVING.has(trapTableEntry(trapWord));
