// Between GCC's calling convention and the Macintosh's two, in both directions. GCC passes every argument as a long,
// first argument lowest, returns in D0, and changes D0, D1, A0 and A1.
import type { Parameter } from "../../rom-shims/kernel/parameters.ts";
import type { Signature } from "../../rom-shims/kernel/signature.ts";
import { declare, type Names, parameterType, typeOf } from "./types.ts";

/** What a trap may change, in the order of MACSND_SCRATCH's operands. */
const SCRATCH = ["d0", "d1", "d2", "a0", "a1"];
const SUFFIX = { 1: "b", 2: "w", 4: "l" };
/** Apple's C interfaces return these, and leave the result code to MemError. */
const RETURNED = ["block", "zone"];

export const hexLiteral = (value: number): string => `0x${(value >>> 0).toString(16).toUpperCase()}`;
const stackSize = ({ size }: { size: number }): number => Math.max(size, 2);
const resultType = ({ result }: Signature, names: Names): string => (result ? typeOf(result, names) : "void");
const declarationsOf = (parameters: readonly Parameter[], names: Names): string[] =>
  parameters.map((parameter) => declare(parameterType(parameter, names), parameter.name));

interface Call {
  readonly code: readonly string[];
  readonly inputs: readonly string[];
  /** The register that holds the result afterwards. */
  readonly result: string;
}

/** Arguments wait in registers, since a push would move any that GCC left on the stack. */
function pascalCall({ parameters, result, selector, trailer }: Signature, call: string): Call {
  const code = [
    ...(result ? [`subq.l #${stackSize(result)},%%sp`] : []),
    ...parameters.map((parameter, index) => `move.${parameter.size === 4 ? "l" : "w"} %${index},-(%%sp)`),
    ...(trailer === undefined ? [] : [`move.l #${hexLiteral(trailer)},-(%%sp)`]),
    ...(selector === undefined ? [] : [`move.l #${hexLiteral(selector)},%%d0`]),
    call,
    ...(result ? [`move.${SUFFIX[result.size]} (%%sp)+,%%d0`] : []),
  ];
  const input = ({ name, size }: Parameter, index: number): string =>
    `"${index < SCRATCH.length ? index : "r"}"((long)${name}${size === 1 ? " << 8" : ""})`;
  // An input that is tied to no output is numbered after all of those that are.
  const renumber = (line: string): string =>
    line.replace(/%(\d+),/, (whole, index) => (index < SCRATCH.length ? whole : `%${Number(index) + SCRATCH.length},`));
  return { code: code.map(renumber), inputs: parameters.map(input), result: "d0" };
}

function registerCall({ parameters, registers = {}, selector }: Signature, call: string): Call {
  const given = parameters.filter(({ mode }) => mode !== "out");
  return {
    code: [...(selector === undefined ? [] : [`move.l #${hexLiteral(selector)},%%d0`]), call],
    inputs: given.map(
      ({ name, target }) => `"${SCRATCH.indexOf(`${registers[name]}`)}"((long)${target ? "*" : ""}${name})`,
    ),
    result: `${registers.result}`,
  };
}

/** An inline function that makes a trap, or with `through` calls a pointer of that type. */
export function callerOf(name: string, signature: Signature, names: Names, through?: string): string {
  const { parameters, registers, trap = 0 } = signature;
  const call = (registers ? registerCall : pascalCall)(
    signature,
    through ? "jsr (%[routine])" : `.word ${hexLiteral(trap)}`,
  );
  const outputs = parameters.filter(({ target }) => registers && target);
  const returned = outputs.find((output) => RETURNED.includes(output.name));
  const type = returned ? "void *" : resultType(signature, names);
  const list = declarationsOf(
    parameters.filter((parameter) => parameter !== returned),
    names,
  );
  const inputs = through ? [...call.inputs, '[routine] "a"(routine)'] : call.inputs;
  const from = (output: Parameter): string => `_${registers?.[output.name]}`;
  return [
    `MACSND_INLINE ${declare(type, name)}(${(through ? [`${through} routine`, ...list] : list).join(", ") || "void"}) {`,
    `  MACSND_${through ? "CALL" : "TRAP"}(${[`"${call.code.join("; ")}"`, ...inputs].join(", ")});`,
    ...outputs.filter((output) => output !== returned).map((o) => `  *${o.name} = (__typeof__(*${o.name}))${from(o)};`),
    ...(type === "void" ? [] : [`  return (${type})${returned ? from(returned) : `_${call.result}`};`]),
    "}",
  ].join("\n");
}

const CALL_C = 'jsr " #function "(%pc)';

function pascalEntry({ parameters, result }: Signature): string[] {
  const size = parameters.reduce((sum, parameter) => sum + stackSize(parameter), 0);
  let offset = 4;
  // GCC's callee reads a short or a byte from the low end of its long, so the rest need not be set.
  const pushes = parameters.toReversed().map((parameter) => {
    const push = `move.${SUFFIX[parameter.size]} ${offset}(%sp),%d0; move.l %d0,-(%sp)`;
    offset += stackSize(parameter) + 4;
    return push;
  });
  return [
    ...pushes,
    `${CALL_C}; lea ${4 * parameters.length}(%sp),%sp`,
    `movea.l (%sp)+,%a0; lea ${size}(%sp),%sp`,
    `${result ? `move.${SUFFIX[result.size]} %d0,(%sp); ` : ""}jmp (%a0)`,
  ];
}

/** It keeps every register but the result's, which meets the strictest of the books' rules. */
function registerEntry({ parameters, registers = {}, result }: Signature): string[] {
  const kept = `%d${result ? "1" : "0-%d1"}/%a0-%a1`;
  return [
    `movem.l ${kept},-(%sp)`,
    ...parameters.toReversed().map(({ name }) => `move.l %${registers[name]},-(%sp)`),
    `${CALL_C}; lea ${4 * parameters.length}(%sp),%sp`,
    `movem.l (%sp)+,${kept}; ${result ? `tst.${SUFFIX[result.size]} %d0; ` : ""}rts`,
  ];
}

/** A callback's C type, the macro that gives such a function an entry point, and a function that calls one. */
export function callbackOf(name: string, signature: Signature, names: Names): string {
  const code = (signature.registers ? registerEntry : pascalEntry)(signature);
  const list = declarationsOf(signature.parameters, names).join(", ");
  const macro = `#define ${name}Entry(name, function) MACSND_ENTRY(${name}, name, function,`;
  const strings = code.map((line) => `  "${line}\\n"`);
  return [
    `/* ${signature.name} */`,
    `typedef ${declare(resultType(signature, names), `${name}Function`)}(${list});`,
    `typedef const struct ${name}Code { UInt16 opcode; } *${name}UPP;`,
    `${[macro, ...strings].join(" \\\n")})`,
    callerOf(`Call${name}`, signature, names, `${name}UPP`),
  ].join("\n");
}
