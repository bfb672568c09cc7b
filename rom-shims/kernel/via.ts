import type { Guest } from "./guest.ts";

/** Register offsets from a VIA's base, under the ROM's names. `vIFR` and `vIER` also reach a pseudo-VIA. */
export const via = {
  vBufB: 0x0000,
  vDirB: 0x0400,
  vDirA: 0x0600,
  vT1C: 0x0800,
  vT1CH: 0x0a00,
  vT1L: 0x0c00,
  vT1LH: 0x0e00,
  vT2C: 0x1000,
  vT2CH: 0x1200,
  vSR: 0x1400,
  vACR: 0x1600,
  vPCR: 0x1800,
  vIFR: 0x1a00,
  vIER: 0x1c00,
  vBufA: 0x1e00,
} as const;

/** Bit numbers in IFR and IER, which are also the indices into `Lvl1DT` and `Via2DT`. */
export const viaInterrupt = { oneSecond: 0, vbl: 1, asc: 4, timer2: 5, timer1: 6 } as const;

const SET_BITS = 0x80;

/** A guest's way to one VIA: nothing but accesses on the bus. */
export class ViaPort {
  private readonly ifr: number;
  private readonly ier: number;

  /** VIA2 may be a pseudo-VIA, which decodes only the low address bits; these offsets suit both kinds. */
  constructor(
    private readonly guest: Guest,
    readonly base: number,
    isVia2: boolean,
  ) {
    this.ifr = via.vIFR + (isVia2 ? 0x03 : 0);
    this.ier = via.vIER + (isVia2 ? 0x13 : 0);
  }

  read(register: number): number {
    return this.guest.bus.read8(this.base + register);
  }

  write(register: number, value: number): void {
    this.guest.bus.write8(this.base + register, value);
  }

  /** Replaces the bits of `mask` in a register. */
  update(register: number, mask: number, value: number): void {
    this.write(register, (this.read(register) & ~mask) | (value & mask));
  }

  /** The interrupts that are both raised and enabled. */
  pending(): number {
    return this.read(this.ifr) & this.read(this.ier) & ~SET_BITS;
  }

  acknowledge(bit: number): void {
    this.write(this.ifr, SET_BITS | (1 << bit));
  }

  enable(bit: number): void {
    this.write(this.ier, SET_BITS | (1 << bit));
  }

  disable(bit: number): void {
    this.write(this.ier, 1 << bit);
  }

  disableAll(): void {
    this.write(this.ier, 0x7f);
  }
}

export const via1 = (guest: Guest): ViaPort => new ViaPort(guest, guest.lowMemory.VIA, false);
export const via2 = (guest: Guest): ViaPort => new ViaPort(guest, guest.lowMemory.VIA2, true);
