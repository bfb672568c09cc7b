const COLUMNS = 4096;

/**
 * The highest value that each of some rows reached, in columns of time. When time outgrows the columns, neighbours
 * merge, so a day takes no more memory than a second.
 */
export class Peaks {
  private readonly cells: Float32Array;

  constructor(
    private readonly rows: number,
    /** The present width of a column. */
    public seconds: number,
  ) {
    this.cells = new Float32Array(COLUMNS * rows).fill(Number.NEGATIVE_INFINITY);
  }

  add(time: number, row: number, value: number): void {
    while (time >= this.seconds * COLUMNS) this.mergeNeighbours();
    const cell = Math.floor(Math.max(0, time) / this.seconds) * this.rows + row;
    if (value > this.cells[cell]) this.cells[cell] = value;
  }

  /** Minus infinity if nothing was added in that time. */
  highest(from: number, to: number, row: number): number {
    const first = Math.floor(Math.max(0, from) / this.seconds);
    const end = Math.min(COLUMNS, Math.max(first + 1, Math.floor(to / this.seconds)));
    let highest = Number.NEGATIVE_INFINITY;
    for (let column = first; column < end; column++) highest = Math.max(highest, this.cells[column * this.rows + row]);
    return highest;
  }

  private mergeNeighbours(): void {
    const { cells, rows } = this;
    for (let column = 0; column < COLUMNS / 2; column++) {
      for (let row = 0, from = 2 * column * rows; row < rows; row++, from++) {
        cells[column * rows + row] = Math.max(cells[from], cells[from + rows]);
      }
    }
    cells.fill(Number.NEGATIVE_INFINITY, cells.length / 2);
    this.seconds *= 2;
  }
}

/** The lowest and highest value of a signal, in columns of time. */
export class Envelope {
  private readonly peaks: Peaks;

  constructor(seconds: number) {
    this.peaks = new Peaks(2, seconds);
  }

  add(time: number, value: number): void {
    this.peaks.add(time, 0, -value);
    this.peaks.add(time, 1, value);
  }

  extremes(from: number, to: number): [low: number, high: number] {
    return [-this.peaks.highest(from, to, 0), this.peaks.highest(from, to, 1)];
  }
}
