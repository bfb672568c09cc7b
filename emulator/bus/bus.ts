import type { Clock } from "../clock.ts";
import type { Memory } from "../memory.ts";
import { AddressDecoder, type AddressMap, type AddressWindow, BusError, type Port } from "./address-map.ts";
import { CycleCounter } from "./cycle-counter.ts";
import { newRam } from "./ram.ts";
import type { BusTiming } from "./timing.ts";
import { WaitStates } from "./wait-states.ts";
import { GUARD_PAGE_BITS, WriteGuards, type WriteHook } from "./write-guards.ts";

export interface BusOptions extends BusTiming {
  readonly ramSize: number;
  readonly rom: Uint8Array;
}

/** Addresses are as the decoder sees them; those in a mirror of RAM are reported as the RAM itself. */
export interface WatchRange {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  readonly reads?: boolean;
  readonly writes?: boolean;
}

export interface Access {
  readonly address: number;
  /** In bytes. A 68000 moves a long as two words, and system software moves whole blocks. */
  readonly size: number;
  /** 0 for a block. */
  readonly value: number;
  readonly write: boolean;
}

/** One register of a chip, decoded. */
export interface KeptPort extends Port {
  readonly address: number;
  readonly offset: number;
  /** Of one access, or 0 where that varies. */
  readonly ticks: number;
}

interface Watch extends WatchRange {
  readonly listener: (access: Access) => void;
}

/** The processor's view of the machine. Every access moves the clock by what it costs on the model. */
export class Bus implements Memory {
  /** Write through `store` or `debug`: a write to this array goes unseen by the sound buffer and the translator. */
  readonly ram: Uint8Array;
  readonly rom: Uint8Array;
  readonly ramView: DataView;
  readonly romView: DataView;
  readonly timing: BusTiming;
  readonly cycles: CycleCounter;
  readonly guards: WriteGuards;
  /** See `contentionTable`. Undefined where the processor has RAM to itself. */
  readonly contention: Uint8Array | undefined;
  /** A debugger's view: no time, no watches, no side effects of reading. Only RAM takes writes. */
  readonly debug: Memory = {
    read8: (address) => this.peek(address, 1),
    read16: (address) => {
      const offset = address & this.addressMask;
      return offset >= 0 && offset < this.directEnd ? this.ramView.getUint16(offset) : this.peek(address, 2);
    },
    read32: (address) => {
      const offset = address & this.addressMask;
      return offset >= 0 && offset < this.directEnd ? this.ramView.getUint32(offset) : this.peek(address, 4) >>> 0;
    },
    write8: (address, value) => this.poke(address, 1, value),
    write16: (address, value) => this.poke(address, 2, value),
    write32: (address, value) => this.poke(address, 4, value),
  };

  /** A new object after each `map`. */
  decoder = new AddressDecoder({ addressMask: 0, regions: [] });
  /** An access that starts below this goes straight to RAM. 0 under the overlay, and while anything is watched. */
  directEnd = 0;
  private addressMask = 0;
  private watches: readonly Watch[] = [];
  private readonly waits: WaitStates;
  private keptPort: KeptPort | undefined = undefined;

  constructor(
    readonly clock: Clock,
    options: BusOptions,
  ) {
    this.ram = newRam(options.ramSize);
    this.rom = options.rom;
    this.ramView = new DataView(this.ram.buffer);
    this.romView = new DataView(this.rom.buffer, this.rom.byteOffset, this.rom.length);
    this.timing = options;
    this.guards = new WriteGuards(options.ramSize);
    this.cycles = new CycleCounter(options.ticksPerCycle);
    this.waits = new WaitStates(clock, this.cycles, options);
    this.contention = this.waits.contention;
  }

  /** Replaces the whole map: at reset, when the overlay ends, and when the addressing mode changes. */
  map(map: AddressMap): void {
    this.decoder = new AddressDecoder(map);
    this.addressMask = this.decoder.addressMask;
    this.findDirectRam();
  }

  read8(address: number): number {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) return this.read(address, 1);
    this.waits.forRam(offset, 1);
    return this.ram[offset];
  }

  read16(address: number): number {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) return this.read(address, 2);
    this.waits.forRam(offset, 2);
    return this.ramView.getUint16(offset);
  }

  read32(address: number): number {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) return this.read(address, 4) >>> 0;
    this.waits.forRam(offset, 4);
    return this.ramView.getUint32(offset);
  }

  /** A word or long of the instruction stream, which watches do not see. */
  fetch(address: number, size: 2 | 4): number {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) return this.transferIn(this.select(address, false), address, size);
    this.waits.forRam(offset, size);
    return size === 2 ? this.ramView.getUint16(offset) : this.ramView.getInt32(offset);
  }

  write8(address: number, value: number): void {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) this.writeByte(address, value);
    else {
      this.prepareWrite(offset, 1);
      this.ram[offset] = value;
    }
  }

  write16(address: number, value: number): void {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) this.write(address, 2, value);
    else {
      this.prepareWrite(offset, 2);
      this.ramView.setUint16(offset, value);
    }
  }

  write32(address: number, value: number): void {
    const offset = address & this.addressMask;
    if (offset < 0 || offset >= this.directEnd) this.write(address, 4, value);
    else {
      this.prepareWrite(offset, 4);
      this.ramView.setInt32(offset, value);
    }
  }

  /** The register that `write8` last reached, if it is at `address`, and the map and the watches are as they were. */
  keptPortAt(address: number): KeptPort | undefined {
    const port = this.keptPort;
    return port !== undefined && port.address === (address | 0) ? port : undefined;
  }

  /** The same as `write8` for each byte in turn, all to one address: how a FIFO is fed. */
  writeEach(address: number, bytes: Uint8Array, from = 0, to: number = bytes.length): void {
    for (let i = from; i < to; ) {
      this.write8(address, bytes[i++]);
      if (i < to) i += this.append(address, bytes, i, to, 0, 0, Infinity);
    }
  }

  /**
   * Does at once as many turns of a loop as would only lengthen the FIFO that took the last byte, and end before `tick`.
   * Each writes a byte, computes for `cycles`, and makes `polls` reads of the chip's status. Returns how many.
   */
  // biome-ignore format: what, and when
  append(
    address: number, bytes: Uint8Array, from: number, to: number,
    cycles: number, polls: number, tick: number,
  ): number {
    const port = this.keptPortAt(address);
    if (port === undefined || port.ticks === 0) return 0;
    const ticks = (1 + polls) * port.ticks + this.cycles.ticksFor(cycles);
    const inTime = Math.ceil(Math.max(0, tick - this.clock.now) / ticks) - 1;
    const count = Math.min(to - from, inTime, port.device.room?.(port.offset, ticks) ?? 0) | 0;
    if (count <= 0) return 0;
    port.device.append?.(bytes, from, count);
    this.clock.now += count * ticks;
    return count;
  }

  /** An untimed, live view of RAM or ROM, for reading. */
  bytes(address: number, length: number): Uint8Array {
    const window = this.decoder.find(address);
    if (!window?.memory) throw new BusError(address, false);
    const memory = window.memory === "ram" ? this.ram : this.rom;
    const offset = this.memoryOffset(window, address);
    if (length < 0 || offset + length > memory.length) throw new BusError(address + memory.length - offset, false);
    return memory.subarray(offset, offset + length);
  }

  /** An untimed write to RAM. `bytes` may be a view of the same RAM. Watches see it as one access. */
  store(address: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    const window = this.decoder.find(address);
    if (window?.memory !== "ram") throw new BusError(address, true);
    const offset = this.memoryOffset(window, address);
    if (offset + bytes.length > this.ram.length) throw new BusError(address + this.ram.length - offset, true);
    this.reportBlock(address, bytes.length, true);
    this.guards.announce(offset, bytes.length);
    this.ram.set(bytes, offset);
  }

  /** Tells the watches of a block that is moved in one step. */
  reportBlock(address: number, length: number, write: boolean): void {
    if (this.watches.length > 0 && length > 0) this.report(address, length, 0, write);
  }

  /** Calls `hook` before any write lands in these bytes of RAM, with the clock at the end of its bus cycle. */
  beforeWrite(start: number, end: number, hook: WriteHook): () => void {
    return this.guards.add(start, end, hook);
  }

  /** Reports timed data accesses that touch a range: reads afterwards, writes before. Returns the way to stop. */
  watch(range: WatchRange, listener: (access: Access) => void): () => void {
    const watch = { start: range.start, end: range.end, reads: range.reads, writes: range.writes, listener };
    this.watches = [...this.watches, watch];
    this.findDirectRam();
    return () => {
      this.watches = this.watches.filter((other) => other !== watch);
      this.findDirectRam();
    };
  }

  /** Where in RAM or ROM an address of this window lies. */
  memoryOffset(window: AddressWindow, address: number): number {
    const length = window.memory === "ram" ? this.ram.length : this.rom.length;
    const offset = window.offsetOf(address);
    return offset < length ? offset : offset % length;
  }

  private findDirectRam(): void {
    this.keptPort = undefined;
    const low = this.decoder.find(0);
    const direct = low?.memory === "ram" && !low.onAccess && this.watches.length === 0;
    this.directEnd = direct ? Math.min(low.length, this.ram.length) - 3 : 0;
  }

  private prepareWrite(offset: number, size: number): void {
    this.waits.forRam(offset, size);
    if (this.guards.pages[offset >> GUARD_PAGE_BITS] !== 0) this.guards.announce(offset, size);
  }

  private select(address: number, write: boolean): AddressWindow {
    const window = this.decoder.find(address);
    if (window === undefined) throw new BusError(address, write);
    window.onAccess?.();
    return window;
  }

  private read(address: number, size: number): number {
    const value = this.transferIn(this.select(address, false), address, size);
    if (this.watches.length > 0) this.report(address, size, value, false);
    return value;
  }

  private transferIn(window: AddressWindow, address: number, size: number): number {
    const port = window.port;
    if (port === undefined) {
      this.waits.forMemory(window.memory, address, size);
      return this.readMemory(window, address, size);
    }
    let value = 0;
    for (let i = 0; i < size; i++) {
      this.waits.forPort(port.timing, i);
      value = (value << 8) | (port.device.read(window.offsetOf(address + i)) & 0xff);
    }
    return value;
  }

  /** `write` with a short cut for the hottest case, a sample on its way to a FIFO. */
  private writeByte(address: number, value: number): void {
    const port = this.keptPortAt(address) ?? this.keepPort(address);
    if (port === undefined) this.write(address, 1, value);
    else {
      this.waits.forPort(port.timing, 0);
      port.device.write(port.offset, value & 0xff);
    }
  }

  private keepPort(address: number): KeptPort | undefined {
    const window = this.decoder.find(address);
    // Only if nothing else has to hear of an access.
    if (window?.port === undefined || window.onAccess !== undefined || this.watches.length > 0) return undefined;
    const { device, timing } = window.port;
    const ticks = typeof timing === "number" && this.cycles.whole ? this.cycles.ticksFor(timing) : 0;
    this.keptPort = { address: address | 0, offset: window.offsetOf(address), device, timing, ticks };
    return this.keptPort;
  }

  private write(address: number, size: number, value: number): void {
    if (this.watches.length > 0) this.report(address, size, value, true);
    const window = this.select(address, true);
    const port = window.port;
    if (port === undefined) {
      this.waits.forMemory(window.memory, address, size);
      if (window.memory === "ram") this.writeRam(window, address, size, value);
      return;
    }
    for (let i = 0; i < size; i++) {
      this.waits.forPort(port.timing, i);
      port.device.write(window.offsetOf(address + i), (value >> (8 * (size - 1 - i))) & 0xff);
    }
  }

  private readMemory(window: AddressWindow, address: number, size: number): number {
    const memory = window.memory === "ram" ? this.ram : this.rom;
    const offset = this.memoryOffset(window, address);
    if (size === 2 && offset + 1 < memory.length) return (memory[offset] << 8) | memory[offset + 1];
    let value = memory[offset];
    for (let i = 1; i < size; i++) value = (value << 8) | memory[(offset + i) % memory.length];
    return value;
  }

  private writeRam(window: AddressWindow, address: number, size: number, value: number): void {
    const offset = this.memoryOffset(window, address);
    const beyond = offset + size - this.ram.length;
    this.guards.announce(offset, size);
    if (beyond > 0) this.guards.announce(0, beyond);
    for (let i = 0; i < size; i++) this.ram[(offset + i) % this.ram.length] = value >> (8 * (size - 1 - i));
  }

  private peek(address: number, size: number): number {
    const window = this.decoder.find(address);
    if (window === undefined) throw new BusError(address, false);
    if (window.port === undefined) return this.readMemory(window, address, size);
    let value = 0;
    for (let i = 0; i < size; i++)
      value = (value << 8) | (window.port.device.peek(window.offsetOf(address + i)) & 0xff);
    return value;
  }

  private poke(address: number, size: number, value: number): void {
    const window = this.decoder.find(address);
    if (window === undefined) throw new BusError(address, true);
    if (window.memory === "ram") this.writeRam(window, address, size, value);
  }

  private report(raw: number, size: number, bits: number, write: boolean): void {
    const window = this.decoder.find(raw);
    const address = window?.memory === "ram" ? this.memoryOffset(window, raw) : (raw & this.addressMask) >>> 0;
    const value = (bits & (-1 >>> (32 - 8 * size))) >>> 0;
    for (const watch of this.watches) {
      const wanted = write ? watch.writes : watch.reads;
      if (wanted && address < watch.end && address + size > watch.start)
        watch.listener({ address, size, value, write });
    }
  }
}
