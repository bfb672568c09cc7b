import { type BootOptions, boot as bootAnywhere } from "../roms-free/host/boot.ts";
import type { Mac } from "../roms-free/host/mac.ts";
import { loadPronunciations } from "./pronunciations.ts";

/** Starts a Macintosh whose pronouncing dictionary is read from disk when it is needed. */
export function boot(options: BootOptions = {}): Mac {
  return bootAnywhere({ loadPronunciations, ...options });
}
