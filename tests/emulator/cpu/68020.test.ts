import { describe, expect, test } from "vitest";
import { Vector } from "../../../emulator/cpu/vectors.ts";
import { type BoardName, CODE, PORT, Rig, STACK, UNMAPPED } from "./rig.ts";

const DATA = 0x2000;
const [X, N, Z, V, C] = [16, 8, 4, 2, 1];

/** A0 points at `data`. */
function rigWith(code: string, registers: number[] = [], data = "0000", board: BoardName = "ii"): Rig {
  const rig = new Rig(board).load(code);
  rig.cpu.r.set(registers);
  rig.cpu.r[8] = DATA;
  rig.put(DATA, data);
  return rig;
}

describe("instructions", () => {
  test.each([
    // instruction, code, D0-D2 before, memory at A0, D0 and D1 after, CCR
    ["extb.l d0", "49C0", [0x1280], "0000", [-128, 0], N],
    ["mulu.l d2,d1:d0", "4C02 0401", [-1, 0, -1], "0000", [1, -2], N],
    ["muls.l d2,d1:d0", "4C02 0C01", [-3, 0, 0x40000000], "0000", [0x40000000, -1], N],
    ["muls.l d2,d0, overflowing", "4C02 0800", [0x10000, 0, 0x10000], "0000", [0, 0], Z | V],
    ["divu.l d2,d1:d0", "4C42 0401", [7, 1, 16], "0000", [0x10000000, 7], 0],
    ["divsl.l d2,d1:d0", "4C42 0801", [-7, 0, 2], "0000", [-3, -1], N],
    ["bfextu d2{28:8},d0, wrapping", "E9C2 0708", [0, 0, 0x5000000a], "0000", [0xa5, 0], N],
    ["bfexts (a0){7:32},d0, over five bytes", "EBD0 01C0", [], "0100 0000 0200", [-0x7fffffff, 0], N],
    ["bfffo (a0){d2:16},d0", "EDD0 0890", [0, 0, 12], "FFF0 1000", [19, 0], 0],
    ["pack d2,d0,#0", "8142 0000", [0, 0, 0x3432], "0000", [0x42, 0], 0],
    ["unpk d2,d0,#$3030", "8182 3030", [0, 0, 0x42], "0000", [0x3432, 0], 0],
    ["cmp2.b (a0),d0, signed and inside", "00D0 0000", [-1], "FB05", [-1, 0], 0],
    ["cmp2.b (a0),d0, unsigned and on a bound", "00D0 0000", [0xf0], "10F0", [0xf0, 0], Z],
    ["cmp2.w (a0),d0, outside", "02D0 0000", [6], "FFFB 0005", [6, 0], C],
    ["cas.w d0,d2,(a0), unequal", "0CD0 0080", [1, 0, 9], "0002", [2, 0], 0],
    ["move.l 1(a0),d0, misaligned", "2028 0001", [], "0011 2233 4400", [0x11223344, 0], 0],
    ["move.w (a0,d2.w*4),d0", "3030 2400", [0, 0, 1], "0000 0000 0042", [0x42, 0], 0],
    ["move.w ([a0],d2.w*2,4),d0", "3030 2316 0004", [0, 0, 1], "0000 2000 0000 0042", [0x42, 0], 0],
    ["move.w ccr,d0", "42C0", [-1], "0000", [-0x10000, 0], 0],
  ])("%s", (_, code, before, data, after, ccr) => {
    const { cpu } = rigWith(code, before, data);
    cpu.step();
    expect([cpu.r[0], cpu.r[1], cpu.ccr & ~X]).toEqual([...after, ccr]);
    expect(cpu.pc).toBe(CODE + (code.length + 1) / 2.5);
  });

  test("BFINS changes its field and nothing else", () => {
    const rig = rigWith("EFD0 018C", [0], "FFFF FFFF"); // bfins d0,(a0){6:12}
    rig.step();
    expect(rig.bus.debug.read32(DATA)).toBe(0xfc003fff);
  });

  test("PACK reads ASCII digits downwards through memory", () => {
    const rig = rigWith("8348 0000", [], "3432 0000"); // pack -(a0),-(a1),#0
    rig.cpu.r.set([DATA + 2, DATA + 4], 8);
    rig.step();
    expect(rig.bus.debug.read32(DATA)).toBe(0x34320042);
  });

  test("a division that overflows leaves its registers alone", () => {
    const { cpu } = rigWith("4C42 0801", [-0x80000000, 5, -1]); // divsl.l d2,d1:d0
    cpu.step();
    expect([cpu.r[0], cpu.r[1], cpu.ccr & (V | C)]).toEqual([-0x80000000, 5, V]);
  });

  test("BSR.L and RTD call and return, dropping the arguments", () => {
    const rig = rigWith("61FF 0000 0FFE", [], "4E74 0008");
    rig.step(2);
    expect([rig.cpu.pc, rig.cpu.r[15]]).toEqual([CODE + 6, STACK + 8]);
  });

  test("CLR writes without reading", () => {
    const rig = rigWith("4210");
    rig.cpu.r[8] = PORT;
    rig.step();
    expect(rig.log.map((line) => line.split(" ")[1])).toEqual(["write"]);
  });

  test("CALLM fails by name", () => {
    expect(() => rigWith("06D0 0000").step()).toThrow("the instruction CALLM at $00001000 is not implemented");
  });
});

describe("exceptions", () => {
  test.each([
    // instruction, code, vector, the frame after its status register
    ["trap #1", "4E41", Vector.trap + 1, [0, CODE + 2, 0x0084]],
    ["trapne.w", "56FA 1234", Vector.trapv, [0, CODE + 4, 0x201c, 0, CODE]],
    ["chk2.w (a0),d0", "02D0 0800", Vector.chk, [0, CODE + 4, 0x2018, 0, CODE]],
    ["divu.l d0,d1", "4C40 1001", Vector.zeroDivide, [0, CODE + 4, 0x2014, 0, CODE]],
    ["movec with no such register", "4E7A 0003", Vector.illegalInstruction, [0, CODE, 0x0010]],
  ])("%s stacks its format of frame", (_, code, vector, frame) => {
    const rig = rigWith(code, [], "0001 0002");
    rig.step();
    expect([rig.vector, rig.frame(1 + frame.length).slice(1)]).toEqual([vector, frame]);
    expect(rig.cpu.r[15]).toBe(STACK - 2 - 2 * frame.length);
    rig.cpu.returnFromException();
    expect(rig.cpu.r[15]).toBe(STACK);
  });

  test("MOVE from SR is privileged", () => {
    const rig = rigWith("40C0");
    rig.cpu.sr = 0;
    rig.step();
    expect(rig.vector).toBe(Vector.privilegeViolation);
  });

  test("vectors move with VBR", () => {
    const rig = rigWith("4E7B 8801 4E40"); // movec a0,vbr; trap #0
    rig.bus.debug.write32(DATA + 4 * Vector.trap, 0x2400);
    rig.step(2);
    expect(rig.cpu.pc).toBe(0x2400);
  });

  test("RTE refuses a frame of unknown format, and leaves it", () => {
    const rig = rigWith("4E73");
    rig.put(STACK, "2000 0000 2000 3000");
    rig.step();
    expect([rig.vector, rig.cpu.r[15]]).toEqual([Vector.formatError, STACK - 8]);
  });

  test("an interrupt on the master stack leaves a throwaway frame on the interrupt stack", () => {
    const rig = rigWith("4E71");
    const { cpu } = rig;
    cpu.msp = 0x2800;
    cpu.sr = 0x3000;
    cpu.ipl = 2;
    cpu.takeInterrupt();
    expect([cpu.sr, cpu.msp, cpu.ssp, rig.frame(4)]).toEqual([
      0x2200,
      0x2800 - 8,
      STACK - 8,
      [0x3000, 0, CODE, 0x1068],
    ]);
    cpu.returnFromException();
    expect([cpu.sr, cpu.r[15], cpu.ssp, cpu.pc]).toEqual([0x3000, 0x2800, STACK, CODE]);
  });

  test("T0 traces only changes of flow", () => {
    const rig = rigWith("7001 6702 6002"); // moveq; beq, not taken; bra
    rig.cpu.sr = 0x6000;
    rig.run(1000);
    expect([rig.vector, rig.frame(6)]).toEqual([Vector.trace, [0x6000, 0, CODE + 8, 0x2024, 0, CODE + 4]]);
  });

  describe("a bus error", () => {
    function faulted(): Rig {
      const rig = rigWith("3018", [], "1234"); // move.w (a0)+,d0
      rig.cpu.r[8] = UNMAPPED;
      rig.step();
      return rig;
    }

    test("stacks a long frame with the address, and RTE tries again", () => {
      const rig = faulted();
      const frame = rig.frame(10);
      expect([rig.vector, rig.cpu.r[15], rig.cpu.r[8]]).toEqual([Vector.busError, STACK - 92, UNMAPPED]);
      // The status word shows a data fault on a read of supervisor data.
      expect([frame[3], frame[5] & 0x0147, frame[8], frame[9]]).toEqual([0xb008, 0x0145, UNMAPPED >> 16, 0]);
      rig.cpu.r[8] = DATA;
      rig.cpu.returnFromException();
      rig.step();
      expect([rig.cpu.r[0], rig.cpu.r[15]]).toEqual([0x1234, STACK]);
    });

    test("cannot be completed in software, and says so", () => {
      const rig = faulted();
      rig.put(rig.cpu.r[15] + 10, "0045");
      expect(() => rig.cpu.returnFromException()).toThrow(/RTE at .* not implemented/);
    });
  });

  test("all 32 address bits count when the map says so", () => {
    const rig = rigWith("3010", [], "1234");
    rig.cpu.r[8] |= 0x80000000;
    rig.step();
    expect(rig.cpu.r[0]).toBe(0x1234);
    rig.bus.map({ addressMask: -1, regions: [{ start: 0, end: 0x40000000, target: "ram" }] });
    rig.cpu.jump(CODE);
    rig.step();
    expect(rig.cpu.lastException).toMatchObject({ vector: Vector.busError, accessAddress: 0x80000000 + DATA });
  });
});

describe("timing", () => {
  /** The second time round, from the cache. */
  function cached(rig: Rig): number {
    rig.step();
    rig.cpu.jump(CODE);
    return rig.step();
  }

  test.each([
    // The table's clocks, the addressing mode's, and what each bus cycle takes beyond the 3 that those allow.
    ["add.l d1,d0", "D081", 2, 2],
    ["move.l (a0),d0", "2010", 2 + 4 + 1, 2 + 4 + 5],
    ["move.l 2(a0),d0", "2028 0002", 2 + 5 + 5, 2 + 5 + 5],
    ["add.w d0,(a0)", "D150", 4 + 4 + 2, 4 + 4 + 2],
    ["move.w d0,2(a0,d1.w)", "3180 1002", 7 + 1, 7 + 1],
    ["lsl.l #8,d0", "E188", 4, 4],
    ["muls.w #3,d0", "C1FC 0003", 27 + 2, 27 + 2],
    ["movem.l d0-d3,(a0)", "48D0 000F", 4 + 12 + 2 + 4, 4 + 12 + 2 + 20],
    ["bne.s, taken", "66FE", 6, 6],
  ])("%s (%s) takes %d clocks on the II and %d on the LC", (_, code, ii, lc) => {
    expect([cached(rigWith(code)), cached(rigWith(code, [], "0000", "lc"))]).toEqual([ii, lc]);
  });

  // The cache case of section 8.2 of the MC68020 User's Manual. On the II each bus cycle takes one clock more.
  test.each([
    ["bra.s", "60FE", 6, 0],
    ["jmp (a0)", "4ED0", 6, 0],
    ["jmp 4(a0)", "4EE8 0004", 8, 0],
    ["jsr 4(a0)", "4EA8 0004", 9, 1],
    ["lea (a0),a1", "43D0", 4, 0],
    ["lea 4(a0),a1", "43E8 0004", 4, 0],
    ["lea 4(a0,d1.w),a1", "43F0 1004", 6, 0],
    ["pea 4(a0)", "4868 0004", 7, 1],
    ["clr.w (a0)", "4250", 6, 1],
    ["clr.w 4(a0)", "4268 0004", 6, 1],
    ["st (a0)", "50D0", 8, 1],
    ["tas (a0)", "4AD0", 14, 2],
    ["move.b (a0)+,(a0)", "1098", 7, 2],
    ["move.b 4(a0),-(a0)", "1128 0004", 8, 2],
    ["move.b 4(a0,d1.w),(a0)+", "10F0 1004", 10, 2],
    ["move.w sr,d0", "40C0", 4, 0],
    ["move.w sr,-(a0)", "40E0", 7, 1],
    ["mulu.l d1,d0", "4C01 0000", 45, 0],
    ["divu.l #1,d0", "4C7C 0000 0000 0001", 80 + 4, 0],
    ["divs.l #1,d0", "4C7C 0800 0000 0001", 92 + 4, 0],
    ["bfextu (a0){0:8},d0", "E9D0 0008", 15, 1],
    ["bfchg (a0){0:8}", "EAD0 0008", 18, 2],
  ])("%s (%s) takes Motorola's %d clocks", (_, code, clocks, busCycles) => {
    expect(cached(rigWith(code))).toBe(clocks + busCycles);
  });

  test("a long of instructions that is not in the cache costs one read", () => {
    const twoNops = (rig: Rig, address = CODE) => rig.load("4E71 4E71", address).step(2);
    const rig = rigWith("4E71");
    expect([twoNops(rig), twoNops(rig)]).toEqual([4 + 4, 4]);
    // 256 bytes on is the same line.
    expect([twoNops(rig, CODE + 256), twoNops(rig), twoNops(rig)]).toEqual([8, 8, 4]);
    rig.cpu.cacr = 3; // frozen
    expect([twoNops(rig, CODE + 256), twoNops(rig)]).toEqual([8, 4]);
    rig.cpu.cacr = 9; // cleared
    expect([rig.cpu.cacr, twoNops(rig)]).toEqual([1, 8]);
    rig.cpu.cacr = 0;
    expect([twoNops(rig), twoNops(rig)]).toEqual([8, 8]);
    expect(twoNops(new Rig("lc"))).toBe(4 + 8);
  });
});
