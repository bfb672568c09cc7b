// The managers throw a ToolboxError where their traps return its code.

import { OSErr, ToolboxError } from "./kernel/os-errors.ts";

/** What `work` returns, or the code that it throws. */
export function valueOrCode(work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (error instanceof ToolboxError) return error.code;
    throw error;
  }
}

/** noErr, or the code that `work` throws. */
export function resultOf(work: () => unknown): number {
  return valueOrCode(() => {
    work();
    return OSErr.noErr;
  });
}

/** Turns a manager's method into the implementation of a routine that returns an OSErr. */
export function succeeding<A extends unknown[]>(work: (...parameters: A) => unknown): (...parameters: A) => number {
  return (...parameters) => resultOf(() => work(...parameters));
}
