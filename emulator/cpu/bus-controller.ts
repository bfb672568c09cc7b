import type { Bus } from "../bus/bus.ts";
import { InstructionCache } from "./instruction-cache.ts";
import type { CpuType } from "./registers.ts";

/** In bytes. */
export type Size = 1 | 2 | 4;

/** The 68020's timing tables already allow this many clocks for each operand access. */
export const TABLE_BUS_CYCLE = 3;

/** Thrown to abandon an instruction. It never leaves the processor, so it needs no stack trace. */
export class AddressError {
  constructor(
    readonly address: number,
    readonly write: boolean,
  ) {}
}

/** The processor's side of the bus. Each access says which PC an exception frame is to hold if it fails. */
export class BusController {
  readonly cache = new InstructionCache();
  faultPc = 0;
  /** Whether the function code pins show program space rather than data space. */
  programSpace = false;
  /** Clocks of each operand access that the instruction's own time includes. */
  readonly allowance: number;
  private readonly oddBit: number;

  constructor(
    private readonly bus: Bus,
    type: CpuType,
  ) {
    this.oddBit = type === "68000" ? 1 : 0;
    this.allowance = type === "68020" ? TABLE_BUS_CYCLE : 0;
  }

  idle(clocks: number): void {
    this.bus.clock.now += this.bus.cycles.ticksFor(clocks);
  }

  /** The value comes sign-extended. */
  read(address: number, size: Size, faultPc: number, programSpace: boolean): number {
    const bus = this.bus;
    this.begin(faultPc, programSpace);
    if (size > 1 && address & this.oddBit) throw new AddressError(address, false);
    this.idle(-this.allowance);
    if (size === 1) return (bus.read8(address) << 24) >> 24;
    return size === 2 ? (bus.read16(address) << 16) >> 16 : bus.read32(address) | 0;
  }

  write(address: number, size: Size, value: number, faultPc: number): void {
    const bus = this.bus;
    this.begin(faultPc, false);
    if (size > 1 && address & this.oddBit) throw new AddressError(address, true);
    this.idle(-this.allowance);
    if (size === 1) bus.write8(address, value);
    else if (size === 2) bus.write16(address, value);
    else bus.write32(address, value);
  }

  /** One word for the 68000's prefetch queue. */
  fetch(address: number, faultPc: number): number {
    this.begin(faultPc, true);
    if (address & 1) throw new AddressError(address, false);
    return this.bus.fetch(address, 2);
  }

  /** A word of the instruction stream, without its time. */
  peek(address: number): number {
    this.programSpace = true;
    if (address & 1) throw new AddressError(address, false);
    return this.bus.debug.read16(address);
  }

  /** The 68020 fetches aligned longs, so going on to the next word costs something only where a long starts... */
  advanceTo(address: number): void {
    if (!(address & 2)) this.fetchLong(address);
  }

  /** ...and a jump into the middle of a long has to fetch it first. */
  jumpTo(address: number): void {
    this.programSpace = true;
    if (address & 1) throw new AddressError(address, false);
    if (address & 2) this.fetchLong(address - 2);
  }

  private fetchLong(address: number): void {
    if (this.cache.hits(address)) return;
    this.programSpace = true;
    this.bus.fetch(address, 4);
    this.cache.fill(address);
  }

  private begin(faultPc: number, programSpace: boolean): void {
    this.faultPc = faultPc | 0;
    this.programSpace = programSpace;
  }
}
