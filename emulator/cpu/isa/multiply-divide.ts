import { Vector } from "../vectors.ts";
import { load, setRegister } from "./addressing.ts";
import { type InstructionDescription, instruction, instruction68020 } from "./description.ts";
import type { Emitter } from "./emitter.ts";
import { test } from "./flags.ts";
import { DATA, Operand } from "./operand.ts";
import { runtime } from "./runtime.ts";
import type { InstructionStream } from "./stream.ts";
import { joinWords, signExtend, type Value, zeroExtend } from "./value.ts";

/** The extension word of the 68020's long forms. `wide` means 64 bits, in `high` and `low`. */
function longForm(stream: InstructionStream): { low: string; high: string; signed: boolean; wide: boolean } {
  const word = stream.select(0x7c07);
  return { low: `d${word >> 12}`, high: `d${word & 7}`, signed: (word & 0x800) !== 0, wide: (word & 0x400) !== 0 };
}

function asNumber(value: Value, signed: boolean): Value {
  return signed ? value : `(${value} >>> 0)`;
}

function trapOnZero(e: Emitter, divisor: Value): void {
  e.when(`${divisor} === 0`, () => {
    e.emit("V = C = 0;");
    e.idle(8);
    e.raise(Vector.zeroDivide, e.next);
  });
}

/** The manual leaves N and Z undefined after an overflow. These are the 68000's. */
const OVERFLOW = "V = N = notZ = -1; C = 0;";

export const multiplyDivide: readonly InstructionDescription[] = [
  instruction("1100 ddds 11 eeeeee", ({ d, s: signed, e: field }, stream) => {
    const source = new Operand(stream, field, 2, DATA);
    const widen = signed ? signExtend : zeroExtend;
    const run = (e: Emitter): void => {
      const multiplier = load(e, source);
      setRegister(e, `d${d}`, 4, test(e, `Math.imul(${widen(multiplier, 2)}, ${widen(`d${d}`, 2)})`));
      e.prefetch();
      // MULU adds for each 1 bit. MULS, by Booth's method, adds or subtracts where two neighbours differ.
      const steps = signed ? `${multiplier} ^ ${multiplier} << 1` : multiplier;
      e.idle(typeof steps === "number" ? 34 + 2 * runtime.countOnes(steps) : `(34 + 2 * runtime.countOnes(${steps}))`);
    };
    return { name: signed ? "muls" : "mulu", size: 2, operands: [source, `d${d}`], cost: 27, run };
  }),

  instruction("1000 ddds 11 eeeeee", ({ d, s: signed, e: field }, stream) => {
    const source = new Operand(stream, field, 2, DATA);
    const widen = signed ? signExtend : zeroExtend;
    const run = (e: Emitter): void => {
      const divisor = e.let(widen(load(e, source), 2));
      trapOnZero(e, divisor);
      e.idle(`runtime.${signed ? "signed" : "unsigned"}DivideClocks(d${d}, ${divisor})`);
      const quotient = e.let(`${asNumber(`d${d}`, signed === 1)} / ${divisor} | 0`);
      const remainder = `(d${d} - Math.imul(${quotient}, ${divisor}))`;
      e.emit(OVERFLOW);
      e.when(`${quotient} === ${widen(quotient, 2)}`, () => {
        setRegister(e, `d${d}`, 4, joinWords(remainder, quotient));
        test(e, signExtend(quotient, 2));
      });
      e.prefetch();
    };
    return { name: signed ? "divs" : "divu", size: 2, operands: [source, `d${d}`], cost: signed ? 56 : 44, run };
  }),

  instruction68020("0100 1100 00 eeeeee", ({ e: field }, stream) => {
    const { low, high, signed, wide } = longForm(stream);
    const source = new Operand(stream, field, 4, DATA);
    const run = (e: Emitter): void => {
      e.extension();
      const multiplier = load(e, source);
      // A double holds the product to 53 bits, which settles the high long once the low one is known exactly.
      const product = e.let(`${asNumber(multiplier, signed)} * ${asNumber(low, signed)}`);
      const lowLong = test(e, `Math.imul(${multiplier}, ${low})`);
      setRegister(e, low, 4, lowLong);
      if (!wide) {
        e.emit(`V = -(${product} !== ${asNumber(lowLong, signed)}) | 0;`);
        return;
      }
      setRegister(e, high, 4, `Math.round((${product} - (${lowLong} >>> 0)) / 2 ** 32) | 0`);
      e.emit(`N = ${high}; notZ |= ${high};`);
    };
    return {
      name: signed ? "muls" : "mulu",
      size: 4,
      operands: [source, wide ? `${high}:${low}` : low],
      cost: 45,
      run,
    };
  }),

  instruction68020("0100 1100 01 eeeeee", ({ e: field }, stream) => {
    const { low, high, signed, wide } = longForm(stream);
    const source = new Operand(stream, field, 4, DATA);
    const finish = (e: Emitter, quotient: Value, remainder: Value): void => {
      setRegister(e, high, 4, remainder);
      setRegister(e, low, 4, test(e, quotient));
    };
    const run = (e: Emitter): void => {
      e.extension();
      const divisor = load(e, source);
      trapOnZero(e, divisor);
      e.emit(OVERFLOW);
      if (wide) {
        const both = e.let(`runtime.divide64(${high}, ${low}, ${divisor}, ${signed})`);
        e.when(`${both} !== undefined`, () => finish(e, `(${both}[0] | 0)`, `(${both}[1] | 0)`));
        return;
      }
      const quotient = e.let(`${asNumber(low, signed)} / ${asNumber(divisor, signed)} | 0`);
      const fits = signed ? `${low} !== -0x80000000 || ${divisor} !== -1` : true;
      e.when(fits, () => finish(e, quotient, `${low} - Math.imul(${quotient}, ${divisor}) | 0`));
    };
    const pair = wide || high !== low;
    const name = (signed ? "divs" : "divu") + (pair && !wide ? "l" : "");
    return { name, size: 4, operands: [source, pair ? `${high}:${low}` : low], cost: signed ? 92 : 80, run };
  }),
];
