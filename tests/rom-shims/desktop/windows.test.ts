import { expect, test } from "vitest";
import { words } from "../../bytes.ts";
import { resource } from "../fixtures.ts";
import { at, desktop, TRUE } from "./fixtures.ts";

const [VIS_RGN, SPARE_FLAG, UPDATE_RGN, NEXT_WINDOW, REF_CON] = [24, 113, 122, 144, 152];

test("a window from a 'WIND' comes to the front, and takes its events with it when it goes", () => {
  const { managers, memory, call, pointer, nextEvent, wordsAt } = desktop();
  managers.resources.open("File", [resource("WIND", 128, words(40, 10, 140, 310, 0, TRUE, TRUE, 0, 77, 0))]);
  const [back, front] = [1, 2].map(() => Number(pointer(0xa9bd, 128, 0n, -1n)));
  expect([0x9d6, front + NEXT_WINDOW, front + REF_CON].map((address) => memory.read32(address))).toEqual([
    front,
    back,
    77,
  ]);
  expect(wordsAt(front + 16, 4)).toEqual([0, 0, 100, 300]);
  call(0xa914, BigInt(front)); // DisposeWindow
  expect(Number(pointer(0xa924))).toBe(back); // FrontWindow
  expect([nextEvent(), nextEvent(), nextEvent()]).toEqual([
    [8, back],
    [6, back],
    [0, 0],
  ]);
});

test("what a window uncovers needs an update, and BeginUpdate confines drawing to that", () => {
  const { memory, call, newWindow, deref, wordsAt } = desktop();
  const back = newWindow([50, 20, 250, 320]);
  const box = (field: number) => wordsAt(deref(memory.read32(Number(back) + field)) + 2, 4);
  call(0xa922, back); // BeginUpdate
  call(0xa923, back); // EndUpdate
  call(0xa916, newWindow([100, 100, 150, 200])); // HideWindow
  expect(box(UPDATE_RGN)).toEqual([81, 99, 151, 201]); // with its title bar and frame
  call(0xa922, back);
  expect([box(UPDATE_RGN), box(VIS_RGN)]).toEqual([
    [0, 0, 0, 0],
    [31, 79, 101, 181],
  ]);
  call(0xa923, back);
  expect(box(VIS_RGN)).toEqual([0, 0, 200, 300]);
});

test("an update event comes again until BeginUpdate", () => {
  const { mac, call, newWindow, nextEvent } = desktop();
  const window = newWindow();
  const later = () => {
    mac.idle({ seconds: 2.1 });
    return nextEvent(0x40)[0];
  };
  expect([nextEvent(0x40)[0], later()]).toEqual([6, 6]);
  call(0xa922, window);
  expect(later()).toBe(0);
});

test("a program does not count as taking clicks until it has drawn its new window", () => {
  const { managers, call, newWindow, nextEvent } = desktop();
  const { events } = managers.desktop.ui();
  const window = newWindow();
  expect([nextEvent()[0], nextEvent()[0], nextEvent()[0], events.takingClicks]).toEqual([8, 6, 0, false]);
  call(0xa922, window); // BeginUpdate
  expect([nextEvent()[0], events.takingClicks]).toEqual([0, true]);
});

test("FindWindow tells the menu bar, the desk and the parts of a window", () => {
  const { word, newWindow, variable } = desktop();
  newWindow([50, 20, 250, 320]);
  const places = [at(400, 300), at(30, 10), at(100, 100), at(100, 40), at(32, 40)];
  expect(places.map((place) => word(0xa92c, place, variable().address))).toEqual([0, 1, 3, 4, 6]);
});

test("GrayRgn is the screen without the menu bar, and a colour window has a colour port", () => {
  const { memory, newWindow, deref, wordsAt } = desktop("ii");
  expect(memory.read16(Number(newWindow(undefined, 0xaa45)) + 6) & 0xc000).toBe(0xc000);
  expect(wordsAt(deref(memory.read32(0x9ee)), 5)).toEqual([10, 20, 0, 480, 640]);
  expect(() => desktop("plus").newWindow(undefined, 0xaa45)).toThrow(
    /^NewCWindow \(\$AA45\) at .* needs Color QuickDraw/,
  );
});

test("only the standard definition's zoomDocProc makes a window that zooms", () => {
  const { memory, pointer } = desktop();
  const zooms = (procID: number) =>
    memory.read8(Number(pointer(0xa913, 0n, [50, 20, 90, 60], "", TRUE, procID, -1n, TRUE, 0n)) + SPARE_FLAG);
  expect([0, 8, 16 * 200 + 8, -16 + 8].map(zooms)).toEqual([0, 1, 0, 0]);
});
