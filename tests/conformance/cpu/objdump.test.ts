import { expect, test } from "vitest";
import type { CpuType } from "../../../emulator/cpu/cpu.ts";
import { hex } from "../../../emulator/hex.ts";
import { instructionIn, Random, type RandomInstruction, randomInstruction } from "../../emulator/cpu/random-code.ts";
import { inWorkshop } from "./linux-program.ts";

/** Room for the longest instruction, and NOPs to bring objdump back into step after any other. */
const SLOT = 32;

interface Line {
  readonly text: string;
  readonly length: number;
}

function objdump(type: CpuType, instructions: readonly RandomInstruction[]): Line[] {
  const image = Buffer.alloc(SLOT * instructions.length, "4e71", "hex");
  for (const [i, { words }] of instructions.entries()) {
    for (const [j, word] of words.entries()) image.writeUInt16BE(word, SLOT * i + 2 * j);
  }
  const listing = inWorkshop((shop) => {
    shop.write("image", image);
    return shop.tool("m68k-linux-gnu-objdump", `-D -z -b binary -m m68k:${type} --no-show-raw-insn image`).toString();
  });
  const rows = [...listing.matchAll(/^ *([0-9a-f]+):\t(.*)$/gm)].map(([, at, text]) => ({
    at: Number.parseInt(at, 16),
    text,
  }));
  return rows.flatMap(({ at, text }, i) => (at % SLOT === 0 ? [{ text, length: rows[i + 1].at - at }] : []));
}

/** objdump writes MIT syntax. What both syntaxes share is the mnemonic, the registers in order, and the numbers. */
function essence({ text, length }: Line, ours: boolean): string {
  if (/^(dc\.w|\.short)/.test(text)) return "data";
  const [, written, operands] = /^(\S+) *(.*)$/.exec(text) ?? [];
  const mnemonic = ours ? written.replace(/^(b\w\w)\.b$/, "$1s").replace(".", "") : written;
  const plain = operands
    .replaceAll("%", "")
    .replace(/\bsp\b/g, "a7")
    .replace(/\bfp\b/g, "a6")
    .replace(/\bz(pc|[ad]\d)\b/g, "");
  const registers = plain.match(/(?<![$\w])([ad][0-7]|pc|sr|ccr|[uim]sp|vbr|[sd]fc|ca[ac]r)\b/g) ?? [];
  return `${length} ${mnemonic} ${registers.join(" ")}`;
}

/** objdump does not always say whether a number is decimal or hexadecimal, so either reading will do. */
function showsNumbers(ours: string, theirs: string): boolean {
  const tokens = [...theirs.replace(/^\S+/, "").matchAll(/(?<![%\w])(-?)(?:0x)?([0-9a-f]+)\b/g)];
  const shown = tokens.flatMap(([, sign, digits]) =>
    [Number(digits), Number.parseInt(digits.slice(-8), 16)].map((number) => (sign ? -number : number)),
  );
  return [...ours.matchAll(/(#?)(-?)\$([0-9A-F]+)(\)\.w)?|[#{:](-?\d+)/g)].every(
    ([, hash, sign, digits, short, decimal]) => {
      // A bit field's width of 32 is written 0.
      const number = decimal
        ? Number(decimal) % (ours.startsWith("bf") ? 32 : 256)
        : Number.parseInt(sign + digits, 16);
      const spare = hash || short ? 32 - 4 * digits.length : 0;
      return number === 0 || shown.some((other) => other << spare === number << spare);
    },
  );
}

const QUIRKS = [
  // objdump's own departures from the manual.
  /^swbeg/,
  /^subqb #\d,%(a\d|fp|sp)$/,
  // Other spellings: DIVx.L as DIVxL.L with one register twice, and a register range that runs from D into A.
  /^div[su]ll .*(%d\d),\1$/,
  /^movem.*%d\d-%(a|fp|sp)/,
];

function disagreements(type: CpuType, instructions: readonly RandomInstruction[]): string[] {
  const listing = objdump(type, instructions);
  expect(listing.length).toBe(instructions.length);
  return instructions.flatMap(({ text, words }, i) => {
    const theirs = listing[i];
    // objdump names the control registers of later processors, where we print a number.
    if (/^movec.*\$/.test(text) && !/%([sd]fc|ca[ac]r|[uim]sp|vbr)/.test(theirs.text)) return [];
    if (QUIRKS.some((quirk) => quirk.test(theirs.text))) return [];
    const same = essence({ text, length: 2 * words.length }, true) === essence(theirs, false);
    if (same && showsNumbers(text, theirs.text)) return [];
    return [`${words.map((word) => hex(word, 4)).join(" ")}: "${text}" against "${theirs.text}"`];
  });
}

// Line F belongs to coprocessors, which objdump assumes and we lack.
test.each(["68000", "68020"] as const)("every opcode of the %s is what objdump says", (type) => {
  const zeros = Array<number>(10).fill(0);
  const instructions = Array.from({ length: 0xf000 }, (_, opcode) =>
    instructionIn([opcode, ...zeros], type, SLOT * opcode),
  );
  expect(disagreements(type, instructions).slice(0, 20)).toEqual([]);
});

test("random extension words are what objdump says", () => {
  const random = new Random(1);
  const instructions = Array.from({ length: 20_000 }, (_, i) => randomInstruction(random, "68020", SLOT * i));
  expect(disagreements("68020", instructions).slice(0, 20)).toEqual([]);
});
