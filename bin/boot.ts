import type { BootOptions, Mac } from "../index.ts";
import { boot as bootAnywhere } from "../roms-free/host/entries/machine.ts";
import { loadPronunciations } from "./pronunciations.ts";

/** Starts a Macintosh whose pronouncing dictionary is read from disk when it is needed. */
export function boot(options: BootOptions = {}): Mac {
  return bootAnywhere({ loadPronunciations, ...options });
}
