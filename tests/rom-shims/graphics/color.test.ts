import { expect, test } from "vitest";
import { long } from "../fixtures.ts";
import { L, quickDraw } from "./fixtures.ts";

const extension = (selector: number): [number, number] => [selector, 0xab1d];
const [NewGWorld, LockPixels, UpdateGWorld, DisposeGWorld, SetGWorld, GetPixBaseAddr, GetGWorldPixMap] = [
  0, 1, 3, 4, 6, 15, 23,
].map(extension);

const [cRangeErr, cProtectErr] = [-153, -154];

function color() {
  const parts = quickDraw("ii");
  const { pointer, deref, memory, wordsAt } = parts;
  const device = pointer(0xaa2a); // GetMainDevice
  const map = () => deref(memory.read32(deref(device) + 22));
  const entry = (index: number) => wordsAt(deref(memory.read32(map() + 42)) + 10 + 8 * index, 3);
  return { ...parts, device, map, entry };
}

test("the II has a screen of 8 bits above the stack, with the standard colours", () => {
  const { memory, map, entry, wordsAt, toolbox, guest } = color();
  const base = memory.read32(map());
  expect([base, wordsAt(map() + 4, 5), memory.read16(map() + 32)]).toEqual([
    memory.read32(0x824),
    [0x8280, 0, 0, 480, 640],
    8,
  ]);
  expect(base).toBeGreaterThanOrEqual(guest.lowMemory.BufPtr);
  expect(base + 640 * 480).toBeLessThan(guest.ramSize - 0x5f00);
  expect([0, 35, 215, 254, 255].map(entry)).toEqual([
    [0xffff, 0xffff, 0xffff],
    [0xffff, 0, 0],
    [0xeeee, 0, 0],
    [0x1111, 0x1111, 0x1111],
    [0, 0, 0],
  ]);
  expect(toolbox.Gestalt("qd  ")).toBe(0x230);
});

test("SetDepth changes the device and the open ports, and refuses what HasDepth does", () => {
  const { word, call, mac, memory, device, map, deref } = color();
  const port = mac.newPtr(108);
  call(0xaa00, L(port)); // OpenCPort
  expect([4, 16].map((depth) => word([0x0a14, 0xaaa2], L(device), depth, 0, 0))).toEqual([0x82, 0]);
  expect([4, 16].map((depth) => word([0x0a13, 0xaaa2], L(device), depth, 0, 0))).toEqual([0, -157]);
  expect([map(), deref(memory.read32(port + 2))].map((each) => memory.read16(each + 4))).toEqual([0x8140, 0x8140]);
});

test("SetEntries changes what Color2Index and GetCPixel answer, but for a protected entry", () => {
  const { call, word, pointer, block, mac, memory, entry, wordsAt } = color();
  const [spec, found] = [block(0, 0x1234, 0x5678, 0x9abc), block(0, 0, 0)];
  call(0xaa3f, 7, 0, L(spec));
  expect(pointer(0xaa33, L(spec + 2))).toBe(7);
  call(0xaa00, L(mac.newPtr(108)));
  memory.write8(memory.read32(0x824) + 640 + 2, 7);
  call(0xaa17, 2, 1, L(found));
  expect(wordsAt(found, 3)).toEqual([0x1234, 0x5678, 0x9abc]);
  call(0xaa3d, 35, 0x100); // ProtectEntry
  call(0xaa3f, 35, 0, L(spec));
  expect([word(0xaa40), entry(35)]).toEqual([cProtectErr, [0xffff, 0, 0]]);
  call(0xaa3d, 256, 0x100);
  expect(word(0xaa40)).toBe(cRangeErr);
});

test("an explicit, animated entry of a palette reaches the screen's table", () => {
  const { call, pointer, block, mac, entry } = color();
  const window = mac.newPtr(156);
  call(0xaa00, L(window));
  const palette = pointer(0xaa91, 4, L(0), 0x0c, 0); // NewPalette
  call(0xaa95, L(window), L(palette), 0); // SetPalette
  call(0xaa94, L(window)); // ActivatePalette
  call(0xaa99, L(window), 2, L(block(1, 2, 3))); // AnimateEntry
  expect([entry(0), entry(2), pointer(0xaa96, L(window))]).toEqual([[0xffff, 0xffff, 0xffff], [1, 2, 3], palette]);
});

test.each([
  ["ii", 8],
  ["se", 1],
] as const)("on the %s a GWorld has pixels, grows, and gives its memory back", (model, depth) => {
  const { call, word, bool, pointer, block, memory, managers, deref, port } = quickDraw(model);
  const [result, small, large, huge] = [
    block(0, 0),
    block(0, 0, 10, 100),
    block(0, 0, 50, 100),
    block(0, 0, 30000, 8000),
  ];
  expect(word(NewGWorld, L(result), depth, L(huge), L(0), L(0), L(0))).toBe(-108);
  expect(word(NewGWorld, L(result), depth, L(small), L(0), L(0), L(0))).toBe(0);
  const world = memory.read32(result);
  expect(pointer(UpdateGWorld, L(result), depth, L(large), L(0), L(0), L(0))).toBe(1 << 20);
  const map = pointer(GetGWorldPixMap, L(world));
  expect(bool(LockPixels, L(map))).toBe(true);
  const [base, rowBytes] = [pointer(GetPixBaseAddr, L(map)), memory.read16(deref(map) + 4) & 0x3fff];
  expect(managers.memory.blockAt(base)?.size).toBe(50 * rowBytes);
  memory.write8(base + 49 * rowBytes, 0xff);
  call(SetGWorld, L(world), L(0));
  expect([48, 49].map((v) => bool(0xa865, 0, v))).toEqual([false, true]); // GetPixel
  call(SetGWorld, L(port.address), L(0));
  call(DisposeGWorld, L(world));
  expect(managers.memory.blockAt(base)?.kind).toBe("free");
});

test("GetCIcon takes a 'cicn' apart", () => {
  const { add, pointer, deref, memory, wordsAt } = color();
  const bitMap = [0, 0, 2, 0, 0, 1, 2];
  const pixMap = [0, 0, 0x8002, 0, 0, 1, 2, ...Array(18).fill(0)];
  add("cicn", 128, [...pixMap, ...bitMap, ...bitMap, 0, 0, 0xc000, 0x8000, 0, 0, 0, 0, 1, 7, 8, 9, 0x0102]);
  const icon = deref(pointer(0xaa1e, 128));
  expect(wordsAt(icon + 82, 2)).toEqual([0xc000, 0x8000]);
  expect(wordsAt(deref(memory.read32(icon + 42)) + 8, 4)).toEqual([1, 7, 8, 9]);
  expect([wordsAt(deref(memory.read32(icon + 78)), 1), pointer(0xaa1e, 129)]).toEqual([[0x0102], 0]);
});

test("the screen's driver hands out its gamma table", () => {
  const { toolbox, memory, deref, device, block, wordsAt } = color();
  const record = block(0, 0);
  const csParam = Uint8Array.from(long(record).flatMap((each) => [each >> 8, each]));
  toolbox.Status((memory.read16(deref(device)) << 16) >> 16, 8, csParam);
  expect(wordsAt(memory.read32(record), 8)).toEqual([0, 0, 0, 1, 256, 8, 0x0001, 0x0203]);
});

test("an icon suite holds the sizes that were asked for", () => {
  const { add, word, block, memory, toolbox } = color();
  for (const type of ["ICN#", "ics#"]) add(type, 128, [0]);
  const [suite, icon, svSmall1Bit] = [block(0, 0), block(0, 0), 0x100];
  expect(word([0x0501, 0xabc9], L(suite), 128, L(svSmall1Bit))).toBe(0);
  const member = (type: number) =>
    word([0x0609, 0xabc9], L(icon), L(memory.read32(suite)), L(type)) || memory.read32(icon);
  expect([0x49434e23, 0x69637323].map(member)).toEqual([0, toolbox.GetResource("ics#", 128)]);
});

test.each([
  ["cicn", 0xaa1e],
  ["crsr", 0xaa1b],
  ["ppat", 0xaa0c],
])("a '%s' that is cut short ends in a message", (type, trap) => {
  const { add, pointer } = color();
  add(type, 128, [1, 0, 28]);
  expect(() => pointer(trap, 128)).toThrow(`'${type}' 128 is cut short`);
});
