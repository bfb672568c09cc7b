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

  append(offset: number, bytes: Uint8Array, from: number, count: number, ticksEach: number): number {
    const { chip, clock, scheduler } = this;
    if (this.trace.on || !chip.append) return 0;
    const beforeNextEvent = Math.max(0, Math.ceil((scheduler.nextEvent - clock.now) / ticksEach) - 1);
    const undisturbed = Math.min(count, beforeNextEvent);
    const taken = chip.append((offset >> this.shift) & this.mask, bytes, from, undisturbed, clock.now, ticksEach);
    scheduler.book(chip.nextEvent);
    return taken;
  }

  peek(offset: number): number {
    return this.chip.peek(this.select(offset), this.clock.now);
  }

  private select(offset: number): number {
    if (this.clock.now >= this.scheduler.nextEvent) this.scheduler.fireDue();
    return (offset >> this.shift) & this.mask;
  }

  private report(address: number, access: "read" | "write", value: number): void {
    this.trace.emit({ kind: "register", device: this.name, register: this.chip.registerName(address), access, value });
  }
}
