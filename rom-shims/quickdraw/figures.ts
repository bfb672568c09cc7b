import { costs } from "../kernel/costs.ts";
import { heightOf, rectAt } from "./geometry.ts";
import type { Ground } from "./handles.ts";
import { extendPolygon, pointsOf } from "./polygons.ts";
import { GrafPort, Point, Polygon, type Position, Rect, type Rectangle } from "./records.ts";
import { edgeCount, type Outline, rounded, type Shape, shapeOf } from "./shapes.ts";
import type { Text } from "./text.ts";

export const GrafVerb = { Frame: 0, Paint: 1, Erase: 2, Invert: 3, Fill: 4 } as const;

/** A figure goes by the name of its bottleneck. */
export type Figure = "StdRect" | "StdOval" | "StdRRect" | "StdArc" | "StdRgn" | "StdPoly";

/** Lines and figures take their time, and are recorded in an open region or polygon. */
export class Figures {
  constructor(
    private readonly ground: Ground,
    readonly text: Text,
  ) {}

  lineTo(end: Position): void {
    const { guest } = this.ground;
    const { address, pnLoc, polySave } = this.text.ports.current;
    const start = Point.copy(guest.bus, pnLoc.address);
    if (polySave !== 0) extendPolygon(this.ground, polySave, start, end);
    else this.line(start, end);
    GrafPort.write(guest.bus, address, { pnLoc: end });
  }

  /** `thing` is the address of a rectangle, or a region or polygon. */
  draw(figure: Figure, verb: number, thing: number, ovalWidth?: number, ovalHeight?: number): void {
    const { ports } = this.text;
    const { guest, memory } = this.ground;
    if (figure === "StdPoly" && verb === GrafVerb.Frame) {
      const points = pointsOf(this.ground, thing);
      for (let index = 1; index < points.length; index++) this.line(points[index - 1], points[index]);
      return;
    }
    const isHandle = figure === "StdRgn" || figure === "StdPoly";
    const bounds = Rect.copy(guest.bus, isHandle ? memory.deref(thing) + Polygon.offsets.polyBBox : thing);
    if (verb === GrafVerb.Erase && (figure === "StdRect" || figure === "StdRgn")) this.text.erase(bounds);
    const outline = verb === GrafVerb.Frame && figure !== "StdArc" ? this.outline : undefined;
    if (outline) {
      const shape = this.shapeOf(figure, thing, bounds, ovalWidth, ovalHeight);
      outline.add(shape);
      guest.owe(costs.regionEdge, edgeCount(shape) + (figure === "StdRect" ? 0 : Math.max(0, heightOf(bounds))));
    }
    ports.charge(bounds, verb === GrafVerb.Frame ? 0 : 1);
  }

  private get outline(): Outline | undefined {
    const { outline, current } = this.text.ports;
    return current.rgnSave === 0 ? undefined : outline;
  }

  private shapeOf(figure: Figure, thing: number, bounds: Rectangle, width?: number, height?: number): Shape {
    if (figure === "StdRgn") return this.text.ports.regions.read(thing);
    return figure === "StdRect" ? shapeOf(bounds) : rounded(bounds, width, height);
  }

  private line(start: Position, end: Position): void {
    const { outline } = this;
    const rows = Math.abs(end.v - start.v) + 1;
    if (outline) {
      outline.addLine(start, end);
      this.ground.guest.owe(costs.regionEdge, rows);
    }
    const corner = { v: Math.min(start.v, end.v), h: Math.min(start.h, end.h) };
    this.text.ports.charge(rectAt(corner, Math.abs(end.h - start.h) + 1, rows), 1 / rows);
  }
}
