// Addresses in unlocked blocks that the system was given, and that the block has then moved away from.
import { hex } from "../../../../emulator/hex.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import type { SystemCall, Watch, Watcher } from "./watcher.ts";

/** An application may keep handles unlocked at task level, so there the fault is the stale address. */
export function staleAddressRule(watcher: Watcher): RuleID {
  return watcher.family === "app" && watcher.frame?.interruptTime !== true ? "CODE-4" : watcher.blame.unlocked;
}

export function watchMovedBlocks(watcher: Watcher): Watch {
  const { heap } = watcher;
  const { memory, vbl, time } = watcher.system.toolbox;
  const tasks = new Map<number, { rule: RuleID; pc: number }>();
  const variables = new WeakMap<SystemCall, { name: string; handle: number; address: number }[]>();

  memory.watchers.push({
    moved(from, _to, size): void {
      for (const [task, { rule, pc }] of tasks) {
        if (task < from || task >= from + size) continue;
        tasks.delete(task);
        if ([vbl, time].some((queue) => queue.installed().some((other) => stripAddress(other) === task)))
          watcher.stop(rule, `the task record at ${hex(task)} was in an unlocked block, which has moved`, { pc });
      }
    },
  });

  return {
    calling(call: SystemCall): void {
      const { signature, args, pc } = call;
      if (pc === undefined) return;
      if (args.task !== undefined) tasks.set(stripAddress(args.task), { rule: watcher.blame.unlocked, pc });
      if (signature.registers) return;
      const movable = signature.parameters.flatMap(({ name, mode }) => {
        const block = mode === "out" || mode === "inOut" ? heap.at(args[name]) : undefined;
        return block && heap.isUnlocked(block) ? { name, handle: block.handle, address: block.address } : [];
      });
      if (movable.length > 0) variables.set(call, movable);
    },

    called(call: SystemCall): void {
      for (const { name, handle, address } of variables.get(call) ?? []) {
        if (stripAddress(memory.deref(handle)) === address) continue;
        const actual = `${call.signature.name}'s ${name} was in an unlocked block, which moved during the call`;
        watcher.stop(staleAddressRule(watcher), actual, { pc: call.pc });
      }
    },
  };
}
