// Every expected figure is from ASCTester's published results on real machines.
import { expect, test } from "vitest";
import { Machine } from "../../../emulator/machine.ts";
import { boot } from "../../../roms-free/host/boot.ts";
import { AscTester } from "./asc-tester.ts";

const results = (model: "ii" | "lc") => new AscTester(boot({ model, keep: false }).system.guest).run();

/** The FIFO drains while it is filled, so this depends on the processor: 1105 to 1209 on the real machines. */
const aLittleOver1024 = expect.toSatisfy((count: number) => count > 1024 && count < 1300);
const NO_MASKS = [
  [0, false],
  [0, false],
];

test("a II gives the results of a real IIci, but for its true VIA2", () => {
  expect(results("ii")).toEqual({
    version: 0x00,
    masks: NO_MASKS,
    idleStatus: 0x00,
    initialMode: 0,
    modes: "1 1 1",
    mono: true,
    stereo: true,
    monoFifo: { flags: "0 0 1 0 1 0 1 0 1 0 0 0", counts: [aLittleOver1024, 0] },
    stereoFifo: { flags: "0 0 1 1 1 1 1 1 1 1 0 0", counts: [aLittleOver1024, aLittleOver1024] },
    via2: { steady: true, decoded: 0x0000, mirrored: true },
    idleIrq: { flags: "0 0 0", count: 0 },
    fifoIrq: {
      early: "0 0",
      full: [1, 1],
      half: [1, 1],
      empty: [0, 0],
      other: [0, 0],
      log: [0x0a, 0x05],
      flooded: false,
    },
    toggle: true,
    cancel: { flags: "0 1 0 0", status: 0x0f, count: 0 },
  });
});

test("an LC gives the results of a real LC", () => {
  const found = results("lc");
  const [halves] = found.fifoIrq.half;
  expect(found).toEqual({
    version: 0xe8,
    masks: NO_MASKS,
    idleStatus: 0x03,
    initialMode: 1,
    modes: "0 1 0",
    mono: true,
    stereo: false,
    monoFifo: { flags: "0 0 1 0 1 0 1 0 1 0 1 0", counts: [aLittleOver1024, 0] },
    stereoFifo: undefined,
    via2: { steady: true, decoded: 0x0013, mirrored: true },
    idleIrq: { flags: "1 1 1", count: 50_000 },
    fifoIrq: {
      early: "0 0",
      full: [0, 0],
      half: [halves, halves],
      empty: [50_000, 50_000],
      other: [0, 0],
      log: Array(12).fill(0x01),
      flooded: true,
    },
    toggle: false,
    cancel: undefined,
  });
  // 528 and 574 on the real one: as many handlers as fit in 511 samples.
  expect(halves).toSatisfy((count: number) => count > 250 && count < 2500);
});

test("68020 code that fills A and B in adjacent instructions is interrupted after both, and sees $0A", () => {
  // biome-ignore format: a listing
  const words = [
    0x0000, 0x8000, 0x4080, 0x0008,                 //          dc.l   $8000, start
    0x13fc, 0x0010, 0x50f0, 0x0600,                 // start:   move.b #$10,VIA1+DDRA  | overlay off
    0x21fc, 0x4080, 0x0040, 0x0068,                 //          move.l #handler,$68
    0x41f9, 0x50f1, 0x4000,                         //          lea    ASC,a0
    0x317c, 0x0001, 0x0800,                         //          move.w #1,$800(a0)     | FIFO mode
    0x117c, 0x0002, 0x0802,                         //          move.b #2,$802(a0)     | stereo
    0x13fc, 0x0090, 0x50f0, 0x3c00,                 //          move.b #$90,VIA2+IER
    0x46fc, 0x2000,                                 //          move.w #$2000,sr
    0x1080, 0x1140, 0x0400, 0x60f8,                 // fill:    move.b d0,(a0); move.b d0,$400(a0); bra fill
    0x4e71,
    0x1228, 0x0804, 0x4e72, 0x2700,                 // handler: move.b $804(a0),d1; stop #$2700
  ];
  const machine = new Machine({ model: "ii", rom: Uint8Array.from(words.flatMap((word) => [word >> 8, word])) });
  machine.runUntil(200_000);
  expect([machine.cpu.stopped, machine.cpu.r[1]]).toEqual([true, 0x0a]);
});
