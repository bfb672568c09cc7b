import { memoryOf } from "../../emulator/media/bytes.ts";
import { bytes, ptr } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { ColorPorts } from "../color-quickdraw/color-ports.ts";
import { ColorSpec, ColorTable } from "../color-quickdraw/records.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import { id, pointer, rect } from "../quickdraw/arguments.ts";
import { heightOf } from "../quickdraw/geometry.ts";
import { dispose, fromResource, type Ground } from "../quickdraw/handles.ts";
import type { Ports } from "../quickdraw/ports.ts";
import { COPYING, MASKING } from "../quickdraw/ports.ts";
import { BitMap, Cursor, PatType, PixMap, PixPat } from "../quickdraw/records.ts";
import { colorTraps } from "../quickdraw/screen.ts";

/** The mask and the bits follow; in a resource, the colour table and the pixels too. */
const CIcon = record({ iconPMap: PixMap, iconMask: BitMap, iconBMap: BitMap, iconData: ptr });
/** It begins as a PixPat does. */
const CCrsr = record({ head: bytes(PixPat.offsets.pat1Data), images: Cursor, crsrXTable: ptr, crsrID: ptr });

const icon = pointer("theIcon");
const routines = moving(pascalTraps({ GetIcon: [0xa9bb, [id], ptr] }));
const unseen = moving(pascalTraps({ PlotIcon: [0xa94b, [rect, icon]] }));
const colorRoutines = moving(
  pascalTraps({
    GetCCursor: [0xaa1b, [id], ptr],
    GetCIcon: [0xaa1e, [id], ptr],
    DisposeCIcon: [0xaa25, [icon]],
    DisposeCCursor: [0xaa26, [pointer("cCrsr")]],
  }),
);
const unseenInColor = moving(
  pascalTraps({
    SetCCursor: [0xaa1c, [pointer("cCrsr")]],
    AllocCursor: [0xaa1d, []],
    PlotCIcon: [0xaa1f, [rect, icon]],
  }),
);

/** Icons and colour cursors are loaded whole, since games take their sprites out of them. */
export function installIconTraps(ground: Ground, ports: () => Ports, color: () => ColorPorts): void {
  const { guest, memory, resources } = ground;
  const { traps, bus } = guest;

  function unpackIcon(data: Uint8Array): number {
    const { iconMask, iconBMap } = CIcon.copy(memoryOf(data), 0);
    const table =
      CIcon.size + iconMask.rowBytes * heightOf(iconMask.bounds) + iconBMap.rowBytes * heightOf(iconBMap.bounds);
    const pixels = table + ColorTable.size + ColorSpec.size * (ColorTable.at(memoryOf(data), table).ctSize + 1);
    const pmTable = memory.handleFrom(data.subarray(table, pixels));
    color().devices.tables.touch(pmTable);
    const iconData = memory.handleFrom(data.subarray(pixels));
    const handle = memory.handleFrom(data.subarray(0, table));
    CIcon.write(bus, memory.deref(handle), { iconPMap: { pmTable }, iconData });
    return handle;
  }

  function unpackCursor(data: Uint8Array): number {
    const { images } = CCrsr.copy(memoryOf(data), 0);
    const handle = color().newPixPat(PatType.fullColor);
    color().unpackImage(data, handle);
    memory.setHandleSize(handle, CCrsr.size);
    const head = data.subarray(0, 2);
    CCrsr.write(bus, memory.deref(handle), {
      head,
      images,
      crsrXTable: 0,
      crsrID: color().devices.tables.nextSeed(),
    });
    return handle;
  }

  traps.installTable(routines, () => ({ GetIcon: (iconID) => resources.get("ICON", iconID) }));
  traps.installUnseen(unseen, () => ({ PlotIcon: (area) => ports().charge(area, COPYING) }));

  colorTraps(guest).installUnseen(unseenInColor, () => ({ PlotCIcon: (area) => ports().charge(area, MASKING) }));
  colorTraps(guest).installTable(colorRoutines, () => ({
    GetCIcon: (iconID) => fromResource(ground, "cicn", iconID, unpackIcon),
    DisposeCIcon(handle): void {
      if (handle === 0) return;
      const { iconPMap, iconData } = CIcon.at(bus, memory.deref(handle));
      dispose(memory, iconPMap.pmTable, iconData, handle);
    },
    GetCCursor: (crsrID) => fromResource(ground, "crsr", crsrID, unpackCursor),
    DisposeCCursor: (handle) => color().disposePixPat(handle),
  }));
}
