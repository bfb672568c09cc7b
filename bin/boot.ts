import type { BootOptions, Mac } from "../index.ts";
import { boot } from "../roms-free/host/entries/machine.ts";
import { loadPronunciations } from "./pronunciations.ts";

/** Starts a Macintosh whose pronouncing dictionary is read from disk when it is needed. */
export function bootWithDictionary(options: BootOptions = {}): Mac {
  // What is not an object of options goes on as it is, to be refused there.
  const isObject = Object.prototype.toString.call(options) === "[object Object]";
  return boot(isObject ? { loadPronunciations, ...options } : options);
}
