import { array, bytes, i16, u16 } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import type { ColorPorts } from "../color-quickdraw/color-ports.ts";
import { costs } from "../kernel/costs.ts";
import { fromResource, type Ground } from "../quickdraw/handles.ts";
import { RGBColor } from "../quickdraw/records.ts";

export const ColorInfo = record({ ciRGB: RGBColor, ciUsage: u16, ciTolerance: u16, ciDataFields: bytes(6) });
export const Palette = record({
  pmEntries: i16,
  pmWindow: bytes(4),
  pmUpdates: u16,
  pmPrivate: bytes(8),
  pmInfo: array(ColorInfo, 0),
});

export const pmAnimated = 4;
const [pmTolerant, pmExplicit] = [2, 8];
/** In place of a window: the palette of all windows that have none. */
export const DEFAULT_WINDOW = 0xffffffff;

/** Palettes, the windows that they belong to, and what they do to the screen's colour table. */
export class Palettes {
  readonly ofWindow = new Map<number, number>();
  /** For each entry of the active palette that was given a place in the screen's table, that place. */
  private places = new Map<number, number>();
  private active = 0;

  constructor(
    private readonly ground: Ground,
    readonly color: ColorPorts,
  ) {}

  reset(): void {
    this.ofWindow.clear();
    this.active = 0;
  }

  at(palette: number): View<typeof Palette> {
    return Palette.at(this.ground.guest.bus, this.ground.memory.deref(palette));
  }

  entry(palette: number, index: number): View<typeof ColorInfo> | undefined {
    return palette !== 0 && index >= 0 && index < this.at(palette).pmEntries
      ? this.at(palette).pmInfo(index)
      : undefined;
  }

  of(window: number): number {
    return this.ofWindow.get(window) || this.ofWindow.get(DEFAULT_WINDOW) || 0;
  }

  load(id: number): number {
    return fromResource(this.ground, "pltt", id, (bytes) => this.ground.memory.handleFrom(bytes));
  }

  /** New entries are black and courteous. */
  resize(palette: number, entries: number): void {
    const { guest, memory } = this.ground;
    const [before, pmEntries] = [memory.getHandleSize(palette), Math.max(0, entries)];
    const size = Palette.size + ColorInfo.size * pmEntries;
    memory.setHandleSize(palette, size);
    if (size > before) guest.clear(memory.deref(palette) + before, size - before);
    this.at(palette).pmEntries = pmEntries;
  }

  /** Explicit entries take their own index, other tolerant and animated ones the lowest free. White and black stay. */
  activate(window: number): void {
    const palette = this.of(window);
    if (palette === 0) return;
    const last = 2 ** this.color.screenDepth - 1;
    const wanted = Array.from({ length: Math.min(this.at(palette).pmEntries, 256) }, (_, index) => index);
    const { pmInfo } = this.at(palette);
    const claims = wanted.filter((index) => pmInfo(index).ciUsage & (pmTolerant | pmAnimated));
    const isBlackOrWhite = (index: number): boolean => {
      const { ciUsage, ciRGB } = pmInfo(index);
      return !(ciUsage & pmAnimated) && [0, 3 * 0xffff].includes(ciRGB.red + ciRGB.green + ciRGB.blue);
    };
    const explicit = new Set(claims.filter((index) => pmInfo(index).ciUsage & pmExplicit));
    const free = Array.from({ length: last }, (_, place) => place).filter((place) => place > 0 && !explicit.has(place));
    this.active = palette;
    this.places = new Map();
    for (const index of claims) {
      if (!explicit.has(index) && isBlackOrWhite(index)) continue;
      const place = explicit.has(index) ? index : free.shift();
      if (place !== undefined && place > 0 && place < last) this.places.set(index, place);
    }
    const { tables, main } = this.color.devices;
    const shown = wanted.filter((index) => this.show(palette, index));
    if (shown.length > 0) tables.touch(this.color.devices.mapOf(main).pmTable);
  }

  /** Puts an entry's colour in its place, if it has one. */
  show(palette: number, index: number): boolean {
    const place = this.placeOf(palette, index);
    if (place === undefined) return false;
    const { devices } = this.color;
    const table = devices.tables.at(devices.mapOf(devices.main).pmTable);
    if (place <= table.ctSize) table.ctTable(place).rgb = this.at(palette).pmInfo(index).ciRGB;
    this.ground.guest.pay(costs.step);
    return true;
  }

  /** The pixel value of an entry on the current device. */
  indexOf(palette: number, index: number): number {
    const info = this.entry(palette, index);
    if (!info) return 0;
    if (info.ciUsage & pmExplicit) return index;
    const { devices } = this.color;
    const place = devices.current === devices.main ? this.placeOf(palette, index) : undefined;
    return place ?? devices.indexOf(RGBColor.copy(this.ground.guest.bus, info.address));
  }

  private placeOf(palette: number, index: number): number | undefined {
    return palette === this.active ? this.places.get(index) : undefined;
  }
}
