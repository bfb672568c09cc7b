import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { validate } from "../../../roms-free/host/validate.ts";
import { CORRECT, PATCHED, PLANTED } from "./planted.ts";

const guest = (name: string) => readFileSync(new URL(`planted/${name}.rsrc`, import.meta.url));
const rulesBrokenBy = (file: Uint8Array) => validate(file).findings.map(({ rule }) => rule);

/** True of a correct build: the driver copies too slowly for a 68000. */
const LIMITS: Record<string, string[]> = { "drv-0": ["warning CODE-8 plus"] };

test.each(CORRECT)("%s is not accused", (name) => {
  const { findings, subjects } = validate(guest(name));
  expect(findings.map(({ severity, rule, model }) => `${severity} ${rule} ${model}`)).toEqual(LIMITS[name] ?? []);
  expect(subjects[0].notChecked).toEqual([]);
  expect(subjects[0].models).toEqual(expect.arrayContaining(["ii", "lc", "quadra700"]));
});

test.each(PLANTED)("%s, %s: %s", (name, _, rule) => {
  expect(rulesBrokenBy(guest(name))).toContain(rule);
});

test.for(PATCHED)("%s with %s", ([name, , from, to, rule]) => {
  const file = guest(name);
  const at = file.indexOf(from, 0, "hex");
  expect([at >= 0, file.lastIndexOf(from, undefined, "hex")]).toEqual([true, at]);
  file.write(to, at, "hex");
  expect(rulesBrokenBy(file)).toContain(rule);
});
