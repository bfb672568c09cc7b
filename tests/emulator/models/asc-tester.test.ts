// Every expected figure is from ASCTester's published results on real machines.
import { expect, test } from "vitest";
import { Machine } from "../../../emulator/machine.ts";
import type { ModelName } from "../../../emulator/models/model.ts";
import { boot } from "../../../roms-free/host/boot.ts";
import { AscTester } from "./asc-tester.ts";

const results = (model: ModelName) => new AscTester(boot({ model, keep: false }).system.guest).run();

/**
 * A count that depends on the processor's speed: today's figure, which has to be within 10% of the real one. The real
 * ones are version 4's, but for the Quadra's. This guest only imitates the cost of ASCTester's loops; docs/accuracy.md
 * has the program's own figures.
 */
function count(today: number, real: number) {
  expect(Math.abs(today / real - 1)).toBeLessThan(0.1);
  // It moves by one or two with the phase of the sample clock.
  return expect.toSatisfy((found: number) => Math.abs(found - today) <= 3, `${today}`);
}

const NO_MASKS = [0, 0].map(() => [0, false]);
const MASKS = [0, 0].map(() => [1, true]);
const NONE = [0, 0];
const FLOOD = [50_000, 50_000];

const asc = (mono, stereo, decoded: number) => ({
  version: 0x00,
  masks: NO_MASKS,
  idleStatus: 0x00,
  initialMode: 0,
  modes: "1 1 1",
  accepted: [true, true],
  monoFifo: { flags: "0 0 1 0 1 0 1 0 1 0 0 0", counts: [mono, 0] },
  stereoFifo: { flags: "0 0 1 1 1 1 1 1 1 1 0 0", counts: [stereo, stereo] },
  via2: { steady: true, decoded, mirrored: true },
  idleIrq: ["0 0 0 (0)"],
  fifoIrq: { early: "0 0", full: [1, 1], half: [1, 1], empty: NONE, other: NONE, log: [0x0a, 0x05], flooded: false },
  toggle: true,
  cancel: { flags: "0 1 0 0", status: 0x0f, count: 0 },
});

/** A chip whose interrupt is a level starves the program for as long as its FIFO is below half. */
const starved = (halves, status: number) => ({
  early: "0 0",
  full: NONE,
  half: [halves, halves],
  empty: FLOOD,
  other: NONE,
  log: Array(12).fill(status),
  flooded: true,
});

test("a IIci gives the results of a real IIci", () => {
  expect(results("iici")).toEqual(asc(count(1121, 1105), count(1133, 1116), 0x0013));
});

test("a II gives them too, but for its true VIA2", () => {
  expect(results("ii")).toEqual(asc(count(1189, 1105), count(1208, 1116), 0));
});

test("an LC gives the results of a real LC", () => {
  expect(results("lc")).toEqual({
    version: 0xe8,
    masks: NO_MASKS,
    idleStatus: 0x03,
    initialMode: 1,
    modes: "0 1 0",
    accepted: [true, false],
    monoFifo: { flags: "0 0 1 0 1 0 1 0 1 0 1 0", counts: [count(1204, 1190), 0] },
    via2: { steady: true, decoded: 0x0013, mirrored: true },
    idleIrq: ["1 1 1 (50000)"],
    fifoIrq: starved(count(552, 528), 0x01),
    toggle: false,
  });
});

test("an LC III gives the results of a real LC III", () => {
  expect(results("lc3")).toEqual({
    version: 0xbc,
    masks: MASKS,
    idleStatus: 0x0e,
    initialMode: 1,
    modes: "0 1 0",
    accepted: [true, false],
    stereoFifo: { flags: "1 0 1 1 1 1 0 1 0 1 1 1", counts: [0, count(1133, 1136)] },
    via2: { steady: true, decoded: 0x001f, mirrored: true },
    idleIrq: ["0 0 0 (0)", "1 1 1 (50000)", "1 1 1 (50000)"],
    fifoIrq: starved(count(1201, 1199), 0x06),
    toggle: false,
  });
});

test("a Quadra 700 gives the results of a real Quadra 700", () => {
  const fill = count(1133, 1103);
  // Its log and its Cancel line are not published.
  expect(results("quadra700")).toMatchObject({
    version: 0xb0,
    masks: MASKS,
    idleStatus: 0x0f,
    initialMode: 1,
    modes: "1 1 0",
    accepted: [true, false],
    stereoFifo: { flags: "0 0 1 1 1 1 1 1 1 1 1 1", counts: [fill, fill] },
    via2: { steady: true, decoded: 0, mirrored: true },
    idleIrq: ["0 0 0 (0)", "1 0 0 (1)", "1 0 0 (1)"],
    fifoIrq: { early: "0 0", full: NONE, half: [1, 1], empty: NONE, other: NONE },
    toggle: false,
  });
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
