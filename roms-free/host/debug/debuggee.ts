import type { Machine } from "../../../emulator/machine.ts";
import type { Loop } from "../../../rom-shims/kernel/loop.ts";
import type { System } from "../../system/system.ts";

/** What a debugging tool works on. A bare ROM has no system. */
export interface Debuggee {
  readonly machine: Machine;
  readonly loop: Loop;
  readonly system?: System;
}

export function debuggeeOf({ machine, system }: { machine: Machine; system: System }): Debuggee {
  return { machine, loop: system.loop, system };
}
