import { bool, ptr } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { edges, fromTo, hv, pointer, pt, rect, rgn } from "./arguments.ts";
import { contains, heightOf, isEmpty, mapped, overlap, widthOf } from "./geometry.ts";
import { dispose, type Ground } from "./handles.ts";
import type { Pixels, Ports } from "./ports.ts";
import { rgnTooBigErr } from "./regions.ts";
import {
  fromRows,
  holds,
  intersection,
  Outline,
  type Shape,
  shapeDifference,
  shapeOf,
  shifted,
  shrunk,
  union,
  xor,
} from "./shapes.ts";

const pixMapTooDeepErr = -148;
const pair = [pointer("srcRgnA"), pointer("srcRgnB")] as const;

const routines = pascalTraps({
  BitMapToRegion: [0xa8d7, [rgn, pointer("bMap")], osErr, MOVES],
  NewRgn: [0xa8d8, [], ptr, MOVES],
  DisposeRgn: [0xa8d9, [rgn], undefined, MOVES],
  OpenRgn: [0xa8da, [], undefined, MOVES],
  CloseRgn: [0xa8db, [rgn], undefined, MOVES],
  CopyRgn: [0xa8dc, [pointer("srcRgn"), rgn], undefined, MOVES],
  SetEmptyRgn: [0xa8dd, [rgn], undefined, MOVES],
  SetRectRgn: [0xa8de, [rgn, ...edges], undefined, MOVES],
  RectRgn: [0xa8df, [rgn, rect], undefined, MOVES],
  OffsetRgn: [0xa8e0, [rgn, ...hv]],
  InsetRgn: [0xa8e1, [rgn, ...hv], undefined, MOVES],
  EmptyRgn: [0xa8e2, [rgn], bool],
  EqualRgn: [0xa8e3, pair, bool],
  SectRgn: [0xa8e4, [...pair, rgn], undefined, MOVES],
  UnionRgn: [0xa8e5, [...pair, rgn], undefined, MOVES],
  DiffRgn: [0xa8e6, [...pair, rgn], undefined, MOVES],
  XorRgn: [0xa8e7, [...pair, rgn], undefined, MOVES],
  PtInRgn: [0xa8e8, [pt, rgn], bool],
  RectInRgn: [0xa8e9, [rect, rgn], bool],
  MapRgn: [0xa8fb, [rgn, ...fromTo], undefined, MOVES],
});

function* rowsOf({ guest }: Ground, { baseAddr, rowBytes, bounds }: Pixels): Generator<Shape[number]> {
  const width = Math.min(widthOf(bounds), 8 * rowBytes);
  for (let row = 0; row < heightOf(bounds); row++) {
    const bytes = guest.readBlock(baseAddr + row * rowBytes, rowBytes, costs.regionEdge);
    const edges: number[] = [];
    for (let x = 0; x <= width; x++) {
      const bit = x < width ? (bytes[x >> 3] >> (7 - (x & 7))) & 1 : 0;
      if (bit !== edges.length % 2) edges.push(bounds.left + x);
    }
    yield { v: bounds.top + row, edges };
  }
  yield { v: bounds.bottom, edges: [] };
}

export function installRegionTraps(ground: Ground, getPorts: () => Ports): void {
  ground.guest.traps.installTable(routines, () => {
    const ports = getPorts();
    const { regions } = ports;
    const read = (region: number): Shape => regions.read(region);
    const write = (region: number, shape: Shape): void => void regions.write(region, shape);
    const combining =
      (operation: typeof union) =>
      (a: number, b: number, to: number): void =>
        write(to, operation(read(a), read(b)));

    return {
      NewRgn: () => regions.create(),
      DisposeRgn: (region) => dispose(ground.memory, region),
      OpenRgn(): void {
        ports.outline = new Outline();
        ports.current.rgnSave = 1;
        ports.current.pnVis--;
      },
      CloseRgn(region): void {
        if (!ports.outline) return;
        write(region, ports.outline.shape);
        ports.outline = undefined;
        ports.current.rgnSave = 0;
        ports.current.pnVis++;
      },
      BitMapToRegion(region, map): number {
        const pixels = ports.pixelsAt(map);
        if (pixels.depth > 1) return pixMapTooDeepErr;
        return regions.write(region, fromRows(rowsOf(ground, pixels))) ? OSErr.noErr : rgnTooBigErr;
      },
      CopyRgn: (from, to) => write(to, read(from)),
      SetEmptyRgn: (region) => write(region, []),
      SetRectRgn: (region, left, top, right, bottom) => ports.setRegion(region, { top, left, bottom, right }),
      RectRgn: (region, r) => ports.setRegion(region, r),
      OffsetRgn: (region, dh, dv) => write(region, shifted(read(region), dh, dv)),
      InsetRgn: (region, dh, dv) => write(region, shrunk(read(region), dh, dv)),
      MapRgn: (region, from, to) => write(region, new Outline().add(read(region), (at) => mapped(at, from, to)).shape),
      SectRgn: combining(intersection),
      UnionRgn: combining(union),
      DiffRgn: combining(shapeDifference),
      XorRgn: combining(xor),
      EmptyRgn: (region) => isEmpty(regions.boundsOf(region)),
      EqualRgn: (a, b) => xor(read(a), read(b)).length === 0,
      PtInRgn: (at, region) => contains(regions.boundsOf(region), at) && holds(read(region), at),
      RectInRgn: (r, region) =>
        !isEmpty(overlap(r, regions.boundsOf(region))) && intersection(shapeOf(r), read(region)).length > 0,
    };
  });
}
