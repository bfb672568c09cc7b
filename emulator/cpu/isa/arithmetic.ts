import type { Size } from "../bus-controller.ts";
import { literal, load, modify, moveRegister, overwrite, setRegister } from "./addressing.ts";
import { type Instruction, type InstructionDescription, instruction, instruction68020, sizeOf } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { difference, sum, test } from "./flags.ts";
import { ALTERABLE, ANY, DATA, dataRegister, immediate, MEMORY, Operand, onlyModes, postincrement } from "./operand.ts";
import { add, signExtend, type Value } from "./value.ts";

type Operation = (e: Emitter, size: Size, destination: Value, source: Value) => Value;

const and: Operation = (e, _, d, s) => test(e, `(${d} & ${s})`);
const or: Operation = (e, _, d, s) => test(e, `(${d} | ${s})`);
const eor: Operation = (e, _, d, s) => test(e, `(${d} ^ ${s})`);

const costOf = (destination: Operand): number => (destination.inRegister ? 2 : 4);

/** The 68000's ALU is 16 bits wide. Half of a long's extra time hides behind a read from memory. */
const longIdle = (size: Size, source?: Operand): number => (size < 4 ? 0 : source?.inMemory ? 2 : 4);

function intoRegister(line: string, name: string, sources: number, operation: Operation): InstructionDescription {
  return instruction(`${line} ddd0 ss eeeeee`, ({ d, s, e: field }, stream) => {
    const size = sizeOf(s);
    const source = new Operand(stream, field, size, sources);
    const destination = dataRegister(stream, d, size);
    const run = (e: Emitter): void => {
      const value = load(e, source);
      modify(e, destination, longIdle(size, source), (old) => operation(e, size, old, value));
    };
    return { name, size, operands: [source, destination], cost: 2, run };
  });
}

function fromRegister(line: string, name: string, destinations: number, operation: Operation): InstructionDescription {
  return instruction(`${line} ddd1 ss eeeeee`, ({ d, s, e: field }, stream) => {
    const size = sizeOf(s);
    const source = dataRegister(stream, d, size);
    const destination = new Operand(stream, field, size, destinations & ALTERABLE);
    const run = (e: Emitter): void =>
      modify(e, destination, longIdle(size), (old) => operation(e, size, old, load(e, source)));
    return { name, size, operands: [source, destination], cost: costOf(destination), run };
  });
}

function withImmediate(code: string, name: string, operation: Operation): InstructionDescription {
  return instruction(`0000 ${code} ss eeeeee`, ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const source = immediate(stream, size);
    const destination = new Operand(stream, field, size, DATA & ALTERABLE);
    const run = (e: Emitter): void => {
      const value = literal(e, size);
      modify(e, destination, longIdle(size), (old) => operation(e, size, old, value));
    };
    return { name, size, operands: [source, destination], cost: costOf(destination), run };
  });
}

function quick(code: string, name: string, sign: number, operation: Operation): InstructionDescription {
  return instruction(`0101 qqq${code} ss eeeeee`, ({ q, s, e: field }, stream) => {
    const size = sizeOf(s);
    const amount = q || 8;
    const destination = new Operand(stream, field, size, ALTERABLE);
    const run = (e: Emitter): void => {
      if (destination.mode !== "An") {
        modify(e, destination, longIdle(size), (old) => operation(e, size, old, amount));
        return;
      }
      moveRegister(e, destination.register, sign * amount);
      e.prefetch();
      e.idle(4);
    };
    return { name, size, operands: [`#${amount}`, destination], cost: costOf(destination), run };
  });
}

function intoAddressRegister(line: string, name: string, operator: "+" | "-"): InstructionDescription {
  return instruction(`${line} aaas 11 eeeeee`, ({ a, s, e: field }, stream) => {
    const size = s ? 4 : 2;
    const source = new Operand(stream, field, size, ANY);
    const run = (e: Emitter): void => {
      e.emit(`a${a} = a${a} ${operator} ${load(e, source)} | 0;`);
      e.prefetch();
      e.idle(size === 4 ? longIdle(size, source) : 4);
    };
    return { name, size, operands: [source, `a${a}`], cost: 2, run };
  });
}

function unary(
  code: string,
  name: string,
  operation: (e: Emitter, size: Size, value: Value) => Value,
): InstructionDescription {
  return instruction(`0100 ${code} ss eeeeee`, ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const operand = new Operand(stream, field, size, DATA & ALTERABLE);
    const run = (e: Emitter): void => modify(e, operand, size === 4 ? 2 : 0, (old) => operation(e, size, old));
    return { name, size, operands: [operand], cost: costOf(operand), run };
  });
}

function compare(e: Emitter, destination: Operand, source: Value): void {
  difference(e, destination.size, load(e, destination), source, "compare");
  e.prefetch();
  if (destination.inRegister && destination.size === 4) e.idle(2);
}

function extend(name: string, register: number, from: Size, size: Size): Instruction {
  const run = (e: Emitter): void => {
    setRegister(e, `d${register}`, size, test(e, signExtend(`d${register}`, from)));
    e.prefetch();
  };
  return { name, size, operands: [`d${register}`], cost: 4, run };
}

/** Binary arithmetic, logic and comparison. */
export const arithmetic: readonly InstructionDescription[] = [
  intoRegister("1101", "add", ANY, sum),
  intoRegister("1001", "sub", ANY, difference),
  intoRegister("1100", "and", DATA, and),
  intoRegister("1000", "or", DATA, or),
  fromRegister("1101", "add", MEMORY, sum),
  fromRegister("1001", "sub", MEMORY, difference),
  fromRegister("1100", "and", MEMORY, and),
  fromRegister("1000", "or", MEMORY, or),
  fromRegister("1011", "eor", DATA, eor),
  withImmediate("0110", "addi", sum),
  withImmediate("0100", "subi", difference),
  withImmediate("0010", "andi", and),
  withImmediate("0000", "ori", or),
  withImmediate("1010", "eori", eor),
  quick("0", "addq", 1, sum),
  quick("1", "subq", -1, difference),
  intoAddressRegister("1101", "adda", "+"),
  intoAddressRegister("1001", "suba", "-"),
  unary("0000", "negx", (e, size, value) => difference(e, size, 0, value, "extend")),
  unary("0100", "neg", (e, size, value) => difference(e, size, 0, value)),
  unary("0110", "not", (e, _, value) => test(e, `(~${value})`)),

  instruction("0100 1000 10 000ddd", ({ d }) => extend("ext", d, 1, 2)),
  instruction("0100 1000 11 000ddd", ({ d }) => extend("ext", d, 2, 4)),
  instruction68020("0100 1001 11 000ddd", ({ d }) => extend("extb", d, 1, 4)),

  instruction("0100 0010 ss eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const operand = new Operand(stream, field, size, DATA & ALTERABLE);
    const run = (e: Emitter): void => overwrite(e, operand, size === 4 ? 2 : 0, () => test(e, 0));
    return { name: "clr", size, operands: [operand], cost: costOf(operand), run };
  }),

  instruction("0100 1010 ss eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const operand = new Operand(stream, field, size, stream.is68000 ? DATA & ALTERABLE : ANY);
    const run = (e: Emitter): void => {
      test(e, load(e, operand));
      e.prefetch();
    };
    return { name: "tst", size, operands: [operand], cost: 2, run };
  }),

  instruction("1011 ddd0 ss eeeeee", ({ d, s, e: field }, stream) => {
    const size = sizeOf(s);
    const source = new Operand(stream, field, size, ANY);
    const destination = dataRegister(stream, d, size);
    const run = (e: Emitter): void => compare(e, destination, load(e, source));
    return { name: "cmp", size, operands: [source, destination], cost: 2, run };
  }),

  instruction("1011 aaas 11 eeeeee", ({ a, s, e: field }, stream) => {
    const size = s ? 4 : 2;
    const source = new Operand(stream, field, size, ANY);
    const destination = new Operand(stream, 0o10 | a, 4, ANY);
    const run = (e: Emitter): void => compare(e, destination, load(e, source));
    return { name: "cmpa", size, operands: [source, destination], cost: 4, run };
  }),

  instruction("0000 1100 ss eeeeee", ({ s, e: field }, stream) => {
    const size = sizeOf(s);
    const source = immediate(stream, size);
    const destination = new Operand(stream, field, size, DATA & (stream.is68000 ? ALTERABLE : ~onlyModes("#")));
    const run = (e: Emitter): void => compare(e, destination, literal(e, size));
    return { name: "cmpi", size, operands: [source, destination], cost: 2, run };
  }),

  instruction("1011 xxx1 ss 001yyy", ({ x, s, y }, stream) => {
    const size = sizeOf(s);
    const source = postincrement(stream, y, size);
    const destination = postincrement(stream, x, size);
    const run = (e: Emitter): void => {
      e.faultPc = add(e.pc, 4);
      // The source register has moved by a word when its read fails; the destination register has not.
      const first = e.let(source.register);
      moveRegister(e, source.register, Math.min(source.step, 2));
      const value = e.read(first, size);
      if (size === 4) moveRegister(e, source.register, 2);
      difference(e, size, e.read(destination.register, size), value, "compare");
      moveRegister(e, destination.register, destination.step);
      e.prefetch();
    };
    return { name: "cmpm", size, operands: [source, destination], cost: 9, run };
  }),
];
