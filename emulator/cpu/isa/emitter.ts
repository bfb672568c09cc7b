import type { Size } from "../bus-controller.ts";
import type { CpuType } from "../registers.ts";
import { Vector } from "../vectors.ts";
import type { Instruction } from "./description.ts";
import { add, joinWords, type Value } from "./value.ts";

/** The names that generated code has for processor state, and where the `Cpu` keeps each. See `Registers`. */
export const STATE_NAMES = /\b(?:[da][0-7]|[XNVC]|notZ)\b/g;

export function homeOf(name: string): string {
  if (name === "notZ") return "cpu.notZ";
  if (name.length === 1) return `cpu.${name.toLowerCase()}`;
  return `r[${Number(name[1]) + (name[0] === "a" ? 8 : 0)}]`;
}

/**
 * What an instruction's description talks to. It turns the steps of one instruction into JavaScript, and knows how the
 * two processors differ: the 68000 has a prefetch queue and a 16-bit bus, and the 68020 is timed by tables.
 * Subclasses decide whether the result is an interpreter's handler or a piece of a translation.
 */
export abstract class Emitter {
  readonly is68000: boolean;
  /** The PC that the 68000 stacks if an access fails. It follows the microcode, not the instruction's start. */
  faultPc: Value;

  protected readonly lines: string[] = [];
  /** The 68000's prefetch queue at this point of the instruction. */
  protected ir: Value = 0;
  protected irc: Value = 0;
  private taken = 2;
  private fetched = 4;
  private ended = false;
  private temporaries = 0;

  protected constructor(
    type: CpuType,
    /** The instruction's address. */
    readonly pc: Value,
  ) {
    this.is68000 = type === "68000";
    this.faultPc = add(pc, 2);
  }

  /** The address of the first word that has not been taken: the next instruction, once all have been. */
  get next(): Value {
    return add(this.pc, this.taken);
  }

  emit(statement: string): void {
    this.lines.push(statement);
  }

  /** Evaluates now, for use later. */
  let(value: Value): Value {
    return typeof value === "number" ? value : this.variable(value);
  }

  variable(initial: Value): string {
    const name = `v${this.temporaries++}`;
    this.emit(`let ${name} = ${initial};`);
    return name;
  }

  /** A body that takes extension words or prefetches must end in `jump` or `raise`. */
  when(condition: string | boolean, body: () => void): void {
    if (typeof condition === "boolean") {
      if (condition) body();
      return;
    }
    const { ir, irc, taken, fetched, faultPc, ended } = this;
    this.emit(`if (${condition}) {`);
    body();
    this.emit("}");
    Object.assign(this, { ir, irc, taken, fetched, faultPc, ended });
  }

  /** Clocks for which the 68000 leaves the bus alone. */
  idle(clocks: Value): void {
    if (this.is68000 && clocks !== 0) this.wait(clocks);
  }

  /** Clocks from the 68020's tables. */
  cost(clocks: number): void {
    if (!this.is68000 && clocks !== 0) this.wait(clocks);
  }

  /** The next extension word, leaving a hole in the 68000's queue. */
  take(): Value {
    const address = this.next;
    this.taken += 2;
    if (this.is68000) return this.irc;
    this.advanceTo(address);
    return this.peek(address);
  }

  /** The bus cycle that fills that hole. */
  refill(): void {
    if (!this.is68000) return;
    this.irc = this.fetch(add(this.pc, this.fetched));
    this.fetched += 2;
  }

  extension(): Value {
    const word = this.take();
    this.refill();
    return word;
  }

  longExtension(): Value {
    return joinWords(this.extension(), this.extension());
  }

  /** The bus cycle with which the 68000 moves its queue on to the next instruction. */
  prefetch(): void {
    this.ir = this.irc;
    this.refill();
  }

  /** A fetch whose word the 68000 throws away. */
  abandonFetch(address: Value): void {
    if (this.is68000) this.fetch(address);
  }

  /** From here on, a fault's frame holds the next instruction's opcode. */
  decodeNext(): void {
    if (this.is68000) this.setOpcode(this.ir);
  }

  /** The value comes sign-extended. */
  read(address: Value, size: Size, programSpace: boolean = false): Value {
    if (size < 4 || !this.is68000) return this.load(this.let(address), size, programSpace);
    const high = this.read(address, 2, programSpace);
    return this.let(joinWords(high, this.read(add(address, 2), 2, programSpace)));
  }

  write(address: Value, size: Size, value: Value, order: "high first" | "low first" = "high first"): void {
    if (size < 4 || !this.is68000) {
      this.store(this.let(address), size, value);
      return;
    }
    if (order === "low first") this.write(add(address, 2), 2, value);
    this.write(address, 2, `(${value} >> 16)`);
    if (order === "high first") this.write(add(address, 2), 2, value);
  }

  /** Ends the instruction. The 68000 does `midway` between the two fetches that reload its queue. */
  jump(destination: Value, midway?: () => void): void {
    const target = this.let(destination);
    if (this.is68000) this.ir = this.fetch(target);
    midway?.();
    if (this.is68000) this.irc = this.fetch(add(target, 2));
    else this.jumpTo(target);
    this.leave(target, true);
    this.ended = true;
  }

  /** Ends the instruction with an exception. */
  raise(vector: number, returnPc: Value): void {
    this.trap(vector, returnPc);
    this.ended = true;
  }

  /** Says that control comes back to `next` later. */
  expectReturn(): void {}

  /** Says that the instruction uses `cpu` itself, for state that a translation does not follow. */
  useCpu(): void {}

  protected generate(instruction: Instruction): string {
    if (!this.is68000) this.advanceTo(this.pc);
    if (instruction.privileged) {
      this.useCpu();
      this.when("!cpu.supervisor", () => {
        this.idle(4);
        this.raise(Vector.privilegeViolation, this.pc);
      });
    }
    this.cost(instruction.cost);
    instruction.run(this);
    if (!this.ended) this.leave(this.next, false);
    return this.lines.join("\n");
  }

  protected abstract wait(clocks: Value): void;
  protected abstract load(address: Value, size: Size, programSpace: boolean): Value;
  protected abstract store(address: Value, size: Size, value: Value): void;
  protected abstract setOpcode(word: Value): void;
  protected abstract trap(vector: number, returnPc: Value): void;
  protected abstract leave(target: Value, jumped: boolean): void;
  // As the `BusController`'s methods of the same names.
  protected abstract fetch(address: Value): Value;
  protected abstract peek(address: Value): Value;
  protected abstract advanceTo(address: Value): void;
  protected abstract jumpTo(address: Value): void;
}
