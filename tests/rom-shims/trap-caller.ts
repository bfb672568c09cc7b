import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { words } from "../bytes.ts";
import { long, type machine } from "./fixtures.ts";

/** ApplScratch, where a result is left. */
const SCRATCH = 0xa78;

/** A number is pushed as a word and a bigint as a long; a string goes by address as a Str255, and an array as words. */
export type Argument = number | bigint | string | number[];
/** A trap word, or a selector for D0 and a trap word. */
export type Trap = number | [selector: number, trap: number];

/** A Point as an argument. */
export const at = (h: number, v: number) => BigInt((v << 16) | h);

/**
 * Calls traps from 68k code, by the numbers and argument lists of Inside Macintosh and not by our own tables. A call
 * fails unless the trap takes exactly its arguments.
 */
export function trapCaller({ mac, memory, run }: ReturnType<typeof machine>) {
  function push(value: Argument): number[] {
    if (typeof value === "number") return [0x3f3c, value & 0xffff];
    if (typeof value === "bigint") return [0x2f3c, ...long(Number(value))];
    return push(BigInt(mac.newPtr(typeof value === "string" ? pascalBytes(value) : words(...value))));
  }
  const dispatch = (trap: Trap) => (Array.isArray(trap) ? [0x203c, ...long(trap[0]), trap[1]] : [trap]);
  const call = (trap: Trap, ...values: Argument[]) => run(...values.flatMap(push), ...dispatch(trap));
  function word(trap: Trap, ...values: Argument[]) {
    run(...[0, ...values].flatMap(push), ...dispatch(trap), 0x31df, SCRATCH);
    return (memory.read16(SCRATCH) << 16) >> 16;
  }
  function pointer(trap: Trap, ...values: Argument[]) {
    run(...[0n, ...values].flatMap(push), ...dispatch(trap), 0x21df, SCRATCH);
    return memory.read32(SCRATCH);
  }
  const deref = (handle: bigint | number) => memory.read32(Number(handle)) & 0xffffff;
  return { call, word, pointer, deref };
}
