import { LONGEST_CONTENDED_CYCLE, MEMORY_CYCLE } from "../../bus/timing.ts";
import { GUARD_PAGE_BITS } from "../../bus/write-guards.ts";
import { type Size, TABLE_BUS_CYCLE } from "../bus-controller.ts";
import { lineOf } from "../instruction-cache.ts";
import { Emitter } from "../isa/emitter.ts";
import type { Value } from "../isa/value.ts";
import type { CodeMemory, Decoded } from "./code-memory.ts";

/** What an instruction needs to know of the translation around it. */
export interface Surroundings {
  /** Addresses that calls inside the translation return to. */
  readonly returnPoints: readonly number[];
  /** Statements that go on to `target`, running `exit` if it lies outside or time is up. */
  goTo(target: number, jumped: boolean, exit: string): string;
}

const ACCESSOR = { 1: "Int8", 2: "Int16", 4: "Int32" } as const;
const TAKE_TIME_BACK = "t = link.t | 0; limit = link.limit | 0;";

/**
 * One instruction at a known address, for a function that holds registers, flags and time in local variables.
 * Extension words become constants, fetches become additions to `t`, and RAM and ROM are reached in line.
 */
export class TranslationEmitter extends Emitter {
  /** False if the interpreter has to run this instruction. */
  translatable = true;
  /** Where a call comes back to. */
  returnPoint: number | undefined;
  /** A bound on the instruction's time. Infinity if that depends on data, or if it may reach a chip. */
  worstTicks = 0;
  private opcode: Value;
  private stored = false;
  /** `t` counts ticks, or clocks where those are no whole number of ticks. */
  private readonly unitsPerCycle: number;

  constructor(
    private readonly memory: CodeMemory,
    private readonly decoded: Decoded,
    private readonly surroundings: Surroundings,
  ) {
    super(memory.type, decoded.address);
    this.opcode = this.ir = memory.word(decoded.address);
    this.irc = memory.word(decoded.address + 2);
    this.unitsPerCycle = memory.bus.cycles.whole ? memory.bus.timing.ticksPerCycle : 1;
  }

  source(): string {
    return `{ // ${this.decoded.instruction.name}\n${this.generate(this.decoded.instruction)}\n}`;
  }

  override useCpu(): void {
    this.translatable = false;
  }

  override expectReturn(): void {
    this.returnPoint = (this.decoded.address + this.decoded.length) | 0;
  }

  override jump(destination: Value, midway?: () => void): void {
    if (typeof destination === "string" && this.returnPoint === undefined) {
      for (const point of this.surroundings.returnPoints) {
        this.when(`${destination} === ${point}`, () => super.jump(point, midway));
      }
    }
    super.jump(destination, midway);
  }

  protected wait(clocks: Value): void {
    const known = typeof clocks === "number";
    this.worstTicks += known ? clocks * this.unitsPerCycle : Infinity;
    this.emit(`t = t + ${known ? clocks * this.unitsPerCycle : `${clocks} * ${this.unitsPerCycle}`} | 0;`);
  }

  protected load(address: Value, size: Size, programSpace: boolean): Value {
    const value = this.variable(0);
    const inLine = (kind: "ram" | "rom"): string =>
      `{ ${value} = ${kind}.get${ACCESSOR[size]}(o); ${this.accessTime(kind, size)} }`;
    const inRom = this.inRom(address, size);
    this.emit(`if (${this.inRam(address, size)}) ${inLine("ram")}`);
    if (inRom) this.emit(`else if (${inRom}) ${inLine("rom")}`);
    this.emit(
      `else ${this.callOut(`${value} = link.read(${address}, ${size}, ${this.faultPc}, ${programSpace}) | 0`)}`,
    );
    return value;
  }

  protected store(address: Value, size: Size, value: Value): void {
    const stored = this.let(value);
    this.emit(`if (${this.inRam(address, size)}) { ${this.accessTime("ram", size)}`);
    this.emit(`if (guarded[o >> ${GUARD_PAGE_BITS}] !== 0) ${this.callOut(`link.announce(o, ${size})`)}`);
    this.emit(`ram.set${ACCESSOR[size]}(o, ${stored});`);
    if (size === 1) this.emit(`} else if (link.writeAgain(t, ${this.pc}, ${address}, ${stored})) { ${TAKE_TIME_BACK}`);
    this.emit(`} else ${this.callOut(`link.write(${address}, ${size}, ${stored}, ${this.faultPc})`)}`);
    this.stored = true;
  }

  protected setOpcode(word: Value): void {
    this.opcode = word;
  }

  protected trap(vector: number, returnPc: Value): void {
    this.emit(
      `link.at(t, ${this.pc}, ${this.opcode}); t = link.t | 0; vector = ${vector}; pc = ${returnPc}; break run;`,
    );
  }

  protected leave(target: Value, jumped: boolean): void {
    // The queue may differ from memory if this instruction wrote over words that it had already fetched.
    const queue =
      this.is68000 && (this.stored || typeof target === "string") ? `ir = ${this.ir}; irc = ${this.irc}; ` : "";
    const exit = `pc = ${target}; ${queue}break run;`;
    this.emit(typeof target === "number" ? this.surroundings.goTo(target, jumped, exit) : exit);
  }

  protected fetch(address: Value): Value {
    const kind = typeof address === "number" && this.memory.kindAt(address);
    if (!kind) {
      const word = this.variable(0);
      this.emit(this.callOut(`${word} = link.fetch(${address}, ${this.faultPc}) | 0`));
      return word;
    }
    this.emit(this.busCycles(kind, 1));
    // The instruction may just have written this very word.
    if (this.stored && kind === "ram") return this.let(`ram.getUint16(${this.memory.ramOffset(address)})`);
    return this.memory.word(address);
  }

  protected peek(address: Value): Value {
    return this.memory.word(Number(address));
  }

  protected advanceTo(address: Value): void {
    if (!(Number(address) & 2)) this.fetchLong(Number(address));
  }

  protected jumpTo(address: Value): void {
    if (typeof address === "string" || !this.memory.kindAt(address)) this.emit(this.callOut(`link.jumpTo(${address})`));
    else if (address & 2) this.fetchLong(address - 2);
  }

  private fetchLong(address: number): void {
    const tag = `tags[${lineOf(address)}]`;
    const time = this.busCycles("rom", 32 / this.memory.bus.timing.memoryWidth);
    this.emit(`if (${tag} !== ${address}) { ${time} if (fills) ${tag} = ${address}; }`);
  }

  /** A condition that also leaves the offset in `o`. */
  private inRam(address: Value, size: Size): string {
    const { decoder, directEnd } = this.memory.bus;
    return `(o = ${address} & ${decoder.addressMask}) >>> 0 < ${directEnd}${this.aligned(size)}`;
  }

  private inRom(address: Value, size: Size): string | undefined {
    const { decoder, rom } = this.memory.bus;
    const windows = [this.memory.windowAt(this.decoded.address), ...decoder.windows];
    const window = windows.find((candidate) => candidate?.memory === "rom" && !candidate.onAccess);
    if (!window || rom.length & (rom.length - 1)) return undefined;
    const inside = `(o = (${address} & ${window.mask}) - ${window.start} | 0) >>> 0 < ${window.length}`;
    return `${inside} && (o &= ${rom.length - 1}) <= ${rom.length - size}${this.aligned(size)}`;
  }

  private aligned(size: Size): string {
    return this.is68000 && size > 1 ? " && (o & 1) === 0" : "";
  }

  private accessTime(kind: "ram" | "rom", size: Size): string {
    if (this.is68000) return this.busCycles(kind, 1);
    const width = this.memory.bus.timing.memoryWidth / 8;
    const cycles = size === 1 ? 1 : `((o & ${width - 1}) + ${size + width - 1} >> ${Math.log2(width)})`;
    return `t = t + (${cycles} * ${MEMORY_CYCLE} - ${TABLE_BUS_CYCLE}) * ${this.unitsPerCycle} | 0;`;
  }

  private busCycles(kind: "ram" | "rom", count: number): string {
    const contended = kind === "ram" && this.memory.bus.contention;
    const ticks = count * MEMORY_CYCLE * this.unitsPerCycle;
    this.worstTicks += contended ? LONGEST_CONTENDED_CYCLE : ticks;
    return `t = t + ${contended ? "contention[t]" : ticks} | 0;`;
  }

  private callOut(call: string): string {
    this.worstTicks = Infinity;
    return `{ link.at(t, ${this.pc}, ${this.opcode}); ${call}; ${TAKE_TIME_BACK} }`;
  }
}
