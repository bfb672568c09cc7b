import { viewOf } from "../../emulator/media/bytes.ts";
import { costs } from "../kernel/costs.ts";
import { EMPTY_RECT } from "./geometry.ts";
import { forgiving, type Ground, refill, wordBytes } from "./handles.ts";
import { QuickDrawGlobals, Rect, type Rectangle, Region } from "./records.ts";
import { boundsOf, edgeCount, inversionsOf, Outline, type Shape, shapeOf } from "./shapes.ts";

const END = 0x7fff;
const LARGEST_REGION = 0x7fff;
export const rgnTooBigErr = -500;

/** Regions in Apple's format: rows of a coordinate and its inversion points, each row and the whole ended by $7FFF. */
export class Regions {
  constructor(private readonly ground: Ground) {}

  create(bounds: Rectangle = EMPTY_RECT): number {
    const region = this.ground.memory.newHandle(Region.size);
    this.write(region, shapeOf(bounds));
    return region;
  }

  boundsOf(region: number): Rectangle {
    const { guest, memory } = this.ground;
    return region === 0 ? EMPTY_RECT : Rect.copy(guest.bus, memory.deref(region) + Region.offsets.rgnBBox);
  }

  /** The region need not be in the heap: programs make their own master pointers. */
  read(region: number): Shape {
    const { guest, memory } = this.ground;
    const size = region === 0 ? 0 : guest.bus.read16(memory.deref(region));
    if (size <= Region.size) return shapeOf(this.boundsOf(region));
    const data = viewOf(guest.readBlock(memory.deref(region), size));
    const outline = new Outline();
    let v = END;
    for (let at = Region.size; at + 2 <= size; at += 2) {
      const value = data.getInt16(at);
      if (v === END || value === END) v = value;
      else outline.flip(v, value);
    }
    const { shape } = outline;
    guest.owe(costs.regionEdge, edgeCount(shape));
    return shape;
  }

  /** Returns false, and leaves the region empty, if the shape is too large for one. */
  write(region: number, shape: Shape): boolean {
    const { guest, memory } = this.ground;
    const { top, left, bottom, right } = boundsOf(shape);
    const count = edgeCount(shape);
    const rows = count > 2 ? [...inversionsOf(shape).flatMap(({ v, edges }) => [v, ...edges, END]), END] : [];
    const size = Region.size + 2 * rows.length;
    guest.owe(costs.regionEdge, count);
    if (size > LARGEST_REGION) {
      QuickDrawGlobals.in(guest.bus).QDErr = rgnTooBigErr;
      this.write(region, []);
      return false;
    }
    forgiving(memory, () => refill(this.ground, region, wordBytes([size, top, left, bottom, right, ...rows])));
    return true;
  }
}
