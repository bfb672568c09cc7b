import { ByteWriter } from "../../emulator/media/bytes.ts";
import { bool, bytes, fixed, i16, ptr, str255, u8 } from "../../emulator/media/fields.ts";
import { toFixed } from "../../emulator/media/fixed.ts";
import { globals, record } from "../../emulator/media/record.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, out, ref, text } from "../kernel/parameters.ts";
import { byteSelector, MOVES, pascalTraps } from "../kernel/signature.ts";
import { pt, word } from "../quickdraw/arguments.ts";
import type { Ground } from "../quickdraw/handles.ts";
import { Point } from "../quickdraw/records.ts";
import { FONT } from "../quickdraw/text.ts";
import { sameName } from "../utilities/names.ts";

const [systemFont, applFont] = [0, 1];
export const geneva = 3;
/** The families that came with every System file. */
const FAMILIES: readonly (readonly [number, string])[] = [
  [systemFont, "Chicago"],
  [2, "New York"],
  [geneva, "Geneva"],
  [4, "Monaco"],
  [20, "Times"],
  [21, "Helvetica"],
  [22, "Courier"],
  [23, "Symbol"],
];

const FMInput = record({ family: i16, size: i16, face: u8, needBits: bool, device: i16, numer: Point, denom: Point });
// biome-ignore format: a table
const FMOutput = record({
  errNum: i16, fontHandle: ptr, styles: bytes(7), ascent: u8, descent: u8, widMax: u8, leading: u8, unused: u8,
  numer: Point, denom: Point,
});
const FMetricRec = record({ ascent: fixed, descent: fixed, leading: fixed, widMax: fixed, wTabHandle: ptr });

const FontGlobals = globals({
  ApFontID: [0x984, i16],
  FOutRec: [0x998, FMOutput],
  FScaleDisable: [0xa63, bool],
  WidthTabHandle: [0xb2a, ptr],
  FractEnable: [0xbf4, bool],
});
const WIDTH_TABLE_SIZE = 1072;

const flag = arg("flag", bool);

const routines = pascalTraps({
  SetFractEnable: [0xa814, [flag]],
  SetFScaleDisable: [0xa834, [flag]],
  FontMetrics: [0xa835, [out("theMetrics", FMetricRec)], undefined, MOVES],
  InitFonts: [0xa8fe, [], undefined, MOVES],
  GetFontName: [0xa8ff, [word("familyID"), out("name", str255)], undefined, MOVES],
  GetFNum: [0xa900, [arg("name", text), out("familyID", i16)], undefined, MOVES],
  FMSwapFont: [0xa901, [arg("inRec", ref(FMInput))], ptr, MOVES],
  RealFont: [0xa902, [word("fontNum"), word("size")], bool, MOVES],
  IsOutline: [0xa854, [pt, pt], bool, byteSelector(0)],
  SetOutlinePreferred: [0xa854, [flag], undefined, byteSelector(1)],
  GetOutlinePreferred: [0xa854, [], bool, byteSelector(9)],
  SetPreserveGlyph: [0xa854, [flag], undefined, byteSelector(10)],
  GetPreserveGlyph: [0xa854, [], bool, byteSelector(11)],
});
const unseen = pascalTraps({
  SetFontLock: [0xa903, [flag], undefined, MOVES],
  FlushFonts: [0xa854, [], osErr, byteSelector(12)],
});

/** Fonts have names, numbers and one set of measures, and no glyphs. */
export function installFontTraps({ guest, memory, resources }: Ground): void {
  guest.traps.installUnseen(unseen, () => ({ FlushFonts: () => OSErr.noErr }));
  guest.traps.installTable(routines, () => {
    const { bus } = guest;
    const lowMemory = FontGlobals.in(bus);
    const preferences = { outline: false, glyph: false };
    const families = (): (readonly [number, string])[] => [
      ...resources.list("FOND").map(({ id, name }) => [id, name ?? ""] as const),
      ...FAMILIES,
    ];
    const nameOf = (family: number): string =>
      families().find(([id]) => id === (family === applFont ? geneva : family))?.[1] ?? "";

    function widthTable(): number {
      const table = new ByteWriter();
      for (let character = 0; character < 256; character++) table.u32(toFixed(FONT.widMax));
      lowMemory.WidthTabHandle ||= memory.handleFrom(table.align(WIDTH_TABLE_SIZE).finish(), { system: true });
      return lowMemory.WidthTabHandle;
    }

    return {
      InitFonts: () => void Object.assign(lowMemory, { ApFontID: geneva, FScaleDisable: false, FractEnable: false }),
      SetFractEnable: (FractEnable) => void Object.assign(lowMemory, { FractEnable }),
      SetFScaleDisable: (FScaleDisable) => void Object.assign(lowMemory, { FScaleDisable }),
      GetFontName: (family, name) => str255.write(bus, name.address, nameOf(family)),
      GetFNum(name, family): void {
        family.value = families().find(([, each]) => sameName(each, name))?.[0] ?? systemFont;
      },
      RealFont: (family) => nameOf(family) !== "",
      FontMetrics(metrics): void {
        const measures = Object.fromEntries(Object.entries(FONT).map(([name, value]) => [name, toFixed(value)]));
        metrics.value = { ...measures, wTabHandle: widthTable() };
      },
      FMSwapFont({ numer, denom }): number {
        FMOutput.write(bus, FontGlobals.addresses.FOutRec, { ...FONT, errNum: 0, fontHandle: 0, numer, denom });
        return FontGlobals.addresses.FOutRec;
      },
      IsOutline: () => false,
      SetOutlinePreferred: (outline) => void Object.assign(preferences, { outline }),
      GetOutlinePreferred: () => preferences.outline,
      SetPreserveGlyph: (glyph) => void Object.assign(preferences, { glyph }),
      GetPreserveGlyph: () => preferences.glyph,
    };
  });
}
