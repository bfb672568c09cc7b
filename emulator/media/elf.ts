// A linked 68k ELF file, as GCC and binutils write it: its memory image, its symbols and its other sections.

import { InputError } from "../errors.ts";
import type { ByteSource } from "./byte-source.ts";
import { beforeZero, memoryOf } from "./bytes.ts";
import { bytes, u8, u16, u32 } from "./fields.ts";
import { MAX_RESOURCE } from "./limits.ts";
import { record, type Values } from "./record.ts";

const Ehdr = record({
  magic: u32,
  class: u8,
  data: u8,
  pad: bytes(10),
  type: u16,
  machine: u16,
  version: u32,
  entry: u32,
  phoff: u32,
  shoff: u32,
  flags: u32,
  ehsize: u16,
  phentsize: u16,
  phnum: u16,
  shentsize: u16,
  shnum: u16,
  shstrndx: u16,
});
const Phdr = record({ type: u32, offset: u32, vaddr: u32 });
const Shdr = record({
  name: u32,
  type: u32,
  flags: u32,
  addr: u32,
  offset: u32,
  size: u32,
  link: u32,
  info: u32,
  addralign: u32,
  entsize: u32,
});
const Sym = record({ name: u32, value: u32, size: u32, info: u8, other: u8, shndx: u16 });

const MAGIC = [0x7f, 0x45, 0x4c, 0x46];
const [ELFCLASS32, ELFDATA2MSB, EM_68K, ET_EXEC, PT_LOAD] = [1, 2, 4, 2, 1];
const [SHT_SYMTAB, SHT_DYNAMIC, SHT_NOTE, SHT_NOBITS] = [2, 6, 7, 8];
const [SHF_ALLOC, SHF_EXECINSTR, SHF_COMPRESSED] = [2, 4, 0x800];
const [STT_NOTYPE, STT_FUNC, SHN_ABS] = [0, 2, 0xfff1];

const LONGEST_NAME = 256;

/** What compiled code can be on a Macintosh. */
export const CODE_KINDS = ["synth", "modifier", "driver", "component", "app"] as const;
export type CodeKind = (typeof CODE_KINDS)[number];

export interface ElfFunction {
  readonly name: string;
  /** From the image's start. */
  readonly offset: number;
  /** 0 for an assembler's label. */
  readonly size: number;
}

export interface Elf {
  /** All that is loaded, with zeros for what has no contents. */
  readonly image: Uint8Array;
  /** The addresses for which the image, its entry point and its first segment were linked. */
  readonly base: number;
  readonly entry: number;
  readonly firstSegment: number;
  /** In order of offset. */
  readonly functions: readonly ElfFunction[];
  readonly constants: ReadonlyMap<string, number>;
  readonly sections: ReadonlyMap<string, Uint8Array>;
}

export const isElf = (start: Uint8Array): boolean => MAGIC.every((byte, index) => start[index] === byte);

export const holdsElf = ({ data }: { data: ByteSource }): boolean =>
  data.length >= MAGIC.length && isElf(data.read(0, MAGIC.length));

export function cString(table: Uint8Array, offset: number): string {
  return new TextDecoder().decode(beforeZero(table.subarray(offset, offset + LONGEST_NAME)));
}

export function readElf(file: Uint8Array): Elf {
  try {
    return parse(file);
  } catch (error) {
    throw error instanceof RangeError ? new InputError("the ELF file is cut off or damaged; build it again") : error;
  }
}

function parse(file: Uint8Array): Elf {
  const memory = memoryOf(file);
  const header = Ehdr.copy(memory, 0);
  if (header.class !== ELFCLASS32 || header.data !== ELFDATA2MSB || header.machine !== EM_68K) {
    throw new InputError("the ELF file is for another processor; build it with m68k-linux-gnu-gcc");
  }
  const all = Array.from({ length: header.shnum }, (_, index) => Shdr.copy(memory, header.shoff + index * Shdr.size));
  if (header.type !== ET_EXEC || all.some(({ type }) => type === SHT_DYNAMIC)) {
    throw new InputError(
      "the ELF file is an object file or needs Linux; link it with -nostdlib -static, as the Makefile of macsnd new does",
    );
  }
  const contents = (section: Values<typeof Shdr> | undefined): Uint8Array => {
    if (section === undefined || section.type === SHT_NOBITS) return new Uint8Array();
    if (section.offset + section.size > file.length) throw new RangeError("a section lies past the end");
    return file.subarray(section.offset, section.offset + section.size);
  };

  const loaded = all.filter(({ flags, size, type }) => flags & SHF_ALLOC && size > 0 && type !== SHT_NOTE);
  const base = loaded.reduce((lowest, { addr }) => Math.min(lowest, addr), Infinity);
  const length = loaded.reduce((highest, { addr, size }) => Math.max(highest, addr + size - base), 0);
  if (length === 0) throw new InputError("the ELF file holds no code");
  if (loaded.reduce((sum, { size }) => sum + size, 0) > length) throw new RangeError("sections overlap");
  if (length > MAX_RESOURCE)
    throw new InputError(`its sections span ${length} bytes, which are too many for a resource`);
  const image = new Uint8Array(length);
  for (const section of loaded) image.set(contents(section), section.addr - base);

  const functions: ElfFunction[] = [];
  const constants = new Map<string, number>();
  const symtab = all.find(({ type }) => type === SHT_SYMTAB);
  const [symbols, names] = [contents(symtab), contents(symtab && all[symtab.link])];
  for (let at = 0, table = memoryOf(symbols); at + Sym.size <= symbols.length; at += Sym.size) {
    const { name, value, size, info, shndx } = Sym.copy(table, at);
    if (name === 0 || ![STT_NOTYPE, STT_FUNC].includes(info & 0xf)) continue;
    if (shndx === SHN_ABS) constants.set(cString(names, name), value);
    else if (all[shndx]?.flags & SHF_EXECINSTR)
      functions.push({ name: cString(names, name), offset: value - base, size });
  }
  const segments = Array.from({ length: header.phnum }, (_, index) =>
    Phdr.copy(memory, header.phoff + index * header.phentsize),
  );
  const readable = all.filter(({ flags }) => !(flags & (SHF_ALLOC | SHF_COMPRESSED)));
  return {
    image,
    base,
    entry: header.entry,
    firstSegment: segments.find(({ type }) => type === PT_LOAD)?.vaddr ?? base,
    functions: functions.sort((a, b) => a.offset - b.offset || a.size - b.size),
    constants,
    sections: new Map(
      readable.map((section) => [cString(contents(all[header.shstrndx]), section.name), contents(section)]),
    ),
  };
}
