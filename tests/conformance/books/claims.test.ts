// Statements from the five books, each checked by running macsnd. Where the books disagree, either answer passes.
import { expect, test } from "vitest";
import { MISSES } from "./misses.ts";
import { claims } from "./rig/claim.ts";
import { on } from "./rig/machine.ts";

import.meta.glob(["./**/*.ts", "!./rig/**", "!./*.test.ts"], { eager: true });

const missesOf = (line: string) => MISSES.filter((miss) => miss.claims.some((start) => line.includes(start)));

for (const { line, machine, check } of claims) {
  const run = () => {
    on(machine);
    check();
  };
  if (missesOf(line).length === 0) test(line, run);
  else test(`does not hold: ${line}`, () => expect(run, "it holds now: take it out of misses.ts").toThrow());
}

test("every listed miss is a claim", () => {
  expect(claims).toHaveLength(746);
  const listed = MISSES.flatMap((miss) => miss.claims);
  expect(listed.filter((text) => !claims.some(({ line }) => line.includes(text)))).toEqual([]);
});
