import { bool, i16 } from "../../emulator/media/fields.ts";
import { Definer } from "../kernel/definer.ts";
import type { Guest } from "../kernel/guest.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { Point, point, Rect, type Rectangle } from "./records.ts";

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
  const define = new Definer(guest);
  const [a, b] = [arg("a", ref(Rect)), arg("b", ref(Rect))];
  const [h, v] = [arg("h", i16), arg("v", i16)];
  const edges = [arg("left", i16), arg("top", i16), arg("right", i16), arg("bottom", i16)] as const;

  define.procedure("SetPt", 0xa880, [out("pt", Point), h, v], (pt, h, v) => {
    pt.value = { h, v };
  });
  define.procedure("SetRect", 0xa8a7, [out("r", Rect), ...edges], (r, left, top, right, bottom) => {
    r.value = { top, left, bottom, right };
  });
  define.procedure("OffsetRect", 0xa8a8, [inOut("r", Rect), h, v], (r, dh, dv) => {
    r.value = offset(r.value, dh, dv);
  });
  define.procedure("InsetRect", 0xa8a9, [inOut("r", Rect), h, v], (r, dh, dv) => {
    const { top, left, bottom, right } = r.value;
    r.value = { top: top + dv, left: left + dh, bottom: bottom - dv, right: right - dh };
  });
  define.function("SectRect", 0xa8aa, [a, b, out("r", Rect)], bool, (a, b, r) => {
    const common = combine(a, b, Math.max, Math.min);
    r.value = isEmpty(common) ? EMPTY_RECT : common;
    return !isEmpty(common);
  });
  define.procedure("UnionRect", 0xa8ab, [a, b, out("r", Rect)], (a, b, r) => {
    r.value = combine(a, b, Math.min, Math.max);
  });
  define.function("PtInRect", 0xa8ad, [arg("pt", point), a], bool, (pt, r) => contains(r, pt));
  define.function("EmptyRect", 0xa8ae, [a], bool, isEmpty);
  define.function("EqualRect", 0xa8a6, [a, b], bool, (a, b) => {
    return a.top === b.top && a.left === b.left && a.bottom === b.bottom && a.right === b.right;
  });
}
