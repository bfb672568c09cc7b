import { describe, expect, test } from "vitest";
import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { BusError } from "../../../emulator/bus/address-map.ts";
import { MODEL_NAMES, MODELS } from "../../../emulator/models/models.ts";
import { ASC, Rig, VIA, VIA2 } from "../rig.ts";

const ROM_START = 0x01020304;

describe("address maps", () => {
  test.each([
    ["plus", false],
    ["se", true],
    ["ii", false],
    ["lc", true],
  ] as const)("a %s has ROM at 0 after reset; touching the ROM proper ends that: %s", (model, ends) => {
    const rig = new Rig(model);
    const { bus } = rig.machine;
    expect([bus.read32(0), bus.read32(MODELS[model].romBase)]).toEqual([ROM_START, ROM_START]);
    expect(bus.read32(0)).toBe(ends ? 0 : ROM_START);
    rig.via1(VIA.DDRA, 0x10);
    expect([bus.read32(0), bus.read8(MODELS[model].romBase + 8)]).toEqual([0, 0xff]);
  });

  test("a Plus has its RAM at $600000 under the overlay, and repeats it below $400000 afterwards", () => {
    const rig = new Rig("plus", { ramSize: 2 ** 20 });
    rig.machine.bus.write8(0x600010, 7);
    expect(rig.start().machine.bus.read8(0x300010)).toBe(7);
  });

  test("the VIA of a Plus answers at even addresses from $E80000", () => {
    const { bus } = new Rig("plus").machine;
    bus.write8(0xe81800, 0x55);
    bus.write8(0xe81801, 0x66);
    expect(bus.read8(MODELS.plus.via1 + VIA.PCR)).toBe(0x55);
  });

  test("a II goes to 24-bit addresses when VIA2's PB3 falls, and repeats its chips every $20000", () => {
    const rig = new Rig("ii").start();
    const { bus } = rig.machine;
    expect(bus.read8(0x50034801)).toBe(1);
    expect(() => bus.read8(0x80000000)).toThrow(BusError);
    rig.via2(VIA.DDRB, 0x08);
    expect([bus.read8(0x80000000), bus.read32(0x800000), bus.read8(0xf14801)]).toEqual([0, ROM_START, 1]);
  });

  test("an LC ignores A24-A30, and A31 too until it is put in 32-bit mode", () => {
    const rig = new Rig("lc").start();
    const { bus } = rig.machine;
    expect([0xf14800, 0x7ff14800, 0x80f14800].map((address) => bus.read8(address))).toEqual([0xe8, 0xe8, 0xe8]);
    rig.via2(0, 0x08);
    expect(() => bus.read8(0x80f14800)).toThrow(BusError);
  });

  test.each([
    ["plus", 0xdfe1ff, "IWM"],
    ["se", 0xdfe1ff, "IWM"],
    ["ii", 0x50f10000, "SCSI"],
    ["lc", 0x50f16000, "SWIM"],
  ] as const)("a %s fails by name at %d, its %s", (model, address, chip) => {
    expect(() => new Rig(model).machine.bus.read8(address)).toThrow(new RegExp(`${chip}.*not emulated.*PC`));
  });

  test("a long written to the ASC is four samples", () => {
    const rig = new Rig("ii").start();
    const bytes: number[] = [];
    const tap = rig.machine.taps.dac((samples) => bytes.push(...samples));
    rig.machine.bus.write32(MODELS.ii.asc, 0x01020304);
    rig.wait(0.001);
    tap.close();
    expect(bytes.join()).toContain("1,2,3,4,4");
  });
});

describe("pins", () => {
  /** When the next few interrupts of VIA1's `flag` come. */
  function interrupts(rig: Rig, flag: number) {
    const { cpu, clock } = rig.machine;
    rig.via1(VIA.IER, 0x80 | flag);
    return [0, 1, 2].map(() => {
      rig.via1(VIA.IFR, flag);
      while (cpu.ipl !== 1) rig.machine.idleUntil(Infinity);
      return clock.now;
    });
  }

  test.each(["plus", "se", "lc"] as const)("the tick of a %s comes every 13024 E cycles", (model) => {
    expect(interrupts(new Rig(model), 0x02)).toEqual([1, 2, 3].map((frame) => frame * 13_024 * 20));
  });

  test("a II has no tick until VIA2's timer 1 drives PB7", () => {
    const rig = new Rig("ii");
    rig.wait(0.1);
    expect(rig.machine.bus.read8(MODELS.ii.via1 + VIA.IFR)).toBe(0);
    rig.via2(VIA.ACR, 0xc0);
    rig.via2(VIA.T1CL, 6510 & 0xff);
    rig.via2(VIA.T1CH, 6510 >> 8);
    const [first, second, third] = interrupts(rig, 0x02);
    expect([second - first, third - second]).toEqual([TICKS_PER_FRAME, TICKS_PER_FRAME]);
  });

  test.each(MODEL_NAMES)("a %s has the one-second interrupt", (model) => {
    expect(interrupts(new Rig(model), 0x01)).toEqual([1, 2, 3].map((seconds) => seconds * TICKS_PER_SECOND));
  });

  test.each([
    ["plus", 0x11],
    ["se", 0x80],
  ] as const)("with PA3 low, a %s plays %d", (model, sample) => {
    const rig = new Rig(model).start();
    rig.machine.bus.store(rig.machine.ramSize - 0x5f00, new Uint8Array(740).fill(0x11));
    rig.via1(VIA.ORA, 0x67);
    const bytes = new Set<number>();
    const tap = rig.machine.taps.dac((samples) => bytes.add(samples[0]));
    rig.wait(0.01);
    tap.close();
    expect([...bytes]).toEqual([sample]);
  });

  test("PB6 of a Plus is high in the last 96 clocks of a line", () => {
    const rig = new Rig("plus");
    const pb6 = [704 + 510, 704 + 512, 704 + 702, 2 * 704].map((tick) => {
      rig.waitUntil(tick);
      return (rig.machine.bus.debug.read8(MODELS.plus.via1) >> 6) & 1;
    });
    expect(pb6).toEqual([0, 1, 1, 0]);
  });

  test("a II finds a plug in its sound jack, and its ASC outranks VIA1", () => {
    const rig = new Rig("ii");
    expect(rig.machine.bus.read8(MODELS.ii.via2) & 0x40).toBe(0);
    interrupts(rig, 0x01);
    rig.via2(VIA2.IER, 0x90);
    rig.asc(ASC.STATUS, 1);
    expect(rig.machine.cpu.ipl).toBe(2);
    rig.via2(VIA2.IFR, 0x90);
    expect(rig.machine.cpu.ipl).toBe(1);
  });

  test("RESET closes the gate of a Plus and brings back the overlay", () => {
    const { machine } = new Rig("plus").start();
    machine.cpu.onReset?.();
    expect([machine.inspect().gateOpen, machine.bus.read32(0)]).toEqual([false, ROM_START]);
  });

  test.each(MODEL_NAMES)("a %s finds the input card if it has one, and takes its interrupt on VIA1's CB2", (model) => {
    const card = MODELS[model].inputCard;
    expect(new Rig(model).machine.bus.read32(card)).toBe(0xffffffff);
    const rig = new Rig(model, { inputCard: true });
    const { bus, cpu } = rig.machine;
    expect(bus.read32(card)).toBe(0x53496e31);
    rig.via1(VIA.IER, 0x88);
    bus.write8(card + 4, 0x03);
    while (cpu.ipl === 0) rig.machine.idleUntil(Infinity);
    expect([cpu.ipl, bus.read16(card + 0xa), rig.machine.statistics.interrupts]).toEqual([1, 1024, { inputCard: 1 }]);
  });
});
