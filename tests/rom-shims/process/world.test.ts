import { expect, test } from "vitest";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { str255 } from "../../../emulator/media/fields.ts";
import { pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { writeResourceFork } from "../../../emulator/media/resource-fork.ts";
import { words } from "../../bytes.ts";
import { long, machine, resource } from "../fixtures.ts";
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

test.each([
  ["Launch", 0xa9f2, false],
  ["Chain", 0xa9f3, true],
])("%s hands over to a neighbour, with the alternate buffers", (_, trap, keepsHeap) => {
  const { mac, managers, memory } = machine();
  const block = mac.newPtr(words(...long(mac.newPtr(pascalBytes("Second"))), -1, 0));
  const seen: unknown[] = [];
  managers.processes.onExit.push(() =>
    seen.push([str255.read(memory, 0x910), memory.read16(0x936), memory.read32(0x108) - memory.read32(0x10c)]),
  );
  const free = managers.memory.freeMem();
  const newPtr = [0x203c, ...long(100_000), 0xa11e];
  const folder = [{ path: "Second", resourceFork: fromBytes(writeResourceFork(application([RTS]))) }];
  mac.toolbox.launch("First", application([...newPtr, 0x41f9, ...long(block), trap]), { folder });
  expect(seen).toEqual([
    ["First", 0, 0x6000],
    ["Second", 0xffff, 0xd900],
  ]);
  expect(free - managers.memory.freeMem() > 100_000).toBe(keepsHeap);
});

test("launching what is not there ends in a message", () => {
  const { mac } = machine();
  const block = mac.newPtr(words(...long(mac.newPtr(pascalBytes("Gone"))), 0, 0));
  expect(() => mac.toolbox.launch("First", application([0x41f9, ...long(block), 0xa9f2]))).toThrow(/"Gone".*fnfErr/);
});

test.each([
  [[], /'CODE' 1 claims entries beyond the end/],
  // LEA *,A0; MOVE.W #$A0FC,D0; _SetOSTrapAddress
  [[0x41fa, 0xfffe, 0x303c, 0xa0fc, 0xa247], /'CODE' 1 is to be expanded .* \$A0FC, which is not implemented/],
])("a segment with a senseless header is blamed, unless the program meant to expand it: %j", (patch, message) => {
  const { toolbox, run } = machine();
  run(...patch);
  const [table] = application([]);
  expect(() => toolbox.launch("A", [table, resource("CODE", 1, words(0xa89f, 12, RTS))])).toThrow(message);
});
