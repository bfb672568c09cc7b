import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../devices/time.ts";
import { BusError } from "../../emulator/bus/address-map.ts";
import type { Clock } from "../../emulator/clock.ts";
import type { Cpu } from "../../emulator/cpu/cpu.ts";
import { SP } from "../../emulator/cpu/registers.ts";
import { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import type { Machine } from "../../emulator/machine.ts";
import { Diagnosis } from "./diagnosis.ts";
import { CutBack, Frame } from "./frame.ts";
import { APPL_LIMIT } from "./low-memory.ts";
import { Pauses } from "./pauses.ts";
import { ADDRESS_24_BITS, type HostCode, RoutineTable } from "./routine-table.ts";
import { finallyAfter, sleeping, type Wait, type Waiting } from "./waiting.ts";

const MAX_FRAMES = 200;

/** A guest that ran or waited for longer than the loop's patience. */
export class HangError extends GuestError {
  override readonly name: string = "HangError";
}

export type Stop = "time" | "condition" | "quit";

/**
 * Runs a machine: 68k code, routines in TypeScript, or nothing but interrupts. A routine that waits is parked in a
 * frame, so the loop can return to the host at any time. Where it does so changes nothing that the guest can see.
 */
export class Loop {
  readonly routines: RoutineTable;
  /** The return address of every call that TypeScript makes. */
  readonly returnAddress: number;
  readonly diagnosis: Diagnosis;
  /** Told whenever the processor turns to a routine in TypeScript, or without a name to waiting. */
  onRoutine: ((name: string | undefined) => void) | undefined;

  private readonly cpu: Cpu;
  private readonly clock: Clock;
  private readonly pauses: Pauses;
  /** Where the processor is while the top frame waits, or while there is none. */
  private readonly waitAddress: number;
  private readonly frames: Frame[] = [];
  /** Turns of the loop under way, one within another. */
  private nesting = 0;
  /** Where the last `run` left off. The host's own calls move the PC meanwhile. */
  private resting: { pc: number; ccr: number } | undefined;
  private owedTicks = 0;
  private stormTicks = 0;
  private seconds = 5;
  private running: string | undefined = "start-up";

  /** With `hosted`, the ROM is `escapeRom`. Without, it holds all the code there is. */
  constructor(
    private readonly machine: Machine,
    private readonly hosted: boolean = false,
  ) {
    this.cpu = machine.cpu;
    this.clock = machine.clock;
    this.pauses = new Pauses(this.clock);
    this.routines = new RoutineTable(machine.model);
    this.diagnosis = new Diagnosis(this.cpu, this.routines);
    const stray = (name: string): number =>
      this.routines.add({
        name,
        run: () => {
          throw this.crash(`a ${name} that nothing was waiting for`);
        },
      });
    this.waitAddress = stray("wait");
    this.returnAddress = stray("return to TypeScript");
    this.cpu.escapes = hosted;
    if (hosted) this.resting = { pc: this.waitAddress, ccr: 0 };
  }

  /** Emulated seconds after which a call that has not returned, or a wait that gets nowhere, is a hang. */
  get patience(): number {
    return this.seconds;
  }

  patiently<T>(seconds: number, work: () => T): T {
    const before = this.seconds;
    this.seconds = seconds;
    return finallyAfter(work, () => {
      this.seconds = before;
    });
  }

  /** Goes on until the tick `limit`, until `done`, which is asked after every interrupt, or until a program quits. */
  run(limit: number, done?: () => boolean): Stop {
    if (this.nesting > 0) {
      let stop: Stop = "time";
      const over = (): boolean => {
        if (done?.()) stop = "condition";
        return stop === "condition";
      };
      this.finish(sleeping(limit, over));
      return stop;
    }
    const { cpu, frames } = this;
    const end = Math.ceil(limit);
    const hasProgram = frames.length > 0;
    this.goOn();
    try {
      for (;;) {
        if (done && this.ask(done)) return "condition";
        if (hasProgram && frames.length === 0) return "quit";
        if (this.clock.now >= end) return "time";
        this.nesting++;
        try {
          this.turn(0, done ? Math.min(end, this.clock.now + TICKS_PER_FRAME) : end);
        } finally {
          this.nesting--;
        }
      }
    } finally {
      if (this.hosted) this.resting = { pc: frames.length > 0 ? cpu.pc : this.waitAddress, ccr: cpu.ccr };
    }
  }

  /**
   * Calls `hook` as soon as the clock has reached `tick`, at any depth of calls and interrupts, and at no cost in
   * emulated time. It may block, or throw to end what is under way. Returns the function that cancels it.
   */
  pauseAt(tick: number, hook: () => void): () => void {
    return this.pauses.add(tick, hook);
  }

  /** Calls `listener` before every 68k instruction, at any depth. It may block. Nothing is translated from now on. */
  onInstruction(listener: (address: number) => void): void {
    const earlier = this.cpu.onInstruction;
    this.cpu.onInstruction = !earlier
      ? listener
      : (address): void => {
          earlier(address);
          listener(address);
        };
  }

  /** Parks a program at the bottom of the stack, for `run` to run. */
  start(program: Waiting): void {
    if (this.frames.length > 0) throw this.crash("a program cannot be started from within another routine");
    this.park(program);
    this.resting = { pc: this.cpu.pc, ccr: this.cpu.ccr };
  }

  /** Returns from the call that the program made, dropping whatever lies between. */
  quit(): never {
    this.cpu.jump(this.returnAddress);
    throw new CutBack(1, this.cpu);
  }

  /** Runs a routine up to its first wait. `sp` is its key: once the stack is cut back above that, it is dropped. */
  park(routine: Waiting<unknown>, sp: number = this.sp): void {
    this.resume(this.push(routine, sp, "a routine"));
  }

  /** Runs a routine to its end. The machine cannot stop meanwhile, so this is for the host and for interrupt time. */
  finish<T>(routine: Waiting<T>): T {
    const result: { value?: T } = {};
    this.execute("a routine", Infinity, this.sp, this.returning(routine, result));
    return result.value as T;
  }

  /** Runs from the PC, or runs `first`, until control comes back to `returnAddress`. `sp` is the caller's key. */
  execute(name: string, patience: number, sp: number, first?: Waiting): void {
    const { frames, owedTicks, running } = this;
    const frame = this.push(undefined, sp, name);
    const floor = frames.length;
    this.begin(frame, { kind: "call", name, patience });
    this.owedTicks = 0;
    this.nesting++;
    try {
      if (first) this.park(first);
      while (frames.length > floor || !this.hasReturned()) this.turn(floor, Infinity);
    } catch (error) {
      throw error instanceof BusError ? this.crash(`${error.message}, in ${name}`) : error;
    } finally {
      this.nesting--;
      this.owedTicks = owedTicks;
      this.turnTo(running);
      frames.pop();
      if (floor > 1) frames[floor - 2].stirred = true;
    }
  }

  /** Has the routine that is running pay when it returns or waits. Returns false if none is running. */
  defer(ticks: number): boolean {
    if (this.nesting > 0) this.owedTicks += ticks;
    return this.nesting > 0;
  }

  /** `poll` has nothing to do before this tick, unless a chip is touched. */
  get undisturbedUntil(): number {
    return this.cpu.interruptPending ? 0 : Math.min(this.pauses.next, this.machine.nextEvent);
  }

  /** Brings the chips up to date and takes the interrupts that the mask lets through. */
  poll(): void {
    if (this.clock.now >= this.pauses.next) this.pauses.fire();
    this.machine.sync();
    while (this.cpu.interruptPending) this.takeInterrupt();
  }

  /** An error with the registers and the last instructions attached, for the caller to throw. */
  crash(message: string): GuestError {
    return new GuestError(message, this.diagnosis.crashed(message));
  }

  hang(message: string): HangError {
    return new HangError(`hang: ${message}`, this.diagnosis.crashed(`hang: ${message}`));
  }

  private get sp(): number {
    return this.cpu.r[SP] >>> 0;
  }

  private get top(): Frame | undefined {
    return this.frames.length > 0 ? this.frames[this.frames.length - 1] : undefined;
  }

  /** The top byte is ignored, as it is in `RoutineTable`. */
  private hasReturned(): boolean {
    return ((this.cpu.pc ^ this.returnAddress) & ADDRESS_24_BITS) === 0;
  }

  private goOn(): void {
    const { cpu, resting } = this;
    if (resting === undefined) return;
    if (cpu.pc !== resting.pc) cpu.jump(resting.pc);
    cpu.ccr = resting.ccr;
  }

  /** The host's condition may call the Toolbox. */
  private ask(done: () => boolean): boolean {
    const { cpu } = this;
    const { pc, ccr } = cpu;
    try {
      return done();
    } finally {
      if (cpu.pc !== pc) cpu.jump(pc);
      cpu.ccr = ccr;
    }
  }

  /** One step. The frames up to `floor` belong to the turns that this one lies within. */
  private turn(floor: number, limit: number): void {
    try {
      if (this.clock.now >= this.pauses.next) this.pauses.fire();
      this.step(Math.min(limit, this.pauses.next));
      if (this.owedTicks > 0) this.park(this.paying());
      const { top } = this;
      if (top !== undefined && this.sp > top.sp) this.noticeCutBack(top);
    } catch (error) {
      this.propagate(error, floor);
    }
  }

  private step(limit: number): void {
    const { cpu, clock, top } = this;
    const caller = top?.wait.kind === "call" ? top : undefined;
    if (this.hosted && caller === undefined) {
      this.wait(top, limit);
      return;
    }
    if (caller?.routine !== undefined && this.hasReturned()) {
      this.resume(caller);
      return;
    }
    if (caller !== undefined && caller.ticksLeft <= 0) throw this.hang(caller.describeHang(cpu));
    const code = this.hosted ? this.routines.at(cpu.pc) : undefined;
    if (code !== undefined) {
      this.enter(code, caller);
      return;
    }
    const start = clock.now;
    this.machine.runUntil(Math.min(limit, start + (caller?.ticksLeft ?? Infinity)));
    if (caller === undefined) return;
    caller.ticksLeft -= clock.now - start;
    // Going straight on keeps the host from finding the processor on the doorstep of an interrupt handler.
    const reached = this.routines.at(cpu.pc);
    if (reached === undefined && cpu.escaped) throw this.crash(`a jump to ${hex(cpu.pc)}, where the ROM is empty`);
    if (reached !== undefined && !this.hasReturned()) this.enter(reached, caller);
  }

  private turnTo(name: string | undefined): void {
    this.running = name;
    this.onRoutine?.(name);
  }

  private enter(code: HostCode, caller: Frame | undefined): void {
    const start = this.clock.now;
    this.turnTo(code.name);
    code.run();
    caller?.charge(this.clock.now - start);
  }

  private wait(frame: Frame | undefined, limit: number): void {
    const { cpu, clock, machine } = this;
    machine.sync();
    if (!cpu.interruptPending) {
      if (frame !== undefined && this.isOver(frame)) {
        this.resume(frame);
        return;
      }
      this.turnTo(frame?.wait.kind === "busy" ? frame.name : undefined);
      if (frame?.wait.kind === "busy") frame.ticksLeft -= machine.spend(Math.min(frame.ticksLeft, limit - clock.now));
      else machine.idleUntil(Math.min(limit, frame?.deadline ?? Infinity));
    }
    if (cpu.interruptPending) this.takeInterrupt();
  }

  /** A condition reads timed memory, so it is asked when something has happened, and not when the host has stopped. */
  private isOver(frame: Frame): boolean {
    const { wait } = frame;
    if (wait.kind === "busy") return frame.ticksLeft <= 0;
    if (wait.kind === "call" || (!frame.stirred && this.clock.now < frame.deadline)) return false;
    frame.stirred = false;
    if (wait.done?.()) return true;
    if (wait.kind === "sleep") return this.clock.now >= frame.deadline;
    const progress = wait.progress();
    if (progress !== frame.progress) frame.renew(progress, this.clock.now);
    else if (this.clock.now >= frame.deadline) throw this.hang(frame.describeHang(this.cpu));
    return false;
  }

  private takeInterrupt(): void {
    const { cpu, clock, stormTicks, sp, seconds } = this;
    const level = cpu.ipl;
    this.stormTicks = 0;
    if (stormTicks >= seconds * TICKS_PER_SECOND) {
      throw this.hang(`level ${level} interrupts came without a break for ${seconds} s`);
    }
    const start = clock.now;
    cpu.jump(this.returnAddress);
    cpu.takeInterrupt();
    this.execute(INTERRUPT_HANDLERS[level], seconds, sp);
    cpu.jump(this.waitAddress);
    this.machine.sync();
    this.stormTicks = cpu.interruptPending ? stormTicks + clock.now - start : 0;
  }

  private *returning<T>(routine: Waiting<T>, result: { value?: T }): Waiting {
    result.value = yield* routine;
    this.cpu.jump(this.returnAddress);
  }

  private *paying(): Waiting {
    const { owedTicks } = this;
    const { pc } = this.cpu;
    this.owedTicks = 0;
    yield { kind: "busy", ticks: owedTicks };
    this.cpu.jump(pc);
  }

  private push(routine: Waiting<unknown> | undefined, sp: number, name: string): Frame {
    if (this.frames.length === MAX_FRAMES) throw this.crash(`${name} was called ${MAX_FRAMES} calls deep`);
    const frame = new Frame(routine, sp, this.clock.now, this.running);
    this.frames.push(frame);
    return frame;
  }

  private begin(frame: Frame, wait: Wait): void {
    frame.begin(wait, this.cpu, this.clock.now, this.seconds);
    if (wait.kind !== "call") this.cpu.jump(this.waitAddress);
  }

  /** Lets the top frame's routine go on, or throws `failure` at the place where it waits. */
  private resume(frame: Frame, failure?: { error: unknown }): void {
    const routine = frame.routine as Waiting<unknown>;
    let parked = false;
    this.turnTo(frame.name);
    try {
      const step = failure ? routine.throw(failure.error) : routine.next();
      if (!step.done) this.begin(frame, step.value);
      parked = !step.done;
    } finally {
      if (!parked) {
        this.frames.pop();
        this.top?.charge(this.clock.now - frame.began);
      }
    }
  }

  /** An error travels down the parked frames as it would down a stack. */
  private propagate(thrown: unknown, floor: number): void {
    for (let error = thrown; ; ) {
      const { top } = this;
      if (error instanceof CutBack && error.keep === this.frames.length) {
        error.land(this.cpu);
        return;
      }
      if (top === undefined || this.frames.length === floor) throw error;
      if (error instanceof BusError && top.wait.kind === "call") {
        error = this.crash(`${error.message}, in ${top.wait.name}`);
      }
      top.restore(this.cpu, error);
      try {
        this.resume(top, { error });
        return;
      } catch (next) {
        error = next;
      }
    }
  }

  /** `longjmp` has left calls behind. A stack that lies in the heap, or above every caller's, is merely another stack. */
  private noticeCutBack(top: Frame): void {
    const { cpu, sp } = this;
    if (top.wait.kind !== "call" || this.hasReturned()) return;
    if (top.sp < this.machine.bus.debug.read32(APPL_LIMIT)) return;
    const keep = this.frames.findLastIndex((frame) => frame.sp >= sp && frame.wait.kind === "call") + 1;
    if (keep > 0) throw new CutBack(keep, cpu);
  }
}

const INTERRUPT_HANDLERS = Array.from({ length: 8 }, (_, level) => `the level ${level} interrupt handler`);
