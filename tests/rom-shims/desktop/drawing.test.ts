import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { unseenControls } from "../../../rom-shims/controls/routines.ts";
import { unseenDialogs } from "../../../rom-shims/dialogs/routines.ts";
import { unseenMenus } from "../../../rom-shims/menus/routines.ts";
import { unseenTextEdit } from "../../../rom-shims/text-edit/routines.ts";
import { unseenColorWindows, unseenWindows } from "../../../rom-shims/windows/routines.ts";
import { desktop, TRUE } from "./fixtures.ts";

test("SectRect gives the common part, or false and an empty rectangle", () => {
  const { word, variable, wordsAt } = desktop();
  const { address } = variable();
  const intersect = (other: number[]) => [
    word(0xa8aa, [20, 10, 220, 110], other, address),
    wordsAt(Number(address), 4),
  ];
  expect(intersect([0, 0, 50, 50])).toEqual([TRUE, [20, 10, 50, 50]]);
  expect(intersect([0, -40, 50, 10])).toEqual([0, [0, 0, 0, 0]]);
});

test.each([
  ["InvertOval", 0xa8ba, [[0, 0, 9, 9]]],
  ["FrameRoundRect", 0xa8b0, [[0, 0, 9, 9], 2, 2]],
  ["FillArc", 0xa8c2, [[0, 0, 9, 9], 0, 90, [0, 0, 0, 0]]],
  ["FlashMenuBar", 0xa94c, [0]],
  ["DrawControls", 0xa969, [0n]],
])("%s takes its arguments off the stack", (_, trap, values) => {
  // Otherwise the return address is not where the code looks for it.
  const { word } = desktop();
  expect(() => word(trap, ...values)).not.toThrow();
});

test("a call that draws nothing is counted, also in a package", () => {
  const { call, guest } = desktop();
  call(0xa9e7, 0n, 0n, 48); // LDraw
  call(0xa937); // DrawMenuBar
  expect(Object.fromEntries(guest.traps.unseenCalls)).toEqual({ LDraw: 1, DrawMenuBar: 1 });
});

test("the manual lists the user interface's calls that draw nothing", () => {
  const [, section] = readFileSync(new URL("../../../docs/toolbox.md", import.meta.url), "utf8").split(
    "<!-- unseen -->",
  );
  const tables = [unseenWindows, unseenColorWindows, unseenMenus, unseenControls, unseenDialogs, unseenTextEdit];
  expect([...section.matchAll(/`(\w+)`/g)].map(([, name]) => name)).toEqual(tables.flatMap(Object.keys));
});
