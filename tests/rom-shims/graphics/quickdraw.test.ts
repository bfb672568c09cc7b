import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { Graphics } from "../../../rom-shims/graphics.ts";
import { trapTableEntry } from "../../../rom-shims/kernel/trap-directory.ts";
import { long, machine } from "../fixtures.ts";
import { at } from "../trap-caller.ts";
import { L, quickDraw } from "./fixtures.ts";

const [NewRgn, OpenRgn, CloseRgn, PtInRgn] = [0xa8d8, 0xa8da, 0xa8db, 0xa8e8];
const [FrameRect, MoveTo, LineTo, CopyBits] = [0xa8a1, 0xa893, 0xa891, 0xa8ec];
const END = 0x7fff;

test("a recorded region has Apple's format, and answers for its hole", () => {
  const { call, bool, pointer, block, wordsAt, deref, port } = quickDraw();
  const region = pointer(NewRgn);
  call(OpenRgn);
  call(FrameRect, L(block(0, 0, 30, 40)));
  call(FrameRect, L(block(10, 15, 20, 25)));
  expect(port.pnVis).toBe(-1);
  call(CloseRgn, L(region));
  const [size, bounds] = [44, [0, 0, 30, 40]];
  const rows = [
    [0, 0, 40],
    [10, 15, 25],
    [20, 15, 25],
    [30, 0, 40],
  ].flatMap((row) => [...row, END]);
  expect(wordsAt(deref(region), 22)).toEqual([size, ...bounds, ...rows, END]);
  expect([bool(PtInRgn, at(5, 5), L(region)), bool(PtInRgn, at(20, 15), L(region))]).toEqual([true, false]);
  expect([16, 14].map((left) => bool(0xa8e9, L(block(11, left, 19, 24)), L(region)))).toEqual([false, true]); // RectInRgn
  call(0xa8e7, L(region), L(region), L(region)); // XorRgn
  expect([wordsAt(deref(region), 5), port.pnVis]).toEqual([[10, 0, 0, 0, 0], 0]);
});

test("lines make a polygon, and its frame a region", () => {
  const { call, bool, pointer, wordsAt, deref } = quickDraw();
  const polygon = pointer(0xa8cb); // OpenPoly
  call(MoveTo, 0, 0);
  call(LineTo, 20, 0);
  call(LineTo, 0, 20);
  call(LineTo, 0, 0);
  call(0xa8cc); // ClosePoly
  call(0xa8ce, L(polygon), 1, 2); // OffsetPoly
  expect(wordsAt(deref(polygon), 13)).toEqual([26, 2, 1, 22, 21, 2, 1, 2, 21, 22, 1, 2, 1]);
  const region = pointer(NewRgn);
  call(OpenRgn);
  call(0xa8c6, L(polygon)); // FramePoly
  call(CloseRgn, L(region));
  expect([bool(PtInRgn, at(9, 9), L(region)), bool(PtInRgn, at(14, 14), L(region))]).toEqual([true, false]);
});

test("SetOrigin moves the port's rectangle, bounds and visRgn, and not its clip", () => {
  const { call, block, rectAt, deref, wordsAt, port } = quickDraw();
  call(0xa87b, L(block(1, 2, 3, 4))); // ClipRect
  call(0xa878, 100, 50);
  const moved = [50, 100, 392, 612];
  const places = [port.portRect.address, port.portBits.bounds.address, deref(port.visRgn) + 2, deref(port.clipRgn) + 2];
  expect(places.map(rectAt)).toEqual([moved, moved, moved, [1, 2, 3, 4]]);
  const at = block(60, 130);
  call(0xa870, L(at)); // LocalToGlobal
  expect(wordsAt(at, 2)).toEqual([10, 30]);
});

test("a compact Mac's screen is $5900 below the top, and GetPixel and BitMapToRegion read it", () => {
  const { memory, guest, globals, bool, word, pointer, rectAt, deref } = quickDraw();
  const screen = guest.ramSize - 0x5900;
  expect([memory.read32(0x824), globals.screenBits.baseAddr]).toEqual([screen, screen]);
  memory.write8(screen + 3 * 64 + 1, 0x60);
  expect([8, 9, 10, 11].map((h) => bool(0xa865, h, 3))).toEqual([false, true, true, false]);
  const region = pointer(NewRgn);
  expect(word(0xa8d7, L(region), L(globals.screenBits.address))).toBe(0);
  expect(rectAt(deref(region) + 2)).toEqual([3, 9, 4, 11]);
});

test("CopyBits takes time by the area inside the bit map, and is counted", () => {
  const { call, block, seconds, port, guest } = quickDraw();
  const bits = L(port.portBits.address);
  const copy = (bottom: number) => {
    const area = L(block(0, 0, bottom, 512));
    return seconds(() => call(CopyBits, bits, bits, area, area, 0, L(0)));
  };
  const [none, half, whole, beyond] = [0, 171, 342, 3000].map(copy);
  expect((whole - none) / (half - none)).toBeCloseTo(2, 1);
  expect(beyond / whole).toBeCloseTo(1, 1);
  expect(guest.traps.unseenCalls.get("CopyBits")).toBe(4);
});

test("a port's own bottleneck gets the call, and the others stay standard", () => {
  const { call, block, wordsAt, port } = quickDraw();
  const [procs, seen] = [block(...Array(26).fill(0)), block(0)];
  call(0xa8ea, L(procs)); // SetStdProcs
  // MOVE.B 8(SP),seen; MOVEA.L (SP)+,A0; ADDQ.L #6,SP; JMP (A0)
  const rectProc = block(0x13ef, 8, ...long(seen), 0x205f, 0x5c8f, 0x4ed0);
  port.grafProcs = block(...wordsAt(procs, 4), ...long(rectProc), ...wordsAt(procs + 12, 20));
  call(0xa8a4, L(block(0, 0, 1, 1))); // InvertRect
  call(LineTo, 7, 8);
  call(0xa883, 65); // DrawChar
  expect([wordsAt(seen, 1), wordsAt(port.pnLoc.address, 2)]).toEqual([[0x0300], [8, 13]]);
});

test("MapRect, PtToAngle and the slopes do the books' arithmetic", () => {
  const { call, word, pointer, block, rectAt, wordsAt } = quickDraw();
  const [r, angle] = [block(2, 2, 4, 6), block(0)];
  call(0xa8fa, L(r), L(block(0, 0, 10, 10)), L(block(100, 100, 120, 130)));
  expect(rectAt(r)).toEqual([104, 106, 108, 118]);
  call(0xa8c3, L(block(0, 0, 20, 100)), at(0, 20), L(angle));
  expect(wordsAt(angle, 1)).toEqual([225]);
  expect([pointer(0xa8bc, 135), word(0xa8c4, L(-0x10000))]).toEqual([0x10000, 45]);
});

test("a picture keeps its frame, and the cursor its level", () => {
  const { call, pointer, block, rectAt, deref, memory } = quickDraw();
  const picture = pointer(0xa8f3, L(block(1, 2, 3, 4))); // OpenPicture
  call(0xa8f4);
  expect(rectAt(deref(picture) + 2)).toEqual([1, 2, 3, 4]);
  for (const trap of [0xa852, 0xa852, 0xa853]) call(trap);
  expect([memory.read16(0x8d0), memory.read8(0x8cc)]).toEqual([0xffff, 0]);
});

test("the Font Manager knows Monaco by number and by name", () => {
  const { call, block, mac, memory } = quickDraw();
  const [name, family] = [mac.newPtr(256), block(0)];
  call(0xa8ff, 4, L(name)); // GetFontName
  call(0xa900, L(name), L(family)); // GetFNum
  expect([memory.read8(name), memory.read16(family)]).toEqual(["Monaco".length, 4]);
});

test("Color QuickDraw is there from the start on an LC, and looks unimplemented on an SE", () => {
  const has = ({ memory, guest }: ReturnType<typeof machine>) =>
    memory.read32(trapTableEntry(0xaa2a)) !== guest.traps.unimplemented;
  expect([has(machine("lc")), has(machine("se"))]).toEqual([true, false]);
});

test("the manual lists the calls that draw nothing", () => {
  const { guest, managers } = machine("lc");
  const installUnseen = vi.spyOn(guest.traps, "installUnseen");
  new Graphics(managers);
  const installed = installUnseen.mock.calls.flatMap(([table]) => Object.keys(table));
  const manual = readFileSync(new URL("../../../docs/toolbox.md", import.meta.url), "utf8");
  const listed = [...manual.split("<!-- unseen -->")[2].matchAll(/`(\w+)`/g)].map(([, name]) => name);
  expect(listed.sort()).toEqual(installed.sort());
});
