import { elfSymbols, macsBugSymbols, type Symbols } from "../../emulator/debug/symbols.ts";
import { InputError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { type Elf, readElf } from "../../emulator/media/elf.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { stripAddress } from "../memory/zone.ts";
import type { ResourceEntry } from "./resource-file.ts";
import type { ResourceManager } from "./resource-manager.ts";

/** A resource of this type is the ELF file that another in its file was made from, and is named by its path. */
export const ELF_TYPE = "ELF ";

interface Origin {
  readonly symbols: Symbols;
  /** `start` is where the image lies in the resource. */
  readonly elf?: { readonly path: string; readonly start: number; readonly file: Elf };
}

export interface Location extends ReturnType<Symbols> {
  /** Such as `'snth' 256`. */
  readonly resource: string;
  readonly offset: number;
  readonly elf: Origin["elf"];
}

/** `'snth' 256 + $001C, in transpose at modifier.c:12`. */
function describeLocation({ resource, offset, function: name, line }: Omit<Location, "elf">): string {
  const symbols = [name && `in ${name}`, line && `at ${line}`].filter(Boolean).join(" ");
  return `${resource} + ${hex(offset, offset > 0xffff ? 6 : 4)}${symbols && `, ${symbols}`}`;
}

function originOf({ data, file }: ResourceEntry): Origin {
  for (const companion of file.entries.filter(({ type }) => type === ELF_TYPE)) {
    try {
      const elf = readElf(companion.data);
      const start = data.length - elf.image.length;
      if (start < 0 || !elf.image.every((byte, index) => data[start + index] === byte)) continue;
      const symbols = elfSymbols(elf);
      return { symbols: (offset) => symbols(offset - start), elf: { path: companion.name ?? "", start, file: elf } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return { symbols: macsBugSymbols(data) };
}

/** Says whose code an address is in. It goes by master pointers alone, so it is quick, and works in a damaged heap. */
export class Locator {
  private readonly known = new WeakMap<ResourceEntry, { origin: Origin; locations: Map<number, Location> }>();
  private latest: ResourceEntry | undefined;

  constructor(
    private readonly memory: MemoryManager,
    private readonly resources: ResourceManager,
  ) {}

  /** The same place in a resource gives the same object, wherever the resource has moved. */
  locate(address: number): Location | undefined {
    const pc = stripAddress(address);
    const entry = this.latest && this.covers(this.latest, pc) ? this.latest : this.search(pc);
    if (entry === undefined) return undefined;
    this.latest = entry;
    let known = this.known.get(entry);
    if (known === undefined) {
      known = { origin: originOf(entry), locations: new Map() };
      this.known.set(entry, known);
    }
    const offset = pc - this.memory.deref(entry.handle);
    let location = known.locations.get(offset);
    if (location === undefined) {
      const { symbols, elf } = known.origin;
      location = { resource: `'${entry.type}' ${entry.id}`, offset, ...symbols(offset), elf };
      known.locations.set(offset, location);
    }
    return location;
  }

  describe(address: number): string | undefined {
    const location = this.locate(address);
    return location && describeLocation(location);
  }

  private search(pc: number): ResourceEntry | undefined {
    for (const entry of this.resources.withHandles()) if (this.covers(entry, pc)) return entry;
    return undefined;
  }

  private covers(entry: ResourceEntry, pc: number): boolean {
    const start = entry.handle && this.memory.deref(entry.handle);
    return start !== 0 && pc >= start && pc < start + entry.size;
  }
}
