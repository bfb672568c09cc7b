// From what a compiler made, an ELF file or bare code, to the resources that a Macintosh would want.

import { InputError } from "../../../emulator/errors.ts";
import { ByteWriter } from "../../../emulator/media/bytes.ts";
import { CODE_KINDS, type CodeKind, type Elf, isElf, readElf } from "../../../emulator/media/elf.ts";
import { i16 } from "../../../emulator/media/fields.ts";
import { readPascalString } from "../../../emulator/media/mac-roman.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import { DriverHeader } from "../../../rom-shims/devices/records.ts";
import { LOAD_SEG } from "../../../rom-shims/process/segment-loader.ts";
import { ELF_TYPE } from "../../../rom-shims/resources/locator.ts";

/** The resource that an ELF file or bare code is to become. */
export interface CodeOptions {
  /** What the code is. An ELF file may say so itself, with a symbol such as `macsnd_modifier` whose value is its ID. */
  readonly as?: CodeKind;
  /** Default 256. */
  readonly id?: number;
  readonly name?: string;
  /** Where the ELF file is, for GDB to read its symbols. */
  readonly path?: string;
}

export const CODE_TYPES: Record<CodeKind, string> = {
  synth: "snth",
  modifier: "snth",
  driver: "DRVR",
  component: "sift",
  app: "CODE",
};
export const BARE_ID = 0x100;
/** Bytes below an application's A5, and between A5 and its jump table. */
const [GLOBALS, PARAMETERS] = [0x4000, 32];
const MOVE_TO_STACK = 0x3f3c;
/** A section of such a name becomes a resource: `.rsrc.thng.256`. An underscore stands for a space. */
const RESOURCE_SECTION = /^\.rsrc\.([!-~]{4})\.(-?\d{1,5})$/;

export function resourceOf(type: string, id: number, data: Uint8Array, name: string | null = null): Resource {
  return { type, id, name, attributes: 0, data };
}

/** One segment that starts at its first byte. */
function applicationOf(code: Uint8Array): Resource[] {
  const entry = new ByteWriter().u16(0).u16(MOVE_TO_STACK).u16(1).u16(LOAD_SEG).finish();
  const sizes = new ByteWriter()
    .u32(PARAMETERS + entry.length)
    .u32(GLOBALS)
    .u32(entry.length)
    .u32(PARAMETERS);
  return [
    resourceOf("CODE", 0, sizes.bytes(entry).finish()),
    resourceOf("CODE", 1, new ByteWriter().u16(0).u16(1).bytes(code).finish()),
  ];
}

function extrasOf({ sections }: Elf): Resource[] {
  return [...sections].flatMap(([name, data]) => {
    const [, type, id] = RESOURCE_SECTION.exec(name) ?? [];
    return type === undefined ? [] : resourceOf(type.replaceAll("_", " "), i16.decode(Number(id)), data);
  });
}

/** A component gets a 'thng' only if the ELF file has one. The ELF file itself comes last, for its symbols. */
export function packCode(bytes: Uint8Array, options: CodeOptions): { kind: CodeKind; resources: Resource[] } {
  const elf = isElf(bytes) ? readElf(bytes) : undefined;
  const kind = options.as ?? CODE_KINDS.find((candidate) => elf?.constants.has(`macsnd_${candidate}`));
  if (kind === undefined) throw new InputError(`say what kind of code it is with --as: ${CODE_KINDS.join(", ")}`);
  if (elf && kind !== "driver" && elf.entry !== elf.base) {
    throw new InputError(
      `its entry point is ${elf.entry - elf.base} bytes in, and a resource is entered at its first byte; put it first in the linker script`,
    );
  }
  const code = elf?.image ?? bytes;
  const id = options.id ?? elf?.constants.get(`macsnd_${kind}`) ?? BARE_ID;
  const { drvrName } = DriverHeader.offsets;
  const name = options.name ?? (kind === "driver" && code.length > drvrName ? readPascalString(code, drvrName) : null);
  const own = kind === "app" ? applicationOf(code) : [resourceOf(CODE_TYPES[kind], i16.decode(id), code, name)];
  const extras = elf ? [...extrasOf(elf), resourceOf(ELF_TYPE, BARE_ID, bytes, options.path)] : [];
  return { kind, resources: [...own, ...extras] };
}
