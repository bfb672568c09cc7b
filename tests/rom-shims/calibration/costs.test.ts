import { describe, expect, test } from "vitest";
import { Machine } from "../../../emulator/machine.ts";
import { i32, ptr } from "../../../emulator/media/fields.ts";
import { MODEL_NAMES, MODELS } from "../../../emulator/models/models.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import { Kernel } from "../../../rom-shims/kernel/kernel.ts";
import { Loop as MachineLoop } from "../../../rom-shims/kernel/loop.ts";
import { arg } from "../../../rom-shims/kernel/parameters.ts";
import { escapeRom } from "../../../rom-shims/kernel/routine-table.ts";
import { inRegisters } from "../../../rom-shims/kernel/signature.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { startUp } from "../../../roms-free/system/start-up.ts";
import { image } from "./inner-loops.image.ts";
import { COUNT, type Workload, workloads } from "./workloads.ts";

const Loop = inRegisters(
  "an inner loop",
  [arg("source", ptr), arg("destination", ptr), arg("table", ptr), arg("count", i32), arg("parameter", i32)],
  undefined,
  { source: "a0", destination: "a1", table: "a2", count: "d0", parameter: "d1" },
);

const [CODE, TABLE, SOURCE, DESTINATION] = [0x1_0000, 0x2_0000, 0x3_0000, 0x4_0000];
const loops = resourcesInImage(image);
const rows = Object.entries(workloads).map(([name, make]) => ({
  name: name as keyof typeof workloads,
  work: make() as Workload,
}));

describe.each(MODEL_NAMES)("on the %s", (model) => {
  test.each(rows)("$name is within 15% of what the 68k loop takes", ({ name, work }) => {
    const machine = new Machine({ model, rom: escapeRom(MODELS[model]), ramSize: MODELS[model].ramSizes[0] });
    const guest = new Kernel(machine, new MachineLoop(machine, true));
    const { bus } = guest;
    startUp(guest);
    const cyclesEach = (run: () => void) => {
      const start = guest.now;
      run();
      return (guest.now - start) / machine.model.ticksPerCycle / COUNT;
    };
    const { expected, every = 1, parameter = 0 } = work;
    bus.store(CODE, loops.find((loop) => loop.name === name)?.data ?? new Uint8Array());
    bus.store(SOURCE, work.source);
    bus.store(TABLE, work.table ?? new Uint8Array());
    bus.store(DESTINATION, work.before ?? new Uint8Array(expected.length).fill(0xee));

    let real = cyclesEach(() => guest.call(Loop, CODE, SOURCE, DESTINATION, TABLE, COUNT, parameter));
    const made = bus.bytes(DESTINATION, expected.length);
    expect(expected.findIndex((byte, index) => index % every === 0 && made[index] !== byte)).toBe(-1);

    let paid = cyclesEach(() => guest.pay(costs[name], COUNT));
    if (name === "outputSample") {
      // TypeScript makes these stores itself, and the bus times them.
      const { asc } = machine.model;
      if (asc !== 0) real = cyclesEach(() => guest.call(Loop, CODE, SOURCE, asc, TABLE, COUNT, 0));
      paid += cyclesEach(() => {
        for (let index = 0; index < COUNT; index++) bus.write8(asc || DESTINATION + 2 * index, 0x80);
      });
    }
    expect(Math.abs(paid / real - 1), `paid ${paid.toFixed(1)} cycles for ${real.toFixed(1)}`).toBeLessThan(0.15);
  });
});
