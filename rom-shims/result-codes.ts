// The managers throw a ToolboxError where their traps return its code.

import { OSErr, ToolboxError } from "./kernel/os-errors.ts";
import { Dropped, isWaiting, type Waiting } from "./kernel/waiting.ts";

/** Whether the machine goes on after this error, so that a routine has to give back what it holds. */
export function isSurvivable(error: unknown): boolean {
  return error instanceof ToolboxError || error instanceof Dropped;
}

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

/** The same for work that waits. */
export function* resultAfter(work: Waiting<unknown>): Waiting<number> {
  try {
    yield* work;
    return OSErr.noErr;
  } catch (error) {
    if (error instanceof ToolboxError) return error.code;
    throw error;
  }
}

type Coded<R> = R extends Waiting<unknown> ? Waiting<number> : number;

/** Turns a manager's method, which may wait, into the body of a routine that returns an OSErr. */
export function succeeding<A extends unknown[], R>(work: (...parameters: A) => R): (...parameters: A) => Coded<R> {
  return (...parameters) => {
    let result: unknown;
    const code = resultOf(() => (result = work(...parameters)));
    return (isWaiting(result) ? resultAfter(result) : code) as Coded<R>;
  };
}

/** For the routines that have no result code, and say that they failed by returning 0. */
export function orNil<T>(work: () => T): T | 0 {
  try {
    return work();
  } catch (error) {
    if (error instanceof ToolboxError) return 0;
    throw error;
  }
}
