import { concat, viewOf } from "../../emulator/media/bytes.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { ControlManager } from "../controls/controls.ts";
import type { EventManager } from "../events/events.ts";
import { costs } from "../kernel/costs.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { Managers } from "../managers.ts";
import { contains, EMPTY_RECT, offset } from "../quickdraw/geometry.ts";
import { type Point, Rect, type Rectangle } from "../quickdraw/records.ts";
import { resultOf } from "../result-codes.ts";
import { ListRec } from "./records.ts";
import type { listRoutines } from "./routines.ts";

type Place = Values<typeof Point>;

interface Cell {
  data: Uint8Array;
  selected: boolean;
}

const SELECTED = 0x8000;
/** The cell array is indexed, and the data are reached, by 15 bits. */
const [MOST_CELLS, MOST_DATA] = [0x3fff, 0x7fff];
const [scrollBarProc, BAR_WIDTH, LINE_HEIGHT, DOUBLE_CLICK_TICKS] = [16, 16, 16, 30];
const blank = (): Cell => ({ data: new Uint8Array(0), selected: false });

/** The List Manager. Definition procedures, which draw, are not called, and a click selects one cell. */
export function listTraps(
  { guest, memory }: Managers,
  events: EventManager,
  controls: ControlManager,
): Bodies<typeof listRoutines> {
  const { bus } = guest;
  const at = (list: number): View<typeof ListRec> => ListRec.at(bus, memory.deref(list));
  const boundsOf = (list: number): Rectangle => Rect.copy(bus, at(list).dataBounds.address);
  const bytesAt = (address: number, length: number): Uint8Array =>
    guest.readBlock(address & 0xffffff, Math.max(0, length)).slice();

  function sized(rows: number, columns: number): [number, number] {
    if (Math.max(rows, columns, rows * columns) > MOST_CELLS)
      throw guest.crash(`a list cannot have ${rows} rows of ${columns} cells`);
    return [Math.max(0, rows), Math.max(0, columns)];
  }

  function rowsOf(list: number): Cell[][] {
    const { top, left, bottom, right } = boundsOf(list);
    const [height, width] = sized(bottom - top, right - left);
    const [record, data] = [viewOf(memory.contentsOf(list)), memory.contentsOf(at(list).cells).slice()];
    const word = (index: number): number =>
      ListRec.size + 2 * index + 2 > record.byteLength ? 0 : record.getUint16(ListRec.size + 2 * index);
    const cell = (index: number): Cell => ({
      data: data.subarray(word(index) & MOST_DATA, word(index + 1) & MOST_DATA),
      selected: word(index) >= SELECTED,
    });
    guest.owe(costs.routine, height * width);
    return Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_, column) => cell(row * width + column)),
    );
  }

  function store(list: number, rows: readonly Cell[][]): void {
    const cells = rows.flat();
    const data = concat(cells.map((cell) => cell.data));
    if (data.length > MOST_DATA) throw guest.crash(`a list cannot hold ${data.length} bytes`);
    memory.setContents(at(list).cells, data);
    memory.setHandleSize(list, ListRec.size + 2 * cells.length + 2);
    at(list).maxIndex = 2 * cells.length;
    let start = 0;
    for (const [index, cell] of [...cells, blank()].entries()) {
      bus.write16(memory.deref(list) + ListRec.size + 2 * index, start | (cell.selected ? SELECTED : 0));
      start += cell.data.length;
    }
  }

  const cellIn = (list: number, rows: Cell[][], { v, h }: Place): Cell | undefined =>
    rows[v - at(list).dataBounds.top]?.[h - at(list).dataBounds.left];

  function change(list: number, where: Place, changed: (old: Cell) => Partial<Cell>): void {
    const rows = rowsOf(list);
    const cell = cellIn(list, rows, where);
    if (cell) Object.assign(cell, changed(cell));
    store(list, rows);
  }

  /** Inserts `added` rows or columns in the place of `removed` ones, and returns where. */
  function splice(list: number, across: boolean, position: number, removed: number, added: number): number {
    const rows = rowsOf(list);
    const { top, left, bottom, right } = boundsOf(list);
    const [first, length] = across ? [left, right - left] : [top, bottom - top];
    const start = Math.max(0, Math.min(position - first, length));
    const total = length - Math.min(removed, length - start) + added;
    const [height, width] = across ? sized(bottom - top, total) : sized(total, right - left);
    const blanks = (count: number): Cell[] => Array.from({ length: count }, blank);
    if (across) for (const row of rows) row.splice(start, removed, ...blanks(added));
    else rows.splice(start, removed, ...Array.from({ length: added }, () => blanks(width)));
    Object.assign(at(list).dataBounds, { bottom: top + height, right: left + width });
    store(list, rows);
    return first + start;
  }

  function scrollTo(list: number, v: number = at(list).visible.top, h: number = at(list).visible.left): void {
    const { rView, cellSize, dataBounds, visible } = at(list);
    const height = Math.ceil((rView.bottom - rView.top) / Math.max(1, cellSize.v));
    const width = Math.ceil((rView.right - rView.left) / Math.max(1, cellSize.h));
    const top = Math.max(dataBounds.top, Math.min(v, dataBounds.bottom - height));
    const left = Math.max(dataBounds.left, Math.min(h, dataBounds.right - width));
    Object.assign(visible, { top, left, bottom: top + height, right: left + width });
  }

  function firstSelected(list: number, from: Place): Place | undefined {
    const { top, left } = boundsOf(list);
    const places = rowsOf(list).flatMap((row, v) =>
      row.flatMap(({ selected }, h) => (selected ? { v: v + top, h: h + left } : [])),
    );
    return places.find(({ v, h }) => v > from.v || (v === from.v && h >= from.h));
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
  const unseen = (): void => {};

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
      store(list, rowsOf(list));
      scrollTo(list);
      return list;
    },
    *LDispose(list) {
      const { vScroll, hScroll, cells } = at(list);
      for (const control of [vScroll, hScroll]) yield* controls.dispose(control);
      for (const handle of [cells, list]) resultOf(() => memory.disposeHandle(handle));
    },
    LAddRow: (count, row, list) => splice(list, false, row, 0, Math.max(0, count)),
    LAddColumn: (count, column, list) => splice(list, true, column, 0, Math.max(0, count)),
    // A count of 0 means all.
    LDelRow: (count, row, list) => void splice(list, false, count ? row : -MOST_DATA, count || MOST_DATA, 0),
    LDelColumn: (count, column, list) => void splice(list, true, count ? column : -MOST_DATA, count || MOST_DATA, 0),

    LSetCell: (data, length, cell, list) => change(list, cell, () => ({ data: bytesAt(data, length) })),
    LAddToCell: (data, length, cell, list) =>
      change(list, cell, (old) => ({ data: concat([old.data, bytesAt(data, length)]) })),
    LClrCell: (cell, list) => change(list, cell, () => ({ data: blank().data })),
    LGetCell: (buffer, length, cell, list) => {
      const data = (cellIn(list, rowsOf(list), cell) ?? blank()).data.subarray(0, Math.max(0, length.value));
      guest.writeBlock(buffer & 0xffffff, data);
      length.value = data.length;
    },
    LGetCellDataLocation: (start, length, cell, list) => {
      const data = cellIn(list, rowsOf(list), cell)?.data;
      start.value = data?.byteOffset ?? -1;
      length.value = data?.length ?? -1;
    },

    LSetSelect: (selected, cell, list) => change(list, cell, () => ({ selected })),
    LGetSelect: (next, cell, list) => {
      if (!next) return cellIn(list, rowsOf(list), cell.value)?.selected ?? false;
      const found = firstSelected(list, cell.value);
      if (found) cell.value = found;
      return found !== undefined;
    },
    LNextCell: (across, down, cell, list) => {
      const bounds = boundsOf(list);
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
      const rows = rowsOf(list);
      const clicked = cellIn(list, rows, cell);
      for (const each of rows.flat()) each.selected = each === clicked;
      store(list, rows);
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
      const first = firstSelected(list, { v: -MOST_DATA, h: 0 });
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
    LSetDrawingMode: unseen,
    LDraw: unseen,
    LUpdate: unseen,
  };
}
