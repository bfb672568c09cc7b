// The package's entry under Node: the library, with the pronouncing dictionary read from disk when it is needed.
import { type BootOptions, boot as bootAnywhere, type Mac } from "../index.ts";
import { loadPronunciations } from "./pronunciations.ts";

export * from "../index.ts";

/** Starts a Macintosh. */
export function boot(options: BootOptions = {}): Mac {
  return bootAnywhere({ loadPronunciations, ...options });
}
