import { viewOf } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import { type Ground, refill, wordBytes } from "../quickdraw/handles.ts";
import type { Color } from "../quickdraw/records.ts";
import { ClassicColor } from "../quickdraw/records.ts";
import { ColorSpec, ColorTable } from "./records.ts";

const color = (red: number, green: number = red, blue: number = red): Color => ({ red, green, blue });
export const [WHITE, BLACK] = [color(0xffff), color(0)];
/** Added to a depth, it gives the ID of a table of grays; twice, of one with the highlight colour. */
export const GRAYS = 32;
const FIRST_SEED = 1024;

// biome-ignore format: a table
const SIXTEEN = [
  WHITE, color(0xfc00, 0xf37d, 0x052f), color(0xffff, 0x648a, 0x028c), color(0xdd6b, 0x08c2, 0x06a2),
  color(0xf2d7, 0x0856, 0x84ec), color(0x46e3, 0, 0xa53e), color(0, 0, 0xd400), color(0x0241, 0xab54, 0xeaff),
  color(0x1f21, 0xb793, 0x1431), color(0, 0x64af, 0x11b0), color(0x5600, 0x2c9d, 0x0524), color(0x90d7, 0x7160, 0x3a34),
  color(0xc000), color(0x8000), color(0x4000), BLACK,
];

export const CLASSIC_COLORS: ReadonlyMap<number, Color> = new Map([
  [ClassicColor.blackColor, BLACK],
  [ClassicColor.whiteColor, WHITE],
  [ClassicColor.redColor, SIXTEEN[3]],
  [ClassicColor.greenColor, color(0, 0x8000, 0x11b0)],
  [ClassicColor.blueColor, SIXTEEN[6]],
  [ClassicColor.cyanColor, SIXTEEN[7]],
  [ClassicColor.magentaColor, SIXTEEN[4]],
  [ClassicColor.yellowColor, SIXTEEN[1]],
]);

/** A cube of six levels without its black, then ramps of red, green, blue and gray in the levels between. */
function cubeAndRamps(): Color[] {
  const level = (index: number): number => 0x3333 * (5 - (Math.floor(index) % 6));
  const cube = Array.from({ length: 215 }, (_, index) => color(level(index / 36), level(index / 6), level(index)));
  const between = [14, 13, 11, 10, 8, 7, 5, 4, 2, 1].map((step) => 0x1111 * step);
  const ramps = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [1, 1, 1],
  ].flatMap(([r, g, b]) => between.map((each) => color(r * each, g * each, b * each)));
  return [...cube, ...ramps, BLACK];
}

/** The colours of a standard table, by its resource ID. */
export function standardColors(id: number): Color[] | undefined {
  const depth = id % GRAYS;
  if (id > 3 * GRAYS || ![1, 2, 4, 8].includes(depth)) return undefined;
  const last = 2 ** depth - 1;
  if (id - depth === GRAYS || depth === 1) {
    return Array.from({ length: last + 1 }, (_, index) => color((0xffff * (last - index)) / last));
  }
  if (depth === 2) return [WHITE, color(0xacac), color(0x5555), BLACK];
  return depth === 4 ? SIXTEEN : cubeAndRamps();
}

export function tableBytes(seed: number, colors: readonly Color[], flags: number = 0): Uint8Array {
  const specs = colors.flatMap(({ red, green, blue }, index) => [flags ? 0 : index, red, green, blue]);
  return wordBytes([seed >> 16, seed, flags, colors.length - 1, ...specs]);
}

export function nearest(colors: readonly Color[], { red, green, blue }: Color): number {
  let [best, least] = [0, Infinity];
  for (let index = 0; index < colors.length; index++) {
    const each = colors[index];
    const distance = Math.abs(each.red - red) + Math.abs(each.green - green) + Math.abs(each.blue - blue);
    if (distance < least) [best, least] = [index, distance];
  }
  return best;
}

/** Colour tables in the heap, and their seeds. */
export class ColorTables {
  private seed = FIRST_SEED;

  constructor(private readonly ground: Ground) {}

  nextSeed(): number {
    return this.seed++;
  }

  at(table: number): View<typeof ColorTable> {
    return ColorTable.at(this.ground.guest.bus, this.ground.memory.deref(table));
  }

  touch(table: number): void {
    this.at(table).ctSeed = this.nextSeed();
  }

  /** The first 256, which is all that a pixel can name. */
  colorsOf(table: number): Color[] {
    if (table === 0) return [WHITE, BLACK];
    const { address, ctSize } = this.at(table);
    const length = Math.max(0, Math.min(ctSize + 1, 256));
    const data = viewOf(
      this.ground.guest.readBlock(address + ColorTable.size, ColorSpec.size * length, costs.copyByte, length),
    );
    const part = (index: number, at: number): number => data.getUint16(ColorSpec.size * index + at);
    return Array.from({ length }, (_, index) => color(part(index, 2), part(index, 4), part(index, 6)));
  }

  /** A standard table has its ID as its seed. A direct depth has a table of one entry. */
  standard(id: number): Uint8Array {
    return tableBytes(id, standardColors(id) ?? [BLACK]);
  }

  fill(table: number, colors: readonly Color[]): void {
    refill(this.ground, table, tableBytes(this.nextSeed(), colors));
  }
}
