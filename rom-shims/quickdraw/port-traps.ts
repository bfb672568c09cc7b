import { bool, i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { arg, inOut, out, ref, type Variable } from "../kernel/parameters.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { hv, id, pointer, port, rect, rgn, word } from "./arguments.ts";
import { offset, rectAt } from "./geometry.ts";
import type { Ground } from "./handles.ts";
import { type Ink, NORMAL_PEN, type Ports, SOLID } from "./ports.ts";
import { BitMap, GrafPort, Pattern, PenState, Point, type Position } from "./records.ts";
import { shifted } from "./shapes.ts";

const pattern = arg("pat", ref(Pattern));

const routines = pascalTraps({
  Random: [0xa861, [], i16],
  ForeColor: [0xa862, [arg("color", i32)]],
  BackColor: [0xa863, [arg("color", i32)]],
  ColorBit: [0xa864, [word("whichBit")]],
  GetPixel: [0xa865, hv, bool],
  InitPort: [0xa86d, [port], undefined, MOVES],
  InitGraf: [0xa86e, [pointer("globalPtr")]],
  OpenPort: [0xa86f, [port], undefined, MOVES],
  LocalToGlobal: [0xa870, [inOut("pt", Point)]],
  GlobalToLocal: [0xa871, [inOut("pt", Point)]],
  GrafDevice: [0xa872, [word("device")]],
  SetPort: [0xa873, [port]],
  GetPort: [0xa874, [out("port", ptr)]],
  SetPortBits: [0xa875, [arg("bm", ref(BitMap))]],
  PortSize: [0xa876, [word("width"), word("height")]],
  MovePortTo: [0xa877, hv],
  SetOrigin: [0xa878, hv],
  SetClip: [0xa879, [rgn], undefined, MOVES],
  GetClip: [0xa87a, [rgn], undefined, MOVES],
  ClipRect: [0xa87b, [rect], undefined, MOVES],
  BackPat: [0xa87c, [pattern]],
  ClosePort: [0xa87d, [port], undefined, MOVES],
  TextFont: [0xa887, [word("font")]],
  TextFace: [0xa888, [arg("face", u16)]],
  TextMode: [0xa889, [word("mode")]],
  TextSize: [0xa88a, [word("size")]],
  SpaceExtra: [0xa88e, [arg("extra", i32)]],
  MoveTo: [0xa893, hv],
  Move: [0xa894, hv],
  HidePen: [0xa896, []],
  ShowPen: [0xa897, []],
  GetPenState: [0xa898, [out("pnState", PenState)]],
  SetPenState: [0xa899, [arg("pnState", ref(PenState))]],
  GetPen: [0xa89a, [out("pt", Point)]],
  PenSize: [0xa89b, hv],
  PenMode: [0xa89c, [word("mode")]],
  PenPat: [0xa89d, [pattern]],
  PenNormal: [0xa89e, []],
  GetPattern: [0xa9b8, [id], ptr, MOVES],
});

/** The calls that keep a port's state. */
export function installPortTraps({ guest, resources }: Ground, getPorts: () => Ports): void {
  guest.traps.installTable(routines, () => {
    const { bus } = guest;
    const ports = getPorts();
    const { regions } = ports;
    const set = (fields: Parameters<typeof GrafPort.write>[2]): void =>
      GrafPort.write(bus, ports.current.address, fields);

    function setPattern(which: "pn" | "bk", rows: Uint8Array): void {
      const { address } = ports.current;
      if (ports.isColor(address)) ports.color?.useOwnPattern(address, which);
      Pattern.write(bus, ports.patternOf(address, which), rows);
    }

    function setColor(which: Ink, color: number): void {
      if (ports.isColor(ports.current.address)) ports.color?.setClassicColor(which, color);
      else set({ [which]: color });
    }

    function translate(at: Variable<Position>, sign: number): void {
      const { top, left } = ports.bitsOf(ports.current.address).bounds;
      at.value = { v: at.value.v + sign * top, h: at.value.h + sign * left };
    }

    return {
      // Park and Miller's minimal standard generator, of which the low word is returned.
      Random(): number {
        const seed = ((ports.globals.randSeed >>> 0) * 16807) % 0x7fffffff;
        ports.globals.randSeed = seed;
        return (seed & 0xffff) === 0x8000 ? 0 : seed;
      },
      InitGraf: (address) => ports.initGraf(address),
      OpenPort(address): void {
        ports.open(address, ports.screen);
        ports.setPort(address);
      },
      InitPort(address): void {
        ports.init(address, ports.screen);
        ports.setPort(address);
      },
      ClosePort: (address) => ports.close(address),
      SetPort: (address) => ports.setPort(address),
      GetPort: ({ address }) => bus.write32(address, ports.current.address),
      GrafDevice: (device) => set({ device }),
      SetPortBits(portBits): void {
        if (!ports.isColor(ports.current.address)) set({ portBits });
      },
      PortSize(width, height): void {
        const { top, left } = ports.current.portRect;
        set({ portRect: rectAt({ v: top, h: left }, width, height) });
      },
      MovePortTo: (h, v) => ports.place(ports.current.address, h, v),
      SetOrigin(h, v): void {
        const { address, portRect, visRgn } = ports.current;
        const [dh, dv] = [h - portRect.left, v - portRect.top];
        set({ portRect: offset(portRect, dh, dv) });
        ports.setBounds(address, offset(ports.bitsOf(address).bounds, dh, dv));
        regions.write(visRgn, shifted(regions.read(visRgn), dh, dv));
      },
      LocalToGlobal: (at) => translate(at, -1),
      GlobalToLocal: (at) => translate(at, 1),
      GetPixel: (h, v) => ports.pixelOf(ports.bitsOf(ports.current.address), { h, v }) !== 0,

      ClipRect: (r) => ports.setRegion(ports.current.clipRgn, r),
      SetClip: (region) => void regions.write(ports.current.clipRgn, regions.read(region)),
      GetClip: (region) => void regions.write(region, regions.read(ports.current.clipRgn)),

      MoveTo: (h, v) => set({ pnLoc: { h, v } }),
      Move: (dh, dv) => set({ pnLoc: { h: ports.current.pnLoc.h + dh, v: ports.current.pnLoc.v + dv } }),
      GetPen: ({ address }) => Point.write(bus, address, ports.current.pnLoc),
      HidePen: () => set({ pnVis: ports.current.pnVis - 1 }),
      ShowPen: () => set({ pnVis: ports.current.pnVis + 1 }),
      GetPenState(state): void {
        const { pnLoc, pnSize, pnMode } = ports.current;
        state.value = { pnLoc, pnSize, pnMode, pnPat: Pattern.read(bus, ports.patternOf(ports.current.address, "pn")) };
      },
      SetPenState({ pnLoc, pnSize, pnMode, pnPat }): void {
        set({ pnLoc, pnSize, pnMode });
        setPattern("pn", pnPat);
      },
      PenNormal(): void {
        set(NORMAL_PEN);
        setPattern("pn", SOLID);
      },
      PenSize: (h, v) => set({ pnSize: { h, v } }),
      PenMode: (pnMode) => set({ pnMode }),
      PenPat: (pat) => setPattern("pn", pat),
      BackPat: (pat) => setPattern("bk", pat),
      GetPattern: (patID) => resources.get("PAT ", patID),
      ForeColor: (color) => setColor("fgColor", color),
      BackColor: (color) => setColor("bkColor", color),
      ColorBit: (colrBit) => set({ colrBit }),
      TextFont: (txFont) => set({ txFont }),
      TextFace: (txFace) => set({ txFace }),
      TextMode: (txMode) => set({ txMode }),
      TextSize: (txSize) => set({ txSize }),
      SpaceExtra: (spExtra) => set({ spExtra }),
    };
  });
}
