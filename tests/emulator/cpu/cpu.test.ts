import { describe, expect, test } from "vitest";
import { Vector } from "../../../emulator/cpu/vectors.ts";
import { describeCrash } from "../../../emulator/debug/crash-report.ts";
import { GuestError } from "../../../emulator/errors.ts";
import { Random } from "./random-code.ts";
import { CODE, Rig, ROM, STACK, UNMAPPED } from "./rig.ts";

const NOPS = "4E71 4E71 4E71 4E71";

describe.each(["68000", "ii"] as const)("on the %s", (board) => {
  test("reset takes the stack and the start from addresses 0 and 4", () => {
    const rig = new Rig(board).load("0000 2800 0040 0010", 0);
    rig.cpu.sr = 0;
    rig.cpu.reset();
    expect([rig.cpu.r[15], rig.cpu.pc, rig.cpu.sr & 0xff00, rig.cpu.cacr]).toEqual([0x2800, ROM + 16, 0x2700, 0]);
  });

  test("the escape opcode in ROM ends a run at no cost, and is illegal anywhere else", () => {
    const rig = new Rig(board).load("7100", ROM);
    rig.run(1000);
    expect([rig.cpu.escaped, rig.cpu.pc, rig.clock.now]).toEqual([true, ROM, 0]);
    rig.load("7100").run(1000);
    expect(rig.vector).toBe(Vector.illegalInstruction);
    rig.cpu.escapes = false;
    rig.load("7100", ROM).step();
    expect(rig.cpu.lastException).toEqual({ vector: Vector.illegalInstruction, address: ROM });
  });

  test.each([
    // code, vector, stacked PC from the instruction's start
    ["A9F4", Vector.lineA, 0],
    ["F200", Vector.lineF, 0],
    ["4AFC", Vector.illegalInstruction, 0],
    ["4E72 2000", Vector.privilegeViolation, 0], // stop
    ["4E45", Vector.trap + 5, 2],
    ["80FC 0000", Vector.zeroDivide, 4], // divu #0,d0
    ["41BC FFFF", Vector.chk, 4], // chk #-1,d0
  ])("%s in user mode takes vector %d on the supervisor's stack", (code, vector, offset) => {
    const rig = new Rig(board).load(code);
    rig.cpu.usp = 0x2000;
    rig.cpu.sr = 0x0310;
    rig.step();
    const [sr, ...pc] = rig.frame(3);
    expect([rig.vector, sr & 0xff10, pc]).toEqual([vector, 0x0310, [0, CODE + offset]]);
    expect([rig.cpu.sr & 0xff00, rig.cpu.usp]).toEqual([0x2300, 0x2000]);
    rig.cpu.returnFromException();
    expect([rig.cpu.pc, rig.cpu.r[15], rig.cpu.ssp]).toEqual([CODE + offset, 0x2000, STACK]);
  });

  test("an interrupt waits until it is above the mask, and raises the mask to its level", () => {
    const rig = new Rig(board).load("4E71 46FC 2100 4E71"); // nop; move #$2100,sr
    rig.cpu.interruptMask = 2;
    rig.cpu.ipl = 2;
    expect(rig.cpu.interruptPending).toBe(false);
    rig.run(1000);
    expect([rig.vector, rig.cpu.interruptMask, rig.frame(3)]).toEqual([26, 2, [0x2100, 0, CODE + 6]]);
  });

  test("level 7 ignores the mask, once for each rise", () => {
    const { cpu } = new Rig(board).load(NOPS);
    cpu.interruptMask = 7;
    cpu.ipl = 7;
    expect(cpu.interruptPending).toBe(true);
    cpu.takeInterrupt();
    cpu.ipl = 7;
    expect(cpu.interruptPending).toBe(false);
    cpu.ipl = 0;
    cpu.ipl = 7;
    expect(cpu.interruptPending).toBe(true);
  });

  test("STOP sleeps to the deadline, and an interrupt returns to the next instruction", () => {
    const rig = new Rig(board).load("4E72 2000 4E71");
    rig.run(1e12);
    expect([rig.cpu.stopped, rig.clock.now]).toEqual([true, 1e12]);
    expect(1e12 - rig.cpu.idleTicks).toBeLessThan(20);
    rig.cpu.ipl = 1;
    rig.run(1000);
    expect([rig.cpu.stopped, rig.vector, rig.frame(3)]).toEqual([false, 25, [0x2000, 0, CODE + 4]]);
  });

  test("trace follows each instruction, and the exception of a TRAP, but not a refused instruction", () => {
    const traced = (code: string) => {
      const rig = new Rig(board).load(code);
      rig.cpu.sr = 0xa000;
      rig.run(1000);
      return [rig.vector, ...rig.frame(3)];
    };
    expect(traced(NOPS)).toEqual([Vector.trace, 0xa000, 0, CODE + 2]);
    expect(traced("4E40")).toEqual([Vector.trace, 0x2000, 0x40, 0x3e00 + 2 * Vector.trap]);
    expect(traced("4AFC")).toEqual([Vector.illegalInstruction, 0xa000, 0, CODE]);
  });

  test("a jump to an odd address is an address error", () => {
    const rig = new Rig(board).load("4EF8 1001");
    rig.step();
    expect(rig.cpu.lastException).toEqual({
      vector: Vector.addressError,
      address: CODE,
      accessAddress: 0x1001,
      write: false,
    });
  });

  test("a fault while stacking a fault ends in a report", () => {
    const rig = new Rig(board).load("7005 2F00"); // moveq #5,d0; move.l d0,-(sp)
    rig.cpu.ssp = UNMAPPED;
    const report = expect.stringMatching(/D0 \$00000005[\s\S]*moveq +#5,d0\n.*move\.l +d0,-\(a7\)$/);
    const message = expect.stringMatching(/^double bus fault at \$00001002: bus error writing/);
    expect(() => rig.run(1000)).toThrow(expect.objectContaining({ name: "GuestError", message, report }));
  });

  test("RESET pulses the other chips", () => {
    const rig = new Rig(board).load("4E70");
    let pulses = 0;
    rig.cpu.onReset = () => pulses++;
    rig.step();
    expect(pulses).toBe(1);
  });

  test("an observer hears of every instruction, however hot", () => {
    const rig = new Rig(board).load("51C8 FFFE 4AFC"); // dbf d0,*
    let count = 0;
    rig.cpu.r[0] = 4999;
    rig.cpu.onInstruction = (address) => {
      count += Number(address === CODE);
    };
    rig.run(1e6);
    expect(count).toBe(5000);
  });

  test("random bytes run to their deadline or end in a GuestError", () => {
    const endings = new Set<string>();
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const rig = new Rig(board).load(
        Array.from({ length: 0x1800 }, () => random.long()),
        0x100,
      );
      for (let vector = 0; vector < 64; vector++) rig.bus.debug.write32(4 * vector, 2 * random.below(0x1800));
      rig.cpu.translator.threshold = 100;
      try {
        rig.run(50_000);
        expect(rig.clock.now).toBeGreaterThanOrEqual(50_000);
        endings.add("deadline");
      } catch (error) {
        expect(error).toBeInstanceOf(GuestError);
        endings.add("error");
      }
      expect(describeCrash(rig.cpu)).toContain("Last instructions");
    }
    expect(endings.size).toBe(2);
  });
});

test("a crash report gives the exception, the registers and the last instructions", () => {
  const rig = new Rig("68000").load("70FF 307C 2001 3210");
  rig.step(3);
  expect(describeCrash(rig.cpu).split("\n")).toEqual([
    "Last exception: address error at $00001006, reading $00002001",
    "D0 $FFFFFFFF  D1 $00000000  D2 $00000000  D3 $00000000",
    "D4 $00000000  D5 $00000000  D6 $00000000  D7 $00000000",
    "A0 $00002001  A1 $00000000  A2 $00000000  A3 $00000000",
    "A4 $00000000  A5 $00000000  A6 $00000000  A7 $00002FF2",
    "PC $00403E06  SR $2008 (supervisor, mask 0, -N---)",
    "Last instructions, oldest first:",
    "  $00001000  70FF                 moveq   #-1,d0",
    "  $00001002  307C 2001            movea.w #$2001,a0",
    "  $00001006  3210                 move.w  (a0),d1",
  ]);
});
