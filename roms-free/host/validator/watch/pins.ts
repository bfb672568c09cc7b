import { hex } from "../../../../emulator/hex.ts";
import { memoryRoutines } from "../../../../rom-shims/memory/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import { mayMoveMemory } from "./moving-traps.ts";
import type { SystemCall, Watch, Watcher } from "./watcher.ts";

interface Pin {
  readonly what: string;
  /** Broken by unlocking the block. */
  readonly rule: RuleID;
  /** Broken by freeing it, if that is another rule. */
  readonly freedRule?: RuleID;
  inUse(): boolean;
}

/** Memory that the application has lent to the system, and that has to stay where it is for a while. */
export class Pins implements Watch {
  private readonly pins = new Map<number, Pin>();

  constructor(private readonly watcher: Watcher) {}

  add(address: number, pin: Pin): void {
    const fault = this.faultAt(address);
    if (fault) this.watcher.report(pin.rule, `${pin.what} at ${hex(address)} is in a block that is ${fault}`);
    else this.pins.set(address, pin);
  }

  called({ signature, pc }: SystemCall): void {
    const unlocks = signature === memoryRoutines.HUnlock || signature === memoryRoutines.HSetState;
    if (pc === undefined || !(unlocks || mayMoveMemory(signature))) return;
    for (const [address, { what, rule, freedRule = rule, inUse }] of this.pins) {
      const fault = this.faultAt(address);
      if (!fault) continue;
      this.pins.delete(address);
      const actual = `${signature.name} left ${what} at ${hex(address)} ${fault} while it was in use`;
      if (inUse()) this.watcher.report(fault === "free" ? freedRule : rule, actual);
    }
  }

  private faultAt(address: number): "free" | "unlocked" | undefined {
    const { heap } = this.watcher;
    const block = heap.at(address);
    return block?.kind === "free" ? "free" : block && heap.isUnlocked(block) ? "unlocked" : undefined;
  }
}
