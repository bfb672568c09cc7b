import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Pronunciations } from "../index.ts";
import { pronunciationsIn } from "../roms-free/host/entries/machine.ts";

export const pronunciationsPath = (): string => createRequire(import.meta.url).resolve("cmu-pronouncing-dictionary");

/** Reads the CMU Pronouncing Dictionary. The Speech Manager calls this when it meets its first word. */
export function loadPronunciations(): Pronunciations {
  return pronunciationsIn(readFileSync(pronunciationsPath(), "latin1"));
}
