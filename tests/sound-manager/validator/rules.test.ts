import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RULES } from "../../../sound-manager/validator/rules.ts";
import * as faults from "./faults.ts";
import { SOUND_FAULTS } from "./sound-faults.ts";

const manual = readFileSync(new URL("../../../docs/validating.md", import.meta.url), "utf8");
const rows = [...manual.matchAll(/^\| ([A-Z]+-\d+) +\| (\S+) +\| (.*?) +\|$/gm)].map(([, id, level, text]) => ({
  id,
  level,
  text,
}));

test("the manual lists every rule once, without gaps in the numbers", () => {
  const counts = { CODE: 5, SNTH: 24, DRVR: 34, COMP: 32, APP: 33, SND: 20 };
  const ids = Object.entries(counts).flatMap(([group, count]) =>
    Array.from({ length: count }, (_, index) => `${group}-${index + 1}`),
  );
  expect(rows.map(({ id }) => id)).toEqual(ids);
});

test("the manual words each rule as the code does, and gives a reason for any that is left out", () => {
  const implemented = Object.entries(RULES).map(([id, { severity, text }]) => ({ id, level: severity, text }));
  expect(rows.filter(({ id }) => id in RULES)).toEqual(implemented);
  for (const { level, text } of rows.filter(({ id }) => !(id in RULES)))
    expect([level, text]).toEqual(["none", expect.stringContaining("Left out:")]);
});

test("every rule has a guest that breaks it", () => {
  const verdicts = [...Object.values(faults).flat(), ...SOUND_FAULTS].flatMap(([, verdict]) => verdict.split(","));
  // These two guests are made where they are tested: an ID is not in the code, and APP-33's is the Apple probe.
  const broken = new Set([...verdicts.map((verdict) => verdict.split(" ")[0]), "SNTH-22", "APP-33"]);
  expect(Object.keys(RULES).filter((id) => !broken.has(id))).toEqual([]);
});
