import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../devices/time.ts";
import { BusError } from "../../emulator/bus/address-map.ts";
import type { Bus } from "../../emulator/bus/bus.ts";
import type { Clock } from "../../emulator/clock.ts";
import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import type { Machine } from "../../emulator/machine.ts";
import type { Model } from "../../emulator/models/model.ts";
import type { Trace } from "../../emulator/trace/trace.ts";
import { bindRoutine, callRoutine, enterRoutine } from "./calls.ts";
import { type Cost, cyclesOn } from "./costs.ts";
import { crashReport } from "./crashes.ts";
import { LowMemory } from "./low-memory.ts";
import type { GuestObserver } from "./observer.ts";
import { RoutineTable } from "./routine-table.ts";
import type { ExactArguments, Implementation, ResultOf, Routine, Routines, Signature } from "./signature.ts";
import { Traps } from "./traps.ts";

const SP = 15;
const MAX_NESTING = 200;
/** By length, since every call reserves room and making a view takes longer than the store. */
const ZEROS = Array.from({ length: 64 }, (_, length) => new Uint8Array(length));

/** Thrown through all guest software when the clock reaches `Guest.stopAt`. The machine cannot go on afterwards. */
export class TimeUp extends Error {
  override readonly name: string = "TimeUp";
}

/** A guest that ran or waited for longer than `Guest.patience`. */
export class HangError extends GuestError {
  override readonly name: string = "HangError";
}

/**
 * All that guest software has of the machine: the bus, the processor's registers, and time.
 * TypeScript is interrupted only where it pays, waits, lowers the mask or calls another routine.
 */
export class Guest {
  readonly model: Model;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly trace: Trace;
  readonly lowMemory: ReturnType<typeof LowMemory.in>;
  readonly routines: RoutineTable;
  readonly traps: Traps;
  readonly observers: GuestObserver[] = [];
  /** The return address of every call that TypeScript makes. */
  readonly returnAddress: number;
  /** Emulated seconds after which a call that has not returned, or a wait that gets nowhere, is a hang. */
  patience = 5;
  /** The tick at which `TimeUp` is thrown. */
  stopAt = Infinity;
  /** Interrupt handlers under way, counting the tasks that they run with the mask lowered. */
  interruptDepth = 0;

  private readonly clock: Clock;
  private readonly addresses = new WeakMap<object, Map<Signature, number>>();
  private nesting = 0;

  constructor(private readonly machine: Machine) {
    this.model = machine.model;
    this.bus = machine.bus;
    this.cpu = machine.cpu;
    this.trace = machine.trace;
    this.clock = machine.clock;
    this.lowMemory = LowMemory.in(this.bus);
    this.routines = new RoutineTable(this.model);
    this.returnAddress = this.routines.add({ name: "return to TypeScript", run: () => {} });
    this.traps = new Traps(this);
    this.cpu.escapes = true;
  }

  /** Crystal ticks since power-on. */
  get now(): number {
    return this.clock.now;
  }

  get mask(): number {
    return (this.cpu.sr >> 8) & 7;
  }

  set mask(level: number) {
    this.cpu.sr = (this.cpu.sr & ~0x0700) | (level << 8);
  }

  get atInterruptTime(): boolean {
    return this.interruptDepth > 0;
  }

  get sp(): number {
    return this.cpu.r[SP] >>> 0;
  }

  set sp(address: number) {
    this.cpu.r[SP] = address;
  }

  push32(value: number): void {
    this.sp -= 4;
    this.bus.write32(this.sp, value);
  }

  pop32(): number {
    this.sp += 4;
    return this.bus.read32(this.sp - 4);
  }

  /** Makes room on the stack, zeroed. */
  reserve(size: number): number {
    this.sp -= size + (size & 1);
    this.bus.store(this.sp, ZEROS[size] ?? new Uint8Array(size));
    return this.sp;
  }

  /** Lends `work` a zeroed local variable of `size` bytes on the guest's stack. */
  withLocal<T>(size: number, work: (address: number) => T): T {
    const before = this.sp;
    try {
      return work(this.reserve(size));
    } finally {
      this.sp = before;
    }
  }

  /** Runs `work` under the rules of interrupt time, for code that promises its callees nothing better. */
  asInterrupt<T>(work: () => T): T {
    this.interruptDepth++;
    try {
      return work();
    } finally {
      this.interruptDepth--;
    }
  }

  /** Gives a function a guest address, where 68k code can call it by its signature. The same function keeps it. */
  addressOf<S extends Signature>(signature: S, implementation: Implementation<S>): number {
    const known = this.addresses.get(implementation) ?? new Map<Signature, number>();
    const existing = known.get(signature);
    if (existing !== undefined) return existing;
    const run = (): void => enterRoutine(this, signature, implementation);
    const address = this.routines.add({ name: signature.name, run });
    this.addresses.set(implementation, known.set(signature, address));
    return address;
  }

  /** Calls whatever is at `address`, 68k code or TypeScript. */
  call<S extends Signature>(signature: S, address: number, ...parameters: ExactArguments<S>): ResultOf<S> {
    return callRoutine(this, signature, address, parameters) as ResultOf<S>;
  }

  /** A typed function that calls through the signature's trap, patches included, or else through `address`. */
  bind<S extends Signature>(signature: S, address?: number): Routine<S> {
    return bindRoutine(this, signature, address);
  }

  bindAll<T extends Record<string, Signature>>(signatures: T): Routines<T> {
    const entries = Object.entries(signatures).map(([name, signature]) => [name, this.bind(signature)]);
    return Object.fromEntries(entries) as Routines<T>;
  }

  /** Pays for `count` units of work. */
  pay(cost: Cost, count: number = 1): void {
    this.spend(cyclesOn(this.model.name, cost) * count);
  }

  /** Keeps the processor busy for `cycles` of its own; interrupts that are taken meanwhile come on top. */
  spend(cycles: number): void {
    let ticks = Math.round(cycles) * this.model.ticksPerCycle;
    for (this.poll(); ticks > 0; this.poll()) {
      const step = Math.min(ticks, Math.max(1, Math.ceil(this.machine.nextEvent - this.now)));
      this.clock.now += step;
      ticks -= step;
    }
  }

  /** Runs `work` with the interrupt mask at `level` or above. */
  masked<T>(level: number, work: () => T): T {
    const before = this.mask;
    if (before >= level) return work();
    this.mask = level;
    let result: T;
    try {
      result = work();
    } finally {
      this.mask = before;
    }
    this.poll();
    return result;
  }

  /** Lets time pass with nothing to do but take interrupts. Returns true if `done` ended it early. */
  idleUntil(tick: number, done?: () => boolean): boolean {
    for (this.poll(); !done?.(); this.poll()) {
      if (this.now >= tick) return false;
      this.machine.idleUntil(Math.min(tick, this.stopAt));
    }
    return true;
  }

  /**
   * Idles until `done`. `waiting` reads like "SndPlay was waiting for its sound to end". The wait is a hang when
   * `progress` has not changed for `patience` seconds.
   */
  waitUntil(waiting: string, done: () => boolean, progress: () => number = () => 0): void {
    let mark = progress();
    let limit = this.now + this.patience * TICKS_PER_SECOND;
    for (this.poll(); !done(); this.poll()) {
      if (progress() !== mark) {
        mark = progress();
        limit = this.now + this.patience * TICKS_PER_SECOND;
      } else if (this.now >= limit) {
        const masked = this.mask > 0 ? `, with the interrupt mask at ${this.mask}` : "";
        throw this.hang(`${waiting}${masked}, and nothing happened for ${this.patience} s`);
      }
      this.machine.idleUntil(Math.min(limit, this.stopAt));
    }
  }

  /** Brings the chips up to date and takes the interrupts that the mask lets through. */
  poll(): void {
    if (this.now >= this.stopAt) throw new TimeUp("the time is up");
    this.machine.sync();
    if (this.cpu.interruptPending) this.takeInterrupts();
  }

  /**
   * Runs from the PC, in 68k code and TypeScript alike, until control comes back to `returnAddress`.
   * Returns false if it stopped first, between two instructions, because the clock had reached `until`.
   */
  execute(name: string, patience: number = this.patience, until: number = Infinity): boolean {
    if (this.nesting === MAX_NESTING) throw this.crash(`${name} was called ${MAX_NESTING} calls deep`);
    const { cpu, routines, machine } = this;
    const done = routines.at(this.returnAddress);
    let ticksLeft = patience * TICKS_PER_SECOND;
    this.nesting++;
    try {
      for (let code = routines.at(cpu.pc); code !== done; code = routines.at(cpu.pc)) {
        if (ticksLeft <= 0) throw this.hang(`${name} had not returned after ${patience} s, at ${hex(cpu.pc)}`);
        if (this.now >= this.stopAt) throw new TimeUp("the time is up");
        const start = this.now;
        if (start >= until) return false;
        if (code) {
          code.run();
          // A routine that waits has a limit of its own, so only a loop of such calls counts against this one.
          ticksLeft -= Math.max(1, Math.min(this.now - start, TICKS_PER_FRAME));
        } else {
          machine.runUntil(Math.min(start + ticksLeft, this.stopAt, until));
          ticksLeft -= this.now - start;
          if (cpu.escaped && !routines.at(cpu.pc)) throw this.crash(`a jump to ${hex(cpu.pc)}, where the ROM is empty`);
        }
      }
      return true;
    } catch (error) {
      throw error instanceof BusError ? this.crash(`${error.message}, in ${name}`) : error;
    } finally {
      this.nesting--;
    }
  }

  /** An error with the registers and the last instructions and traps attached, for the caller to throw. */
  crash(message: string): GuestError {
    return new GuestError(message, crashReport(this));
  }

  hang(message: string): HangError {
    return new HangError(`hang: ${message}`, crashReport(this));
  }

  private takeInterrupts(): void {
    const { cpu } = this;
    const limit = this.now + this.patience * TICKS_PER_SECOND;
    while (cpu.interruptPending) {
      const level = cpu.ipl;
      if (this.now >= limit) throw this.hang(`level ${level} interrupts came without a break for ${this.patience} s`);
      cpu.jump(this.returnAddress);
      cpu.takeInterrupt();
      this.execute(`the level ${level} interrupt handler`);
      this.machine.sync();
    }
  }
}
