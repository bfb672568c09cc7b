import { bool, fixed, i16 } from "../../emulator/media/fields.ts";
import { fromFixed, toFixed } from "../../emulator/media/fixed.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out } from "../kernel/parameters.ts";
import { pascalTraps } from "../kernel/signature.ts";
import { edges, fromTo, hv, pt, rect, word } from "./arguments.ts";
import {
  contains,
  enclosing,
  heightOf,
  inset,
  isEmpty,
  mapped,
  mappedRect,
  offset,
  overlap,
  rectAt,
  scaled,
  widthOf,
} from "./geometry.ts";
import { Point, Rect } from "./records.ts";

const DEGREE = Math.PI / 180;
const LARGEST_FIXED = 0x7fffffff;

const routines = pascalTraps({
  AddPt: [0xa87e, [pt, inOut("dst", Point)]],
  SubPt: [0xa87f, [pt, inOut("dst", Point)]],
  SetPt: [0xa880, [out("pt", Point), ...hv]],
  EqualPt: [0xa881, [pt, pt], bool],
  EqualRect: [0xa8a6, [rect, rect], bool],
  SetRect: [0xa8a7, [out("r", Rect), ...edges]],
  OffsetRect: [0xa8a8, [inOut("r", Rect), ...hv]],
  InsetRect: [0xa8a9, [inOut("r", Rect), ...hv]],
  SectRect: [0xa8aa, [rect, rect, out("dst", Rect)], bool],
  UnionRect: [0xa8ab, [rect, rect, out("dst", Rect)]],
  Pt2Rect: [0xa8ac, [pt, pt, out("dst", Rect)]],
  PtInRect: [0xa8ad, [pt, rect], bool],
  EmptyRect: [0xa8ae, [rect], bool],
  SlopeFromAngle: [0xa8bc, [word("angle")], fixed],
  PtToAngle: [0xa8c3, [rect, pt, out("angle", i16)]],
  AngleFromSlope: [0xa8c4, [arg("slope", fixed)], i16],
  ScalePt: [0xa8f8, [inOut("pt", Point), ...fromTo]],
  MapPt: [0xa8f9, [inOut("pt", Point), ...fromTo]],
  MapRect: [0xa8fa, [inOut("r", Rect), ...fromTo]],
});

/** QuickDraw's arithmetic on points, rectangles and angles. Angles go clockwise from noon, and a slope is dh/dv. */
export function installGeometryTraps({ traps, bus }: Guest): void {
  traps.installTable(routines, () => ({
    AddPt({ v, h }, to): void {
      to.value = { v: to.value.v + v, h: to.value.h + h };
    },
    SubPt({ v, h }, from): void {
      from.value = { v: from.value.v - v, h: from.value.h - h };
    },
    SetPt: ({ address }, h, v) => Point.write(bus, address, { h, v }),
    EqualPt: (a, b) => a.v === b.v && a.h === b.h,
    EqualRect: (a, b) => a.top === b.top && a.left === b.left && a.bottom === b.bottom && a.right === b.right,
    SetRect: ({ address }, left, top, right, bottom) => Rect.write(bus, address, { top, left, bottom, right }),
    OffsetRect: (r, dh, dv) => Rect.write(bus, r.address, offset(r.value, dh, dv)),
    InsetRect: (r, dh, dv) => Rect.write(bus, r.address, inset(r.value, dh, dv)),
    SectRect(a, b, r): boolean {
      const common = overlap(a, b);
      r.value = common;
      return !isEmpty(common);
    },
    UnionRect: (a, b, r) => Rect.write(bus, r.address, enclosing(a, b)),
    Pt2Rect: (a, b, r) => Rect.write(bus, r.address, enclosing(rectAt(a), rectAt(b))),
    PtInRect: (at, r) => contains(r, at),
    EmptyRect: isEmpty,
    SlopeFromAngle(angle): number {
      const slope = toFixed(-Math.tan((((angle % 180) + 180) % 180) * DEGREE));
      return Math.max(-LARGEST_FIXED, Math.min(LARGEST_FIXED, slope));
    },
    PtToAngle(r, { v, h }, angle): void {
      // The corners of any rectangle lie at odd multiples of 45 degrees.
      const [across, up] = [(2 * h - r.left - r.right) * heightOf(r), (r.top + r.bottom - 2 * v) * widthOf(r)];
      angle.value = (Math.round(Math.atan2(across, up) / DEGREE) + 360) % 360;
    },
    AngleFromSlope: (slope) => (Math.round(Math.atan(-fromFixed(slope)) / DEGREE) + 180) % 180 || 180,
    ScalePt(size, from, to): void {
      const scale = (length: number, of: typeof widthOf): number =>
        length > 0 ? Math.max(1, scaled(length, of(from), of(to))) : 0;
      size.value = { v: scale(size.value.v, heightOf), h: scale(size.value.h, widthOf) };
    },
    MapPt: (at, from, to) => Point.write(bus, at.address, mapped(at.value, from, to)),
    MapRect: (r, from, to) => Rect.write(bus, r.address, mappedRect(r.value, from, to)),
  }));
}
