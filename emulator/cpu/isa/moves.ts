import type { Size } from "../bus-controller.ts";
import { chargeAddress, literal, load, locate, moveRegister, push, setRegister, stepRegister } from "./addressing.ts";
import { type Instruction, type InstructionDescription, instruction, instruction68020, reject } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { test } from "./flags.ts";
import {
  ALTERABLE,
  ANY,
  CONTROL,
  displaced,
  immediate,
  type Mode,
  Operand,
  onlyModes,
  registerName,
} from "./operand.ts";
import type { InstructionStream } from "./stream.ts";
import { add, signExtend, type Value } from "./value.ts";

/** The 68020's clocks for MOVE, by destination. */
const MOVE_COST: Partial<Record<Mode, number>> = { Dn: 2, An: 2, "-(An)": 5, "d(An)": 5, "abs.L": 6, "d(An,Xn)": 7 };
/** After a fetch from memory, part of the write overlaps it. */
const MOVE_ON_COST: Partial<Record<Mode, number>> = { Dn: 2, An: 2, "abs.L": 5, "d(An,Xn)": 5 };

function move(e: Emitter, source: Operand, destination: Operand): void {
  const { mode, register, size } = destination;
  const value = load(e, source);
  if (destination.inRegister) {
    if (mode === "Dn") test(e, value);
    setRegister(e, register, mode === "An" ? 4 : size, value);
    e.prefetch();
    return;
  }
  // After a read from memory, the write goes out as soon as the last word of an absolute address is in the queue.
  const hurries = mode === "abs.L" && source.inMemory;
  e.faultPc = add(e.next, mode === "abs.L" && !hurries ? 4 : 2);
  const address = locate(e, destination, !hurries);
  if (size === 4 && e.is68000) testBeforeLongWrite(e, source, mode, value);
  else test(e, value);

  const stepsFirst = mode === "-(An)" && size < 4 && e.is68000;
  if (mode === "-(An)") e.prefetch();
  if (stepsFirst) {
    stepRegister(e, destination);
    e.decodeNext();
  }
  e.write(address, size, value, mode === "-(An)" ? "low first" : "high first");
  if (!stepsFirst) stepRegister(e, destination);
  if (size === 4 && e.is68000) test(e, value);
  if (hurries) e.refill();
  if (mode !== "-(An)") e.prefetch();
}

/** The 68000 tests a long a word at a time. If the write fails, the frame shows how far it had come. */
function testBeforeLongWrite(e: Emitter, source: Operand, mode: Mode, value: Value): void {
  const immediately = mode === "(An)" || mode === "(An)+";
  if (source.inMemory) test(e, immediately || mode === "abs.L" ? signExtend(value, 2) : value);
  else if (mode === "d(An)" || mode === "d(An,Xn)") e.emit(`N = notZ = ${value} >> 16;`);
  else if (!immediately) test(e, value);
}

/** `d0-d3/a6` */
function registerList(registers: readonly number[]): string {
  const joined = (a: number, b: number): boolean => registers.includes(a) && registers.includes(b) && a >> 3 === b >> 3;
  const ends = registers.filter((r) => !joined(r - 1, r) || !joined(r, r + 1));
  return ends.map((r, i) => (i === 0 ? "" : joined(r - 1, r) ? "-" : "/") + registerName(r)).join("") || "#0";
}

function moveMultiple(stream: InstructionStream, toRegisters: boolean, size: Size, field: number): Instruction {
  const allowed = toRegisters ? CONTROL | onlyModes("(An)+") : (CONTROL & ALTERABLE) | onlyModes("-(An)");
  const mask = stream.select(0xffff);
  const operand = new Operand(stream, field, size, allowed);
  const downwards = operand.mode === "-(An)";
  const registers = [...Array(16).keys()].filter((r) => mask & (1 << (downwards ? 15 - r : r)));
  const length = size * registers.length;

  const run = (e: Emitter): void => {
    e.extension();
    chargeAddress(e, operand);
    const start = downwards ? e.let(add(operand.register, -length)) : locate(e, operand);
    e.faultPc = add(e.next, 2);
    const programSpace = e.is68000 && operand.pcRelative;
    const slots = registers.map((r, i) => ({ name: registerName(r), address: add(start, size * i) }));
    for (const { name, address } of downwards ? slots.toReversed() : slots) {
      // The 68020 stores its own address register already decremented.
      const stored = downwards && name === operand.register && !e.is68000 ? add(name, -size) : name;
      if (toRegisters) e.emit(`${name} = ${e.read(address, size, programSpace)};`);
      else e.write(address, size, stored, downwards ? "low first" : "high first");
    }
    if (toRegisters && e.is68000) e.read(add(start, length), 2, programSpace); // one word too many
    if (downwards) e.emit(`${operand.register} = ${start};`);
    if (operand.mode === "(An)+") e.emit(`${operand.register} = ${add(start, length)};`);
    e.prefetch();
  };
  const list = registerList(registers);
  const cost = toRegisters ? 8 + 4 * registers.length : 4 + 3 * registers.length;
  return { name: "movem", size, operands: toRegisters ? [operand, list] : [list, operand], cost, run };
}

function effectiveAddress(e: Emitter, operand: Operand): Value {
  chargeAddress(e, operand);
  const address = locate(e, operand);
  if (operand.index) e.idle(2);
  return address;
}

function exchange(first: string, second: string): Instruction {
  const run = (e: Emitter): void => {
    const kept = e.let(first);
    e.emit(`${first} = ${second}; ${second} = ${kept};`);
    e.prefetch();
    e.idle(2);
  };
  return { name: "exg", operands: [first, second], cost: 2, run };
}

function link(stream: InstructionStream, register: string, size: Size): Instruction {
  const run = (e: Emitter): void => {
    const displacement = literal(e, size);
    push(e, register);
    e.emit(`${register} = a7;`);
    moveRegister(e, "a7", displacement);
    e.prefetch();
  };
  return { name: "link", size, operands: [register, immediate(stream, size)], cost: size === 2 ? 5 : 6, run };
}

/** Data movement. */
export const moves: readonly InstructionDescription[] = [
  instruction("00ss rrr mmm eeeeee", ({ s, r, m, e: field }, stream) => {
    const size = ([undefined, 1, 4, 2] as const)[s] ?? reject();
    const source = new Operand(stream, field, size, ANY);
    const destination = new Operand(stream, (m << 3) | r, size, ALTERABLE);
    const name = destination.mode === "An" ? "movea" : "move";
    const cost = source.inMemory ? (MOVE_ON_COST[destination.mode] ?? 3) : (MOVE_COST[destination.mode] ?? 4);
    return { name, size, operands: [source, destination], cost, run: (e) => move(e, source, destination) };
  }),

  instruction("0111 ddd0 vvvvvvvv", ({ d, v }) => {
    const value = signExtend(v, 1);
    const run = (e: Emitter): void => {
      setRegister(e, `d${d}`, 4, test(e, value));
      e.prefetch();
    };
    return { name: "moveq", operands: [`#${value}`, `d${d}`], cost: 2, run };
  }),

  instruction("0100 1r00 1s eeeeee", ({ r, s, e: field }, stream) => moveMultiple(stream, r === 1, s ? 4 : 2, field)),

  instruction("0000 ddd1 ws 001aaa", ({ d, w, s, a }, stream) => {
    const size = s ? 4 : 2;
    const memory = displaced(stream, a, size);
    const run = (e: Emitter): void => {
      const start = locate(e, memory);
      const bytes = Array.from({ length: size }, (_, i) => ({ address: add(start, 2 * i), shift: 8 * (size - 1 - i) }));
      if (w) for (const { address, shift } of bytes) e.write(address, 1, `(d${d} >> ${shift})`);
      else {
        const parts = bytes.map(({ address, shift }) => `(${e.read(address, 1)} & 255) << ${shift}`);
        setRegister(e, `d${d}`, size, `(${parts.join(" | ")})`);
      }
      e.prefetch();
    };
    return {
      name: "movep",
      size,
      operands: w ? [`d${d}`, memory] : [memory, `d${d}`],
      cost: (w ? 5 : 6) + 3 * size,
      run,
    };
  }),

  instruction("0100 aaa1 11 eeeeee", ({ a, e: field }, stream) => {
    const source = new Operand(stream, field, 4, CONTROL);
    const run = (e: Emitter): void => {
      setRegister(e, `a${a}`, 4, effectiveAddress(e, source));
      e.prefetch();
    };
    return { name: "lea", operands: [source, `a${a}`], cost: 2, run };
  }),

  instruction("0100 1000 01 eeeeee", ({ e: field }, stream) => {
    const source = new Operand(stream, field, 4, CONTROL);
    const absolute = source.mode.startsWith("abs");
    const run = (e: Emitter): void => {
      const address = effectiveAddress(e, source);
      if (!absolute) e.prefetch();
      push(e, address);
      if (absolute) e.prefetch();
    };
    return { name: "pea", operands: [source], cost: 5, run };
  }),

  instruction("0100 1000 01 000ddd", ({ d }) => {
    const run = (e: Emitter): void => {
      setRegister(e, `d${d}`, 4, test(e, `(d${d} << 16 | d${d} >>> 16)`));
      e.prefetch();
    };
    return { name: "swap", operands: [`d${d}`], cost: 4, run };
  }),

  instruction("1100 xxx1 01000 yyy", ({ x, y }) => exchange(`d${x}`, `d${y}`)),
  instruction("1100 xxx1 01001 yyy", ({ x, y }) => exchange(`a${x}`, `a${y}`)),
  instruction("1100 xxx1 10001 yyy", ({ x, y }) => exchange(`d${x}`, `a${y}`)),

  instruction("0100 1110 0101 0aaa", ({ a }, stream) => link(stream, `a${a}`, 2)),
  instruction68020("0100 1000 0000 1aaa", ({ a }, stream) => link(stream, `a${a}`, 4)),

  instruction("0100 1110 0101 1aaa", ({ a }) => {
    const run = (e: Emitter): void => {
      e.faultPc = add(e.pc, 4);
      const saved = e.read(`a${a}`, 4);
      e.emit(`a7 = ${add(`a${a}`, 4)}; a${a} = ${saved};`);
      e.prefetch();
    };
    return { name: "unlk", operands: [`a${a}`], cost: 6, run };
  }),
];
