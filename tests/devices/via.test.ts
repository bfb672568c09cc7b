import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PseudoVia } from "../../devices/via/pseudo-via.ts";
import { ViaFlag as Flag, ViaRegister as R, Via, type ViaWiring } from "../../devices/via/via.ts";
import { E, expectLazinessToBeInvisible } from "./bench.ts";

/** A 6522 whose accesses are timed in E cycles. */
function bench(wiring: Partial<ViaWiring> = {}) {
  const irq: [cycle: number, active: boolean][] = [];
  const pb7: [cycle: number, high: boolean][] = [];
  const via = new Via({
    requests: (requests, tick) => irq.push([tick / E, requests !== 0]),
    driveB: (pins, tick) => pb7.push([tick / E, pins >= 0x80]),
    ...wiring,
  });
  const wait = (cycle: number) => {
    while (via.nextEvent <= cycle * E) via.catchUp(via.nextEvent);
    return cycle * E;
  };
  const write = (register: number, value: number, cycle = 0) => via.write(register, value, wait(cycle));
  const peek = (register: number, cycle = 0) => via.peek(register, wait(cycle));
  return {
    via,
    irq,
    pb7,
    wait,
    write,
    peek,
    read: (register: number, cycle = 0) => via.read(register, wait(cycle)),
    counter: (low: number, cycle: number) => peek(low + 1, cycle) * 256 + peek(low, cycle),
    load(low: number, count: number, cycle = 0) {
      write(low, count & 0xff, cycle);
      write(low + 1, count >> 8, cycle);
    },
  };
}

describe("timers", () => {
  // Measured by scarybeasts on a BBC Micro's 6522 (test AC3 in jsbeeb).
  test("leaving free-run mode in the cycle of a time-out makes that one the last", () => {
    const flagAfterLeavingAt = (cycle: number) => {
      const { write, load, read, peek } = bench();
      write(R.ACR, 0x40);
      load(R.T1C_L, 2);
      write(R.ACR, 0, cycle);
      read(R.T1C_L, 6);
      return peek(R.IFR, 12);
    };
    expect([flagAfterLeavingAt(4), flagAfterLeavingAt(5)]).toEqual([0, Flag.T1]);
  });

  test.each([
    // cycle, T1, T2, flag
    [1, 0x0002, 0x0002, false],
    [2, 0x0001, 0x0001, false],
    [3, 0x0000, 0x0000, false],
    [3.45, 0xffff, 0xffff, false],
    [3.5, 0xffff, 0xffff, true], // N + 1.5
    [4, 0xffff, 0xffff, true],
    [5, 0x0002, 0xfffe, true], // only T1 reloads
    [6, 0x0001, 0xfffd, true],
  ])("%d cycles after loading 2, T1 reads %d and T2 %d, with flags %s", (cycle, t1, t2, flag) => {
    const { write, load, counter, peek } = bench();
    write(R.ACR, 0x40);
    load(R.T1C_L, 2);
    load(R.T2C_L, 2);
    expect([counter(R.T1C_L, cycle), counter(R.T2C_L, cycle)]).toEqual([t1, t2]);
    expect(peek(R.IFR, cycle)).toBe(flag ? Flag.T1 | Flag.T2 : 0);
  });

  test("free-running T1 flips PB7 every latch + 2 cycles, and takes a new latch at the next reload", () => {
    const { write, load, wait, pb7 } = bench();
    write(R.ACR, 0xc0);
    load(R.T1C_L, 100);
    write(R.T1L_L, 10, 250);
    wait(330);
    // biome-ignore format: a time line
    expect(pb7).toEqual([[0, false], [101.5, true], [203.5, false], [305.5, true], [317.5, false], [329.5, true]]);
  });

  test("one-shot T1 holds PB7 low until the time-out, and flags once", () => {
    const { write, load, read, peek, pb7 } = bench();
    write(R.ACR, 0x80);
    load(R.T1C_L, 10);
    read(R.T1C_L, 20);
    expect(peek(R.IFR, 200_000)).toBe(0);
    // biome-ignore format: a time line
    expect(pb7).toEqual([[0, false], [11.5, true]]);
  });

  test("the timer's bit replaces ORB bit 7, which keeps its value", () => {
    const { write, load, read } = bench();
    write(R.DDRB, 0xff);
    write(R.ORB, 0x81);
    write(R.ACR, 0x80);
    load(R.T1C_L, 10);
    expect(read(R.ORB, 5)).toBe(0x01);
    write(R.ACR, 0, 6);
    expect(read(R.ORB, 7)).toBe(0x81);
  });

  test("T2 wraps without flagging again", () => {
    const { load, read, peek } = bench();
    load(R.T2C_L, 10);
    read(R.T2C_L, 20);
    expect(peek(R.IFR, 200_000)).toBe(0);
  });

  test("T2 counts pulses on PB6, and flags when none are left", () => {
    const { write, load, counter, wait, irq } = bench({ pb6Period: 50 * E });
    write(R.ACR, 0x20);
    write(R.IER, 0x80 | Flag.T2);
    load(R.T2C_L, 3, 10);
    expect([49, 50, 100].map((cycle) => counter(R.T2C_L, cycle))).toEqual([3, 2, 1]);
    wait(1000);
    expect(irq).toEqual([[150, true]]);
  });

  test.each([
    ["reading T1C-L", R.T1C_L, undefined, Flag.T2],
    ["reading T1C-H", R.T1C_H, undefined, Flag.T1 | Flag.T2],
    ["reading T1L-L", R.T1L_L, undefined, Flag.T1 | Flag.T2],
    ["writing T1C-L", R.T1C_L, 9, Flag.T1 | Flag.T2],
    ["writing T1C-H", R.T1C_H, 9, Flag.T2],
    ["writing T1L-H", R.T1L_H, 9, Flag.T2],
    ["reading T2C-L", R.T2C_L, undefined, Flag.T1],
    ["writing T2C-H", R.T2C_H, 9, Flag.T1],
    ["writing $A0 to IFR", R.IFR, 0xa0, Flag.T1],
  ])("%s clears only its own flags", (_, register, value, left) => {
    const { write, load, read, peek } = bench();
    load(R.T1C_L, 2);
    load(R.T2C_L, 2);
    if (value === undefined) read(register, 10);
    else write(register, value, 10);
    expect(peek(R.IFR, 11)).toBe(left);
  });

  test("a clear in the very cycle of the time-out loses", () => {
    const { load, read, peek } = bench();
    load(R.T1C_L, 2);
    read(R.T1C_L, 4);
    expect(peek(R.IFR, 5)).toBe(Flag.T1);
  });

  test("after a day, T1 is still exact", () => {
    const { write, load, counter } = bench();
    write(R.ACR, 0x40);
    load(R.T1C_L, 998);
    expect(counter(R.T1C_L, 783_360 * 86_400 + 8)).toBe(998 - 7); // a day is a whole number of periods
  });
});

describe("interrupts", () => {
  test("IRQ is a level: a flag that was set while disabled interrupts when enabled", () => {
    const { write, load, peek, irq } = bench();
    load(R.T1C_L, 2);
    write(R.IER, 0x80 | Flag.T1 | Flag.CA1, 10);
    expect(peek(R.IFR, 10)).toBe(0x80 | Flag.T1);
    write(R.IER, Flag.T1, 20);
    expect([peek(R.IFR, 20), peek(R.IER, 20)]).toEqual([Flag.T1, 0x80 | Flag.CA1]);
    // biome-ignore format: a time line
    expect(irq).toEqual([[10, true], [20, false]]);
  });

  test.each([
    // line, PCR, flags on the falling edge, on the rising edge
    ["CA1", 0x00, true, false],
    ["CA1", 0x01, false, true],
    ["CB1", 0x00, true, false],
    ["CB1", 0x10, false, true],
    ["CA2", 0x00, true, false],
    ["CA2", 0x04, false, true],
    ["CA2", 0x0c, false, false],
    ["CB2", 0x20, true, false],
    ["CB2", 0x60, false, true],
    ["CB2", 0xe0, false, false],
  ] as const)("%s with PCR = %d flags falling: %s, rising: %s", (line, pcr, falling, rising) => {
    const { via, write, peek } = bench();
    write(R.PCR, pcr);
    const flags = [false, true].map((high) => {
      write(R.IFR, 0x7f);
      via.setLine(line, high, 0);
      return peek(R.IFR) === Flag[line];
    });
    expect(flags).toEqual([falling, rising]);
  });

  test.each([
    ["ORA", R.ORA, 0x00, Flag.CB1 | Flag.CB2],
    ["ORB", R.ORB, 0x00, Flag.CA1 | Flag.CA2],
    ["ORA without handshake", R.ORA_NH, 0x00, Flag.CA1 | Flag.CA2 | Flag.CB1 | Flag.CB2],
    ["ORA with CA2 independent", R.ORA, 0x02, Flag.CA2 | Flag.CB1 | Flag.CB2],
    ["ORB with CB2 independent", R.ORB, 0x20, Flag.CA1 | Flag.CA2 | Flag.CB2],
  ])("reading %s leaves the other control flags", (_, register, pcr, left) => {
    const { via, write, read, peek } = bench();
    write(R.PCR, pcr);
    for (const line of ["CA1", "CA2", "CB1", "CB2"] as const) via.setLine(line, false, 0);
    read(register);
    expect(peek(R.IFR)).toBe(left);
  });
});

describe("ports", () => {
  test("reset zeroes ports, directions, controls and interrupts, but not the timers", () => {
    const { via, write, load, peek, pb7 } = bench({ readA: () => 0, readB: () => 0 });
    const registers = [R.DDRB, R.DDRA, R.ACR, R.PCR, R.IER];
    for (const register of registers) write(register, 0xff);
    load(R.T1C_L, 0x1234);
    via.reset(5000 * E);
    expect([...registers, R.IFR, R.T1L_H].map((register) => peek(register, 5000))).toEqual([0, 0, 0, 0, 0x80, 0, 0x12]);
    expect(pb7.at(-1)).toEqual([5000, true]);
  });

  test("outputs read their latch and inputs their pin; an input drives high", () => {
    const driven: number[] = [];
    const { write, read } = bench({ readA: () => 0x5a, driveA: (pins) => driven.push(pins) });
    write(R.ORA_NH, 0x33);
    write(R.DDRA, 0x0f);
    expect([read(R.ORA_NH), driven]).toEqual([0x53, [0xf3]]);
  });

  test("with latching on, a port holds what it saw at the edge until it has been read", () => {
    const { via, write, read } = bench({ readA: (now) => now / E, readB: (now) => now / E });
    write(R.ACR, 0x03);
    via.setLine("CA1", false, 7 * E);
    via.setLine("CB1", false, 8 * E);
    expect([read(R.ORA, 20), read(R.ORB, 21), read(R.ORA, 22), read(R.ORB, 23)]).toEqual([7, 8, 22, 23]);
  });
});

describe("shift register", () => {
  test.each([
    ["in under E", 0x08, 16, 0xff],
    ["out under E", 0x18, 16, 0x96],
    ["in under T2", 0x04, 16 * 7, 0xff],
    ["out under T2", 0x14, 16 * 7, 0x96],
  ])("shifting %s flags after eight bits", (_, acr, cycles, value) => {
    const { write, peek, irq } = bench();
    write(R.T2C_L, 5);
    write(R.ACR, acr);
    write(R.IER, 0x80 | Flag.SR);
    write(R.SR, 0x96);
    expect([peek(R.SR, 1000), irq]).toEqual([value, [[cycles, true]]]);
  });

  test("free-running, it rotates for ever and never flags", () => {
    const { write, peek } = bench();
    write(R.T2C_L, 0);
    write(R.ACR, 0x10);
    write(R.SR, 0x81);
    expect([peek(R.SR, 4 * 801), peek(R.IFR, 4 * 801)]).toEqual([0x03, 0]);
  });

  test("under CB1 it takes CB2 at each rising edge, highest bit first", () => {
    const { via, write, read, peek } = bench();
    write(R.ACR, 0x0c);
    read(R.SR);
    for (let bit = 7; bit >= 0; bit--) {
      expect(peek(R.IFR) & Flag.SR).toBe(0);
      via.setLine("CB1", false, 0);
      via.setLine("CB2", ((0xc5 >> bit) & 1) === 1, 0);
      via.setLine("CB1", true, 0);
    }
    expect([peek(R.IFR) & Flag.SR, read(R.SR), peek(R.IFR) & Flag.SR]).toEqual([Flag.SR, 0xc5, 0]);
  });
});

test("a 6522 that catches up in one jump equals one that is ticked", () => {
  const byte = fc.oneof(fc.nat(255), fc.nat(3), fc.constantFrom(0xc0, 0xff));
  const access = fc.record({
    wait: fc.nat(3000),
    address: fc.oneof(fc.nat(15), fc.constantFrom(R.T1C_L, R.T1C_H, R.T2C_H, R.ACR, R.IER)),
    value: fc.option(byte, { nil: undefined, freq: 3 }),
    times: fc.constant(1),
  });
  expectLazinessToBeInvisible(
    (pin) => ({ chip: new Via({ requests: pin, driveB: pin, pb6Period: 700 }) }),
    access,
    E / 2,
    300,
  );
});

describe("pseudo-VIA", () => {
  function pseudo() {
    const requests: number[] = [];
    const via = new PseudoVia(
      (bits) => requests.push(bits),
      () => {},
    );
    return { via, requests };
  }

  test("only A4, A1 and A0 are decoded, and IER's bit 7 reads 0", () => {
    const { via } = pseudo();
    via.write(0x1c13, 0x92, 0);
    expect([via.read(0x13), via.read(0x1ff), via.read(0x1c00)]).toEqual([0x12, 0x12, 0]);
  });

  test("the sound flag follows its line, and an acknowledge does nothing", () => {
    const { via, requests } = pseudo();
    via.write(0x13, 0x90, 0);
    via.setSoundLine(true, 0);
    via.write(0x1a03, 0x90, 0);
    expect(via.read(0x03)).toBe(0x90);
    via.setSoundLine(false, 0);
    expect([via.read(0x03), requests]).toEqual([0, [0x10, 0]]);
  });
});
