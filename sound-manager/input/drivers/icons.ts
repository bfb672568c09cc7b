import { ByteWriter } from "../../../emulator/media/bytes.ts";

type Rows = readonly (readonly [count: number, pixels: number])[];

const expand = (rows: Rows): number[] => rows.flatMap(([count, pixels]) => new Array<number>(count).fill(pixels));

export const MICROPHONE_ICON: readonly number[] = expand([
  [1, 0x0003c000],
  [1, 0x000db000],
  [10, 0x00166800],
  [4, 0x00900900],
  [1, 0x008c3100],
  [1, 0x0043c200],
  [1, 0x00300c00],
  [1, 0x000ff000],
  [10, 0x00018000],
  [2, 0x007ffe00],
]);

export const CARD_ICON: readonly number[] = expand([
  [7, 0x00000000],
  [1, 0x3ffffffe],
  [2, 0x20000002],
  [4, 0xe3f0fc02],
  [2, 0x20000002],
  [4, 0xe3f00002],
  [1, 0x20000002],
  [1, 0x3ffffffe],
  [3, 0x0000aaa8],
  [7, 0x00000000],
]);

/** The data of an 'ICN#': the picture, then a mask that fills each row from its first pixel to its last. */
export function iconList(icon: readonly number[]): Uint8Array {
  const outline = (row: number): number => (row === 0 ? 0 : 2 ** (32 - Math.clz32(row)) - ((row & -row) >>> 0));
  const writer = new ByteWriter();
  for (const row of [...icon, ...icon.map(outline)]) writer.u32(row);
  return writer.finish();
}
