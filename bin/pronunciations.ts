import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Pronunciations } from "../index.ts";
import { pronunciationsIn } from "../roms-free/host/entries/machine.ts";

export const pronunciationsPath = (): string => createRequire(import.meta.url).resolve("cmu-pronouncing-dictionary");

let dictionary: Pronunciations | undefined;

/** Reads the CMU Pronouncing Dictionary, once for all machines. The Speech Manager calls this when it meets its first word. */
export function loadPronunciations(): Pronunciations {
  dictionary ??= pronunciationsIn(readFileSync(pronunciationsPath(), "latin1"));
  return dictionary;
}
