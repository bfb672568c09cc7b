import { BusError } from "../bus/address-map.ts";
import type { Bus } from "../bus/bus.ts";
import type { Clock } from "../clock.ts";
import { GuestError } from "../errors.ts";
import { hex } from "../hex.ts";
import { AddressError, BusController } from "./bus-controller.ts";
import { type ExceptionModel, exceptions68000, exceptions68020, type Fault } from "./exceptions.ts";
import { type HandlerTable, handlersFor } from "./handlers.ts";
import { History } from "./history.ts";
import { type CpuType, Registers, Status, UNFETCHED } from "./registers.ts";
import { Translator } from "./translator/translator.ts";
import { exceptionName, Vector } from "./vectors.ts";

export type { CpuType };

/** Illegal on every 68k. In ROM, it hands control to TypeScript. */
export const ESCAPE_OPCODE = 0x7100;

const RTE_OPCODE = 0x4e73;
const NMI = 7;
const TRACE_BITS = Status.t1 | Status.t0;

export interface ExceptionRecord {
  readonly vector: number;
  /** Of the instruction that caused it. */
  readonly address: number;
  /** For a bus or address error. */
  readonly accessAddress?: number;
  readonly write?: boolean;
}

/** A 68000, exact to the bus cycle, or a 68020 with approximate timing. */
export class Cpu extends Registers {
  readonly clock: Clock;
  readonly controller: BusController;
  readonly translator: Translator;
  readonly history = new History();

  /** Waiting in STOP for an interrupt. */
  stopped = false;
  /** Ticks spent stopped. */
  idleTicks = 0;
  /** Whether `ESCAPE_OPCODE` in ROM ends `run`. */
  escapes = false;
  /** `run` ended at an escape, and `pc` is its address. */
  escaped = false;
  /** The start of the instruction now executing. */
  instructionAddress = 0;
  /** The latest exception other than an interrupt. */
  lastException: ExceptionRecord | undefined = undefined;
  /** Called before each instruction. Nothing is translated while it is set. */
  onInstruction: ((address: number) => void) | undefined = undefined;
  /** The RESET instruction's pulse to the other chips. */
  onReset: (() => void) | undefined = undefined;
  /** Stands in for the MMU of a 68030 or 68040, whose tables make the 24-bit map. System software calls it. */
  setAddressMode: ((bits32: boolean) => void) | undefined = undefined;
  /** Goes with the error when the processor halts. */
  crashReport: ((cpu: Cpu) => string) | undefined = undefined;

  /** The 68000's prefetch queue: the words at `pc` and after it, as they were when fetched. */
  ir = UNFETCHED;
  irc = UNFETCHED;
  /** The first word of the instruction now executing. */
  opcode = 0;

  private level = 0;
  private nmiEdge = false;
  private tracePending = false;
  private readonly prefetches: boolean;
  private readonly handlers: HandlerTable;
  private readonly exceptions: ExceptionModel;

  constructor(
    readonly bus: Bus,
    type: CpuType,
  ) {
    super(type);
    this.clock = bus.clock;
    this.controller = new BusController(bus, type);
    this.translator = new Translator(this);
    this.prefetches = type === "68000";
    this.handlers = handlersFor(type);
    this.exceptions = type === "68000" ? exceptions68000 : exceptions68020;
  }

  /** The level on the interrupt pins. */
  get ipl(): number {
    return this.level;
  }

  set ipl(level: number) {
    if (level !== this.level) this.nmiEdge = level === NMI;
    this.level = level;
  }

  get interruptPending(): boolean {
    return this.level > this.interruptMask || this.nmiEdge;
  }

  get cacr(): number {
    return this.controller.cache.control;
  }

  set cacr(value: number) {
    this.controller.cache.command(value, this.caar);
  }

  /** Takes SSP and PC from addresses 0 and 4, where the overlay has put the ROM. Time starts afterwards. */
  reset(): void {
    this.sr = Status.s | Status.mask;
    this.vbr = 0;
    this.cacr = 0;
    this.tracePending = false;
    this.ssp = this.bus.debug.read32(0);
    this.jump(this.bus.debug.read32(4));
  }

  /** Goes on from `address`, at no cost in time. */
  jump(address: number): void {
    this.pc = address >>> 0;
    this.ir = this.irc = UNFETCHED;
    this.stopped = false;
  }

  /** Executes, taking interrupts between instructions, until the clock's deadline or an escape. */
  run(): void {
    this.escaped = false;
    while (this.clock.now < this.clock.deadline && !this.escaped) {
      try {
        this.runToDeadline();
      } catch (error) {
        this.takeFault(error);
      }
    }
  }

  /** Executes one instruction unless stopped, whatever the deadline and the interrupt pins say. */
  step(): void {
    this.escaped = false;
    this.catchingFaults(() => {
      if (this.tracePending) this.takeTrace();
      if (!this.stopped) this.interpret();
    });
  }

  /** Stacks a frame that returns to `pc`, and goes through the autovector of the level on the pins. */
  takeInterrupt(): void {
    this.stopped = this.nmiEdge = false;
    this.instructionAddress = this.pc;
    this.opcode = this.ir & 0xffff;
    this.catchingFaults(() => this.exceptions.interrupt(this, this.level));
  }

  /** RTE, for a handler written in TypeScript. */
  returnFromException(): void {
    this.stopped = false;
    this.instructionAddress = this.pc;
    this.opcode = RTE_OPCODE;
    this.catchingFaults(() => this.handlers.find(this, RTE_OPCODE)(this));
  }

  /** An exception that an instruction asks for. */
  raise(vector: number, returnPc: number): void {
    this.lastException = { vector, address: this.instructionAddress };
    // An instruction that was refused is not traced.
    if (returnPc >>> 0 === this.instructionAddress) this.tracePending = false;
    this.exceptions.trap(this, vector, returnPc);
  }

  private runToDeadline(): void {
    const clock = this.clock;
    // Translated code is entered where jumps land, so only there is it worth looking for.
    let jumped = true;
    while (clock.now < clock.deadline && !this.escaped) {
      if (this.tracePending) this.takeTrace();
      else if (this.interruptPending) {
        this.takeInterrupt();
        jumped = true;
      } else if (this.stopped) this.sleep();
      else if (!(jumped && this.runTranslated())) jumped = !this.interpret();
    }
  }

  private runTranslated(): boolean {
    if (this.onInstruction !== undefined || this.system & TRACE_BITS) return false;
    this.fillQueue();
    if (!this.translator.run()) return false;
    this.fillQueue();
    return true;
  }

  private sleep(): void {
    const clock = this.clock;
    // The processor wakes on one of its own clock edges.
    const ticks = clock.deadline - clock.now + (this.prefetches ? clock.deadline % 2 : 0);
    this.idleTicks += ticks;
    clock.now += ticks;
  }

  /** Returns whether control simply went on to the next instruction. */
  private interpret(): boolean {
    const pc = this.pc;
    this.instructionAddress = pc;
    this.fillQueue();
    const opcode = this.prefetches ? this.ir : this.controller.peek(pc);
    if (opcode === ESCAPE_OPCODE && this.escapes && this.bus.decoder.find(pc)?.memory === "rom") {
      this.escaped = true;
      return false;
    }
    this.opcode = opcode;
    this.history.record(pc);
    if (this.onInstruction !== undefined) {
      this.onInstruction(pc);
      // A debugger has sent the processor elsewhere.
      if (this.pc !== pc) return false;
    }
    const tracing = this.system & TRACE_BITS;
    this.tracePending = tracing !== 0;
    const wentOn = this.handlers.find(this, opcode)(this);
    // T0 traces only changes of flow.
    if (tracing === Status.t0 && wentOn) this.tracePending = false;
    return wentOn;
  }

  private fillQueue(): void {
    if (!this.prefetches || (this.ir | this.irc) !== UNFETCHED) return;
    this.instructionAddress = this.pc;
    this.opcode = 0;
    this.controller.faultPc = this.pc | 0;
    if (this.ir === UNFETCHED) this.ir = this.controller.peek(this.pc);
    if (this.irc === UNFETCHED) this.irc = this.controller.peek(this.pc + 2);
  }

  private takeTrace(): void {
    this.tracePending = this.stopped = false;
    if (this.prefetches) this.controller.idle(4);
    this.raise(Vector.trace, this.pc);
  }

  private catchingFaults(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.takeFault(error);
    }
  }

  private takeFault(error: unknown): void {
    const fault = asFault(error);
    const { vector, address, write } = fault;
    this.lastException = { vector, address: this.instructionAddress, accessAddress: address >>> 0, write };
    this.tracePending = false;
    try {
      this.exceptions.fault(this, fault);
    } catch (again) {
      const second = asFault(again);
      const both = `${describeFault(second)} while taking the exception for ${describeFault(fault)}`;
      throw new GuestError(`double bus fault at ${hex(this.instructionAddress)}: ${both}`, this.crashReport?.(this));
    }
  }
}

/** Anything else that was thrown is not the processor's business, and travels on. */
function asFault(error: unknown): Fault {
  if (error instanceof AddressError) return { vector: Vector.addressError, address: error.address, write: error.write };
  if (error instanceof BusError) return { vector: Vector.busError, address: error.address, write: error.write };
  throw error;
}

function describeFault({ vector, address, write }: Fault): string {
  return `${exceptionName(vector)} ${write ? "writing" : "reading"} ${hex(address)}`;
}
