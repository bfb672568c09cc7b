import { access, literal } from "./addressing.ts";
import { type Instruction, type InstructionDescription, instruction } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { ALTERABLE, DATA, immediate, Operand, onlyModes } from "./operand.ts";
import type { InstructionStream } from "./stream.ts";

const OPERATIONS = [
  { name: "btst", operator: undefined, idle: 2 },
  { name: "bchg", operator: "^", idle: 2 },
  { name: "bclr", operator: "& ~", idle: 4 },
  { name: "bset", operator: "|", idle: 2 },
] as const;

/** The bit's number is in `register`, or else in an extension word. */
function singleBit(stream: InstructionStream, type: number, field: number, register?: string): Instruction {
  const { name, operator, idle } = OPERATIONS[type];
  const number = register ?? immediate(stream, 1);
  const size = field < 8 ? 4 : 1;
  const operand = new Operand(
    stream,
    field,
    size,
    operator ? DATA & ALTERABLE : register ? DATA : DATA & ~onlyModes("#"),
  );
  const run = (e: Emitter): void => {
    const bit = e.let(`1 << (${register ?? literal(e, 1)} & ${8 * size - 1})`);
    const place = access(e, operand);
    e.emit(`notZ = ${place.value} & ${bit};`);
    e.prefetch();
    if (operator) place.store(`(${place.value} ${operator}${bit})`);
    // Changing the high word of a register takes the 68000 a second pass.
    if (!operand.inMemory) e.idle(operator ? `(${bit} & 65535 ? ${idle} : ${idle + 2})` : idle);
  };
  return { name, operands: [number, operand], cost: 4, run };
}

export const bits: readonly InstructionDescription[] = [
  instruction("0000 ddd1 tt eeeeee", ({ d, t, e: field }, stream) => singleBit(stream, t, field, `d${d}`)),
  instruction("0000 1000 tt eeeeee", ({ t, e: field }, stream) => singleBit(stream, t, field)),
];
