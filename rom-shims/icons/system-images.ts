import type { Resource } from "../../emulator/media/resource-fork.ts";
import { standardColors, tableBytes } from "../color-quickdraw/color-tables.ts";

const PATTERNS = 38;
const blank = (size: number) => (): Uint8Array => new Uint8Array(size);

const resources = (type: string, ids: readonly number[], data: (id: number) => Uint8Array): Resource[] =>
  ids.map((id) => ({ type, id, name: null, attributes: 0, data: data(id) }));

/** The cursors, icons, patterns and colour tables that programs take for granted. Our images are blank. */
export function systemImages(inColor: boolean): Resource[] {
  return [
    ...resources("CURS", [1, 2, 3, 4], blank(68)),
    ...resources("ICON", [0, 1, 2], blank(128)),
    ...resources("PAT ", [16, 17], blank(8)),
    ...resources("PAT#", [0], () => blank(2 + 8 * PATTERNS)().fill(PATTERNS, 1, 2)),
    ...resources("clut", inColor ? [1, 2, 4, 8] : [], (id) => tableBytes(id, standardColors(id) ?? [])),
  ];
}
