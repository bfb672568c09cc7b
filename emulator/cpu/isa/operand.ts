import { hex } from "../../hex.ts";
import type { Size } from "../bus-controller.ts";
import { reject } from "./description.ts";
import type { InstructionStream } from "./stream.ts";

const MODES = [
  "Dn",
  "An",
  "(An)",
  "(An)+",
  "-(An)",
  "d(An)",
  "d(An,Xn)",
  "abs.W",
  "abs.L",
  "d(PC)",
  "d(PC,Xn)",
  "#",
] as const;

export type Mode = (typeof MODES)[number];

// Motorola's categories of addressing mode, one bit for each of MODES. They combine with `&`.
export const ANY = 0b1111_1111_1111;
export const DATA = 0b1111_1111_1101;
export const MEMORY = 0b1111_1111_1100;
export const CONTROL = 0b0111_1110_0100;
export const ALTERABLE = 0b0001_1111_1111;

export function onlyModes(mode: Mode): number {
  return 1 << MODES.indexOf(mode);
}

/** The name of register 0-15, in generated code and in disassembly alike. */
export function registerName(index: number): string {
  return `${index & 8 ? "a" : "d"}${index & 7}`;
}

export interface Index {
  /** Undefined when suppressed. */
  readonly register: string | undefined;
  readonly size: Size;
  readonly scale: number;
  /** The 68020's full extension word. Without it, the displacement is the low byte of the brief one. */
  readonly full?: FullFormat;
}

export interface FullFormat {
  readonly suppressBase: boolean;
  readonly baseWords: number;
  readonly indirect: "no" | "pre-indexed" | "post-indexed";
  readonly outerWords: number;
}

/** An effective address, decoded from a six-bit mode and register field and its extension words. */
export class Operand {
  readonly mode: Mode;
  /** The register itself, or the base register. */
  readonly register: string;
  readonly index: Index | undefined;
  private readonly offset: number;

  constructor(
    private readonly stream: InstructionStream,
    field: number,
    readonly size: Size,
    allowed: number,
  ) {
    const number = field < 0o70 ? field >> 3 : 7 + (field & 7);
    if (!(allowed & (1 << number))) reject();
    this.mode = MODES[number];
    if (this.mode === "An" && size === 1) reject();
    this.register = registerName((field & 7) + (this.mode === "Dn" ? 0 : 8));
    this.offset = stream.skip(this.words);
    this.index = this.mode.endsWith("Xn)") ? decodeIndex(stream, this.offset) : undefined;
  }

  get inRegister(): boolean {
    return this.mode === "Dn" || this.mode === "An";
  }

  get inMemory(): boolean {
    return !this.inRegister && this.mode !== "#";
  }

  get pcRelative(): boolean {
    return this.mode === "d(PC)" || this.mode === "d(PC,Xn)";
  }

  /** How far (An)+ and -(An) move. The stack pointer stays even. */
  get step(): number {
    return this.size === 1 && this.register === "a7" ? 2 : this.size;
  }

  /** Extension words, apart from the displacements of a full format. */
  get words(): number {
    if (this.mode === "abs.L" || (this.mode === "#" && this.size === 4)) return 2;
    return MODES.indexOf(this.mode) >= MODES.indexOf("d(An)") ? 1 : 0;
  }

  toString(): string {
    if (this.inRegister) return this.register;
    const number = this.stream.numberAt(this.offset, this.words);
    if (this.index) return this.indexedText(this.index, number);
    switch (this.mode) {
      case "d(An)":
        return `${signedHex(number)}(${this.register})`;
      case "d(PC)":
        return `${hex(this.stream.address + this.offset + number)}(pc)`;
      case "abs.W":
        return `(${hex(number, 4)}).w`;
      case "abs.L":
        return `(${hex(number)}).l`;
      case "#":
        return `#${hex(number, 2 * this.size)}`;
      default:
        return this.mode.replace("An", this.register);
    }
  }

  private indexedText({ register, size, scale, full }: Index, word: number): string {
    const index = register && `${register}.${size === 2 ? "w" : "l"}${scale > 1 ? `*${scale}` : ""}`;
    const base = full?.suppressBase ? this.pcRelative && "zpc" : this.pcRelative ? "pc" : this.register;
    const distance = full ? this.stream.numberAt(this.offset + 2, full.baseWords) : (word << 24) >> 24;
    const displacement = base === "pc" ? hex(this.stream.address + this.offset + distance) : signedHex(distance);
    if (!full) return `${displacement}(${base},${index})`;
    const list = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(",");
    if (full.indirect === "no") return `(${list(displacement, base, index)})`;
    const outer =
      full.outerWords > 0 && signedHex(this.stream.numberAt(this.offset + 2 + 2 * full.baseWords, full.outerWords));
    const post = full.indirect === "post-indexed";
    return `(${list(`[${list(displacement, base, !post && index)}]`, post && index, outer)})`;
  }
}

function decodeIndex(stream: InstructionStream, offset: number): Index {
  // The 68000 ignores the scale and the full format's bit.
  const word = stream.select(stream.is68000 ? 0xf800 : 0xff00, offset);
  const brief = {
    register: registerName(word >> 12),
    size: word & 0x800 ? 4 : 2,
    scale: 1 << ((word >> 9) & 3),
  } as const;
  if (!(word & 0x100)) return brief;

  const format = stream.select(0xff, offset);
  const suppressIndex = (format & 0x40) !== 0;
  const baseWords = ((format >> 4) & 3) - 1;
  const selection = format & 7;
  if (format & 8 || baseWords < 0 || selection === 4 || (suppressIndex && selection > 4)) reject();
  const indirect = selection === 0 ? "no" : selection < 4 ? "pre-indexed" : "post-indexed";
  const outerWords = Math.max(0, (selection & 3) - 1);
  stream.skip(baseWords + outerWords);
  const full = { suppressBase: (format & 0x80) !== 0, baseWords, indirect, outerWords } as const;
  return { ...brief, register: suppressIndex ? undefined : brief.register, full };
}

export function dataRegister(stream: InstructionStream, number: number, size: Size): Operand {
  return new Operand(stream, number, size, ANY);
}

export function postincrement(stream: InstructionStream, number: number, size: Size): Operand {
  return new Operand(stream, 0o30 | number, size, ANY);
}

export function predecrement(stream: InstructionStream, number: number, size: Size): Operand {
  return new Operand(stream, 0o40 | number, size, ANY);
}

export function displaced(stream: InstructionStream, number: number, size: Size): Operand {
  return new Operand(stream, 0o50 | number, size, ANY);
}

export function immediate(stream: InstructionStream, size: Size): Operand {
  return new Operand(stream, 0o74, size, ANY);
}

function signedHex(number: number): string {
  return `${number < 0 ? "-" : ""}$${Math.abs(number).toString(16).toUpperCase()}`;
}
