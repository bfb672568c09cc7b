import { expect, test } from "vitest";
import { machine } from "../fixtures.ts";
import { application, RTS } from "./applications.ts";

test.each([0, 2, 4, 1022])("CurStackBase is exactly %i bytes below A5", (belowA5) => {
  const { managers, toolbox, memory } = machine();
  const seen: number[] = [];
  managers.processes.onExit.push(() => seen.push(memory.read32(0x904) - memory.read32(0x908)));
  toolbox.launch("World", application([RTS], belowA5));
  expect(seen).toEqual([belowA5]);
});

test("each application finds -1 in SoundGlue and MinusOne, as StartSound's glue needs", () => {
  const { toolbox, memory } = machine();
  const longs = () => [0xae8, 0xa06, 0xa02].map((address) => memory.read32(address) | 0);
  expect(longs()).toEqual([-1, -1, 0x10001]);
  toolbox.launch("Glue", application([0x42b8, 0x0ae8, RTS])); // CLR.L SoundGlue
  expect(longs()).toEqual([-1, -1, 0x10001]);
});
