import { array, bool, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { byteSelector, moving, pascalTraps } from "../kernel/signature.ts";
import { id, pointer, rect, word } from "../quickdraw/arguments.ts";
import { dispose, type Ground } from "../quickdraw/handles.ts";
import type { Ports } from "../quickdraw/ports.ts";
import { MASKING } from "../quickdraw/ports.ts";
import type { Rectangle } from "../quickdraw/records.ts";

/** Large, small and mini. Each size has a byte of a selector, and each depth a bit of that. */
const TYPES = ["ICN#", "icl4", "icl8", "ics#", "ics4", "ics8", "icm#", "icm4", "icm8"];
const DEPTHS = 3;
const MASKS = TYPES.filter((_, index) => index % DEPTHS === 0);
const Suite = record({ icons: array(ptr, TYPES.length) });
const noMaskFoundErr = -1000;

const ICON_DISPATCH = 0xabc9;
const [suite, type] = [pointer("theSuite"), arg("theType", osType)];
const place = [rect, word("align"), word("transform")] as const;

const routines = moving(
  pascalTraps({
    GetIconSuite: [ICON_DISPATCH, [out("theSuite", ptr), id, arg("selector", i32)], osErr, byteSelector(0x0501)],
    DisposeIconSuite: [ICON_DISPATCH, [suite, arg("disposeData", bool)], osErr, byteSelector(0x0302)],
    NewIconSuite: [ICON_DISPATCH, [out("theSuite", ptr)], osErr, byteSelector(0x0207)],
    AddIconToSuite: [ICON_DISPATCH, [pointer("theIconData"), suite, type], osErr, byteSelector(0x0608)],
    GetIconFromSuite: [ICON_DISPATCH, [out("theIconData", ptr), suite, type], osErr, byteSelector(0x0609)],
  }),
);
const unseen = moving(
  pascalTraps({
    PlotIconID: [ICON_DISPATCH, [...place, id], osErr, byteSelector(0x0500)],
    PlotIconSuite: [ICON_DISPATCH, [...place, suite], osErr, byteSelector(0x0603)],
    PlotIconHandle: [ICON_DISPATCH, [...place, pointer("theIcon")], osErr, byteSelector(0x061d)],
    PlotSICNHandle: [ICON_DISPATCH, [...place, pointer("theSICN")], osErr, byteSelector(0x061e)],
    PlotCIconHandle: [ICON_DISPATCH, [...place, pointer("theCIcon")], osErr, byteSelector(0x061f)],
  }),
);

export function newIconSuite({ guest, memory }: Ground, member: (type: string, index: number) => number): number {
  const icons = TYPES.map(member);
  const handle = memory.newHandle(Suite.size);
  Suite.write(guest.bus, memory.deref(handle), { icons });
  return handle;
}

/** The Icon Utilities' families and suites. */
export function installIconSuiteTraps(ground: Ground, ports: () => Ports): void {
  const { guest, memory, resources } = ground;
  const iconsOf = (handle: number): View<typeof Suite>["icons"] => Suite.at(guest.bus, memory.deref(handle)).icons;
  function plot(area: Rectangle): number {
    ports().charge(area, MASKING);
    return OSErr.noErr;
  }

  guest.traps.installUnseen(unseen, () => ({
    PlotIconID: (area, _align, _transform, iconID) =>
      MASKS.some((mask) => resources.get(mask, iconID) !== 0) ? plot(area) : noMaskFoundErr,
    PlotIconSuite: (area, _align, _transform, handle) =>
      MASKS.some((mask) => iconsOf(handle)(TYPES.indexOf(mask)) !== 0) ? plot(area) : noMaskFoundErr,
    PlotIconHandle: plot,
    PlotSICNHandle: plot,
    PlotCIconHandle: plot,
  }));
  guest.traps.installTable(routines, () => ({
    NewIconSuite(result): number {
      result.value = memory.newHandle(Suite.size, { clear: true });
      return OSErr.noErr;
    },
    GetIconSuite(result, iconID, selector): number {
      const isWanted = (index: number): number => (selector >> (8 * Math.floor(index / DEPTHS) + (index % DEPTHS))) & 1;
      result.value = newIconSuite(ground, (each, index) => isWanted(index) && resources.get(each, iconID));
      return OSErr.noErr;
    },
    DisposeIconSuite(handle, disposeData): number {
      const icons = disposeData ? Suite.copy(guest.bus, memory.deref(handle)).icons : [];
      dispose(memory, ...icons.filter((icon) => !resources.info(icon)), handle);
      return OSErr.noErr;
    },
    AddIconToSuite(icon, handle, wanted): number {
      if (!TYPES.includes(wanted)) return OSErr.paramErr;
      iconsOf(handle).set(TYPES.indexOf(wanted), icon);
      return OSErr.noErr;
    },
    GetIconFromSuite(result, handle, wanted): number {
      if (!TYPES.includes(wanted)) return OSErr.paramErr;
      result.value = iconsOf(handle)(TYPES.indexOf(wanted));
      return OSErr.noErr;
    },
  }));
}
