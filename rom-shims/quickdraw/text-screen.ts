import type { Rectangle } from "./records.ts";

/** Every character of every font is this many pixels wide, as in 9-point Monaco. */
export const CHARACTER_WIDTH = 6;

interface Cell {
  readonly character: string;
  /** An erased character is remembered, because erasing and drawing the same again is only a redraw. */
  erased: boolean;
}

interface Row {
  readonly port: number;
  baseline: number;
  /** By horizontal position. */
  readonly cells: Map<number, Cell>;
}

/** Older rows have long left any screen. */
const ROWS_KEPT = 256;
const LONGEST_ROW = 4096;

/**
 * Turns characters drawn at positions into lines of text. A line is delivered when new text appears on another
 * baseline or takes its place. Redrawing what is already there delivers nothing.
 */
export class TextScreen {
  onLine: ((line: string) => void) | undefined;

  private rows: Row[] = [];
  /** The row with text that has not been delivered. */
  private pending: Row | undefined;
  private delivered: Row | undefined;
  /** The smallest step from one line to the next. A step of twice as much has left a line blank. */
  private lineHeight = Infinity;

  draw(port: number, h: number, v: number, character: string): void {
    const row = this.rowAt(port, v);
    const old = row.cells.get(h);
    if (old?.character === character) {
      old.erased = false;
      return;
    }
    if ((old && old.character !== " ") || row.cells.size >= LONGEST_ROW) {
      if (this.pending === row) this.flush();
      for (const [at, { erased }] of row.cells) if (erased || at >= h || !old) row.cells.delete(at);
    }
    if (character !== " " && this.pending !== row) {
      this.flush();
      for (const [at, { erased }] of row.cells) if (erased) row.cells.delete(at);
      this.pending = row;
    }
    row.cells.set(h, { character, erased: false });
  }

  /** A return character, which a program with no layout of its own uses to end a line. */
  endLine(port: number, v: number): void {
    if (this.pending) this.flush();
    else this.onLine?.("");
    this.rowAt(port, v).cells.clear();
    this.delivered = undefined;
  }

  erase(port: number, area: Rectangle): void {
    for (const { cells } of this.rowsIn(port, area)) {
      for (const [h, cell] of cells) if (h >= area.left && h < area.right) cell.erased = true;
    }
  }

  scroll(port: number, area: Rectangle, dv: number): void {
    const moved = this.rowsIn(port, area);
    for (const row of moved) row.baseline += dv;
    const gone = moved.filter(({ baseline }) => baseline <= area.top || baseline > area.bottom);
    if (this.pending && gone.includes(this.pending)) this.flush();
    this.rows = this.rows.filter((row) => !gone.includes(row));
  }

  /** The port is gone, and its address may be used again. */
  forget(port: number): void {
    this.flush();
    this.rows = this.rows.filter((row) => row.port !== port);
    this.delivered = undefined;
  }

  /** Delivers the line that is still being written. */
  flush(): void {
    const { pending: row, delivered } = this;
    if (!row) return;
    this.pending = undefined;
    this.delivered = row;
    const step = delivered?.port === row.port ? row.baseline - delivered.baseline : 0;
    if (step > CHARACTER_WIDTH) {
      this.lineHeight = Math.min(this.lineHeight, step);
      for (let blank = 2 * this.lineHeight; blank <= step; blank += this.lineHeight) this.onLine?.("");
    }
    this.onLine?.(textOf(row));
  }

  private rowAt(port: number, baseline: number): Row {
    const known = this.rows.findLast((row) => row.port === port && row.baseline === baseline);
    if (known) return known;
    const row = { port, baseline, cells: new Map<number, Cell>() };
    this.rows = [...this.rows.slice(1 - ROWS_KEPT), row];
    return row;
  }

  private rowsIn(port: number, { top, bottom }: Rectangle): Row[] {
    return this.rows.filter((row) => row.port === port && row.baseline > top && row.baseline <= bottom);
  }
}

function textOf({ cells }: Row): string {
  const positions = [...cells.keys()].sort((a, b) => a - b);
  let text = "";
  let next = positions[0];
  for (const h of positions) {
    text += " ".repeat(Math.max(0, Math.round((h - next) / CHARACTER_WIDTH))) + cells.get(h)?.character;
    next = h + CHARACTER_WIDTH;
  }
  return text.trimEnd();
}
