import { GuestError } from "../../../../emulator/errors.ts";
import { explain, type Finding } from "../../../../sound-manager/validator/report.ts";
import type { System } from "../../../system/system.ts";
import { watchChannels } from "./channels.ts";
import type { Family } from "./conventions.ts";
import { watchDrivers } from "./drivers.ts";
import { watchLowMemory } from "./low-memory.ts";
import { watchMemory } from "./memory.ts";
import { watchModifiers } from "./modifiers.ts";
import { watchMovedBlocks } from "./moved-blocks.ts";
import { Pins } from "./pins.ts";
import { watchPlayback } from "./playback.ts";
import { watchRecording } from "./recording.ts";
import { watchRegisters } from "./registers.ts";
import { Watcher } from "./watcher.ts";

/** Sets every watch on a machine, and makes its heap move whenever it may. */
export function watchAll(system: System, onFinding: (found: Finding) => void, owner?: Family): Watcher {
  const { diagnosis } = system.loop;
  const tell = (found: Finding): void => {
    // A crash has been told of already, where it happened.
    if (!diagnosis.registersAtCrash)
      diagnosis.tell(`${found.severity} ${found.rule}: ${found.message}`, found.pc ?? undefined, false);
    onFinding(found);
  };
  const watcher = new Watcher(system, tell, owner);
  const pins = new Pins(watcher);
  for (const watch of [watchRegisters, watchLowMemory, watchMemory, watchMovedBlocks, watchModifiers, watchDrivers])
    watcher.add(watch(watcher));
  for (const watch of [watchChannels, watchPlayback, watchRecording]) watcher.add(watch(watcher, pins));
  watcher.add(pins);
  system.toolbox.memory.scramble = true;
  return watcher;
}

/** A guest broke a rule on a strict machine. */
export class RuleError extends GuestError {
  override readonly name: string = "RuleError";

  constructor(readonly finding: Finding) {
    super(`${finding.rule}: ${finding.message}`, explain(finding).join("\n"));
  }
}

/** Makes the first error stop the machine. Each rule's first warning goes to `onWarning`. */
export function beStrict(system: System, onWarning: (warning: Finding) => void): void {
  const seen = new Set<string>();
  watchAll(system, (found) => {
    if (found.severity === "error") throw new RuleError(found);
    if (!seen.has(found.rule)) onWarning(found);
    seen.add(found.rule);
  });
}
