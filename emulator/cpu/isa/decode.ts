import { arithmetic } from "./arithmetic.ts";
import { bitFields } from "./bit-fields.ts";
import { bits } from "./bits.ts";
import { control } from "./control.ts";
import { type Fields, type Instruction, type InstructionDescription, REJECTED } from "./description.ts";
import { extendedInstructions } from "./extended.ts";
import { moves } from "./moves.ts";
import { multiplyDivide } from "./multiply-divide.ts";
import { multiprocessor } from "./multiprocessor.ts";
import { shifts } from "./shifts.ts";
import type { InstructionStream } from "./stream.ts";
import { system } from "./system.ts";
import { traps, unassigned } from "./traps.ts";

/** The first that matches an opcode and does not reject it wins. */
export const DESCRIPTIONS: readonly InstructionDescription[] = [
  moves,
  arithmetic,
  extendedInstructions,
  multiplyDivide,
  shifts,
  bits,
  bitFields,
  control,
  traps,
  system,
  multiprocessor,
].flat();

interface Row extends InstructionDescription {
  readonly mask: number;
  readonly match: number;
}

let rows: readonly Row[] | undefined;

function compileRows(): Row[] {
  return DESCRIPTIONS.map((description) => {
    const pattern = description.pattern.replaceAll(" ", "");
    const mask = Number.parseInt(pattern.replace(/0/g, "1").replace(/[a-z]/g, "0"), 2);
    return { ...description, pattern, mask, match: Number.parseInt(pattern.replace(/[a-z]/g, "0"), 2) };
  });
}

function fieldsOf(pattern: string, opcode: number): Fields {
  const fields: Record<string, number> = {};
  for (let i = 0; i < 16; i++) {
    if (pattern[i] >= "a") fields[pattern[i]] = ((fields[pattern[i]] ?? 0) << 1) | ((opcode >> (15 - i)) & 1);
  }
  return fields;
}

/** Afterwards `stream.length` is the instruction's length. */
export function decode(stream: InstructionStream): Instruction {
  rows ??= compileRows();
  for (const row of rows) {
    if ((stream.opcode & row.mask) !== row.match || (stream.is68000 && row.since !== "68000")) continue;
    try {
      return row.decode(fieldsOf(row.pattern, stream.opcode), stream);
    } catch (error) {
      if (error !== REJECTED) throw error;
      stream.length = 2;
    }
  }
  return unassigned(stream.opcode);
}
