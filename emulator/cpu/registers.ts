export type CpuType = "68000" | "68020";

/** Indices into `Registers.r`. */
export const D0 = 0;
export const D1 = 1;
export const D2 = 2;
export const D3 = 3;
export const D4 = 4;
export const D5 = 5;
export const D6 = 6;
export const D7 = 7;
export const A0 = 8;
export const A1 = 9;
export const A2 = 10;
export const A3 = 11;
export const A4 = 12;
export const A5 = 13;
export const A6 = 14;
export const SP = 15;

/** Bits of the status register's system byte. T0 and M are the 68020's. */
export const Status = { t1: 0x8000, t0: 0x4000, s: 0x2000, m: 0x1000, mask: 0x0700 } as const;

/** In the prefetch queue: a word that is to be taken from memory, at no cost in time, when it is needed. */
export const UNFETCHED = -1;

const USP = 0;
const ISP = 1;
const MSP = 2;

/** The programmer's model. */
export class Registers {
  /** D0-D7, then A0-A7. A7 is whichever stack pointer is active. */
  readonly r = new Int32Array(16);
  /** The address of the next instruction. Change it with `jump`. */
  pc = 0;

  // Condition codes stay in the form that is cheapest to produce. These four are set when negative...
  x = 0;
  n = 0;
  v = 0;
  c = 0;
  /** ...and Z is set when this is 0. */
  notZ = 1;
  /** The status register without the condition codes. Change it through `sr`. */
  system: number = Status.s | Status.mask;

  vbr = 0;
  sfc = 0;
  dfc = 0;
  caar = 0;

  /** The active one's entry is out of date. */
  private readonly stacks = new Int32Array(3);
  private readonly systemBits: number;

  constructor(readonly type: CpuType) {
    this.systemBits = Status.t1 | Status.s | Status.mask | (type === "68020" ? Status.t0 | Status.m : 0);
  }

  get ccr(): number {
    const z = this.notZ === 0 ? 4 : 0;
    return ((this.x >>> 31) << 4) | ((this.n >>> 31) << 3) | z | ((this.v >>> 31) << 1) | (this.c >>> 31);
  }

  set ccr(value: number) {
    this.x = -((value >> 4) & 1) | 0;
    this.n = -((value >> 3) & 1) | 0;
    this.notZ = ~value & 4;
    this.v = -((value >> 1) & 1) | 0;
    this.c = -(value & 1) | 0;
  }

  get sr(): number {
    return this.system | this.ccr;
  }

  set sr(value: number) {
    this.stacks[this.activeStack] = this.r[SP];
    this.system = value & this.systemBits;
    this.r[SP] = this.stacks[this.activeStack];
    this.ccr = value;
  }

  get supervisor(): boolean {
    return (this.system & Status.s) !== 0;
  }

  get interruptMask(): number {
    return (this.system & Status.mask) >> 8;
  }

  set interruptMask(level: number) {
    this.system = (this.system & ~Status.mask) | ((level << 8) & Status.mask);
  }

  get usp(): number {
    return this.stackPointer(USP);
  }

  set usp(value: number) {
    this.setStackPointer(USP, value);
  }

  /** The 68020 calls it the interrupt stack pointer. */
  get ssp(): number {
    return this.stackPointer(ISP);
  }

  set ssp(value: number) {
    this.setStackPointer(ISP, value);
  }

  get msp(): number {
    return this.stackPointer(MSP);
  }

  set msp(value: number) {
    this.setStackPointer(MSP, value);
  }

  private get activeStack(): number {
    if (!this.supervisor) return USP;
    return this.system & Status.m ? MSP : ISP;
  }

  private stackPointer(which: number): number {
    return (which === this.activeStack ? this.r[SP] : this.stacks[which]) >>> 0;
  }

  private setStackPointer(which: number, value: number): void {
    if (which === this.activeStack) this.r[SP] = value;
    else this.stacks[which] = value;
  }
}
