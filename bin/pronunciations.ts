import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Pronunciations } from "../index.ts";
import { pronunciationsIn } from "../roms-free/host/entries/machine.ts";

/** Reads the CMU Pronouncing Dictionary. The Speech Manager calls this when it meets its first word. */
export function loadPronunciations(): Pronunciations {
  const path = createRequire(import.meta.url).resolve("cmu-pronouncing-dictionary");
  return pronunciationsIn(readFileSync(path, "latin1"));
}
