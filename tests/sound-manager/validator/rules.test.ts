import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MANUAL, withRuleTables } from "../../../scripts/rule-tables.ts";
import { RULES } from "../../../sound-manager/validator/rules.ts";
import { PATCHED, PLANTED } from "../../conformance/validator/planted.ts";
import * as faults from "./faults.ts";
import { SOUND_FAULTS } from "./sound-faults.ts";

test("the manual's tables are what `npm run build:rules` writes, and have every rule", () => {
  const manual = readFileSync(MANUAL, "utf8");
  expect(manual).toBe(withRuleTables(manual));
  expect(Object.keys(RULES).filter((id) => !manual.includes(`\n| ${id} |`))).toEqual([]);
});

test("every rule has a guest that breaks it", () => {
  const verdicts = [...Object.values(faults).flat(), ...SOUND_FAULTS].flatMap(([, verdict]) => verdict.split(","));
  const compiled = [...PLANTED, ...PATCHED].map((row) => row.at(-1));
  // These are broken where they are tested: by an ID, by an example on a later chip, and by the Apple probe.
  const elsewhere = ["SNTH-22", "SNTH-31", "COMP-36", "APP-33"];
  const broken = new Set([...verdicts.map((verdict) => verdict.split(" ")[0]), ...compiled, ...elsewhere]);
  expect(Object.keys(RULES).filter((id) => !broken.has(id))).toEqual([]);
});
