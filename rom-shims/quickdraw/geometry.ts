import type { Position, Rectangle } from "./records.ts";

export const EMPTY_RECT: Rectangle = { top: 0, left: 0, bottom: 0, right: 0 };

export const isEmpty = ({ top, left, bottom, right }: Rectangle): boolean => bottom <= top || right <= left;
export const widthOf = ({ left, right }: Rectangle): number => right - left;
export const heightOf = ({ top, bottom }: Rectangle): number => bottom - top;

export function offset({ top, left, bottom, right }: Rectangle, dh: number, dv: number): Rectangle {
  return { top: top + dv, left: left + dh, bottom: bottom + dv, right: right + dh };
}

export function inset({ top, left, bottom, right }: Rectangle, dh: number, dv: number): Rectangle {
  return { top: top + dv, left: left + dh, bottom: bottom - dv, right: right - dh };
}

export function contains({ top, left, bottom, right }: Rectangle, { v, h }: Position): boolean {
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

export function overlap(a: Rectangle, b: Rectangle): Rectangle {
  const common = combine(a, b, Math.max, Math.min);
  return isEmpty(common) ? EMPTY_RECT : common;
}

export const enclosing = (a: Rectangle, b: Rectangle): Rectangle => combine(a, b, Math.min, Math.max);

export const rectAt = ({ v, h }: Position, width: number = 0, height: number = 0): Rectangle => ({
  top: v,
  left: h,
  bottom: v + height,
  right: h + width,
});

/** To the nearest, with halves away from zero. */
export function scaled(length: number, from: number, to: number): number {
  return from === 0 ? length : Math.sign(length) * Math.round((Math.abs(length) * to) / from);
}

export function mapped({ v, h }: Position, from: Rectangle, to: Rectangle): Position {
  return {
    v: to.top + scaled(v - from.top, heightOf(from), heightOf(to)),
    h: to.left + scaled(h - from.left, widthOf(from), widthOf(to)),
  };
}

export function mappedRect({ top, left, bottom, right }: Rectangle, from: Rectangle, to: Rectangle): Rectangle {
  const [near, far] = [mapped({ v: top, h: left }, from, to), mapped({ v: bottom, h: right }, from, to)];
  return { top: near.v, left: near.h, bottom: far.v, right: far.h };
}
