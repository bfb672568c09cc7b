import { TICKS_PER_FRAME, TICKS_PER_SECOND } from "../../../devices/time.ts";
import { aFunction, aNumber, anything, aString, bitsOf, options, someBytes } from "../../../emulator/checks.ts";
import { A0 } from "../../../emulator/cpu/registers.ts";
import { type Disassembly, disassemble } from "../../../emulator/debug/disassemble.ts";
import { Machine } from "../../../emulator/machine.ts";
import type { Memory } from "../../../emulator/memory.ts";
import type { ModelName } from "../../../emulator/models/model.ts";
import type { TraceEvent } from "../../../emulator/trace/trace.ts";
import { SOUND_BUFFER_FROM_TOP } from "../../system/start-up.ts";
import { type BlockMemory, withBlocks } from "../block-memory.ts";
import { guard } from "../edge/guard.ts";
import { MEMORY_RULES } from "../edge/memory.ts";
import { DEFAULT_RATE, type Heard, Listener } from "../heard.ts";
import { openStream, type Sink } from "../streams.ts";

/** The machine that `powerOn` makes. */
export interface PowerOnOptions {
  /** Default: `"ii"`. */
  readonly model?: ModelName;
  /** The start of the ROM. Without one the processor stands still. */
  readonly rom?: Uint8Array;
  /** In bytes. Default: the most that the model takes. */
  readonly ramSize?: number;
  /** Of the line tap. Default: 48000. */
  readonly rate?: number;
}

/** How long a bare machine's `run` or `idle` lets time pass. */
export interface BareRunOptions {
  /** With `until`, the longest wait: 10 unless told. */
  readonly seconds?: number;
  /** Asked whenever a chip may have changed a pin, and at least 60 times a second. */
  readonly until?: () => boolean;
}

const USUAL_LIMIT = 10;
/** Of a longer run, only the counts are kept. */
const LONGEST_KEPT = 600;

const powerOnOptions = options<PowerOnOptions>({ model: aString, rom: someBytes, ramSize: anything, rate: anything });
const runOptions = options<BareRunOptions>({ seconds: aNumber(0), until: aFunction });
const [aByte, aWord, aLong] = [1, 2, 4].map(bitsOf);

/** A machine at reset, with no system software. Reads and writes go over its bus, and take the time that they would. */
export class BareMachine implements Memory {
  readonly model: ModelName;
  /** Where the model has its parts. 0 for one that it lacks. */
  readonly addresses: Readonly<Record<"rom" | "via1" | "via2" | "asc" | "soundBuffer", number>>;
  /** Takes no time and disturbs no chip. Only RAM takes writes. */
  readonly memory: BlockMemory;
  private readonly machine: Machine;
  private readonly rate: number;
  private readonly listener: Listener;

  constructor(given: PowerOnOptions = {}) {
    powerOnOptions(given, "powerOn: options");
    const { model = "ii", rom, ramSize, rate = DEFAULT_RATE } = given;
    this.machine = new Machine({ model, rom: rom ?? new Uint8Array(8), ramSize });
    this.machine.cpu.stopped = rom === undefined;
    const { romBase, via1, via2, asc, has } = this.machine.model;
    this.model = model;
    const soundBuffer = has.soundBuffer ? this.machine.ramSize - SOUND_BUFFER_FROM_TOP : 0;
    this.addresses = { rom: romBase, via1, via2, asc, soundBuffer };
    this.memory = guard(withBlocks(this.machine.bus.debug), MEMORY_RULES);
    this.rate = rate;
    this.listener = new Listener(this.machine, { rate, longest: LONGEST_KEPT });
  }

  /** Of the 15.6672 MHz crystal, since reset. */
  get ticks(): number {
    return this.machine.clock.now;
  }

  get seconds(): number {
    return this.ticks / TICKS_PER_SECOND;
  }

  /** The level on the processor's interrupt pins: 1 is VIA1, and 2 is VIA2 where there is one. */
  get interruptLevel(): number {
    this.machine.sync();
    return this.machine.cpu.ipl;
  }

  get registers(): { d: number[]; a: number[]; pc: number; sr: number } {
    const { r, pc, sr } = this.machine.cpu;
    const longs = Array.from(r, (long) => long >>> 0);
    return { d: longs.slice(0, A0), a: longs.slice(A0), pc, sr };
  }

  read8(address: number): number {
    return this.busAt(address).read8(address);
  }

  read16(address: number): number {
    return this.busAt(address).read16(address);
  }

  read32(address: number): number {
    return this.busAt(address).read32(address);
  }

  write8(address: number, value: number): void {
    aByte(value, "write8: value");
    this.busAt(address).write8(address, value);
  }

  write16(address: number, value: number): void {
    aWord(value, "write16: value");
    this.busAt(address).write16(address, value);
  }

  write32(address: number, value: number): void {
    aLong(value, "write32: value");
    this.busAt(address).write32(address, value);
  }

  /** Lets time pass, and returns all that was put out since the last run. */
  run(given: BareRunOptions): Heard {
    this.idle(given);
    return this.listener.take();
  }

  /** Lets time pass, leaving the output for the next `run`. Returns whether `until` came true. */
  idle(given: BareRunOptions): boolean {
    runOptions(given, "run: options");
    const { until, seconds = until && USUAL_LIMIT } = given ?? {};
    aNumber(0)(seconds, "run: seconds");
    const { machine } = this;
    const end = this.ticks + Math.round(Number(seconds) * TICKS_PER_SECOND);
    machine.sync();
    let done = until?.() ?? false;
    while (!done && this.ticks < end) {
      machine.runUntil(until ? Math.min(end, machine.nextEvent, this.ticks + TICKS_PER_FRAME) : end);
      done = until?.() ?? false;
    }
    machine.taps.flush();
    return done;
  }

  /** Hands `sink` blocks of interleaved samples as they are made. Returns the function that stops it. */
  listen(tap: "dac", sink: Sink<Uint8Array>): () => void;
  listen(tap: "line", sink: Sink<Int16Array>): () => void;
  listen(tap: "dac" | "line", sink: Sink<Uint8Array> | Sink<Int16Array>): () => void {
    aFunction(sink, "listen: sink");
    const stream = openStream(this.machine, tap, this.rate, sink);
    return (): void => stream.close();
  }

  /** Hands `listener` each register access, interrupt and buffer level. Returns the function that stops it. */
  watch(listener: (event: TraceEvent) => void): () => void {
    aFunction(listener, "watch: listener");
    return this.machine.trace.listen(listener);
  }

  /** The instruction at an address, or at the PC. */
  disassemble(address: number = this.machine.cpu.pc): Disassembly {
    aLong(address, "disassemble: address");
    return disassemble(this.machine.bus.debug, address, this.machine.cpu.type);
  }

  private busAt(address: number): Memory {
    aLong(address, "address");
    this.machine.sync();
    return this.machine.bus;
  }
}

/** Makes a machine at reset, with no system software. */
export function powerOn(given?: PowerOnOptions): BareMachine {
  return new BareMachine(given);
}
