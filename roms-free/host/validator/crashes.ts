import { HangError } from "../../../rom-shims/kernel/loop.ts";
import type { RuleID } from "../../../sound-manager/validator/rules.ts";
import { unlessBroken } from "./watch/place.ts";
import { globalAt } from "./watch/registers.ts";
import type { Watcher } from "./watch/watcher.ts";

const LACKING = /is not implemented/;
/** The system stops a guest for these by itself, with a message that says so. */
const KNOWN_CRASHES: readonly (readonly [RegExp, RuleID])[] = [
  [/BUG-17/, "APP-15"],
  [/needs Sound Manager|\$A800.* is not implemented/, "APP-21"],
];
/** After a wild jump, so many instructions are searched for the last that was in a resource. */
const LOOK_BACK = 32;

export interface CrashRules {
  /** Takes the blame for a crash in a call that has no rule of its own for that. */
  readonly crashRule?: RuleID;
  readonly hangRule?: RuleID;
}

function knownRule({ family }: Watcher, message: string): RuleID | undefined {
  return family === "app" ? KNOWN_CRASHES.find(([sign]) => sign.test(message))?.[1] : undefined;
}

/** What this system lacks, if that is why the code was stopped. */
export function lackIn(watcher: Watcher, { message }: Error): string | undefined {
  return LACKING.test(message) && !knownRule(watcher, message) ? message : undefined;
}

export function reportCrash(watcher: Watcher, error: Error, { crashRule, hangRule }: CrashRules): void {
  const { cpu } = watcher.guest;
  const { resources } = watcher.system.toolbox;
  const [target, operand] = [cpu.pc, cpu.lastException?.accessAddress ?? 0].map((at) => globalAt(watcher, at));
  if (target || operand) {
    watcher.report(watcher.blame.a5, target ? `it jumped to ${target}` : `it used ${operand}`);
    return;
  }
  const general = error instanceof HangError ? (hangRule ?? crashRule ?? "CODE-3") : (crashRule ?? "CODE-2");
  const rule = knownRule(watcher, error.message) ?? watcher.culprit?.crashRule ?? general;
  const pc = cpu.history.latest(LOOK_BACK).findLast((address) => unlessBroken(() => resources.resourceAt(address)));
  watcher.report(rule, error.message, { severity: "error", pc });
}
