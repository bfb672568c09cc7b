// The arithmetic of regions, apart from their records.

import { GuestError } from "../../emulator/errors.ts";
import { EMPTY_RECT, heightOf, isEmpty, widthOf } from "./geometry.ts";
import type { Position, Rectangle } from "./records.ts";

/** From `v` down to the next band, the pixels between the first and second edge are inside, and so on. */
interface Band {
  readonly v: number;
  readonly edges: readonly number[];
}

/** No band is like the one above it, and the last has no edges. An empty shape has no bands. */
export type Shape = readonly Band[];

type Rule = (inA: boolean, inB: boolean) => boolean;
const differs: Rule = (a, b) => a !== b;

/** Far more than any region that fits its 32 KB record has by design. */
const MOST_EDGES = 1 << 20;

function limit(count: number): void {
  if (count > MOST_EDGES) throw new GuestError("a region is too intricate for QuickDraw, or has been overwritten");
}

function merge(a: readonly number[], b: readonly number[], rule: Rule): number[] {
  const edges: number[] = [];
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const h = Math.min(a[i] ?? Infinity, b[j] ?? Infinity);
    while (a[i] === h) i++;
    while (b[j] === h) j++;
    if (rule(i % 2 === 1, j % 2 === 1) !== (edges.length % 2 === 1)) edges.push(h);
  }
  return edges;
}

/** Makes a shape of rows that come from the top down. */
export function fromRows(rows: Iterable<Band>): Shape {
  const bands: Band[] = [];
  let count = 0;
  for (const band of rows) {
    const above = bands.at(-1)?.edges ?? [];
    count += band.edges.length;
    limit(count);
    if (above.length !== band.edges.length || above.some((h, index) => h !== band.edges[index])) bands.push(band);
  }
  return bands;
}

function* combined(a: Shape, b: Shape, rule: Rule): Generator<Band> {
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const v = Math.min(a[i]?.v ?? Infinity, b[j]?.v ?? Infinity);
    if (a[i]?.v === v) i++;
    if (b[j]?.v === v) j++;
    yield { v, edges: merge(i ? a[i - 1].edges : [], j ? b[j - 1].edges : [], rule) };
  }
}

export const union = (a: Shape, b: Shape): Shape => fromRows(combined(a, b, (p, q) => p || q));
export const intersection = (a: Shape, b: Shape): Shape => fromRows(combined(a, b, (p, q) => p && q));
export const shapeDifference = (a: Shape, b: Shape): Shape => fromRows(combined(a, b, (p, q) => p && !q));
export const xor = (a: Shape, b: Shape): Shape => fromRows(combined(a, b, differs));

export function shapeOf(r: Rectangle): Shape {
  return isEmpty(r)
    ? []
    : [
        { v: r.top, edges: [r.left, r.right] },
        { v: r.bottom, edges: [] },
      ];
}

/** The pixels whose centres lie inside a rectangle with rounded corners, which by default make it an oval. */
export function rounded(r: Rectangle, ovalWidth: number = Infinity, ovalHeight: number = Infinity): Shape {
  const [a, b] = [Math.min(ovalWidth, widthOf(r)) / 2, Math.min(ovalHeight, heightOf(r)) / 2];
  if (a <= 0 || b <= 0) return shapeOf(r);
  const rows = Array.from({ length: heightOf(r) }, (_, row): Band => {
    const fromAxis = Math.max(0, b - Math.min(row, heightOf(r) - 1 - row) - 0.5);
    const gap = Math.round(a * (1 - Math.sqrt(1 - (fromAxis / b) ** 2)));
    return { v: r.top + row, edges: 2 * gap < widthOf(r) ? [r.left + gap, r.right - gap] : [] };
  });
  return fromRows([...rows, { v: r.bottom, edges: [] }]);
}

export function shifted(shape: Shape, dh: number, dv: number): Shape {
  return shape.map(({ v, edges }) => ({ v: v + dv, edges: edges.map((h) => h + dh) }));
}

export function boundsOf(shape: Shape): Rectangle {
  if (shape.length === 0) return EMPTY_RECT;
  const left = shape.reduce((least, { edges }) => Math.min(least, edges[0] ?? least), Infinity);
  const right = shape.reduce((most, { edges }) => Math.max(most, edges.at(-1) ?? most), -Infinity);
  return { top: shape[0].v, left, bottom: shape[shape.length - 1].v, right };
}

export function holds(shape: Shape, { v, h }: Position): boolean {
  return (shape.findLast((band) => band.v <= v)?.edges.filter((edge) => edge <= h).length ?? 0) % 2 === 1;
}

/** A measure of the work that a shape makes. */
export const edgeCount = (shape: Shape): number => shape.reduce((sum, { edges }) => sum + edges.length, 0);

/** Each band's inversion points: where it differs from the one above. */
export function inversionsOf(shape: Shape): Band[] {
  return shape.map(({ v, edges }, index) => ({ v, edges: merge(index ? shape[index - 1].edges : [], edges, differs) }));
}

/** A set of inversion points, each of which flips all that lies below and to the right of it. */
export class Outline {
  private readonly rows = new Map<number, Set<number>>();
  private count = 0;

  flip(v: number, h: number): void {
    const row = this.rows.get(v) ?? new Set<number>();
    this.rows.set(v, row);
    this.count += row.has(h) ? -1 : 1;
    if (!row.delete(h)) row.add(h);
    limit(this.count);
  }

  add(shape: Shape, move: (at: Position) => Position = (at) => at): this {
    for (const { v, edges } of inversionsOf(shape)) {
      for (const h of edges) {
        const moved = move({ v, h });
        this.flip(moved.v, moved.h);
      }
    }
    return this;
  }

  addLine(a: Position, b: Position): void {
    const [top, bottom] = a.v < b.v ? [a, b] : [b, a];
    const step = a.h === b.h ? bottom.v - top.v : 1;
    for (let v = top.v; v < bottom.v; v += step) {
      const h = top.h + Math.round(((v + 0.5 - top.v) * (bottom.h - top.h)) / (bottom.v - top.v));
      this.flip(v, h);
      this.flip(v + step, h);
    }
  }

  /** What an outline leaves open is left out. */
  get shape(): Shape {
    return fromRows(this.bands());
  }

  private *bands(): Generator<Band> {
    const ascending = (values: Iterable<number> = []): number[] => [...values].sort((a, b) => a - b);
    const order = ascending(this.rows.keys());
    let edges: number[] = [];
    for (const v of order) {
      edges = merge(edges, ascending(this.rows.get(v)), differs);
      yield { v, edges: v === order.at(-1) ? [] : edges.slice(0, edges.length & ~1) };
    }
  }
}

function narrowed(shape: Shape, by: number): Shape {
  return fromRows(
    shape.map(({ v, edges }) => {
      const kept: number[] = [];
      for (let index = 0; index < edges.length; index += 2) {
        const [left, right] = [edges[index] + by, edges[index + 1] - by];
        if (left <= (kept.at(-1) ?? -Infinity)) kept[kept.length - 1] = right;
        else if (left < right) kept.push(left, right);
      }
      return { v, edges: kept };
    }),
  );
}

export function shrunk(shape: Shape, dh: number, dv: number): Shape {
  const turned = (each: Shape): Shape => new Outline().add(each, ({ v, h }) => ({ v: h, h: v })).shape;
  return turned(narrowed(turned(narrowed(shape, dh)), dv));
}
