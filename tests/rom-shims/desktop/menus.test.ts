import { expect, test } from "vitest";
import { str255 } from "../../../emulator/media/fields.ts";
import { pascalBytes } from "../../../emulator/media/mac-roman.ts";
import { desktop, TRUE } from "./fixtures.ts";

function withMenu() {
  const parts = desktop();
  const menu = parts.pointer(0xa931, 129, "File"); // NewMenu
  parts.call(0xa933, menu, "New/N;(-;Sound!*<B;(Quit/Q"); // AppendMenu
  parts.call(0xa935, menu, 0); // InsertMenu
  const answer = parts.variable();
  const ask = (trap: number, item: number) => {
    parts.call(trap, menu, item, answer.address);
    return answer;
  };
  return { ...parts, menu, ask };
}

test("metacharacters become keys, marks, styles and flags, in a menu that is in the menu list", () => {
  const { memory, deref, menu, ask, word } = withMenu();
  expect([ask(0xa946, 3).text(), ask(0xa943, 3).word(), ask(0xa941, 3).word(), ask(0xa84e, 1).word()]).toEqual([
    "Sound",
    42,
    1,
    78,
  ]);
  expect([word(0xa950, menu), memory.read32(deref(menu) + 10)]).toEqual([4, 0xffffffeb]);
  const list = deref(memory.read32(0xa1c));
  expect([memory.read16(list), memory.read32(list + 6)]).toEqual([6, Number(menu)]);
});

test("MenuKey finds enabled items in either case, and flags move with their items", () => {
  const { call, pointer, menu, ask } = withMenu();
  expect([pointer(0xa93e, 110), pointer(0xa93e, 113)]).toEqual([0x810001n, 0n]);
  call(0xa826, menu, "First", 0); // InsertMenuItem
  call(0xa947, menu, 2, "A much longer name"); // SetMenuItemText
  call(0xa945, menu, 2, TRUE); // CheckItem
  expect([pointer(0xa93e, 78), pointer(0xa93e, 81), ask(0xa943, 2).word()]).toEqual([0x810002n, 0n, 0x12]);
  call(0xa939, menu, 5); // EnableItem
  expect(pointer(0xa93e, 81)).toBe(0x810005n);
});

test("a submenu's keys work, and a saved menu bar comes back", () => {
  const { call, pointer, menu } = withMenu();
  const submenu = pointer(0xa931, 65, "");
  call(0xa933, submenu, "Hard/H");
  call(0xa935, submenu, -1);
  call(0xa933, menu, "Level/\x1b!A");
  const saved = pointer(0xa93b); // GetMenuBar
  call(0xa934); // ClearMenuBar
  expect(pointer(0xa949, 129)).toBe(0n); // GetMenuHandle
  call(0xa93c, saved);
  expect([pointer(0xa949, 129), pointer(0xa93e, 72)]).toEqual([menu, 0x410001n]);
});

test("TruncString cuts at the end or in the middle", () => {
  const { mac, word, memory } = desktop();
  const cut = (where: number) => {
    const string = mac.newPtr(pascalBytes("abcdefghij"));
    return [word(0xa8b5, 30, BigInt(string), where, 0x8208ffe0n), str255.read(memory, string)];
  };
  expect([cut(0), cut(0x4000)]).toEqual([
    [1, "abcd…"],
    [1, "ab…ij"],
  ]);
});

test("the Help menu takes an application's items behind its own four", () => {
  const { run, variable, word, call } = desktop();
  const help = variable();
  run(0x4267, 0x4879, Number(help.address >> 16n), Number(help.address & 0xffffn), 0x303c, 0x0200, 0xa830, 0x548f);
  call(0xa933, help.long(), "Rules");
  expect(word(0xa950, help.long())).toBe(5);
});
