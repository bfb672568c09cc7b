import { array, bool, i16, i32, ptr } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { MOVES, pascalTraps } from "../kernel/signature.ts";
import { id, pointer, word } from "../quickdraw/arguments.ts";
import { dispose, fromResource, type Ground } from "../quickdraw/handles.ts";
import { QuickDrawGlobals, RGBColor } from "../quickdraw/records.ts";
import { colorTraps } from "../quickdraw/screen.ts";
import { BLACK, nearest, standardColors } from "./color-tables.ts";
import type { Devices } from "./devices.ts";
import { ColorErr, ColorSpec, rgb } from "./records.ts";

/** In the `value` of a device's entry. */
const [PROTECTED, RESERVED] = [0x8000, 0x4000];
const colReqErr = -1;
const ReqListRec = record({ reqLSize: i16, reqLData: array(i16, 1) });
/** An element of a device's list of search or complement procedures. */
const ProcRec = record({ next: ptr, proc: ptr });

const [table, proc] = [pointer("cTable"), pointer("proc")];
const selection = [table, pointer("dstTable"), arg("selection", ref(ReqListRec))] as const;

const routines = pascalTraps({
  GetCTable: [0xaa18, [id], ptr, MOVES],
  DisposeCTable: [0xaa24, [table], undefined, MOVES],
  GetCTSeed: [0xaa28, [], i32],
  Color2Index: [0xaa33, [rgb], i32, MOVES],
  Index2Color: [0xaa34, [arg("index", i32), out("color", RGBColor)]],
  InvertColor: [0xaa35, [inOut("color", RGBColor)]],
  RealColor: [0xaa36, [rgb], bool, MOVES],
  GetSubTable: [0xaa37, [table, word("iTabRes"), pointer("targetTbl")], undefined, MOVES],
  MakeITable: [0xaa39, [table, pointer("inverseTab"), word("res")], undefined, MOVES],
  AddSearch: [0xaa3a, [proc], undefined, MOVES],
  AddComp: [0xaa3b, [proc], undefined, MOVES],
  SetClientID: [0xaa3c, [id]],
  ProtectEntry: [0xaa3d, [word("index"), arg("protect", bool)]],
  ReserveEntry: [0xaa3e, [word("index"), arg("reserve", bool)]],
  SetEntries: [0xaa3f, [word("start"), word("count"), pointer("aTable")]],
  QDError: [0xaa40, [], i16],
  SaveEntries: [0xaa49, selection, undefined, MOVES],
  RestoreEntries: [0xaa4a, selection, undefined, MOVES],
  DelSearch: [0xaa4c, [proc], undefined, MOVES],
  DelComp: [0xaa4d, [proc], undefined, MOVES],
});

/** Colour tables, and the current device's above all. */
export function installColorManagerTraps(ground: Ground, getDevices: () => Devices): void {
  const { guest, memory } = ground;
  colorTraps(guest).installTable(routines, () => {
    const { bus } = guest;
    const devices = getDevices();
    const { tables } = devices;
    const globals = QuickDrawGlobals.in(bus);
    const own = (): number => devices.mapOf(devices.current).pmTable;

    function entry(of: number, index: number): View<typeof ColorSpec> | undefined {
      const { ctSize, ctTable } = tables.at(of);
      if (index >= 0 && index <= ctSize) return ctTable(index);
      globals.QDErr = ColorErr.cRangeErr;
      return undefined;
    }

    const marking =
      (flag: number) =>
      (index: number, on: boolean): void => {
        globals.QDErr = 0;
        const spec = entry(own(), index);
        if (spec && on && spec.value & flag) globals.QDErr = ColorErr.cProtectErr;
        else if (spec) spec.value = on ? spec.value | flag : spec.value & ~flag;
      };

    type List = "gdSearchProc" | "gdCompProc";
    const element = (handle: number): View<typeof ProcRec> => ProcRec.at(bus, memory.deref(handle));
    const adding =
      (list: List) =>
      (address: number): void => {
        const handle = memory.newHandle(ProcRec.size);
        Object.assign(element(handle), { next: devices.at(devices.current)[list], proc: address });
        devices.at(devices.current)[list] = handle;
      };
    const deleting =
      (list: List) =>
      (address: number): void => {
        const seen = new Set<number>();
        let before = 0;
        let handle = devices.at(devices.current)[list];
        while (handle !== 0 && !seen.has(handle) && element(handle).proc !== address) {
          seen.add(handle);
          before = handle;
          handle = element(handle).next;
        }
        if (handle === 0 || seen.has(handle)) return;
        if (before === 0) devices.at(devices.current)[list] = element(handle).next;
        else element(before).next = element(handle).next;
        dispose(memory, handle);
      };

    function eachSelected(
      list: View<typeof ReqListRec>,
      of: number,
      work: (spec: View<typeof ColorSpec>, place: number) => void,
    ): void {
      for (let place = 0; place <= list.reqLSize; place++) {
        const spec = entry(of, list.reqLData(place));
        if (spec) work(spec, place);
        else list.reqLData.set(place, colReqErr);
      }
    }

    return {
      GetCTable(ctID): number {
        if (standardColors(ctID)) return memory.handleFrom(tables.standard(ctID));
        const handle = fromResource(ground, "clut", ctID, (bytes) => memory.handleFrom(bytes));
        if (handle !== 0) tables.touch(handle);
        return handle;
      },
      DisposeCTable: (handle) => dispose(memory, handle),
      GetCTSeed: () => tables.nextSeed(),
      Color2Index: (color) => devices.indexOf(color),
      Index2Color: (index, { address }) => RGBColor.write(bus, address, devices.colorOf(index)),
      InvertColor(color): void {
        const { red, green, blue } = color.value;
        color.value = { red: 0xffff - red, green: 0xffff - green, blue: 0xffff - blue };
      },
      RealColor(color): boolean {
        const found = devices.colorOf(devices.indexOf(color));
        const dropped = 16 - devices.at(devices.current).gdResPref;
        return (["red", "green", "blue"] as const).every((part) => found[part] >> dropped === color[part] >> dropped);
      },
      GetSubTable(mine, _resolution, target): void {
        const colors = tables.colorsOf(target || own());
        for (const [index, color] of tables.colorsOf(mine).entries()) {
          tables.at(mine).ctTable(index).value = nearest(colors, color);
        }
      },
      MakeITable(of, inverse, res): void {
        const { gdITable, gdResPref } = devices.at(devices.current);
        const resolution = res || gdResPref;
        globals.QDErr = resolution < 3 || resolution > 5 ? ColorErr.cResErr : 0;
        if (globals.QDErr === 0) devices.makeITable(of || own(), inverse || gdITable, resolution);
      },
      AddSearch: adding("gdSearchProc"),
      AddComp: adding("gdCompProc"),
      DelSearch: deleting("gdSearchProc"),
      DelComp: deleting("gdCompProc"),
      SetClientID: (gdID) => void Object.assign(devices.at(devices.current), { gdID }),
      ProtectEntry: marking(PROTECTED),
      ReserveEntry: marking(RESERVED),
      SetEntries(start, count, specs): void {
        const target = own();
        globals.QDErr = 0;
        const changes = Array.from({ length: Math.min(count, 255) + 1 }, (_, place) => {
          const given = ColorSpec.at(bus, specs + ColorSpec.size * place);
          return [entry(target, start < 0 ? given.value : start + place), given.rgb] as const;
        });
        if (changes.some(([spec]) => spec && spec.value & PROTECTED)) globals.QDErr = ColorErr.cProtectErr;
        if (globals.QDErr !== 0) return;
        for (const [spec, color] of changes) if (spec) spec.rgb = color;
        tables.touch(target);
        guest.owe(costs.step, changes.length);
      },
      QDError: () => globals.QDErr,
      SaveEntries(from, to, list): void {
        tables.fill(to, Array(Math.max(0, list.reqLSize + 1)).fill(BLACK));
        eachSelected(list, from || own(), (spec, place) => tables.at(to).ctTable.set(place, spec));
      },
      RestoreEntries: (from, to, list) =>
        eachSelected(list, to || own(), (spec, place) => {
          spec.rgb = tables.at(from).ctTable(place).rgb;
        }),
    };
  });
}
