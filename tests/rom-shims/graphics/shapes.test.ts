import fc from "fast-check";
import { expect, test } from "vitest";
import { contains } from "../../../rom-shims/quickdraw/geometry.ts";
import {
  holds,
  intersection,
  Outline,
  rounded,
  type Shape,
  shapeDifference,
  shapeOf,
  shrunk,
  union,
  xor,
} from "../../../rom-shims/quickdraw/shapes.ts";

function areaOf(shape) {
  const width = ({ edges }) => edges.reduce((sum, h, index) => sum + (index % 2 ? h : -h), 0);
  return shape.slice(1).reduce((sum, { v }, above) => sum + (v - shape[above].v) * width(shape[above]), 0);
}

const edge = fc.nat(9);
const rects = fc.array(fc.record({ top: edge, left: edge, bottom: edge, right: edge }), { maxLength: 5 });
const grid = Array.from({ length: 196 }, (_, index) => ({ v: Math.floor(index / 14) - 2, h: (index % 14) - 2 }));
const pixels = (shape: Shape) => grid.map((at) => holds(shape, at));

test("the operations agree with the same done pixel by pixel", () => {
  const property = fc.property(rects, rects, (first, second) => {
    const [a, b] = [first, second].map((list) => list.map(shapeOf).reduce(union, []));
    const [p, q] = [first, second].map((list) => grid.map((at) => list.some((r) => contains(r, at))));
    expect(pixels(union(a, b))).toEqual(p.map((on, at) => on || q[at]));
    expect(pixels(intersection(a, b))).toEqual(p.map((on, at) => on && q[at]));
    expect(pixels(shapeDifference(a, b))).toEqual(p.map((on, at) => on && !q[at]));
    expect(pixels(xor(a, b))).toEqual(p.map((on, at) => on !== q[at]));
    expect(areaOf(a)).toBe(p.filter(Boolean).length);
    expect(new Outline().add(a).shape).toEqual(a);
    const near = ({ v, h }: (typeof grid)[0]) =>
      [-1, 0, 1].flatMap((dv) => [-1, 0, 1].map((dh) => holds(a, { v: v + dv, h: h + dh })));
    expect(pixels(shrunk(a, 1, 1))).toEqual(grid.map((at) => near(at).every(Boolean)));
    expect(pixels(shrunk(a, -1, -1))).toEqual(grid.map((at) => near(at).some(Boolean)));
  });
  fc.assert(property, { seed: 1984, numRuns: 40 });
});

test("an oval has the area of its ellipse", () => {
  expect(areaOf(rounded({ top: 0, left: 0, bottom: 100, right: 200 })) / (Math.PI * 50 * 100)).toBeCloseTo(1, 2);
});
