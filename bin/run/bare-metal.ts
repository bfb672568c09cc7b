import { Desk } from "../../roms-free/host/entries/machine.ts";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { Run } from "../session/run.ts";
import { note } from "../terminal.ts";
import type { Launcher } from "./program.ts";

/** Nothing can quit a ROM, so it gets this many seconds unless told. */
const USUAL_SECONDS = 10;

/** Runs a ROM image from reset, with no system. */
export function bareMetal(path: string, rom: Uint8Array): Launcher {
  return (options, settings) => {
    const needsSystem = {
      "--sound-manager": options.soundManager,
      "--with": options.with,
      "--volume": options.volume,
      "--strict": options.strict,
    };
    for (const [flag, value] of Object.entries(needsSystem)) {
      if (value !== undefined) throw new InputError(`${path}: a ROM image runs without a system, so leave ${flag} out`);
    }
    const desk = Desk.bare({ model: options.model, rom, inputCard: settings.boot?.inputCard });
    const run = new Run(desk, options, settings);
    return {
      run,
      async execute(seconds: number | undefined): Promise<void> {
        await run.follow(desk.until(() => false, seconds ?? USUAL_SECONDS));
        if (seconds === undefined) note(`a ROM never quits; stopped after ${USUAL_SECONDS} s, which --seconds changes`);
      },
    };
  };
}
