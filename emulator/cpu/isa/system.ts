import { hex } from "../../hex.ts";
import { Vector } from "../vectors.ts";
import { literal, load, moveRegister, overwrite, setRegister } from "./addressing.ts";
import { type Instruction, type InstructionDescription, instruction, instruction68020, sizeOf } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { ALTERABLE, DATA, immediate, MEMORY, Operand, registerName } from "./operand.ts";
import { add, type Value } from "./value.ts";

type StatusRegister = "sr" | "ccr";

/** By MOVEC's code: the name, the `Cpu`'s property, and the bits that exist. */
const CONTROL_REGISTERS: Readonly<Record<number, readonly [string, string, number]>> = {
  0: ["sfc", "sfc", 7],
  1: ["dfc", "dfc", 7],
  2: ["cacr", "cacr", 15],
  2048: ["usp", "usp", -1],
  2049: ["vbr", "vbr", -1],
  2050: ["caar", "caar", -1],
  2051: ["msp", "msp", -1],
  2052: ["isp", "ssp", -1],
};

/** The mode may have changed, and with it the address space, so the queue is loaded afresh. */
function setStatus(e: Emitter, register: StatusRegister, value: Value, idle: number): void {
  e.useCpu();
  e.idle(idle);
  e.emit(`cpu.${register} = ${value};`);
  if (e.is68000 || register === "sr") e.jump(e.next);
}

function logicOnStatus(code: string, name: string, operator: string): InstructionDescription {
  return instruction(`0000 ${code} 0s 111100`, ({ s }, stream) => {
    const [register, size] = s ? (["sr", 2] as const) : (["ccr", 1] as const);
    const run = (e: Emitter): void => setStatus(e, register, `cpu.${register} ${operator} ${literal(e, size)}`, 8);
    return { name, size, operands: [immediate(stream, size), register], cost: 12, privileged: s === 1, run };
  });
}

function moveFromStatus(register: StatusRegister, destination: Operand, privileged: boolean): Instruction {
  const run = (e: Emitter): void => {
    e.useCpu();
    overwrite(e, destination, 2, () => `cpu.${register}`);
  };
  return {
    name: "move",
    size: 2,
    operands: [register, destination],
    cost: destination.inRegister ? 4 : 5,
    privileged,
    run,
  };
}

/** RTR, and the 68000's RTE. */
function returnAndRestore(e: Emitter, register: StatusRegister): void {
  e.useCpu();
  const status = e.read("a7", 2);
  const target = e.read(add("a7", 2), 4);
  moveRegister(e, "a7", 6);
  e.emit(`cpu.${register} = ${status};`);
  e.jump(target);
}

function returnFromException(e: Emitter): void {
  if (e.is68000) {
    returnAndRestore(e, "sr");
    return;
  }
  const target = e.let("runtime.unstackFrame68020(cpu)");
  e.when(`${target} === undefined`, () => e.raise(Vector.formatError, e.pc));
  e.jump(target);
}

/** The status register, the control registers, and the supervisor's instructions. */
export const system: readonly InstructionDescription[] = [
  logicOnStatus("0000", "ori", "|"),
  logicOnStatus("0010", "andi", "&"),
  logicOnStatus("1010", "eori", "^"),

  instruction("0100 0000 11 eeeeee", ({ e: field }, stream) =>
    moveFromStatus("sr", new Operand(stream, field, 2, DATA & ALTERABLE), !stream.is68000),
  ),
  instruction68020("0100 0010 11 eeeeee", ({ e: field }, stream) =>
    moveFromStatus("ccr", new Operand(stream, field, 2, DATA & ALTERABLE), false),
  ),

  instruction("0100 01s0 11 eeeeee", ({ s, e: field }, stream) => {
    const register = s ? "sr" : "ccr";
    const source = new Operand(stream, field, 2, DATA);
    const run = (e: Emitter): void => setStatus(e, register, load(e, source), 4);
    return { name: "move", size: 2, operands: [source, register], cost: s ? 8 : 4, privileged: s === 1, run };
  }),

  instruction("0100 1110 0110 faaa", ({ f: fromUsp, a }) => {
    const run = (e: Emitter): void => {
      e.emit(fromUsp ? `a${a} = cpu.usp;` : `cpu.usp = a${a};`);
      e.prefetch();
    };
    return {
      name: "move",
      size: 4,
      operands: fromUsp ? ["usp", `a${a}`] : [`a${a}`, "usp"],
      cost: 2,
      privileged: true,
      run,
    };
  }),

  instruction68020("0100 1110 0111 101w", ({ w }, stream) => {
    const word = stream.select(0xffff);
    const register = registerName(word >> 12);
    const [name, property, bits] = CONTROL_REGISTERS[word & 0xfff] ?? [hex(word & 0xfff, 3)];
    const run = (e: Emitter): void => {
      e.extension();
      if (property === undefined) e.raise(Vector.illegalInstruction, e.pc);
      else e.emit(w ? `cpu.${property} = ${register} & ${bits};` : `${register} = cpu.${property};`);
    };
    return {
      name: "movec",
      operands: w ? [register, name] : [name, register],
      cost: w ? 12 : 6,
      privileged: true,
      run,
    };
  }),

  // No Macintosh here decodes the function code pins, so every address space is the same one.
  instruction68020("0000 1110 ss eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const word = stream.select(0xf800);
    const register = registerName(word >> 12);
    const memory = new Operand(stream, field, size, MEMORY & ALTERABLE);
    const writes = (word & 0x800) !== 0;
    const run = (e: Emitter): void => {
      e.extension();
      if (writes) overwrite(e, memory, 0, () => register);
      else setRegister(e, register, register.startsWith("a") ? 4 : size, load(e, memory));
    };
    return {
      name: "moves",
      size,
      operands: writes ? [register, memory] : [memory, register],
      cost: 5,
      privileged: true,
      run,
    };
  }),

  instruction("0100 1110 0111 0000", () => {
    const run = (e: Emitter): void => {
      e.emit("cpu.onReset?.();");
      e.idle(128);
      e.prefetch();
    };
    return { name: "reset", operands: [], cost: 518, privileged: true, run };
  }),

  instruction("0100 1110 0111 0010", (_, stream) => {
    const run = (e: Emitter): void => {
      e.emit(`cpu.sr = ${e.take()}; cpu.stopped = true;`);
      e.idle(4);
    };
    return { name: "stop", operands: [immediate(stream, 2)], cost: 8, privileged: true, run };
  }),

  instruction("0100 1110 0111 0011", () => ({
    name: "rte",
    operands: [],
    cost: 21,
    privileged: true,
    run: returnFromException,
  })),
  instruction("0100 1110 0111 0111", () => ({
    name: "rtr",
    operands: [],
    cost: 14,
    run: (e) => returnAndRestore(e, "ccr"),
  })),
];
