import fc from "fast-check";
import { expect, test } from "vitest";
import { CycleCounter } from "../../../emulator/bus/cycle-counter.ts";
import { MODELS } from "../../../emulator/models/models.ts";

test("25 MHz is exactly 9792/15625 of a tick, however the clocks are divided", () => {
  const parts = fc.array(fc.oneof(fc.integer({ min: -3, max: 50 }), fc.integer({ min: 0, max: 2e12 })));
  const property = fc.property(parts, fc.nat(1000), (counts, ahead) => {
    const counter = new CycleCounter(MODELS.iici.ticksPerCycle);
    const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
    const exact = (cycles: number) => Number((BigInt(cycles) * 9792n) / 15625n);
    const all = [1000, ...counts];
    const ticks = sum(all.map((count) => counter.ticksFor(count)));
    expect(ticks).toBe(exact(sum(all)));
    const until = sum(all) + counter.cyclesUntil(ahead + 1);
    expect([exact(until - 1) <= ticks + ahead, exact(until) > ticks + ahead]).toEqual([true, true]);
  });
  fc.assert(property, { seed: 1984 });
});
