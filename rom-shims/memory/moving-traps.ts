import { deviceRoutines } from "../devices/routines.ts";
import { resourceFileRoutines } from "../files/routines.ts";
import { trapTableEntry } from "../guest/traps.ts";
import { resourceRoutines } from "../resources/routines.ts";
import { stringRoutines } from "../utilities/bits-and-strings.ts";
import { memoryRoutines } from "./routines.ts";

const LOAD_SEG = 0xa9f0;

/** Whether a Toolbox trap may move or purge memory, whatever flag bits its word has. */
export function mayMoveMemory(trapWord: number): boolean {
  const signatures = [memoryRoutines, resourceRoutines, resourceFileRoutines, deviceRoutines, stringRoutines];
  const moving = signatures.flatMap((group) => Object.values(group)).filter((each) => each.interruptSafe === false);
  const words = [...moving.map(({ trap = 0 }) => trap), LOAD_SEG];
  return words.some((word) => trapTableEntry(word) === trapTableEntry(trapWord));
}
