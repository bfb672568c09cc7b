// Our own probe application was run under Apple's system software, in emulators, and expected.json holds what was
// observed. docs/sound-manager.md has the method. `build` makes probe.code, which is the code that ran there.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { MISSES } from "./misses.ts";
import { missesOf, OBSERVED, probe, SYSTEM_7 } from "./probe.ts";

const known = new Set(Object.values(MISSES).flat());
const manual = readFileSync(new URL("../../../docs/sound-manager.md", import.meta.url), "utf8");

describe.each([
  ["Systems 6.0.8 and 7.5", OBSERVED],
  ["System 7.1", SYSTEM_7],
])("as under %s", (_, runs) => {
  test.each(runs)("$name", (run) => {
    const listed = run.cases.map(({ name }) => name).filter((name) => known.has(`${run.name}: ${name}`));
    const misses = missesOf(run);
    expect(misses.filter(({ name }) => !listed.includes(name))).toEqual([]);
    // One that has come right has to leave the list.
    expect(misses.map(({ name }) => name)).toEqual(listed);
  });

  test("the manual gives the score", () => {
    const cases = runs.flatMap((run) => run.cases.map(({ name }) => `${run.name}: ${name}`));
    expect(manual).toContain(`| ${cases.filter((name) => !known.has(name)).length} of ${cases.length} `);
  });
});

test("every listed miss is a case", () => {
  const cases = new Set(
    [...OBSERVED, ...SYSTEM_7].flatMap((run) => run.cases.map(({ name }) => `${run.name}: ${name}`)),
  );
  expect([...known].filter((name) => !cases.has(name))).toEqual([]);
});

test.each([
  ["ii", "3.0", "new 0 0 0", "now 0 bufferCmd 0 @0"],
  ["ii", "3.0", "new 0 sampled 0", "now 0 timbreCmd 10 0"],
  ["ii", "3.0", "new 0 sampled 0", "status 0 100"],
  ["ii", "3.0", "new 0 -1 0", "ticks 1"],
  ["ii", "3.0", "modifier nil 0 watch 0", "new 0 100 0"],
  ["plus", "2.0", "new 0 sampled 0", "double 0 @0 100 50 rate22k 1"],
] as const)("a strict %s under %s warns of %s, %s", (model, soundManager, ...steps) => {
  const warnings: string[] = [];
  const run = { model, soundManager, steps: [...steps, "dispose 0 1"], blobs: [{ samples: "sine 100 50 100" }] };
  const outcome = probe(run, { strict: ({ rule }) => warnings.push(rule) });
  expect(warnings).toContain("APP-33");
  expect(outcome.result(2, "err")).toBe(0);
});
