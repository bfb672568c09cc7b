import { costs } from "../kernel/costs.ts";
import { moving, pascalTraps, type Signature } from "../kernel/signature.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { hv, pointer, rectangle, word } from "./arguments.ts";
import { bottlenecks, customized, type MayWait, setStdProcs } from "./bottlenecks.ts";
import { heightOf, rectAt } from "./geometry.ts";
import type { Ground } from "./handles.ts";
import { extendPolygon, pointsOf } from "./polygons.ts";
import { FontInfo, GrafPort, Point, Polygon, type Position, Rect, type Rectangle } from "./records.ts";
import { edgeCount, type Outline, rounded, type Shape, shapeOf } from "./shapes.ts";
import { FONT, type Text } from "./text.ts";

const VERBS = ["Frame", "Paint", "Erase", "Invert", "Fill"];
const [FRAME, ERASE, FILL] = [0, 2, 4];
/** Passes over the destination's bytes, where filling them is one. */
export const [COPYING, MASKING, UNPACKING] = [2, 4, 8];

/** A figure's bottleneck, then a trap for each verb, and Color QuickDraw's trap for filling it. */
const FIGURES = [
  ["Rect", "StdRect", 0xaa0e],
  ["Oval", "StdOval", 0xaa0f],
  ["RoundRect", "StdRRect", 0xaa10],
  ["Arc", "StdArc", 0xaa11],
  ["Rgn", "StdRgn", 0xaa12],
  ["Poly", "StdPoly", 0xaa13],
] as const;
type Figure = (typeof FIGURES)[number][1];
type Call = readonly [name: string, trap: number, figure: Figure, verb: number];

const classicCalls = FIGURES.flatMap(([name, figure]) =>
  VERBS.map((verb, index): Call => [verb + name, (bottlenecks[figure].trap ?? 0) + 1 + index, figure, index]),
);
const colorCalls = FIGURES.map(([name, figure, trap]): Call => [`FillC${name}`, trap, figure, FILL]);

function signaturesOf(calls: readonly Call[]): Record<string, Signature> {
  const rows = calls.map(([name, trap, figure, verb]) => {
    const parameters = [...bottlenecks[figure].parameters.slice(1), ...(verb === FILL ? [pointer("pat")] : [])];
    return [name, [trap, parameters]] as const;
  });
  return moving(pascalTraps(Object.fromEntries(rows)));
}
const [classicFigures, colorFigures] = [classicCalls, colorCalls].map(signaturesOf);

const routines = moving(
  pascalTraps({
    LineTo: [0xa891, hv],
    Line: [0xa892, hv],
    PicComment: [0xa8f2, bottlenecks.StdComment.parameters],
  }),
);
const procsRoutines = pascalTraps({ SetStdProcs: [0xa8ea, [pointer("procs")]] });

const [from, to] = [pointer("srcBits"), pointer("dstBits")];
const masked = [from, pointer("maskBits"), to, pointer("srcRect"), pointer("maskRect"), rectangle("dstRect")] as const;
const transfer = [word("mode"), pointer("maskRgn")] as const;
const flood = [from, to, word("srcRow"), word("dstRow"), word("height"), word("words")] as const;
const colorFlood = [from, to, pointer("srcRect"), rectangle("dstRect")] as const;
const match = [pointer("matchProc"), pointer("matchData")] as const;

const transfers = moving(
  pascalTraps({
    CopyBits: [0xa8ec, [from, to, pointer("srcRect"), pointer("dstRect"), ...transfer]],
    CopyMask: [0xa817, masked],
    CalcMask: [0xa838, flood],
    SeedFill: [0xa839, [...flood, ...hv]],
  }),
);
const colorTransfers = moving(
  pascalTraps({
    CalcCMask: [0xaa4f, [...colorFlood, pointer("seedRGB"), ...match]],
    SeedCFill: [0xaa50, [...colorFlood, ...hv, ...match]],
    CopyDeepMask: [0xaa51, [...masked, ...transfer]],
  }),
);

const { StdGetPic, StdPutPic, StdComment, StdBits, ...recording } = bottlenecks;
const unseenBottlenecks = { StdGetPic, StdPutPic, StdComment, StdBits };

/** Lines and figures take their time, and are recorded in an open region or polygon. */
class Figures {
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
    if (figure === "StdPoly" && verb === FRAME) {
      const points = pointsOf(this.ground, thing);
      for (let index = 1; index < points.length; index++) this.line(points[index - 1], points[index]);
      return;
    }
    const isHandle = figure === "StdRgn" || figure === "StdPoly";
    const bounds = Rect.copy(guest.bus, isHandle ? memory.deref(thing) + Polygon.offsets.polyBBox : thing);
    if (verb === ERASE && (figure === "StdRect" || figure === "StdRgn")) this.text.erase(bounds);
    const outline = verb === FRAME && figure !== "StdArc" ? this.outline : undefined;
    if (outline) {
      const shape = this.shapeOf(figure, thing, bounds, ovalWidth, ovalHeight);
      outline.add(shape);
      guest.owe(costs.regionEdge, edgeCount(shape) + (figure === "StdRect" ? 0 : Math.max(0, heightOf(bounds))));
    }
    ports.charge(bounds, verb === FRAME ? 0 : 1);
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

/** Everything that would put pixels into a bit map, but for text, pictures and icons. */
export function installDrawingTraps(ground: Ground, text: () => Text): void {
  const { guest } = ground;
  const { traps, bus } = guest;

  const figureBodies =
    (calls: readonly Call[]) => (): Record<string, (...values: unknown[]) => Waiting | undefined> => {
      const figures = new Figures(ground, text());
      const bodies = calls.map(([name, , figure, verb]) => [
        name,
        (...values: number[]) => {
          const [thing, a, b] = verb === FILL ? values.slice(0, -1) : values;
          return (
            customized(guest, figures.text.ports, figure, verb, thing, a, b) ?? figures.draw(figure, verb, thing, a, b)
          );
        },
      ]);
      return Object.fromEntries(bodies);
    };
  const charge = (bits: number, area: Rectangle, passes: number): void =>
    text().ports.chargeIn(text().ports.pixelsAt(bits), area, passes);
  const flooding = (_from: number, _to: number, _a: number, _b: number, height: number, words: number): void =>
    guest.owe(costs.drawByte, Math.max(0, 2 * words * height * UNPACKING));

  traps.installUnseen(classicFigures, figureBodies(classicCalls));
  traps.installUnseen(transfers, () => ({
    CopyBits(source, target, srcRect, dstRect, mode, maskRgn): MayWait {
      const { ports } = text();
      const inPort = target === ports.current.address + GrafPort.offsets.portBits;
      const own = inPort ? customized(guest, ports, "StdBits", source, srcRect, dstRect, mode, maskRgn) : undefined;
      return own ?? charge(target, Rect.copy(bus, dstRect), maskRgn === 0 ? COPYING : MASKING);
    },
    CopyMask: (_source, _mask, target, _a, _b, area) => charge(target, area, MASKING),
    CalcMask: flooding,
    SeedFill: flooding,
  }));
  traps.installUnseen(unseenBottlenecks, () => ({
    StdBits: (_source, _srcRect, dstRect) => text().ports.charge(Rect.copy(bus, dstRect), COPYING),
  }));
  traps.installTable(procsRoutines, () => ({ SetStdProcs: (procs) => setStdProcs(guest, procs) }));

  traps.installTable(recording, () => {
    const figures = new Figures(ground, text());
    const drawing =
      (figure: Figure) =>
      (verb: number, thing: number, a?: number, b?: number): void =>
        figures.draw(figure, verb, thing, a, b);
    return {
      StdText: (count, address) => text().drawBytes(address, count),
      StdTxMeas(count, _text, _numer, _denom, info): number {
        FontInfo.write(bus, info.address, FONT);
        return FONT.widMax * count;
      },
      StdLine: (end) => figures.lineTo(end),
      StdRect: drawing("StdRect"),
      StdRRect: drawing("StdRRect"),
      StdOval: drawing("StdOval"),
      StdArc: drawing("StdArc"),
      StdPoly: drawing("StdPoly"),
      StdRgn: drawing("StdRgn"),
    };
  });

  traps.installTable(routines, () => {
    const figures = new Figures(ground, text());
    const { ports } = figures.text;
    const lineTo = (h: number, v: number): MayWait =>
      customized(guest, ports, "StdLine", { h, v }) ?? figures.lineTo({ h, v });
    return {
      LineTo: lineTo,
      Line: (dh, dv) => lineTo(ports.current.pnLoc.h + dh, ports.current.pnLoc.v + dv),
      PicComment: (kind, size, data) =>
        customized(guest, ports, "StdComment", kind, size, data) ?? guest.call(StdComment, undefined, kind, size, data),
    };
  });

  if (!guest.model.has.colorQuickDraw) return;
  traps.installUnseen(colorFigures, figureBodies(colorCalls));
  traps.installUnseen(colorTransfers, () => ({
    CalcCMask: (_source, target, _srcRect, area) => charge(target, area, UNPACKING),
    SeedCFill: (_source, target, _srcRect, area) => charge(target, area, UNPACKING),
    CopyDeepMask: (_source, _mask, target, _a, _b, area) => charge(target, area, MASKING),
  }));
}
