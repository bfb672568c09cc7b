import { describe, expect, test } from "vitest";
import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { BusError } from "../../../emulator/bus/address-map.ts";
import type { Access } from "../../../emulator/bus/bus.ts";
import { contentionTable, LONGEST_CONTENDED_CYCLE } from "../../../emulator/bus/timing.ts";
import { type BoardName, PORT, Rig, ROM, UNMAPPED } from "../cpu/rig.ts";

/** Processor clocks that an access takes if it starts at clock `start`. */
function clocks(board: BoardName, start: number, access: (rig: Rig) => unknown): number {
  const rig = new Rig(board);
  const { ticksPerCycle } = rig.bus.timing;
  rig.clock.now = start * ticksPerCycle;
  access(rig);
  return rig.clock.now / ticksPerCycle - start;
}

describe("decoding", () => {
  test("memory is big-endian, and reads are unsigned", () => {
    const { bus } = new Rig("ii");
    bus.write32(0x1001, -0x01020305);
    expect([bus.read32(0x1001), bus.read16(0x1002), bus.read8(0x1004)]).toEqual([0xfefdfcfb, 0xfdfc, 0xfb]);
  });

  test("RAM repeats through its region, and the top byte is not decoded in 24-bit mode", () => {
    const { bus } = new Rig("plus");
    bus.write16(0x80005000, 0x1234);
    expect([bus.read16(0x1000), bus.read16(0x3fd000)]).toEqual([0x1234, 0x1234]);
  });

  test("a long at the top of RAM goes on in its mirror", () => {
    const { bus } = new Rig("ii");
    bus.write32(0x3ffe, 0x11223344);
    expect([bus.read32(0x3ffe), bus.read16(0)]).toEqual([0x11223344, 0x3344]);
  });

  test("ROM ignores writes", () => {
    const rig = new Rig("plus");
    rig.put(ROM, "CAFE");
    rig.bus.write16(ROM, 0);
    rig.bus.debug.write16(ROM, 0);
    expect(rig.bus.read16(ROM)).toBe(0xcafe);
  });

  test("an address where nothing answers is a bus error, unless the map says otherwise", () => {
    const rig = new Rig("ii");
    expect(() => rig.bus.write8(UNMAPPED, 0)).toThrow("bus error: nothing answers a write to $00D00000");
    expect(() => rig.bus.debug.read8(UNMAPPED)).toThrow(BusError);
    rig.bus.map({ addressMask: -1, regions: [], otherwise: { device: rig, timing: 4 } });
    expect(rig.bus.read8(0x80000000)).toBe(rig.peek(0));
  });

  test("lines that a region ignores make mirrors of it", () => {
    const rig = new Rig("ii");
    const target = { device: rig, timing: 6 };
    rig.bus.map({ addressMask: -1, regions: [{ start: 0x50014000, end: 0x50016000, ignored: 0xfe0000, target }] });
    rig.bus.write8(0x50f14801, 1);
    expect(rig.log).toEqual([`6 write ${0x801} 1`]);
    expect(() => rig.bus.read8(0x50f16000)).toThrow(BusError);
  });

  test("an overlay can end on the first access to ROM, which a debugger's look is not", () => {
    const rig = new Rig("se");
    const { bus } = rig;
    rig.put(ROM + 0x1000, "CAFE");
    const onAccess = () => bus.map({ addressMask: 0xffffff, regions: [{ start: 0, end: ROM, target: "ram" }] });
    const proper = { start: ROM, end: 2 * ROM, target: "rom", onAccess } as const;
    bus.map({ addressMask: 0xffffff, regions: [{ start: 0, end: ROM, target: "rom" }, proper] });
    const reads = [bus.debug.read16(ROM + 0x1000), bus.read16(0x1000), bus.read16(ROM + 0x1000), bus.read16(0x1000)];
    expect(reads).toEqual([0xcafe, 0xcafe, 0xcafe, 0]);
  });

  test("a register that was just written to heeds a new watch, and a new map", () => {
    const { bus } = new Rig("ii");
    const seen: number[] = [];
    bus.write8(PORT, 1);
    const stop = bus.watch({ start: PORT, end: PORT + 1, writes: true }, ({ value }) => seen.push(value));
    bus.write8(PORT, 2);
    stop();
    bus.write8(PORT, 3);
    expect(seen).toEqual([2]);
    bus.map({ addressMask: -1, regions: [] });
    expect(() => bus.write8(PORT, 4)).toThrow(BusError);
  });

  test("a long to an 8-bit port is four bytes at rising addresses, each at the end of its cycle", () => {
    const rig = new Rig("ii");
    rig.bus.write32(PORT + 8, 0x01020304);
    expect(rig.log).toEqual(["6 write 8 1", "12 write 9 2", "18 write 10 3", "24 write 11 4"]);
  });

  test.each([
    ["ii", PORT + 1, false],
    ["plus", PORT, false],
    ["lc", PORT, true],
    ["plus", 0x1000, false],
  ] as const)("on the %s, writeEach to %d (watched: %s) is write8 for each byte", (board, address, watched) => {
    const bytes = Uint8Array.of(1, 2, 255);
    const [each, oneByOne] = [true, false].map((together) => {
      const { bus, log, clock } = new Rig(board);
      if (watched) bus.watch({ start: address, end: address + 1, writes: true }, ({ value }) => log.push(`${value}`));
      if (together) bus.writeEach(address, bytes);
      else for (const byte of bytes) bus.write8(address, byte);
      return [log, clock.now, bus.debug.read8(address)];
    });
    expect(each).toEqual(oneByOne);
  });

  test("the debugger's view takes no time and disturbs no chip", () => {
    const rig = new Rig("plus");
    expect(rig.bus.debug.read8(PORT + 2)).toBe(rig.peek(2));
    rig.bus.debug.write8(PORT, 1);
    expect([rig.clock.now, rig.log]).toEqual([0, []]);
  });

  test("bulk transfers stay inside memory", () => {
    const { bus } = new Rig("plus");
    bus.store(0x3ffd, Uint8Array.of(1, 2, 3));
    expect([...bus.bytes(0x7ffd, 3)]).toEqual([1, 2, 3]);
    expect(() => bus.bytes(0x3ffd, 4)).toThrow(BusError);
    expect(() => bus.store(0x3ffe, Uint8Array.of(7, 7, 7))).toThrow(BusError);
    expect(() => bus.store(ROM, Uint8Array.of(7))).toThrow(BusError);
    expect(() => bus.bytes(PORT, 1)).toThrow(BusError);
    expect(bus.read8(0x3ffe)).toBe(2);
  });
});

describe("time", () => {
  const VISIBLE = 28 * 352;

  test.each([
    // 342 visible lines of 55 or 71 free slots, and 28 blank ones of 87. Apple's figures are 2.56 and 3.22 MB/s.
    ["plus", 21246, 2.555, 2.565],
    ["se", 26718, 3.21, 3.22],
  ] as const)("the %s's RAM gives the processor %d slots a frame", (board, slots, low, high) => {
    const { bus, clock } = new Rig(board);
    const start = 20_000 * TICKS_PER_FRAME; // past 2^32 ticks
    let words = 0;
    for (clock.now = start, bus.read16(0); clock.now <= start + 3 * TICKS_PER_FRAME; bus.read16(0)) words++;
    expect(words).toBe(3 * slots);
    const megabytesPerSecond = (2 * words * TICKS_PER_SECOND) / (3 * TICKS_PER_FRAME) / 1e6;
    expect(megabytesPerSecond).toBeGreaterThan(low);
    expect(megabytesPerSecond).toBeLessThan(high);
  });

  test.each([
    // board, clock of the frame, clocks
    ["plus", 2, 4], // blanking
    ["plus", 346, 10], // would overlap the sound slot, 348-351
    ["plus", VISIBLE, 8],
    ["plus", VISIBLE + 4, 4],
    ["plus", VISIBLE + 6, 10],
    ["plus", VISIBLE + 256, 4], // past the pixels
    ["plus", VISIBLE + 348, 12], // sound, then the next line's video
    ["se", VISIBLE + 8, 4],
    ["se", VISIBLE + 16, 8],
  ] as const)("on the %s a RAM cycle at clock %d takes %d", (board, start, expected) => {
    expect(clocks(board, start, ({ bus }) => bus.write16(0, 0))).toBe(expected);
    expect(clocks(board, start, ({ bus }) => bus.read16(ROM))).toBe(4);
  });

  test.each([8, 16])(
    "no cycle outlasts the bound that the translator counts on, with video every %d clocks",
    (period) => {
      expect(contentionTable(period).reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(LONGEST_CONTENDED_CYCLE);
    },
  );

  test("a VPA cycle takes 10 + (-t mod 10) clocks, for a byte or a word", () => {
    const expected = [10, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10];
    expect(expected.map((_, t) => clocks("plus", t, ({ bus }) => bus.read8(PORT)))).toEqual(expected);
    expect(expected.map((_, t) => clocks("plus", t, ({ bus }) => bus.read16(PORT)))).toEqual(expected);
  });

  test("a 68020 waits 12 to 31 clocks for a 6522", () => {
    expect([0, 1, 19, 20].map((t) => clocks("lc", t, ({ bus }) => bus.read8(PORT)))).toEqual([31, 30, 12, 31]);
  });

  test.each([
    // board, clocks for a long at offsets 0-3, and for a word
    ["ii", [4, 8, 8, 8], [4, 4, 4, 8]],
    ["lc", [8, 12, 8, 12], [4, 8, 4, 8]],
  ] as const)("the %s takes a cycle for each piece of a misaligned operand", (board, longs, words) => {
    expect([0, 1, 2, 3].map((offset) => clocks(board, 0, ({ bus }) => bus.read32(offset)))).toEqual(longs);
    expect([0, 1, 2, 3].map((offset) => clocks(board, 0, ({ bus }) => bus.read16(ROM + offset)))).toEqual(words);
  });
});

describe("a write hook", () => {
  test("runs once for each write that touches its range, while the old bytes are still there", () => {
    const { bus } = new Rig("plus");
    const calls: number[][] = [];
    const remove = bus.beforeWrite(0x1000, 0x1300, (offset, length) => calls.push([offset, length, bus.ram[0x1000]]));
    bus.write16(0x0ffe, 1);
    bus.write32(0x0ffe, 0x0100);
    bus.debug.write8(0x5000, 2);
    bus.store(0x0f00, new Uint8Array(0x500).fill(3));
    bus.write8(0x12ff, 0);
    bus.write8(0x1300, 0);
    remove();
    bus.write8(0x1000, 0);
    expect(calls).toEqual([
      [0x0ffe, 4, 0],
      [0x1000, 1, 1],
      [0x0f00, 0x500, 2],
      [0x12ff, 1, 3],
    ]);
  });
});

describe("a watch", () => {
  test("hears of the kinds of access that it asks for, until it is removed", () => {
    const { bus } = new Rig("plus");
    const seen: Access[] = [];
    const stopReads = bus.watch({ start: 0x1000, end: 0x1002, reads: true }, (access) => seen.push(access));
    const stopWrites = bus.watch({ start: 0x1001, end: 0x1002, writes: true }, (access) => seen.push(access));
    bus.write8(0x1000, 1);
    bus.write16(0x5000, -2);
    bus.read32(0x0ffe);
    bus.read16(0x1002);
    bus.fetch(0x1000, 2);
    bus.debug.read16(0x1000);
    stopReads();
    stopWrites();
    bus.write16(0x1000, bus.read16(0x1000));
    expect(seen).toEqual([
      { address: 0x1000, size: 2, value: 0xfffe, write: true },
      { address: 0x0ffe, size: 4, value: 0xfffe, write: false },
    ]);
  });

  test("changes no timing", () => {
    const work = ({ bus }: Rig) => bus.write32(0x2000, bus.read32(0x1000));
    const watched = (rig: Rig) => {
      rig.bus.watch({ start: 0, end: ROM, reads: true, writes: true }, () => {});
      work(rig);
    };
    expect(clocks("plus", 20_002, watched)).toBe(clocks("plus", 20_002, work));
  });
});
