import { TICKS_PER_FRAME, UNSET } from "../../../devices/time.ts";
import type { AddressDecoder } from "../../bus/address-map.ts";
import type { KeptPort } from "../../bus/bus.ts";
import type { Size } from "../bus-controller.ts";
import type { Processor } from "../processor.ts";

/** Translated code comes up for air by this time, which keeps `t` inside the contention table. */
const LONGEST_RUN = 1.5 * TICKS_PER_FRAME;
const MOST_HELD = 1024;

/**
 * Translated code keeps time as a small integer `t`, and stops at the first instruction boundary where `t >= limit`.
 * `t` counts ticks since `origin`; where a clock is no whole number of ticks, it counts clocks since the last call.
 * For anything but plain RAM and ROM it calls here, and then takes both numbers back.
 */
export class Link {
  t = 0;
  limit = 0;
  /** Set when a write has hit translated code. */
  stale = false;
  private origin = UNSET;
  private decoder: AddressDecoder;
  /** Bytes on their way to a FIFO that has `room` for them. It gets them before anything else can look. */
  private readonly held = new Uint8Array(MOST_HELD);
  private heldCount = 0;
  private room = 0;
  private port: KeptPort | undefined = undefined;
  /** Of one write, beyond the instruction's own time. */
  private portTicks = 0;

  constructor(private readonly cpu: Processor) {
    this.decoder = cpu.bus.decoder;
  }

  begin(): void {
    const { bus, clock } = this.cpu;
    this.origin = bus.contention ? Math.floor(clock.now / TICKS_PER_FRAME) * TICKS_PER_FRAME : clock.now;
    this.decoder = bus.decoder;
    this.stale = false;
    this.resume();
  }

  end(t: number): void {
    const { bus, clock } = this.cpu;
    this.release();
    if (bus.cycles.whole) clock.now = this.origin + t;
    else clock.now += bus.cycles.ticksFor(t);
  }

  /** Brings the processor up to date before a call on its bus controller. */
  at(t: number, instructionAddress: number, opcode: number): void {
    const cpu = this.cpu;
    this.end(t);
    this.t = cpu.bus.cycles.whole ? t : 0;
    cpu.instructionAddress = instructionAddress >>> 0;
    cpu.opcode = opcode;
  }

  read(address: number, size: Size, faultPc: number, programSpace: boolean): number {
    const value = this.cpu.controller.read(address, size, faultPc, programSpace);
    this.resume();
    return value;
  }

  write(address: number, size: Size, value: number, faultPc: number): void {
    this.cpu.controller.write(address, size, value, faultPc);
    this.resume();
  }

  /** Before a write to RAM that somebody guards. */
  announce(offset: number, size: Size): void {
    this.cpu.bus.guards.announce(offset, size);
    this.resume();
  }

  /**
   * `at` and `write` in one step, for a byte to the register that took the last one: how a FIFO is fed. Returns false,
   * having done nothing, for any other write.
   */
  writeAgain(t: number, instructionAddress: number, address: number, value: number): boolean {
    const end = t + this.portTicks;
    if (this.heldCount === this.room || address !== this.port?.address || end >= this.limit) {
      return this.writeToPort(t, instructionAddress, address, value);
    }
    this.held[this.heldCount++] = value;
    this.t = end;
    return true;
  }

  fetch(address: number, faultPc: number): number {
    const word = this.cpu.controller.fetch(address, faultPc);
    this.resume();
    return word;
  }

  jumpTo(address: number): void {
    this.cpu.controller.jumpTo(address);
    this.resume();
  }

  private writeToPort(t: number, instructionAddress: number, address: number, value: number): boolean {
    const { cpu } = this;
    const { bus } = cpu;
    const port = bus.keptPortAt(address);
    if (port === undefined || port.ticks === 0) return false;
    this.portTicks = port.ticks - bus.cycles.ticksFor(cpu.controller.allowance);
    this.end(t + this.portTicks);
    cpu.instructionAddress = instructionAddress >>> 0;
    port.device.write(port.offset, value & 0xff);
    this.resume();
    this.port = port;
    this.room = Math.min(MOST_HELD, port.device.room?.(port.offset, this.portTicks) ?? 0);
    return true;
  }

  private release(): void {
    if (this.heldCount > 0) this.port?.device.append?.(this.held, 0, this.heldCount);
    this.heldCount = this.room = 0;
  }

  /** A chip may have raised an interrupt, brought the deadline forward or changed the map. */
  private resume(): void {
    const { bus, clock, interruptPending } = this.cpu;
    const disturbed = interruptPending || this.stale || bus.decoder !== this.decoder || bus.directEnd === 0;
    const { cycles } = bus;
    const limit = cycles.whole ? clock.deadline - this.origin : cycles.cyclesUntil(clock.deadline - clock.now);
    this.t = cycles.whole ? (clock.now - this.origin) | 0 : 0;
    this.limit = disturbed ? 0 : Math.min(limit, LONGEST_RUN) | 0;
  }
}
