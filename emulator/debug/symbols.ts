import { viewOf } from "../media/bytes.ts";
import type { Elf, ElfFunction } from "../media/elf.ts";
import { readLineTable } from "./line-table.ts";

/** What is known of an offset in some code. */
export type Symbols = (offset: number) => { function: string | undefined; line: string | undefined };

const [RTS, JMP_A0, RTD] = [0x4e75, 0x4ed0, 0x4e74];
const NAME = /^[A-Za-z_%][\w%.: ]*$/;

function lastAtOrBefore<T>(sorted: readonly T[], keyOf: (item: T) => number, key: number): T | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keyOf(sorted[middle]) <= key) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}

function functionAt(functions: readonly ElfFunction[], offset: number): string | undefined {
  const found = lastAtOrBefore(functions, (candidate) => candidate.offset, offset);
  return found && (found.size === 0 || offset < found.offset + found.size) ? found.name : undefined;
}

export function elfSymbols({ functions, sections, base }: Elf): Symbols {
  // A trap that was inlined from the header of `macsnd new` belongs to the line that called it, which comes just before.
  const lines = readLineTable(sections).filter(({ place }) => !place?.startsWith("macsnd.h:"));
  return (offset) => ({
    // GCC adds such as `.constprop.0` to the name of a copy that it has specialized.
    function: functionAt(functions, offset)?.replace(/(?<=.)\..*/, ""),
    line: lastAtOrBefore(lines, ({ address }) => address, base + offset)?.place,
  });
}

/** The name at `at`, in MacsBug's variable-length form or in its fixed one of 8 or 16 characters, and what follows it. */
function macsBugName(code: Uint8Array, at: number): { name: string; end: number } | undefined {
  const first = code[at];
  const variable = first >= 0x80 && first < 0xa0;
  const start = at + (first === 0x80 ? 2 : variable ? 1 : 0);
  const length = variable ? first - 0x80 || code[at + 1] : code[at + 1] & 0x80 ? 16 : 8;
  const characters = code.subarray(start, start + length);
  const name = String.fromCharCode(...characters.map((byte, index) => (variable || index > 1 ? byte : byte & 0x7f)));
  if (characters.length < length || !NAME.test(name)) return undefined;
  const end = (start + length + 1) & ~1;
  // A word with the size of the routine's constants follows the variable form.
  const constants = variable && end + 2 <= code.length ? viewOf(code).getUint16(end) : -2;
  return {
    name: name.trimEnd(),
    end: constants % 2 === 0 && end + 2 + constants <= code.length ? end + 2 + constants : end,
  };
}

/** Compilers of the period put each routine's name behind its return instruction, for MacsBug. */
export function macsBugSymbols(code: Uint8Array): Symbols {
  const functions: ElfFunction[] = [];
  for (let [at, offset] = [0, 0]; at + 2 < code.length; ) {
    const word = (code[at] << 8) | code[at + 1];
    const after = at + (word === RTD ? 4 : 2);
    const found = word === RTS || word === JMP_A0 || word === RTD ? macsBugName(code, after) : undefined;
    if (found) functions.push({ name: found.name, offset, size: after - offset });
    offset = found?.end ?? offset;
    at = found?.end ?? at + 2;
  }
  return (offset) => ({ function: functionAt(functions, offset), line: undefined });
}
