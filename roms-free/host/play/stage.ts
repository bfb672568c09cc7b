// Long jobs are generators that yield between short runs of the machine, so that their caller can show progress or stop.
import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import type { Machine } from "../../../emulator/machine.ts";
import type { Memory } from "../../../emulator/memory.ts";
import type { Loop } from "../../../rom-shims/kernel/loop.ts";
import type { Routines } from "../../../rom-shims/kernel/signature.ts";
import type { ToolboxRoutines } from "../../../rom-shims/library.ts";
import type { soundRoutines } from "../../../sound-manager/manager/traps.ts";
import type { System } from "../../system/system.ts";

export type Steps<T = void> = Generator<void, T, void>;

/** How often `play` and the command look whether a sound is over. A host that waits in such steps ends on the same sample. */
export const STEP_SECONDS = 0.01;
const STEP = Math.round(STEP_SECONDS * TICKS_PER_SECOND);
/** Seconds for what has been mixed to leave the chip, at most. */
const DRAIN = 0.25;

/** What playing needs of a Mac. */
export interface Stage {
  readonly machine: Machine;
  readonly system: System;
  readonly memory: Memory;
  readonly sound: Routines<typeof soundRoutines>;
  readonly toolbox: ToolboxRoutines;
  newHandle(bytes: Uint8Array): number;
  newPtr(size: number): number;
}

/** One sound on its way through a Mac. */
export interface Performance {
  readonly mac: Stage;
  /** Starts up a second machine of the same kind, which nobody hears. */
  twin(): Stage;
  note(text: string): void;
  /** Ends the sound and gives back what it holds. Set by whatever starts one, and cleared when called. */
  release?: () => void;
}

export function release(performance: Pick<Performance, "release">): void {
  const { release } = performance;
  performance.release = undefined;
  release?.();
}

/** Turns the loop until `done`, which it returns, or for `seconds`. */
export function* stepUntil({ clock }: Machine, loop: Loop, done: () => boolean, seconds: number): Steps<boolean> {
  const end = clock.now + Math.round(seconds * TICKS_PER_SECOND);
  while (!done()) {
    if (clock.now >= end) return false;
    loop.run(Math.min(end, clock.now + STEP));
    yield;
  }
  return true;
}

/** The same for a host that calls the Toolbox, and so gets its turn only once no interrupt is waiting. */
export function* playUntil({ machine, system: { loop } }: Stage, done: () => boolean, seconds: number): Steps<boolean> {
  for (const steps = stepUntil(machine, loop, done, seconds); ; yield) {
    const step = steps.next();
    if (step.done) return step.value;
    loop.poll();
  }
}

/** Lets the last samples out. Returns whether the Sound Manager fell silent. */
export function drain(mac: Stage, seconds: number = DRAIN): Steps<boolean> {
  return playUntil(mac, () => !mac.system.soundManager.busy, seconds);
}

/** Thrown through all guest software by `cutAfter`. The machine cannot go on afterwards. */
export class TimeUp extends Error {}

/** Stops the machine for good when `seconds` have passed, even inside a Toolbox call. Returns what calls that off. */
export function cutAfter({ machine: { clock }, system: { loop } }: Stage, seconds: number): () => void {
  const cut = (): never => {
    // A script that catches the error gets no more time by it.
    cancel = loop.pauseAt(clock.now, cut);
    throw new TimeUp("the time is up");
  };
  let cancel = loop.pauseAt(clock.now + Math.round(seconds * TICKS_PER_SECOND), cut);
  return () => cancel();
}
