// Ways to be hard on code that allocates: no room, dirty memory, and a count of what it keeps.

import type { Signature } from "../../../rom-shims/kernel/signature.ts";
import { memoryRoutines } from "../../../rom-shims/memory/routines.ts";
import type { Block } from "../../../rom-shims/memory/zone.ts";
import type { RuleID } from "../../../sound-manager/validator/rules.ts";
import { fillHeap } from "../faults.ts";
import type { Bench } from "./bench.ts";
import type { SystemCall } from "./watch/watcher.ts";

const { NewPtr, NewHandle, PtrToHand, HandToHand } = memoryRoutines;
const ALLOCATING: readonly Signature[] = [NewPtr, NewHandle, PtrToHand, HandToHand];

/** Seconds in which a task may still remove itself. */
const LINGERING = 0.5;

const allocates = ({ signature, pc }: SystemCall): boolean => pc !== undefined && ALLOCATING.includes(signature);

/** The code finds both heaps full at its `nth` allocation and all later ones. Returns how many it has tried. */
export function starve(bench: Bench, nth: number): () => number {
  let count = 0;
  let undo: (() => void)[] = [];
  bench.watcher.add({
    calling(call): void {
      if (!allocates(call) || ++count < nth) return;
      bench.starved = true;
      undo = [false, true].map((system) => fillHeap(bench.toolbox.memory, { system }));
    },
    called(call): void {
      if (allocates(call)) for (const giveBack of undo.splice(0)) giveBack();
    },
  });
  return () => count;
}

/** Blocks that the code does not have cleared hold `byte`, where a machine that has just started would give zeros. */
export function soil({ watcher, toolbox, guest }: Bench, byte: number): void {
  let wanted: number | undefined;
  watcher.add({
    calling(call): void {
      if (allocates(call)) wanted = call.args.size;
    },
    called(call): void {
      if (allocates(call)) wanted = undefined;
    },
  });
  toolbox.memory.watchers.push({
    allocated({ address, size }): void {
      if (size === wanted) guest.bus.store(address, new Uint8Array(size).fill(byte));
    },
  });
}

/** Notes what the code allocates and installs from now on. Returns the way to report what remains. */
export function keepAccounts(bench: Bench): (rules: { memory: RuleID; tasks: RuleID }) => void {
  const { watcher, toolbox } = bench;
  const taken = new Map<number, { size: number; pc?: number }>();
  let latest: Block | undefined;
  toolbox.memory.watchers.push({
    allocated(block: Block): void {
      if (toolbox.memory.timed) latest = block;
    },
    freed: ({ handle, address }) => taken.delete(handle || address),
  });
  watcher.add({
    called(call, result): void {
      if (allocates(call) && result === 0 && latest)
        taken.set(latest.handle || latest.address, { ...latest, pc: call.pc });
    },
  });
  const queues = { "a VBL task": toolbox.vbl, "a Time Manager task": toolbox.time };
  const before = Object.values(queues).flatMap((queue) => queue.installed());

  return ({ memory, tasks }) => {
    for (const [what, queue] of Object.entries(queues)) {
      const left = (): number[] => queue.installed().filter((task) => !before.includes(task));
      // Apple's sampled synthesizer for the Plus leaves a task that plays the end of the sound.
      const isSafe = left().every((task) => watcher.heap.at(task)?.kind !== "free");
      if (isSafe && (left().length === 0 || bench.wait(LINGERING, () => left().length === 0))) continue;
      watcher.stop(tasks, `${what} is still installed`, { severity: "error" });
    }
    for (const { size, pc } of taken.values())
      watcher.report(memory, `the ${size} bytes that were allocated here remain`, { pc });
  };
}
