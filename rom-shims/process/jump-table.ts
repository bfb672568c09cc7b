import { InputError } from "../../emulator/errors.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { A5WorldHeader } from "./segment-loader.ts";

/** The application parameters lie between A5 and the jump table. */
const APPLICATION_PARAMETERS = 32;

export interface JumpTable {
  readonly aboveA5: number;
  readonly belowA5: number;
  readonly tableOffset: number;
  readonly table: Uint8Array;
}

export function jumpTableOf(name: string, resources: readonly Resource[]): JumpTable {
  const data = resources.find(({ type, id }) => type === "CODE" && id === 0)?.data;
  if (!data) throw new InputError(`${name}: not a 68k application, for it has no 'CODE' 0`);
  const table = data.subarray(A5WorldHeader.size);
  if (table.length < 8) throw new InputError(`${name}: 'CODE' 0 is too short to hold a jump table`);
  const view = new DataView(data.buffer, data.byteOffset);
  const [aboveA5, belowA5, tableSize, tableOffset] = [0, 4, 8, 12].map((offset) => view.getUint32(offset));
  if (tableOffset % 2 !== 0 || tableOffset > 0x7fff || tableSize < 8) {
    throw new InputError(`${name}: 'CODE' 0 does not describe a jump table`);
  }
  const used = table.subarray(0, tableSize);
  return {
    aboveA5: Math.max(aboveA5, tableOffset + used.length, APPLICATION_PARAMETERS),
    belowA5,
    tableOffset,
    table: used,
  };
}
