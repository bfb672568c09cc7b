import { bool, i16, i32, ptr, u16 } from "../../emulator/media/fields.ts";
import { depthOf, FIRST_MODE, IN_COLOR, modeOf } from "../color-quickdraw/devices.ts";
import { ColorErr, ColorSpec, rgb } from "../color-quickdraw/records.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { byteSelector, MOVES, pascalTraps } from "../kernel/signature.ts";
import { id, pointer, word } from "../quickdraw/arguments.ts";
import { dispose, type Ground } from "../quickdraw/handles.ts";
import type { Ink } from "../quickdraw/ports.ts";
import { type Color, RGBColor } from "../quickdraw/records.ts";
import { colorTraps } from "../quickdraw/screen.ts";
import { ColorInfo, DEFAULT_WINDOW, Palette, type Palettes, pmAnimated } from "./palettes.ts";

const PALETTE_DISPATCH = 0xaaa2;
const VERSION = 0x0202;
const [window, palette, table, entry] = [pointer("window"), pointer("palette"), pointer("cTable"), word("entry")];
const usage = [word("usage"), word("tolerance")] as const;
const range = [word("srcEntry"), word("dstEntry"), word("dstLength")] as const;
const depth = [pointer("gd"), word("depth"), word("whichFlags"), word("flags")] as const;
const spec = arg("c", ref(ColorSpec));

const routines = pascalTraps({
  InitPalettes: [0xaa90, [], undefined, MOVES],
  NewPalette: [0xaa91, [word("entries"), table, ...usage], ptr, MOVES],
  GetNewPalette: [0xaa92, [id], ptr, MOVES],
  DisposePalette: [0xaa93, [palette], undefined, MOVES],
  ActivatePalette: [0xaa94, [window], undefined, MOVES],
  SetPalette: [0xaa95, [window, palette, arg("updates", u16)]],
  GetPalette: [0xaa96, [window], ptr],
  PmForeColor: [0xaa97, [entry], undefined, MOVES],
  PmBackColor: [0xaa98, [entry], undefined, MOVES],
  AnimateEntry: [0xaa99, [window, entry, rgb], undefined, MOVES],
  AnimatePalette: [0xaa9a, [window, table, ...range], undefined, MOVES],
  GetEntryColor: [0xaa9b, [palette, entry, out("color", RGBColor)]],
  SetEntryColor: [0xaa9c, [palette, entry, rgb]],
  GetEntryUsage: [0xaa9d, [palette, entry, out("usage", u16), out("tolerance", u16)]],
  SetEntryUsage: [0xaa9e, [palette, entry, ...usage]],
  CTab2Palette: [0xaa9f, [table, palette, ...usage], undefined, MOVES],
  Palette2CTab: [0xaaa0, [palette, table], undefined, MOVES],
  CopyPalette: [0xaaa1, [pointer("srcPalette"), palette, ...range], undefined, MOVES],
  Entry2Index: [PALETTE_DISPATCH, [entry], i32, byteSelector(0)],
  RestoreDeviceClut: [PALETTE_DISPATCH, [pointer("gd")], undefined, byteSelector(2, MOVES)],
  ResizePalette: [PALETTE_DISPATCH, [palette, word("size")], undefined, byteSelector(3, MOVES)],
  SaveFore: [PALETTE_DISPATCH, [spec], undefined, byteSelector(0x040d)],
  SaveBack: [PALETTE_DISPATCH, [spec], undefined, byteSelector(0x040e)],
  RestoreFore: [PALETTE_DISPATCH, [spec], undefined, byteSelector(0x040f, MOVES)],
  RestoreBack: [PALETTE_DISPATCH, [spec], undefined, byteSelector(0x0410, MOVES)],
  SetDepth: [PALETTE_DISPATCH, depth, osErr, byteSelector(0x0a13, MOVES)],
  HasDepth: [PALETTE_DISPATCH, depth, i16, byteSelector(0x0a14, MOVES)],
  PMgrVersion: [PALETTE_DISPATCH, [], i16, byteSelector(0x15)],
  SetPaletteUpdates: [PALETTE_DISPATCH, [palette, arg("updates", u16)], undefined, byteSelector(0x0616)],
  GetPaletteUpdates: [PALETTE_DISPATCH, [palette], u16, byteSelector(0x0417)],
  GetGray: [PALETTE_DISPATCH, [pointer("gd"), rgb, inOut("foreGround", RGBColor)], bool, byteSelector(0x0c19, MOVES)],
});

export function installPaletteTraps({ guest, memory }: Ground, getPalettes: () => Palettes): void {
  colorTraps(guest).installTable(routines, () => {
    const { bus } = guest;
    const palettes = getPalettes();
    const { color, ofWindow } = palettes;
    const { devices, ports } = color;
    const { tables } = devices;
    const ofPort = (): number => palettes.of(ports.current.address);

    function set(of: number, index: number, fields: Parameters<typeof ColorInfo.write>[2]): void {
      const info = palettes.entry(of, index);
      if (info) ColorInfo.write(bus, info.address, fields);
    }
    function fill(of: number, from: number, ciUsage: number, ciTolerance: number): void {
      const colors = from === 0 ? [] : tables.colorsOf(from);
      for (let index = 0; index < palettes.at(of).pmEntries; index++) {
        set(of, index, { ciRGB: colors[index], ciUsage, ciTolerance });
      }
    }
    function animate(of: number, index: number, ciRGB: Color): void {
      if (!((palettes.entry(of, index)?.ciUsage ?? 0) & pmAnimated)) return;
      set(of, index, { ciRGB });
      palettes.show(of, index);
    }
    const colorAt = (of: number, index: number): Color => RGBColor.copy(bus, palettes.at(of).pmInfo(index).address);
    const using =
      (ink: Ink) =>
      (index: number): void => {
        if (palettes.entry(ofPort(), index)) {
          color.setColor(ink, colorAt(ofPort(), index), palettes.indexOf(ofPort(), index));
        }
      };
    const saving =
      (ink: Ink) =>
      ({ address }: { address: number }): void =>
        ColorSpec.write(bus, address, { value: 0, rgb: color.color(ink) });
    const restoring =
      (ink: Ink) =>
      ({ address }: { address: number }): void =>
        color.setColor(ink, ColorSpec.copy(bus, address).rgb);
    /** A depth may also be given as a mode. */
    const bitsOf = (given: number): number => (given >= FIRST_MODE ? depthOf(given) : given);
    const has = (device: number, given: number): boolean => device === devices.main && devices.hasDepth(bitsOf(given));

    return {
      InitPalettes: () => palettes.reset(),
      NewPalette(entries, from, ...use): number {
        const made = memory.newHandle(Palette.size, { clear: true });
        palettes.resize(made, entries);
        fill(made, from, ...use);
        return made;
      },
      GetNewPalette: (paletteID) => palettes.load(paletteID),
      DisposePalette(of): void {
        for (const [owner, each] of ofWindow) if (each === of) ofWindow.delete(owner);
        dispose(memory, of);
      },
      ActivatePalette: (owner) => palettes.activate(owner),
      SetPalette(owner, of, pmUpdates): void {
        if (owner !== DEFAULT_WINDOW && !ports.isColor(owner)) return;
        ofWindow.set(owner, of);
        if (of !== 0) Object.assign(palettes.at(of), { pmUpdates });
      },
      GetPalette: (owner) => ofWindow.get(owner) ?? 0,
      PmForeColor: using("fgColor"),
      PmBackColor: using("bkColor"),
      AnimateEntry: (owner, index, wanted) => animate(palettes.of(owner), index, wanted),
      AnimatePalette(owner, from, first, to, length): void {
        const colors = tables.colorsOf(from).slice(first, first + length);
        for (const [index, wanted] of colors.entries()) animate(palettes.of(owner), to + index, wanted);
      },
      GetEntryColor(of, index, result): void {
        if (palettes.entry(of, index)) result.value = colorAt(of, index);
      },
      SetEntryColor: (of, index, ciRGB) => set(of, index, { ciRGB }),
      GetEntryUsage(of, index, use, tolerance): void {
        const info = palettes.entry(of, index);
        if (info) [use.value, tolerance.value] = [info.ciUsage, info.ciTolerance];
      },
      SetEntryUsage: (of, index, use, tolerance) =>
        set(of, index, {
          ciUsage: use === -1 ? undefined : use,
          ciTolerance: tolerance === -1 ? undefined : tolerance,
        }),
      CTab2Palette(from, of, ...use): void {
        if (from === 0 || of === 0) return;
        palettes.resize(of, tables.at(from).ctSize + 1);
        fill(of, from, ...use);
      },
      Palette2CTab(of, to): void {
        if (of === 0 || to === 0) return;
        const colors = Array.from({ length: palettes.at(of).pmEntries }, (_, index) => colorAt(of, index));
        tables.fill(to, colors);
      },
      CopyPalette(from, of, first, to, length): void {
        if (from === 0 || of === 0) return;
        if (to + length > palettes.at(of).pmEntries) palettes.resize(of, to + length);
        for (let index = 0; index < length; index++) set(of, to + index, palettes.entry(from, first + index) ?? {});
      },
      Entry2Index: (index) => palettes.indexOf(ofPort(), index),
      RestoreDeviceClut: (device) => (device === 0 || device === devices.main ? devices.restoreColors() : undefined),
      ResizePalette: (of, size) => palettes.resize(of, size),
      SaveFore: saving("fgColor"),
      SaveBack: saving("bkColor"),
      RestoreFore: restoring("fgColor"),
      RestoreBack: restoring("bkColor"),
      SetDepth(device, given, whichFlags, flags): number {
        if (!has(device, given)) return ColorErr.cDepthErr;
        color.setDepth(bitsOf(given), whichFlags & IN_COLOR ? (flags & IN_COLOR) !== 0 : devices.inColor);
        return OSErr.noErr;
      },
      HasDepth: (device, given) => (has(device, given) ? modeOf(bitsOf(given)) : 0),
      PMgrVersion: () => VERSION,
      SetPaletteUpdates: (of, pmUpdates) => void Object.assign(palettes.at(of), { pmUpdates }),
      GetPaletteUpdates: (of) => palettes.at(of).pmUpdates,
      GetGray(_device, back, fore): boolean {
        const front = RGBColor.copy(bus, fore.address);
        const mean = (part: keyof Color): number => (back[part] + front[part]) >> 1;
        const index = devices.indexOf({ red: mean("red"), green: mean("green"), blue: mean("blue") });
        const distinct = index !== devices.indexOf(back) && index !== devices.indexOf(front);
        if (distinct) fore.value = devices.colorOf(index);
        return distinct;
      },
    };
  });
}
