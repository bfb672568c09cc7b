import { expect, test } from "vitest";
import { Vector } from "../../../emulator/cpu/vectors.ts";
import { CODE, PORT, Rig, STACK, UNMAPPED } from "./rig.ts";

function rigWith(code: string): Rig {
  const rig = new Rig("68000").load(code);
  rig.cpu.r.set([0, 3, 0xffff, 0, 0, 0, 0, 0, 0x2000, 0x2100]);
  return rig;
}

// From the execution time tables of the 68000 user's manual.
test.each([
  ["nop", "4E71", 4],
  ["move.l (a0)+,(a1)+", "22D8", 20],
  ["move.w 2(a0,d0.w),$2100.l", "33F0 0002 0000 2100", 26],
  ["add.l d1,d0", "D081", 8],
  ["add.l (a0),d0", "D090", 14],
  ["addi.l #1,(a0)", "0690 0000 0001", 28],
  ["clr.w -(a0)", "4260", 14],
  ["lsl.l d1,d0", "E3A8", 8 + 2 * 3],
  ["mulu d2,d0", "C0C2", 38 + 2 * 16],
  ["muls #$5555,d0", "C1FC 5555", 4 + 70],
  ["movem.l d0-d3,-(sp)", "48E7 F000", 8 + 8 * 4],
  ["movem.w (a0),d0-d3", "4C90 000F", 12 + 4 * 4],
  ["bne.s, taken", "6610", 10],
  ["beq.s, not taken", "6710", 8],
  ["beq.w, not taken", "6700 0010", 12],
  ["dbf d1, looping", "51C9 FFFE", 10],
  ["dbf d0, expired", "51C8 FFFE", 14],
  ["dbne, condition true", "56C8 FFFE", 12],
  ["jsr 2(a0,d0.w)", "4EB0 0002", 22],
  ["trap #0", "4E40", 34],
  ["divu d0,d1, by zero", "82C0", 38],
  ["reset", "4E70", 132],
])("%s (%s) takes %d clocks", (_, code, clocks) => {
  expect(rigWith(code).step()).toBe(clocks);
});

test("an interrupt takes 50 to 59 clocks, as its acknowledge cycle waits for E", () => {
  const times = Array.from({ length: 10 }, (_, phase) => {
    const { cpu, clock } = rigWith("4E71");
    clock.now = 2 * phase;
    cpu.ipl = 1;
    cpu.takeInterrupt();
    return clock.now / 2 - phase;
  });
  expect(times).toEqual([50, 59, 58, 57, 56, 55, 54, 53, 52, 51]);
});

test("CLR reads what it is about to write", () => {
  const rig = rigWith("4210");
  rig.cpu.r[8] = PORT;
  rig.step();
  expect(rig.log.map((line) => line.split(" ")[1])).toEqual(["read", "write"]);
});

test.each([
  ["a word at an odd address", 0x2001, Vector.addressError],
  ["an address where nothing answers", UNMAPPED, Vector.busError],
])("reading %s stacks seven words", (_, address, vector) => {
  const rig = rigWith("3010"); // move.w (a0),d0
  rig.cpu.r[8] = address;
  rig.step();
  const [access, high, low, opcode, sr] = rig.frame(5);
  expect([rig.vector, rig.cpu.r[15]]).toEqual([vector, STACK - 14]);
  // A read, during an instruction, of supervisor data.
  expect([access & 0x1f, (high << 16) | low, opcode, sr]).toEqual([0b10101, address, 0x3010, 0x2000]);
});

test("the 68020's additions are illegal, and its index scale is ignored", () => {
  for (const code of ["49C0", "4E74 0004", "E8C0 0000", "4C01 0000", "4E7A 0002", "42C0", "4A48"]) {
    const rig = rigWith(code);
    rig.step();
    expect(rig.cpu.lastException, code).toEqual({ vector: Vector.illegalInstruction, address: CODE });
  }
  const rig = rigWith("45F0 1710"); // on a 68020, a full format with d1.w*8
  rig.step();
  expect(rig.cpu.r[10]).toBe(0x2000 + 0x10 + 3);
});
