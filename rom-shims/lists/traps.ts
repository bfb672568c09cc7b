import { concat } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import type { ControlManager } from "../controls/controls.ts";
import type { EventManager } from "../events/events.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { stripAddress } from "../memory/zone.ts";
import { contains, EMPTY_RECT, offset } from "../quickdraw/geometry.ts";
import { Rect, type Rectangle } from "../quickdraw/records.ts";
import { resultOf } from "../result-codes.ts";
import { blank, Cells, MOST_DATA } from "./cells.ts";
import { ListRec } from "./records.ts";
import type { listRoutines } from "./routines.ts";

const scrollBarProc = 16;
const BAR_WIDTH = 16;
const LINE_HEIGHT = 16;
const DOUBLE_CLICK_TICKS = 30;

/** The List Manager. Definition procedures, which draw, are not called, and a click selects one cell. */
export function listTraps(
  { guest, memory }: Managers,
  events: EventManager,
  controls: ControlManager,
): Bodies<typeof listRoutines> {
  const { bus, traps } = guest;
  const table = new Cells(guest, memory);
  const at = (list: number): View<typeof ListRec> => table.recordOf(list);
  const bytesAt = (address: number, length: number): Uint8Array =>
    guest.readBlock(stripAddress(address), Math.max(0, length)).slice();

  function scrollTo(list: number, v: number = at(list).visible.top, h: number = at(list).visible.left): void {
    const { rView, cellSize, dataBounds, visible } = at(list);
    const height = Math.ceil((rView.bottom - rView.top) / Math.max(1, cellSize.v));
    const width = Math.ceil((rView.right - rView.left) / Math.max(1, cellSize.h));
    const top = Math.max(dataBounds.top, Math.min(v, dataBounds.bottom - height));
    const left = Math.max(dataBounds.left, Math.min(h, dataBounds.right - width));
    Object.assign(visible, { top, left, bottom: top + height, right: left + width });
  }

  const scrollBar = (window: number, boundsRect: Rectangle): Waiting<number> =>
    controls.open(window, {
      boundsRect,
      title: "",
      visible: true,
      value: 0,
      min: 0,
      max: 0,
      procID: scrollBarProc,
      refCon: 0,
    });

  return {
    *LNew(view, bounds, size, _proc, port, _drawIt, _hasGrow, across, down) {
      const [rView, dataBounds] = [Rect.copy(bus, view.address), Rect.copy(bus, bounds.address)];
      const cellSize = {
        v: size.v || LINE_HEIGHT,
        h: size.h || Math.trunc((rView.right - rView.left) / Math.max(1, dataBounds.right - dataBounds.left)),
      };
      const vScroll = down
        ? yield* scrollBar(port, { ...rView, left: rView.right, right: rView.right + BAR_WIDTH })
        : 0;
      const hScroll = across
        ? yield* scrollBar(port, { ...rView, top: rView.bottom, bottom: rView.bottom + BAR_WIDTH })
        : 0;
      const [cells, list] = [memory.newHandle(0), memory.newHandle(ListRec.size, { clear: true })];
      ListRec.write(bus, memory.deref(list), {
        rView,
        port,
        cellSize,
        vScroll,
        hScroll,
        lActive: true,
        lastClick: { v: -1, h: -1 },
        dataBounds,
        cells,
      });
      table.store(list, table.rowsOf(list));
      scrollTo(list);
      return list;
    },
    *LDispose(list) {
      const { vScroll, hScroll, cells } = at(list);
      for (const control of [vScroll, hScroll]) yield* controls.dispose(control);
      for (const handle of [cells, list]) resultOf(() => memory.disposeHandle(handle));
    },
    LAddRow: (count, row, list) => table.splice(list, false, row, 0, Math.max(0, count)),
    LAddColumn: (count, column, list) => table.splice(list, true, column, 0, Math.max(0, count)),
    // A count of 0 means all.
    LDelRow: (count, row, list) => void table.splice(list, false, count ? row : -MOST_DATA, count || MOST_DATA, 0),
    LDelColumn: (count, column, list) =>
      void table.splice(list, true, count ? column : -MOST_DATA, count || MOST_DATA, 0),

    LSetCell: (data, length, cell, list) => table.change(list, cell, () => ({ data: bytesAt(data, length) })),
    LAddToCell: (data, length, cell, list) =>
      table.change(list, cell, (old) => ({ data: concat([old.data, bytesAt(data, length)]) })),
    LClrCell: (cell, list) => table.change(list, cell, () => ({ data: blank().data })),
    LGetCell: (buffer, length, cell, list) => {
      const whole = table.cellIn(list, table.rowsOf(list), cell) ?? blank();
      const data = whole.data.subarray(0, Math.max(0, length.value));
      guest.writeBlock(stripAddress(buffer), data);
      length.value = data.length;
    },
    LGetCellDataLocation: (start, length, cell, list) => {
      const data = table.cellIn(list, table.rowsOf(list), cell)?.data;
      start.value = data?.byteOffset ?? -1;
      length.value = data?.length ?? -1;
    },

    LSetSelect: (selected, cell, list) => table.change(list, cell, () => ({ selected })),
    LGetSelect: (next, cell, list) => {
      if (!next) return table.cellIn(list, table.rowsOf(list), cell.value)?.selected ?? false;
      const found = table.firstSelected(list, cell.value);
      if (found) cell.value = found;
      return found !== undefined;
    },
    LNextCell: (across, down, cell, list) => {
      const bounds = table.boundsOf(list);
      const { v, h } = cell.value;
      const next =
        across && (h + 1 < bounds.right || !down) ? { v, h: h + 1 } : { v: v + 1, h: across ? bounds.left : h };
      if (contains(bounds, next)) cell.value = next;
      return contains(bounds, next);
    },
    *LClick(where, _modifiers, list) {
      yield* events.track();
      const { rView, cellSize, visible, lastClick, clikTime } = ListRec.copy(bus, memory.deref(list));
      if (!contains(rView, where)) return false;
      const cell = {
        v: visible.top + Math.floor((where.v - rView.top) / cellSize.v),
        h: visible.left + Math.floor((where.h - rView.left) / cellSize.h),
      };
      const rows = table.rowsOf(list);
      const clicked = table.cellIn(list, rows, cell);
      for (const each of rows.flat()) each.selected = each === clicked;
      table.store(list, rows);
      const { Ticks } = guest.lowMemory;
      Object.assign(at(list), { lastClick: cell, clikLoc: where, clikTime: Ticks });
      return cell.v === lastClick.v && cell.h === lastClick.h && Ticks - clikTime <= DOUBLE_CLICK_TICKS;
    },
    LLastClick: (list) => at(list).lastClick,

    LActivate: (active, list) => {
      at(list).lActive = active;
    },
    LCellSize: (size, list) => {
      Object.assign(at(list).cellSize, size);
      scrollTo(list);
    },
    LSize: (width, height, list) => {
      const { rView } = at(list);
      Object.assign(rView, { bottom: rView.top + height, right: rView.left + width });
      scrollTo(list);
    },
    LScroll: (h, v, list) => scrollTo(list, at(list).visible.top + v, at(list).visible.left + h),
    LAutoScroll: (list) => {
      const first = table.firstSelected(list, { v: -MOST_DATA, h: 0 });
      scrollTo(list, first?.v, first?.h);
    },
    LRect: (rect, cell, list) => {
      const { rView, cellSize, visible, dataBounds } = at(list);
      const first = {
        top: rView.top,
        left: rView.left,
        bottom: rView.top + cellSize.v,
        right: rView.left + cellSize.h,
      };
      rect.value = contains(dataBounds, cell)
        ? offset(first, (cell.h - visible.left) * cellSize.h, (cell.v - visible.top) * cellSize.v)
        : EMPTY_RECT;
    },
    LSetDrawingMode: () => traps.countUnseen("LSetDrawingMode"),
    LDraw: () => traps.countUnseen("LDraw"),
    LUpdate: () => traps.countUnseen("LUpdate"),
  };
}
