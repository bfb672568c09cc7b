import { concat, viewOf } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { type Position, Rect, type Rectangle } from "../quickdraw/records.ts";
import { ListRec } from "./records.ts";

interface Cell {
  data: Uint8Array;
  selected: boolean;
}

const SELECTED = 0x8000;
/** The cell array is indexed, and the data are reached, by 15 bits. */
const MOST_CELLS = 0x3fff;
export const MOST_DATA = 0x7fff;

/** The offset of a word of the cell array. */
const entryAt = (index: number): number => ListRec.size + 2 * index;
export const blank = (): Cell => ({ data: new Uint8Array(0), selected: false });

/** Each list's cell array and data, in guest RAM. They are read whole, and written back whole. */
export class Cells {
  constructor(
    private readonly guest: Guest,
    private readonly memory: MemoryManager,
  ) {}

  /** Good until memory moves. */
  recordOf(list: number): View<typeof ListRec> {
    return ListRec.at(this.guest.bus, this.memory.deref(list));
  }

  boundsOf(list: number): Rectangle {
    return Rect.copy(this.guest.bus, this.recordOf(list).dataBounds.address);
  }

  rowsOf(list: number): Cell[][] {
    const { top, left, bottom, right } = this.boundsOf(list);
    const [height, width] = this.sized(bottom - top, right - left);
    const record = viewOf(this.memory.contentsOf(list));
    const data = this.memory.contentsOf(this.recordOf(list).cells).slice();
    const word = (index: number): number =>
      entryAt(index + 1) > record.byteLength ? 0 : record.getUint16(entryAt(index));
    const cell = (index: number): Cell => ({
      data: data.subarray(word(index) & MOST_DATA, word(index + 1) & MOST_DATA),
      selected: word(index) >= SELECTED,
    });
    this.guest.owe(costs.routine, height * width);
    return Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_, column) => cell(row * width + column)),
    );
  }

  store(list: number, rows: readonly Cell[][]): void {
    const cells = rows.flat();
    const data = concat(cells.map((cell) => cell.data));
    if (data.length > MOST_DATA) throw this.guest.crash(`a list cannot hold ${data.length} bytes`);
    this.memory.setContents(this.recordOf(list).cells, data);
    this.memory.setHandleSize(list, entryAt(cells.length + 1));
    this.recordOf(list).maxIndex = 2 * cells.length;
    let start = 0;
    for (const [index, cell] of [...cells, blank()].entries()) {
      this.guest.bus.write16(this.memory.deref(list) + entryAt(index), start | (cell.selected ? SELECTED : 0));
      start += cell.data.length;
    }
  }

  cellIn(list: number, rows: Cell[][], { v, h }: Position): Cell | undefined {
    return rows[v - this.recordOf(list).dataBounds.top]?.[h - this.recordOf(list).dataBounds.left];
  }

  change(list: number, where: Position, changed: (old: Cell) => Partial<Cell>): void {
    const rows = this.rowsOf(list);
    const cell = this.cellIn(list, rows, where);
    if (cell) Object.assign(cell, changed(cell));
    this.store(list, rows);
  }

  /** Inserts `added` rows or columns in the place of `removed` ones, and returns where. */
  splice(list: number, across: boolean, position: number, removed: number, added: number): number {
    const rows = this.rowsOf(list);
    const { top, left, bottom, right } = this.boundsOf(list);
    const [first, length] = across ? [left, right - left] : [top, bottom - top];
    const start = Math.max(0, Math.min(position - first, length));
    const total = length - Math.min(removed, length - start) + added;
    const [height, width] = across ? this.sized(bottom - top, total) : this.sized(total, right - left);
    const blanks = (count: number): Cell[] => Array.from({ length: count }, blank);
    if (across) for (const row of rows) row.splice(start, removed, ...blanks(added));
    else rows.splice(start, removed, ...Array.from({ length: added }, () => blanks(width)));
    Object.assign(this.recordOf(list).dataBounds, { bottom: top + height, right: left + width });
    this.store(list, rows);
    return first + start;
  }

  firstSelected(list: number, from: Position): Position | undefined {
    const { top, left } = this.boundsOf(list);
    const places = this.rowsOf(list).flatMap((row, v) =>
      row.flatMap(({ selected }, h) => (selected ? { v: v + top, h: h + left } : [])),
    );
    return places.find(({ v, h }) => v > from.v || (v === from.v && h >= from.h));
  }

  private sized(rows: number, columns: number): [number, number] {
    if (Math.max(rows, columns, rows * columns) > MOST_CELLS) {
      throw this.guest.crash(`a list cannot have ${rows} rows of ${columns} cells`);
    }
    return [Math.max(0, rows), Math.max(0, columns)];
  }
}
