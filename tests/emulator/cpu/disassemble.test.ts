import { expect, test } from "vitest";
import { instructionIn } from "./random-code.ts";

const wordsOf = (code: string) => code.split(" ").map((word) => Number.parseInt(word, 16));

test.each([
  ["4E75", "rts"],
  ["12D8", "move.b  (a0)+,(a1)+"],
  ["2D7C 1234 5678 FFFC", "move.l  #$12345678,-$4(a6)"],
  ["31F9 00EF E1FE 0260", "move.w  ($00EFE1FE).l,($0260).w"],
  ["41FA 0010", "lea     $00001012(pc),a0"],
  ["1031 00FE", "move.b  -$2(a1,d0.w),d0"],
  ["48E7 F1E2", "movem.l d0-d3/d7/a0-a2/a6,-(a7)"],
  ["4CDF 478F", "movem.l (a7)+,d0-d3/d7/a0-a2/a6"],
  ["66FE", "bne.b   $00001000"],
  ["61FF FFFF FFFC", "bsr.l   $00000FFE"],
  ["51CE FFF0", "dbf     d6,$00000FF2"],
  ["007C 0700", "ori.w   #$0700,sr"],
  ["3430 1325 0008", "move.w  ([$8,a0],d1.w*2),d2"],
  ["E9C0 1008", "bfextu  d0{0:8},d1"],
  ["4C42 0801", "divsl.l d2,d1:d0"],
  ["4E7B 0002", "movec   d0,cacr"],
  ["A9F4", "dc.w    $A9F4"],
])("%s is %s", (code, text) => {
  expect(instructionIn([...wordsOf(code), 0x4e71], "68020", 0x1000)).toEqual({ text, words: wordsOf(code) });
});

test("a word that only the 68020 knows is data to the 68000", () => {
  expect(instructionIn(wordsOf("E9C0 1008"), "68000")).toEqual({ text: "dc.w    $E9C0", words: [0xe9c0] });
});
