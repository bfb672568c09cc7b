import { ONE } from "../../emulator/media/fixed.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import { EMPTY_RECT } from "../quickdraw/geometry.ts";
import { dispose, type Ground, refill, wordBytes } from "../quickdraw/handles.ts";
import type { Ports } from "../quickdraw/ports.ts";
import { type Color, IS_PIX_MAP, PixMap, type Rectangle } from "../quickdraw/records.ts";
import { DOTS_PER_INCH, deepestScreen } from "../quickdraw/screen.ts";
import { BLACK, ColorTables, GRAYS, nearest, standardColors, tableBytes } from "./color-tables.ts";
import { ColorGlobals, DeviceFlag, GDevice, ITab } from "./records.ts";

const [clutType, directType, RGBDirect] = [0, 2, 16];
/** A video driver's mode for one bit; each doubling of the depth is the next. */
export const FIRST_MODE = 0x80;
export const modeOf = (depth: number): number => FIRST_MODE + Math.log2(depth);
export const depthOf = (mode: number): number => 2 ** (mode - FIRST_MODE);
const DEFAULT_RESOLUTION = 4;
const IS_DEVICE_TABLE = 0x8000;

export const IN_COLOR = 1 << DeviceFlag.gdDevType;
const { ramInit, mainScreen, allInit, screenDevice, screenActive, noDriver } = DeviceFlag;
const SCREEN_FLAGS = [ramInit, mainScreen, allInit, screenDevice, screenActive].reduce(
  (sum, bit) => sum | (1 << bit),
  0,
);

export function pixMapValues(
  baseAddr: number,
  rowBytes: number,
  bounds: Rectangle,
  depth: number,
): Parameters<typeof PixMap.write>[2] {
  const direct = depth > 8;
  return {
    baseAddr,
    rowBytes: rowBytes | IS_PIX_MAP,
    bounds,
    hRes: DOTS_PER_INCH * ONE,
    vRes: DOTS_PER_INCH * ONE,
    pixelType: direct ? RGBDirect : 0,
    pixelSize: depth,
    cmpCount: direct ? 3 : 1,
    cmpSize: direct ? Math.min(8, Math.floor(depth / 3)) : depth,
  };
}

/** Graphics devices, of which one is the screen, and the colours that they can show. */
export class Devices {
  readonly tables: ColorTables;
  readonly globals: ReturnType<typeof ColorGlobals.in>;
  readonly main: number;
  screenDepth = 1;

  constructor(
    private readonly ground: Ground,
    private readonly ports: Ports,
  ) {
    const { guest, memory } = ground;
    this.tables = new ColorTables(ground);
    this.globals = ColorGlobals.in(guest.bus);
    this.main = memory.inSystemZone(() => this.create(this.newPixMap(this.tables.standard(1))));
    // Programs keep pointers to these.
    for (const handle of [this.main, this.at(this.main).gdPMap]) memory.lock(handle);
    this.reset();
  }

  reset(): void {
    Object.assign(this.globals, { MainDevice: this.main, DeviceList: this.main, TheGDevice: this.main });
    Object.assign(this.at(this.main), { gdSearchProc: 0, gdCompProc: 0, gdNextGD: 0 });
    this.setDepth(deepestScreen(this.ground.guest), true);
  }

  get current(): number {
    return this.globals.TheGDevice;
  }

  at(device: number): View<typeof GDevice> {
    return GDevice.at(this.ground.guest.bus, this.ground.memory.deref(device));
  }

  pixMap(handle: number): View<typeof PixMap> {
    return PixMap.at(this.ground.guest.bus, this.ground.memory.deref(handle));
  }

  mapOf(device: number): View<typeof PixMap> {
    return this.pixMap(this.at(device).gdPMap);
  }

  /** With a table of its own that holds `table`. */
  newPixMap(table: Uint8Array): number {
    const { guest, memory } = this.ground;
    const pmTable = memory.handleFrom(table);
    const handle = memory.newHandle(PixMap.size, { clear: true });
    PixMap.write(guest.bus, memory.deref(handle), { ...pixMapValues(0, 0, EMPTY_RECT, 1), pmTable });
    return handle;
  }

  disposePixMap(handle: number): void {
    if (handle === 0) return;
    const { pmTable } = this.pixMap(handle);
    dispose(this.ground.memory, pmTable === this.mapOf(this.main).pmTable ? 0 : pmTable, handle);
  }

  /** A device without a driver. Its inverse table is out of date, with a seed of 0, until MakeITable. */
  create(gdPMap: number): number {
    const { memory } = this.ground;
    const gdITable = memory.newHandle(ITab.size + 8 ** DEFAULT_RESOLUTION, { clear: true });
    const device = memory.newHandle(GDevice.size, { clear: true });
    Object.assign(this.at(device), {
      gdPMap,
      gdITable,
      gdResPref: DEFAULT_RESOLUTION,
      gdFlags: IN_COLOR | (1 << noDriver),
      gdMode: -1,
    });
    this.follow(device);
    return device;
  }

  /** Makes a device agree with its pixel map. */
  follow(device: number): void {
    const { pixelSize, bounds } = this.mapOf(device);
    Object.assign(this.at(device), { gdType: pixelSize > 8 ? directType : clutType, gdRect: bounds });
  }

  hasDepth(depth: number): boolean {
    return [1, 2, 4, 8].includes(depth) && depth <= deepestScreen(this.ground.guest);
  }

  get inColor(): boolean {
    return (this.at(this.main).gdFlags & IN_COLOR) !== 0;
  }

  setDepth(depth: number, inColor: boolean): void {
    const { screen, lowMemory } = this.ports;
    const rowBytes = (screen.right * depth) / 8;
    PixMap.write(
      this.ground.guest.bus,
      this.mapOf(this.main).address,
      pixMapValues(lowMemory.ScrnBase, rowBytes, screen, depth),
    );
    Object.assign(this.at(this.main), {
      gdFlags: SCREEN_FLAGS | (inColor ? IN_COLOR : 0),
      gdMode: modeOf(depth),
    });
    this.follow(this.main);
    this.screenDepth = this.globals.ChunkyDepth = depth;
    lowMemory.ScreenRow = rowBytes;
    this.restoreColors();
  }

  restoreColors(): void {
    const id = this.screenDepth + (this.inColor ? 0 : GRAYS);
    refill(this.ground, this.mapOf(this.main).pmTable, tableBytes(id, standardColors(id) ?? [], IS_DEVICE_TABLE));
  }

  /** The pixel value that comes nearest on the current device. */
  indexOf(color: Color): number {
    const { pixelSize, pmTable } = this.mapOf(this.current);
    if (pixelSize <= 8) return nearest(this.tables.colorsOf(pmTable), color);
    const bits = pixelSize === 16 ? 5 : 8;
    return [color.red, color.green, color.blue].reduce((value, part) => (value << bits) | (part >> (16 - bits)), 0);
  }

  colorOf(
    index: number,
    { pixelSize, pmTable }: { pixelSize: number; pmTable: number } = this.mapOf(this.current),
  ): Color {
    if (pixelSize <= 8) return this.tables.colorsOf(pmTable)[index] ?? BLACK;
    const bits = pixelSize === 16 ? 5 : 8;
    const most = (1 << bits) - 1;
    const part = (place: number): number => Math.round((((index >> (place * bits)) & most) * 0xffff) / most);
    return { red: part(2), green: part(1), blue: part(0) };
  }

  /** For each cell of a cube with `resolution` bits a side, the nearest entry. */
  makeITable(table: number, inverse: number, resolution: number): void {
    const colors = this.tables.colorsOf(table);
    const most = (1 << resolution) - 1;
    const part = (cell: number, place: number): number => (((cell >> (place * resolution)) & most) * 0xffff) / most;
    const bytes = new Uint8Array(ITab.size + 8 ** resolution);
    const { ctSeed } = this.tables.at(table);
    bytes.set(wordBytes([ctSeed >> 16, ctSeed, resolution]));
    for (let cell = 0; cell < 8 ** resolution; cell++) {
      bytes[ITab.size + cell] = nearest(colors, { red: part(cell, 2), green: part(cell, 1), blue: part(cell, 0) });
    }
    refill(this.ground, inverse, bytes);
    this.ground.guest.owe(costs.step, 8 ** resolution);
  }
}
