import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { Bus } from "../../emulator/bus/bus.ts";
import type { Clock } from "../../emulator/clock.ts";
import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { SP } from "../../emulator/cpu/registers.ts";
import type { GuestError } from "../../emulator/errors.ts";
import type { Machine } from "../../emulator/machine.ts";
import type { Model } from "../../emulator/models/model.ts";
import type { Trace } from "../../emulator/trace/trace.ts";
import { bindRoutine, callingRoutine, callRoutine, RoutineCode } from "./calls.ts";
import { type Cost, costs, cyclesOn } from "./costs.ts";
import { lazy } from "./lazy.ts";
import type { Loop } from "./loop.ts";
import { LowMemory } from "./low-memory.ts";
import type { GuestObserver } from "./observer.ts";
import type { RoutineTable } from "./routine-table.ts";
import type { Body, ExactArguments, ResultOf, Routine, Routines, Signature } from "./signature.ts";
import { type Bodies, Traps } from "./traps.ts";
import { finallyAfter, type Waiting } from "./waiting.ts";

/** Work beyond this many ticks is long enough to matter to a host that wants to stop. */
const LONG_WORK = TICKS_PER_SECOND / 1000;
/** By length, since every call reserves room and making a view takes longer than the store. */
const ZEROS = Array.from({ length: 64 }, (_, length) => new Uint8Array(length));

const zeros = (length: number): Uint8Array => ZEROS[length] ?? new Uint8Array(length);

/**
 * What runs TypeScript as a guest. Guest software sees it as a `Guest`; the host and debuggers see all of it.
 * TypeScript is interrupted only where it pays, waits, lowers the mask or calls another routine.
 */
export class Kernel {
  readonly model: Model;
  readonly ramSize: number;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly trace: Trace;
  readonly lowMemory: ReturnType<typeof LowMemory.in>;
  readonly routines: RoutineTable;
  readonly traps: Traps;
  readonly observers: GuestObserver[] = [];
  /** The return address of every call that TypeScript makes. */
  readonly returnAddress: number;
  /** Interrupt handlers under way, counting the tasks that they run with the mask lowered. */
  interruptDepth = 0;

  private readonly clock: Clock;
  private readonly addresses = new WeakMap<object, Map<Signature, number>>();

  constructor(
    private readonly machine: Machine,
    readonly loop: Loop,
  ) {
    this.model = machine.model;
    this.ramSize = machine.ramSize;
    this.bus = machine.bus;
    this.cpu = machine.cpu;
    this.trace = machine.trace;
    this.clock = machine.clock;
    this.lowMemory = LowMemory.in(this.bus);
    this.routines = loop.routines;
    this.returnAddress = loop.returnAddress;
    this.traps = new Traps(this);
    loop.diagnosis.history = this.traps.describeHistory.bind(this.traps);
  }

  /** Emulated seconds after which a call that has not returned, or a wait that gets nowhere, is a hang. */
  get patience(): number {
    return this.loop.patience;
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
    this.bus.store(this.sp, zeros(size));
    return this.sp;
  }

  /** Lends `work`, which may wait, a zeroed local variable of `size` bytes on the guest's stack. */
  withLocal<T>(size: number, work: (address: number) => T): T {
    const before = this.sp;
    const address = this.reserve(size);
    return finallyAfter(
      () => work(address),
      () => {
        this.sp = before;
      },
    );
  }

  /** A live view of RAM or ROM, not to be written. Watches hear of it, and `count` units of `cost` are paid. */
  readBlock(address: number, length: number, cost: Cost = costs.copyByte, count: number = length): Uint8Array {
    const { bus } = this;
    const bytes = bus.bytes(address, length);
    bus.reportBlock(address, length, false);
    this.owe(cost, count);
    return bytes;
  }

  /** The same for writing to RAM. `bytes` may be a view of it. */
  writeBlock(address: number, bytes: Uint8Array, cost: Cost = costs.copyByte, count: number = bytes.length): void {
    this.bus.store(address, bytes);
    this.owe(cost, count);
  }

  clear(address: number, length: number): void {
    this.writeBlock(address, zeros(length), costs.clearByte);
  }

  /** Looks at RAM in no time: for a question of the host's, which must change nothing, or for reads that a cost covers. */
  unnoticed<T>(look: () => T): T {
    const { now } = this.clock;
    const answer = look();
    this.clock.now = now;
    return answer;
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
  addressOf<S extends Signature>(signature: S, implementation: Body<S>): number {
    const known = this.addresses.get(implementation) ?? new Map<Signature, number>();
    const existing = known.get(signature);
    if (existing !== undefined) return existing;
    const address = this.routines.add(new RoutineCode(this, signature, implementation));
    this.addresses.set(implementation, known.set(signature, address));
    return address;
  }

  /** Calls whatever is at `address`, 68k code or TypeScript, or else the signature's trap. The callee must be brief. */
  call<S extends Signature>(signature: S, address: number | undefined, ...parameters: ExactArguments<S>): ResultOf<S> {
    return callRoutine(this, signature, address, parameters) as ResultOf<S>;
  }

  /** The same for a callee that may take long or wait: the caller is parked meanwhile. */
  calling<S extends Signature>(
    signature: S,
    address: number | undefined,
    ...parameters: ExactArguments<S>
  ): Waiting<ResultOf<S>> {
    return callingRoutine(this, signature, address, parameters) as Waiting<ResultOf<S>>;
  }

  /** Runs a routine to its end. The machine cannot stop meanwhile, so this is for the host and for interrupt time. */
  finish<T>(routine: Waiting<T>): T {
    return this.loop.finish(routine);
  }

  /** For code that the processor has jumped to, which has no signature: parks what remains of it. */
  park(routine: Waiting): void {
    this.loop.park(routine);
  }

  /** Sets the patience for as long as `work` lasts, its waits included. */
  patiently<T>(seconds: number, work: () => T): T {
    return this.loop.patiently(seconds, work);
  }

  /** A typed function that calls through the signature's trap, patches included, or else through `address`. */
  bind<S extends Signature>(signature: S, address?: number): Routine<S> {
    return bindRoutine(this, signature, address);
  }

  bindAll<T extends Record<string, Signature>>(signatures: T, addresses?: Record<keyof T, number>): Routines<T> {
    // A copy has the table's shape, where adding the names one by one would make a shape for each.
    const routines: Record<string, unknown> = { ...signatures };
    for (const name in signatures) routines[name] = this.bind(signatures[name], addresses?.[name]);
    return routines as Routines<T>;
  }

  /** Gives addresses to routines that have no trap. Their bodies are made when one is first called. */
  link<T extends Record<string, Signature>>(table: T, makeBodies: () => Bodies<T>): Record<keyof T, number> {
    const bodies = lazy(makeBodies);
    const addresses: Record<string, unknown> = { ...table };
    for (const key in table) {
      const body: Body<Signature> = (...received) => (bodies()[key] as Body<Signature>)(...received);
      addresses[key] = this.routines.add(new RoutineCode<Signature>(this, table[key], body));
    }
    return addresses as Record<keyof T, number>;
  }

  /** Pays for `count` units of work. */
  pay(cost: Cost, count: number = 1): void {
    this.spend(cyclesOn(this.model.name, cost) * count);
  }

  /** Pays too, but long work at task level is paid when the routine returns or waits, where the machine can stop. */
  owe(cost: Cost, count: number): void {
    const cycles = cyclesOn(this.model.name, cost) * count;
    const ticks = Math.round(Math.round(cycles) * this.model.ticksPerCycle);
    if (ticks < LONG_WORK || this.atInterruptTime || this.mask > 0 || !this.loop.defer(ticks)) this.spend(cycles);
  }

  /** Keeps the processor busy for `cycles` of its own; interrupts that are taken meanwhile come on top. */
  spend(cycles: number): void {
    let ticks = this.bus.cycles.ticksFor(Math.round(cycles));
    if (ticks > 0 && this.clock.now + ticks < this.loop.undisturbedUntil) this.clock.now += ticks;
    else for (this.poll(); ticks > 0; this.poll()) ticks -= this.machine.spend(ticks);
  }

  /**
   * Runs the uneventful turns of a loop that writes a byte to a FIFO, pays, and reads the chip's status to learn that
   * there is still room, as it has just done. Returns how many bytes went.
   */
  feedWhilePolling(address: number, bytes: Uint8Array, from: number, to: number, cost: Cost, count: number): number {
    const cycles = Math.round(cyclesOn(this.model.name, cost) * count);
    return this.bus.append(address, bytes, from, to, cycles, 1, this.loop.undisturbedUntil);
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

  /** Brings the chips up to date and takes the interrupts that the mask lets through. */
  poll(): void {
    this.loop.poll();
  }

  /** An error with the registers and the last instructions and traps attached, for the caller to throw. */
  crash(message: string): GuestError {
    return this.loop.crash(message);
  }

  hang(message: string): GuestError {
    return this.loop.hang(message);
  }
}
