import { viewOf } from "../../emulator/media/bytes.ts";
import { ptr } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { fromTo, hv, pointer } from "./arguments.ts";
import { EMPTY_RECT, enclosing, mapped, rectAt } from "./geometry.ts";
import { dispose, type Ground, refill, wordBytes } from "./handles.ts";
import type { Ports } from "./ports.ts";
import { Point, Polygon, type Position } from "./records.ts";

const LARGEST_POLYGON = 0x7fff;
const poly = pointer("poly");

const routines = pascalTraps({
  OpenPoly: [0xa8cb, [], ptr, MOVES],
  ClosePoly: [0xa8cc, [], undefined, MOVES],
  KillPoly: [0xa8cd, [poly], undefined, MOVES],
  OffsetPoly: [0xa8ce, [poly, ...hv]],
  MapPoly: [0xa8fc, [poly, ...fromTo]],
});

export function pointsOf({ guest, memory }: Ground, polygon: number): Position[] {
  const address = memory.deref(polygon);
  const length = Math.max(0, (guest.bus.read16(address) - Polygon.size) >> 2);
  const data = viewOf(guest.readBlock(address + Polygon.size, Point.size * length, costs.regionEdge, length));
  return Array.from({ length }, (_, index) => ({ v: data.getInt16(4 * index), h: data.getInt16(4 * index + 2) }));
}

function polygonBytes(points: readonly Position[]): Uint8Array {
  const { top, left, bottom, right } = points.length ? points.map((at) => rectAt(at)).reduce(enclosing) : EMPTY_RECT;
  const size = Polygon.size + Point.size * points.length;
  return wordBytes([size, top, left, bottom, right, ...points.flatMap(({ v, h }) => [v, h])]);
}

/** Adds a line to the polygon that is being recorded. */
export function extendPolygon(ground: Ground, polygon: number, from: Position, to: Position): void {
  const points = pointsOf(ground, polygon);
  const bytes = polygonBytes([...(points.length ? points : [from]), to]);
  if (bytes.length > LARGEST_POLYGON) throw ground.guest.crash("a polygon has grown beyond 32 KB");
  refill(ground, polygon, bytes);
}

export function installPolygonTraps(ground: Ground, ports: () => Ports): void {
  const { guest, memory } = ground;
  const move = (polygon: number, to: (at: Position) => Position): void =>
    guest.writeBlock(memory.deref(polygon), polygonBytes(pointsOf(ground, polygon).map(to)));

  guest.traps.installTable(routines, () => ({
    OpenPoly(): number {
      const { current } = ports();
      current.pnVis--;
      current.polySave = memory.handleFrom(polygonBytes([]));
      return current.polySave;
    },
    ClosePoly(): void {
      ports().current.pnVis++;
      ports().current.polySave = 0;
    },
    KillPoly: (polygon) => dispose(memory, polygon),
    OffsetPoly: (polygon, dh, dv) => move(polygon, ({ v, h }) => ({ v: v + dv, h: h + dh })),
    MapPoly: (polygon, from, to) => move(polygon, (at) => mapped(at, from, to)),
  }));
}
