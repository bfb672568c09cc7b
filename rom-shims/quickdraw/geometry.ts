import type { Guest } from "../kernel/guest.ts";
import type { Rectangle } from "./records.ts";
import { geometryRoutines } from "./routines.ts";

export const EMPTY_RECT: Rectangle = { top: 0, left: 0, bottom: 0, right: 0 };

export const isEmpty = ({ top, left, bottom, right }: Rectangle): boolean => bottom <= top || right <= left;

export function offset({ top, left, bottom, right }: Rectangle, dh: number, dv: number): Rectangle {
  return { top: top + dv, left: left + dh, bottom: bottom + dv, right: right + dh };
}

export function contains({ top, left, bottom, right }: Rectangle, { v, h }: { v: number; h: number }): boolean {
  return v >= top && v < bottom && h >= left && h < right;
}

function combine(a: Rectangle, b: Rectangle, near: typeof Math.min, far: typeof Math.min): Rectangle {
  return {
    top: near(a.top, b.top),
    left: near(a.left, b.left),
    bottom: far(a.bottom, b.bottom),
    right: far(a.right, b.right),
  };
}

/** QuickDraw's arithmetic on points and rectangles. */
export function installGeometryTraps(guest: Guest): void {
  guest.traps.installAll(geometryRoutines, {
    SetPt: (pt, h, v) => {
      pt.value = { h, v };
    },
    SetRect: (r, left, top, right, bottom) => {
      r.value = { top, left, bottom, right };
    },
    OffsetRect: (r, dh, dv) => {
      r.value = offset(r.value, dh, dv);
    },
    InsetRect: (r, dh, dv) => {
      const { top, left, bottom, right } = r.value;
      r.value = { top: top + dv, left: left + dh, bottom: bottom - dv, right: right - dh };
    },
    SectRect: (a, b, r) => {
      const common = combine(a, b, Math.max, Math.min);
      r.value = isEmpty(common) ? EMPTY_RECT : common;
      return !isEmpty(common);
    },
    UnionRect: (a, b, r) => {
      r.value = combine(a, b, Math.min, Math.max);
    },
    PtInRect: (pt, r) => contains(r, pt),
    EmptyRect: isEmpty,
    EqualRect: (a, b) => {
      return a.top === b.top && a.left === b.left && a.bottom === b.bottom && a.right === b.right;
    },
  });
}
