import type { Chip } from "../../devices/chip.ts";
import type { BusDevice } from "../bus/address-map.ts";
import type { Clock } from "../clock.ts";
import type { Scheduler } from "../scheduler.ts";
import type { Trace } from "../trace/trace.ts";

/** Which address lines reach a chip: it sees `(offset >> shift) & mask`. */
export interface AddressLines {
  readonly shift: number;
  readonly mask: number;
}

/** A chip on the bus. Every access fires what is due, acts, and books the chip's next event. */
export class ChipPort implements BusDevice {
  private readonly shift: number;
  private readonly mask: number;

  constructor(
    private readonly name: string,
    private readonly chip: Chip,
    lines: AddressLines,
    private readonly clock: Clock,
    private readonly scheduler: Scheduler,
    private readonly trace: Trace,
  ) {
    this.shift = lines.shift;
    this.mask = lines.mask;
  }

  read(offset: number): number {
    const address = this.select(offset);
    const value = this.chip.read(address, this.clock.now);
    if (this.trace.on) this.report(address, "read", value);
    this.scheduler.book(this.chip.nextEvent);
    return value;
  }

  write(offset: number, value: number): void {
    const address = this.select(offset);
    if (this.trace.on) this.report(address, "write", value);
    this.chip.write(address, value, this.clock.now);
    this.scheduler.book(this.chip.nextEvent);
  }

  room(offset: number, ticksEach: number): number {
    const room = this.trace.on ? 0 : (this.chip.room?.((offset >> this.shift) & this.mask) ?? 0);
    return Math.max(0, Math.min(room, Math.ceil((this.scheduler.nextEvent - this.clock.now) / ticksEach) - 1)) | 0;
  }

  append(bytes: Uint8Array, from: number, count: number): void {
    this.chip.append?.(bytes, from, count);
  }

  peek(offset: number): number {
    return this.chip.peek(this.select(offset), this.clock.now);
  }

  private select(offset: number): number {
    if (this.clock.now >= this.scheduler.nextEvent) this.scheduler.fireDue();
    return (offset >> this.shift) & this.mask;
  }

  private report(address: number, access: "read" | "write", value: number): void {
    this.trace.emitAccess(this.name, this.chip.registerName(address), access, value);
  }
}
