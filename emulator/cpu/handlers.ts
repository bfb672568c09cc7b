import type { Size } from "./bus-controller.ts";
import type { Cpu } from "./cpu.ts";
import { decode } from "./isa/decode.ts";
import type { Instruction } from "./isa/description.ts";
import { Emitter, homeOf, STATE_NAMES } from "./isa/emitter.ts";
import { runtime } from "./isa/runtime.ts";
import { InstructionStream, type Selector } from "./isa/stream.ts";
import type { Value } from "./isa/value.ts";
import type { CpuType } from "./registers.ts";

/** Executes the instruction at `cpu.pc`. Returns whether control simply went on to the next. */
export type Handler = (cpu: Cpu) => boolean;

/** Where the handler depends on bits of an extension word. */
interface Choice {
  readonly offset: number;
  readonly mask: number;
  readonly options: Map<number, Handler | Choice>;
}

/** Random bytes run as code would otherwise fill memory with handlers. */
const MAX_HANDLERS = 30_000;

/** The interpreter: one small function for each form of instruction, generated on first use. */
export class HandlerTable {
  private readonly byOpcode = new Array<Handler | Choice | undefined>(0x10000);
  private count = 0;

  find(cpu: Cpu, opcode: number): Handler {
    let node = this.byOpcode[opcode];
    while (typeof node === "object") node = node.options.get(extensionWord(cpu, node.offset) & node.mask);
    return node ?? this.generate(cpu, opcode);
  }

  private generate(cpu: Cpu, opcode: number): Handler {
    const stream = new InstructionStream(cpu.type, 0, (offset) => (offset === 0 ? opcode : extensionWord(cpu, offset)));
    const handler = new HandlerEmitter(cpu.type).compile(decode(stream), opcode);
    if (++this.count > MAX_HANDLERS) {
      this.byOpcode.fill(undefined);
      this.count = 1;
    }
    this.byOpcode[opcode] = withHandler(this.byOpcode[opcode], stream.selectors, handler);
    return handler;
  }
}

function withHandler(
  node: Handler | Choice | undefined,
  selectors: readonly Selector[],
  handler: Handler,
): Handler | Choice {
  if (selectors.length === 0) return handler;
  const [{ offset, mask, value }, ...rest] = selectors;
  const choice: Choice = typeof node === "object" ? node : { offset, mask, options: new Map() };
  choice.options.set(value, withHandler(choice.options.get(value), rest, handler));
  return choice;
}

/** Handlers hold no state, so all processors of a type share them. */
const tables: Partial<Record<CpuType, HandlerTable>> = {};

export function handlersFor(type: CpuType): HandlerTable {
  tables[type] ??= new HandlerTable();
  return tables[type];
}

function extensionWord(cpu: Cpu, offset: number): number {
  return offset === 2 && cpu.type === "68000" ? cpu.irc : cpu.controller.peek(cpu.pc + offset);
}

class HandlerEmitter extends Emitter {
  constructor(type: CpuType) {
    super(type, "pc");
    this.ir = "ir";
    this.irc = "irc";
  }

  compile(instruction: Instruction, opcode: number): Handler {
    const body = this.generate(instruction).replace(STATE_NAMES, homeOf);
    // The name is for the profiler.
    const source = `return function ${instruction.name ?? "refused"}_${opcode.toString(16)}(cpu) {
      const { r, controller, ir, irc } = cpu, pc = cpu.pc | 0;
      ${body}
    }`;
    return new Function("runtime", source)(runtime);
  }

  protected wait(clocks: Value): void {
    this.emit(`controller.idle(${clocks});`);
  }

  protected load(address: Value, size: Size, programSpace: boolean): Value {
    return this.let(`controller.read(${address}, ${size}, ${this.faultPc}, ${programSpace})`);
  }

  protected store(address: Value, size: Size, value: Value): void {
    this.emit(`controller.write(${address}, ${size}, ${value}, ${this.faultPc});`);
  }

  protected setOpcode(word: Value): void {
    this.emit(`cpu.opcode = ${word};`);
  }

  protected trap(vector: number, returnPc: Value): void {
    this.emit(`cpu.raise(${vector}, ${returnPc}); return false;`);
  }

  protected leave(target: Value, jumped: boolean): void {
    if (this.is68000) this.emit(`cpu.ir = ${this.ir}; cpu.irc = ${this.irc};`);
    this.emit(`cpu.pc = ${target} >>> 0; return ${!jumped};`);
  }

  protected fetch(address: Value): Value {
    return this.let(`controller.fetch(${address}, ${this.faultPc})`);
  }

  protected peek(address: Value): Value {
    return this.let(`controller.peek(${address})`);
  }

  protected advanceTo(address: Value): void {
    this.emit(`controller.advanceTo(${address});`);
  }

  protected jumpTo(address: Value): void {
    this.emit(`controller.jumpTo(${address});`);
  }
}
