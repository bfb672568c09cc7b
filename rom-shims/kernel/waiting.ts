// A routine that waits is a generator. It yields what it waits for, and the loop parks it until that has come.

export type Wait =
  | { readonly kind: "until"; readonly waiting: string; done(): boolean; progress(): number }
  | { readonly kind: "sleep"; readonly tick: number; done?(): boolean }
  /** The processor is at work, so this is load, and interrupts come on top of it. */
  | { readonly kind: "busy"; readonly ticks: number }
  /** For the code at the PC to return. */
  | { readonly kind: "call"; readonly name: string; readonly patience: number };

/** Nothing in it runs unless it is given to `yield*`, to `Guest.finish`, or back to the kernel as a routine's result. */
export type Waiting<T = void> = Generator<Wait, T, void>;

/**
 * `waiting` reads like "SndPlay was waiting for its sound to end". `done` is asked at once and after each interrupt.
 * The wait is a hang when `progress` has not changed for the guest's patience.
 */
export function until(waiting: string, done: () => boolean, progress: () => number = () => 0): Wait {
  return { kind: "until", waiting, done, progress };
}

/** Until `tick`, or until `done` if that comes first. */
export function sleep(tick: number, done?: () => boolean): Wait {
  return { kind: "sleep", tick, done };
}

export function* sleeping(tick: number, done?: () => boolean): Waiting {
  yield sleep(tick, done);
}

/** Thrown through a routine whose caller has left without it, by `longjmp` or `ExitToShell`. It may still tidy up. */
export class Dropped extends Error {
  override readonly name: string = "Dropped";
}

export function isWaiting(value: unknown): value is Waiting<unknown> {
  return typeof value === "object" && value !== null && Symbol.toStringTag in value && "throw" in value;
}

/** The result of something that may or may not have to wait. */
export function* waitFor<T>(result: T | Waiting<T>): Waiting<T> {
  return isWaiting(result) ? ((yield* result) as T) : result;
}

/** `try` and `finally` around work that may turn out to wait, in which case `cleanUp` waits with it. */
export function finallyAfter<T>(work: () => T, cleanUp: () => void): T {
  let result: T | undefined;
  try {
    result = work();
  } finally {
    if (!isWaiting(result)) cleanUp();
  }
  return isWaiting(result) ? (cleaningUp(result, cleanUp) as T) : result;
}

function* cleaningUp<T>(waiting: Waiting<T>, cleanUp: () => void): Waiting<T> {
  try {
    return yield* waiting;
  } finally {
    cleanUp();
  }
}
