import { expect, test } from "vitest";
import { i16 } from "../../../emulator/media/fields.ts";
import { pascalTraps } from "../../../rom-shims/kernel/signature.ts";
import { machine, trapWords } from "../fixtures.ts";

const UNUSED = 0xabf0;
const table = pascalTraps({
  One: [UNUSED, [], i16, { selector: 1 }],
  Two: [UNUSED, [], i16, { selector: 2 }],
  Three: [UNUSED + 1, [], i16],
});

test("a table's bodies are made once, at the first call, and its selectors lead to them", () => {
  const { guest, run } = machine();
  let made = 0;
  guest.traps.installTable(table, () => {
    made++;
    return { One: () => 1, Two: () => 2, Three: () => 3 };
  });
  expect(made).toBe(0);
  expect([table.Two, table.Three, table.One].map((each) => guest.call(each, undefined))).toEqual([2, 3, 1]);
  expect(made).toBe(1);
  expect(() => run(0x7009, UNUSED)).toThrow(/\$ABF0, selector \$0*9 at .* is not implemented/);
});

test("a Plus names every trap that an LC has", () => {
  const { traps } = machine("plus").guest;
  const described = trapWords(machine("lc")).map((word) => traps.describe({ word, pc: undefined, d0: 0x7777 }));
  expect(described.length).toBeGreaterThan(600);
  expect(described.filter((text) => text.startsWith("trap "))).toEqual([]);
});
