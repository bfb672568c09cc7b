import { expect, test } from "vitest";
import { ControlAction } from "../../../rom-shims/controls/routines.ts";
import { words } from "../../bytes.ts";
import { resource } from "../fixtures.ts";
import { at, desktop, TRUE } from "./fixtures.ts";

function withControl(procID: number, parts = desktop()) {
  const window = parts.newWindow();
  const control = parts.pointer(0xa954, window, [10, 10, 26, 210], "Go", TRUE, 0, 0, 10, procID, 0n); // NewControl
  return { ...parts, window, control };
}

test("a value stays in its range, and an inactive button is not found", () => {
  const { call, word, variable, window, control } = withControl(0);
  call(0xa963, control, 99); // SetControlValue
  expect(word(0xa960, control)).toBe(10);
  const found = variable();
  expect([word(0xa96c, at(20, 20), window, found.address), found.long()]).toEqual([10, control]); // FindControl
  call(0xa95d, control, 255); // HiliteControl
  expect([word(0xa96c, at(20, 20), window, found.address), found.long()]).toEqual([0, 0n]);
});

test("a scroll bar has five parts, and TrackControl calls the action procedure", () => {
  const { mac, call, word, control } = withControl(16);
  call(0xa963, control, 5);
  expect([12, 40, 110, 180, 205].map((h) => word(0xa966, control, at(h, 20)))).toEqual([20, 22, 129, 23, 21]);
  const parts: number[] = [];
  const action = mac.procPtr(ControlAction, (_, part) => void parts.push(part));
  expect([word(0xa968, control, at(205, 20), BigInt(action)), parts]).toEqual([21, [21]]);
});

test("a 'CDEF' gets initCntl with its variation, answers testCntl, and gets dispCntl when its window closes", () => {
  const parts = desktop();
  // MOVE.W 8(SP),$A80; MOVE.W 14(SP),$A82; MOVE.L #7,16(SP); MOVEA.L (SP)+,A0; LEA 12(SP),SP; JMP (A0)
  const code = words(0x31ef, 8, 0xa80, 0x31ef, 14, 0xa82, 0x2f7c, 0, 7, 16, 0x205f, 0x4fef, 12, 0x4ed0);
  parts.managers.resources.open("File", [resource("CDEF", 200, code)]);
  const { call, word, wordsAt, window, control } = withControl(16 * 200 + 5, parts);
  expect(wordsAt(0xa80, 2)).toEqual([3, 5]);
  expect(word(0xa966, control, at(20, 20))).toBe(7);
  call(0xa914, window);
  expect(wordsAt(0xa80, 2)).toEqual([4, 5]);
});

test("a pop-up menu control ranges over its menu's items", () => {
  const { managers, pointer, word, newWindow } = desktop();
  const menu = words(200, 0, 0, 0, 0, -1, -1, 0x0154, 0x0141, 0, 0, 0x0142, 0, 0, 0);
  managers.resources.open("File", [resource("MENU", 200, menu)]);
  const control = pointer(0xa954, newWindow(), [0, 0, 20, 99], "", TRUE, 0, 200, 40, 1008, 0n);
  expect([0xa960, 0xa961, 0xa962].map((trap) => word(trap, control))).toEqual([1, 1, 2]);
});

test("a list keeps its cells through insertions, and a click selects one", () => {
  const { call, word, pointer, variable, newWindow, mac } = desktop();
  const LIST = 0xa9e7;
  const list = pointer(LIST, [0, 0, 100, 100], [0, 0, 2, 1], at(100, 20), 0, newWindow(), TRUE, 0, 0, TRUE, 68); // LNew
  call(LIST, BigInt(mac.newPtr(Uint8Array.of(2, 72, 105))), 3, at(0, 1), list, 88); // LSetCell
  expect(word(LIST, 2, 0, list, 8)).toBe(0); // LAddRow
  const [data, cell] = [variable(), variable()];
  call(LIST, data.address, [255], at(0, 3), list, 56); // LGetCell
  word(LIST, at(5, 45), 0, list, 24); // LClick
  expect([data.text(), word(LIST, TRUE, cell.address, list, 60), cell.long()]).toEqual(["Hi", TRUE, at(0, 2)]);
});
