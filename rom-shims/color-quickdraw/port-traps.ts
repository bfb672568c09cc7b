import { memoryOf } from "../../emulator/media/bytes.ts";
import { i32, ptr } from "../../emulator/media/fields.ts";
import { arg, out } from "../kernel/parameters.ts";
import { MOVES, moving, pascalTraps } from "../kernel/signature.ts";
import { hv, id, pointer, port } from "../quickdraw/arguments.ts";
import { setStdProcs } from "../quickdraw/bottlenecks.ts";
import { fromResource, type Ground, refill } from "../quickdraw/handles.ts";
import { PatType, PixPat, RGBColor } from "../quickdraw/records.ts";
import { colorTraps } from "../quickdraw/screen.ts";
import type { ColorPorts } from "./color-ports.ts";
import { GrafVars, rgb } from "./records.ts";

const CQD_PROCS_SIZE = 80;
const [pm, pp] = [pointer("pm"), pointer("pp")];

const routines = pascalTraps({
  OpenCPort: [0xaa00, [port], undefined, MOVES],
  InitCPort: [0xaa01, [port], undefined, MOVES],
  CloseCPort: [0xaa02, [port], undefined, MOVES],
  NewPixMap: [0xaa03, [], ptr, MOVES],
  DisposePixMap: [0xaa04, [pm], undefined, MOVES],
  CopyPixMap: [0xaa05, [pointer("srcPM"), pm], undefined, MOVES],
  SetPortPix: [0xaa06, [pm]],
  NewPixPat: [0xaa07, [], ptr, MOVES],
  DisposePixPat: [0xaa08, [pp], undefined, MOVES],
  CopyPixPat: [0xaa09, [pointer("srcPP"), pp], undefined, MOVES],
  PenPixPat: [0xaa0a, [pp], undefined, MOVES],
  BackPixPat: [0xaa0b, [pp], undefined, MOVES],
  GetPixPat: [0xaa0c, [id], ptr, MOVES],
  MakeRGBPat: [0xaa0d, [pp, rgb], undefined, MOVES],
  RGBForeColor: [0xaa14, [rgb], undefined, MOVES],
  RGBBackColor: [0xaa15, [rgb], undefined, MOVES],
  GetCPixel: [0xaa17, [...hv, out("cPix", RGBColor)]],
  GetForeColor: [0xaa19, [out("color", RGBColor)]],
  GetBackColor: [0xaa1a, [out("color", RGBColor)]],
  OpColor: [0xaa21, [rgb]],
  HiliteColor: [0xaa22, [rgb]],
  CharExtra: [0xaa23, [arg("extra", i32)]],
  SetStdCProcs: [0xaa4e, [pointer("procs")]],
});
const unseen = moving(pascalTraps({ SetCPixel: [0xaa16, [...hv, rgb]] }));

export function installColorPortTraps(ground: Ground, getColor: () => ColorPorts): void {
  const { guest, memory } = ground;
  colorTraps(guest).installUnseen(unseen, () => ({
    SetCPixel: (h, v) => getColor().ports.charge({ top: v, left: h, bottom: v + 1, right: h + 1 }),
  }));
  colorTraps(guest).installTable(routines, () => {
    const { bus } = guest;
    const color = getColor();
    const { ports, devices } = color;

    /** Calls that set what a classic port has no field for leave it alone. */
    function set(fields: Partial<Record<"portPixMap" | "pnPixPat" | "bkPixPat" | "chExtra", number>>): void {
      if (ports.isColor(ports.current.address)) Object.assign(color.at(ports.current.address), fields);
    }
    function setVars(fields: Parameters<typeof GrafVars.write>[2]): void {
      const { address } = ports.current;
      if (ports.isColor(address)) GrafVars.write(bus, memory.deref(color.at(address).grafVars), fields);
    }
    const usePattern =
      (which: "pn" | "bk") =>
      (handle: number): void => {
        const { address } = ports.current;
        if (ports.isColor(address)) set({ [`${which}PixPat`]: handle });
        else guest.writeBlock(ports.patternOf(address, which), color.pixPat(handle).pat1Data);
      };

    return {
      OpenCPort(address): void {
        color.open(address);
        ports.setPort(address);
      },
      InitCPort(address): void {
        if (!ports.isColor(address)) return;
        color.init(address);
        ports.setPort(address);
      },
      CloseCPort: (address) => ports.close(address),
      NewPixMap: () => color.newPixMap(),
      DisposePixMap: (handle) => devices.disposePixMap(handle),
      CopyPixMap: (from, to) => color.copyPixMap(from, to),
      SetPortPix: (portPixMap) => set({ portPixMap }),
      NewPixPat: () => color.newPixPat(PatType.fullColor),
      DisposePixPat: (handle) => color.disposePixPat(handle),
      CopyPixPat(from, to): void {
        const { patType, pat1Data, patMap, patData } = color.pixPat(from);
        const target = PixPat.copy(bus, memory.deref(to));
        Object.assign(color.pixPat(to), { patType, pat1Data, patXValid: -1 });
        if (patMap === 0 || target.patMap === 0) return;
        color.copyPixMap(patMap, target.patMap);
        refill(ground, target.patData, memory.bytesOf(patData));
      },
      PenPixPat: usePattern("pn"),
      BackPixPat: usePattern("bk"),
      GetPixPat: (patID) =>
        fromResource(ground, "ppat", patID, (bytes) => {
          const { patType, pat1Data } = PixPat.copy(memoryOf(bytes), 0);
          const handle = color.newPixPat(patType);
          color.pixPat(handle).pat1Data = pat1Data;
          if (patType !== PatType.classic) color.unpackImage(bytes, handle);
          return handle;
        }),
      MakeRGBPat(handle, wanted): void {
        const { patMap } = Object.assign(color.pixPat(handle), { patType: PatType.dithered, patXValid: -1 });
        if (patMap !== 0) devices.tables.fill(devices.pixMap(patMap).pmTable, Array(5).fill(wanted));
      },
      RGBForeColor: (wanted) => color.setColor("fgColor", wanted),
      RGBBackColor: (wanted) => color.setColor("bkColor", wanted),
      GetForeColor: ({ address }) => RGBColor.write(bus, address, color.color("fgColor")),
      GetBackColor: ({ address }) => RGBColor.write(bus, address, color.color("bkColor")),
      GetCPixel(h, v, result): void {
        const pixels = ports.bitsOf(ports.current.address);
        result.value = devices.colorOf(ports.pixelOf(pixels, { h, v }), {
          pixelSize: pixels.depth,
          pmTable: pixels.table,
        });
      },
      OpColor: (rgbOpColor) => setVars({ rgbOpColor }),
      HiliteColor: (rgbHiliteColor) => setVars({ rgbHiliteColor }),
      // Kept in 4.12 notation, for a size of one point.
      CharExtra: (extra) => set({ chExtra: Math.trunc(extra / (ports.current.txSize || 12)) >> 4 }),
      SetStdCProcs(procs): void {
        guest.clear(procs, CQD_PROCS_SIZE);
        setStdProcs(guest, procs);
      },
    };
  });
}
