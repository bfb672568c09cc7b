import { ByteWriter } from "../../emulator/media/bytes.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { standardColors, tableBytes } from "../color-quickdraw/color-tables.ts";
import { Cursor, Pattern } from "../quickdraw/records.ts";

const PATTERNS = 38;
const ICON_SIZE = (32 * 32) / 8;
const blank = (size: number) => (): Uint8Array => new Uint8Array(size);

const resources = (type: string, ids: readonly number[], data: (id: number) => Uint8Array): Resource[] =>
  ids.map((id) => ({ type, id, name: null, attributes: 0, data: data(id) }));

/** The cursors, icons, patterns and colour tables that programs take for granted. Our images are blank. */
export function systemImages(inColor: boolean): Resource[] {
  return [
    ...resources("CURS", [1, 2, 3, 4], blank(Cursor.size)),
    ...resources("ICON", [0, 1, 2], blank(ICON_SIZE)),
    ...resources("PAT ", [16, 17], blank(Pattern.size)),
    ...resources("PAT#", [0], () =>
      new ByteWriter()
        .u16(PATTERNS)
        .zeros(PATTERNS * Pattern.size)
        .finish(),
    ),
    ...resources("clut", inColor ? [1, 2, 4, 8] : [], (id) => tableBytes(id, standardColors(id) ?? [])),
  ];
}
