import { moving, pascalTraps, type Signature } from "../kernel/signature.ts";
import { hv, pointer } from "./arguments.ts";
import { bottlenecks, customized, type MayWait, setStdProcs } from "./bottlenecks.ts";
import { type Figure, Figures, GrafVerb } from "./figures.ts";
import type { Ground } from "./handles.ts";
import { COPYING } from "./ports.ts";
import { FontInfo, Rect } from "./records.ts";
import { colorTraps } from "./screen.ts";
import { FONT, type Text } from "./text.ts";

/** With Color QuickDraw's trap for filling it. The classic traps follow the bottleneck's, one for each verb. */
const FIGURES = [
  ["Rect", "StdRect", 0xaa0e],
  ["Oval", "StdOval", 0xaa0f],
  ["RoundRect", "StdRRect", 0xaa10],
  ["Arc", "StdArc", 0xaa11],
  ["Rgn", "StdRgn", 0xaa12],
  ["Poly", "StdPoly", 0xaa13],
] as const;
type Call = readonly [name: string, trap: number, figure: Figure, verb: number];

const classicCalls = FIGURES.flatMap(([name, figure]) =>
  Object.entries(GrafVerb).map(
    ([doing, verb]): Call => [doing + name, (bottlenecks[figure].trap ?? 0) + 1 + verb, figure, verb],
  ),
);
const colorCalls = FIGURES.map(([name, figure, trap]): Call => [`FillC${name}`, trap, figure, GrafVerb.Fill]);

function signaturesOf(calls: readonly Call[]): Record<string, Signature> {
  const rows = calls.map(([name, trap, figure, verb]) => {
    const parameters = [
      ...bottlenecks[figure].parameters.slice(1),
      ...(verb === GrafVerb.Fill ? [pointer("pat")] : []),
    ];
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

const { StdGetPic, StdPutPic, StdComment, StdBits, ...recording } = bottlenecks;
const unseenBottlenecks = { StdGetPic, StdPutPic, StdComment, StdBits };

/** Lines, figures and the standard bottlenecks. */
export function installDrawingTraps(ground: Ground, text: () => Text): void {
  const { guest } = ground;
  const { traps, bus } = guest;

  function figureBodies(calls: readonly Call[]): Record<string, (...values: unknown[]) => MayWait> {
    const figures = new Figures(ground, text());
    const { ports } = figures.text;
    const bodyOf =
      (figure: Figure, verb: number) =>
      (...values: unknown[]): MayWait => {
        // The pattern is left out.
        const [thing, a, b] = (verb === GrafVerb.Fill ? values.slice(0, -1) : values) as number[];
        return customized(guest, ports, figure, verb, thing, a, b) ?? figures.draw(figure, verb, thing, a, b);
      };
    return Object.fromEntries(calls.map(([name, , figure, verb]) => [name, bodyOf(figure, verb)]));
  }

  traps.installUnseen(classicFigures, () => figureBodies(classicCalls));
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

  colorTraps(guest).installUnseen(colorFigures, () => figureBodies(colorCalls));
}
