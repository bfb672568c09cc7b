import { A5 } from "../../emulator/cpu/registers.ts";
import type { View } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { stripAddress } from "../memory/zone.ts";
import { heightOf, offset, overlap, rectAt, widthOf } from "./geometry.ts";
import { dispose, type Ground } from "./handles.ts";
import {
  BASE_IS_HANDLE,
  BitMap,
  CGrafPort,
  ClassicColor,
  GrafPort,
  IS_COLOR_PORT,
  IS_PIX_MAP,
  PixMap,
  PixPat,
  type Position,
  QDGlobals,
  QuickDrawGlobals,
  Rect,
  type Rectangle,
} from "./records.ts";
import { Regions } from "./regions.ts";
import { type Outline, shapeOf } from "./shapes.ts";

const EVERYWHERE: Rectangle = { top: -32767, left: -32767, bottom: 32767, right: 32767 };
const ORIGIN: Position = { v: 0, h: 0 };
const [srcOr, patCopy] = [1, 8];

/** A pattern of two rows, repeated. */
const pattern = (even: number, odd: number): Uint8Array =>
  Uint8Array.from({ length: 8 }, (_, y) => (y % 2 ? odd : even));
export const SOLID = pattern(0xff, 0xff);
export const NORMAL_PEN = { pnSize: { v: 1, h: 1 }, pnMode: patCopy };

/** Passes over the destination's bytes, where filling them is one. */
export const [COPYING, MASKING, UNPACKING] = [2, 4, 8];

/** A bit map or a pixel map, as drawing sees it. */
export interface Pixels {
  readonly baseAddr: number;
  readonly rowBytes: number;
  readonly bounds: Rectangle;
  readonly depth: number;
  /** The colour table; 0 for a bit map. */
  readonly table: number;
}

export type Ink = "fgColor" | "bkColor";

/** What Color QuickDraw adds to the classic calls when the port is a colour port. */
export interface ColorHooks {
  readonly screenDepth: number;
  setClassicColor(which: Ink, color: number): void;
  useOwnPattern(port: number, which: "pn" | "bk"): void;
  /** Disposes of what the port owns beyond its regions. */
  release(port: number): void;
}

/** QuickDraw's globals and ports. */
export class Ports {
  readonly screen: Rectangle;
  /** Covers the screen. It is also where a program draws that has opened no port of its own. */
  readonly screenPort: number;
  readonly regions: Regions;
  readonly lowMemory: ReturnType<typeof QuickDrawGlobals.in>;
  color: ColorHooks | undefined;
  /** Between OpenRgn and CloseRgn. */
  outline: Outline | undefined;

  private readonly guest: Guest;
  private readonly memory: MemoryManager;
  private readonly ownGlobals: number;
  private globalsAddress: number;

  constructor(ground: Ground) {
    const { guest, memory } = ground;
    this.guest = guest;
    this.memory = memory;
    this.regions = new Regions(ground);
    this.lowMemory = QuickDrawGlobals.in(guest.bus);
    this.screen = rectAt(ORIGIN, guest.model.screen.width, guest.model.screen.height);
    this.ownGlobals = this.globalsAddress = memory.newPtr(QDGlobals.size, { system: true, clear: true });
    this.screenPort = memory.newPtr(GrafPort.size, { system: true });
    memory.inSystemZone(() => this.open(this.screenPort, this.screen));
    this.reset();
  }

  get globals(): View<typeof QDGlobals> {
    return QDGlobals.at(this.guest.bus, this.globalsAddress);
  }

  get current(): View<typeof GrafPort> {
    return GrafPort.at(this.guest.bus, this.globals.thePort || this.screenPort);
  }

  setPort(address: number): void {
    this.globals.thePort = address;
  }

  reset(): void {
    this.outline = undefined;
    this.init(this.screenPort, this.screen);
    this.useGlobals(this.ownGlobals);
    Object.assign(this.lowMemory, { CrsrPin: this.screen, CrsrVis: true, CrsrState: 0, HiliteMode: 0xff, QDErr: 0 });
  }

  initGraf(thePortAddress: number): void {
    this.guest.bus.write32(this.guest.cpu.r[A5], thePortAddress);
    this.useGlobals(thePortAddress - QDGlobals.offsets.thePort);
  }

  /** Sets up a port whose local origin is the top left of `bounds`. */
  open(address: number, bounds: Rectangle): void {
    GrafPort.write(this.guest.bus, address, { visRgn: this.newRegion(), clipRgn: this.newRegion() });
    this.init(address, bounds);
  }

  /** The same for a port that has its regions already. */
  init(address: number, bounds: Rectangle): void {
    const { visRgn, clipRgn } = GrafPort.at(this.guest.bus, address);
    const portRect = offset(bounds, -bounds.left, -bounds.top);
    this.guest.clear(address, GrafPort.size);
    GrafPort.write(this.guest.bus, address, {
      ...NORMAL_PEN,
      portBits: this.screenBits(offset(this.screen, -bounds.left, -bounds.top)),
      portRect,
      visRgn,
      clipRgn,
      pnPat: SOLID,
      fillPat: SOLID,
      txMode: srcOr,
      fgColor: ClassicColor.blackColor,
      bkColor: ClassicColor.whiteColor,
    });
    this.setRegion(visRgn, portRect);
    this.setRegion(clipRgn, EVERYWHERE);
  }

  /** Puts the top left corner of a port's rectangle at a point of its bit map. */
  place(address: number, h: number, v: number): void {
    const { top, left } = GrafPort.at(this.guest.bus, address).portRect;
    const { bounds } = this.bitsOf(address);
    this.setBounds(address, rectAt({ v: top - v, h: left - h }, widthOf(bounds), heightOf(bounds)));
  }

  setBounds(address: number, bounds: Rectangle): void {
    Rect.write(this.guest.bus, this.mapAt(address + GrafPort.offsets.portBits) + BitMap.offsets.bounds, bounds);
  }

  close(address: number): void {
    const { visRgn, clipRgn } = GrafPort.at(this.guest.bus, address);
    if (this.isColor(address)) this.color?.release(address);
    dispose(this.memory, visRgn, clipRgn);
    if (this.globals.thePort === address) this.setPort(this.screenPort);
  }

  isColor(address: number): boolean {
    return CGrafPort.at(this.guest.bus, address).portVersion >= IS_COLOR_PORT;
  }

  /** Where a port keeps one of its black-and-white patterns. */
  patternOf(address: number, which: "pn" | "bk" | "fill"): number {
    if (!this.isColor(address)) return address + GrafPort.offsets[`${which}Pat`];
    return this.memory.deref(CGrafPort.at(this.guest.bus, address)[`${which}PixPat`]) + PixPat.offsets.pat1Data;
  }

  bitsOf(port: number): Pixels {
    return this.pixelsAt(port + GrafPort.offsets.portBits);
  }

  /** Of a BitMap, a PixMap, or the `portBits` of either kind of port. */
  pixelsAt(address: number): Pixels {
    const map = PixMap.at(this.guest.bus, this.mapAt(address));
    const { baseAddr, rowBytes, bounds } = BitMap.copy(this.guest.bus, map.address);
    if (!(rowBytes & IS_PIX_MAP)) return { baseAddr, rowBytes, bounds, depth: 1, table: 0 };
    return {
      baseAddr: map.pmVersion === BASE_IS_HANDLE ? this.memory.deref(baseAddr) : baseAddr,
      rowBytes: rowBytes & ~IS_COLOR_PORT,
      bounds,
      depth: Math.max(1, Math.min(map.pixelSize, 32)),
      table: map.pmTable,
    };
  }

  /** The value that lies in memory; 0 outside the bounds. */
  pixelOf({ baseAddr, rowBytes, bounds, depth }: Pixels, { v, h }: Position): number {
    if (widthOf(overlap(bounds, rectAt({ v, h }, 1, 1))) === 0) return 0;
    const { bus } = this.guest;
    const bit = (h - bounds.left) * depth;
    const address = baseAddr + (v - bounds.top) * rowBytes + (bit >> 3);
    if (depth > 8) return depth > 16 ? bus.read32(address) : bus.read16(address);
    return (bus.read8(address) >> (8 - depth - (bit & 7))) & ((1 << depth) - 1);
  }

  /** Takes the time that drawing would, with `passes` over each byte of the current port's part of `area`. */
  charge(area: Rectangle, passes: number = 1): void {
    const { address, pnVis, clipRgn } = this.current;
    if (pnVis < 0) this.guest.pay(costs.step);
    else this.chargeIn(this.bitsOf(address), overlap(area, this.boundsOf(clipRgn)), passes);
  }

  chargeIn({ baseAddr, bounds, depth }: Pixels, area: Rectangle, passes: number): void {
    const { guest } = this;
    const onScreen = stripAddress(baseAddr) === this.lowMemory.ScrnBase;
    const drawn = overlap(area, bounds);
    const rowBytes = Math.ceil((widthOf(drawn) * (onScreen ? (this.color?.screenDepth ?? 1) : depth)) / 8);
    guest.owe(costs.drawCall, 1);
    guest.owe(costs.drawRow, heightOf(drawn));
    guest.owe(costs.drawByte, heightOf(drawn) * rowBytes * passes);
  }

  newRegion(bounds?: Rectangle): number {
    return this.regions.create(bounds);
  }

  setRegion(region: number, bounds: Rectangle): void {
    this.regions.write(region, shapeOf(bounds));
  }

  boundsOf(region: number): Rectangle {
    return this.regions.boundsOf(region);
  }

  private mapAt(address: number): number {
    const { baseAddr, rowBytes } = BitMap.at(this.guest.bus, address);
    return rowBytes >= IS_COLOR_PORT ? this.memory.deref(baseAddr) : address;
  }

  private screenBits(bounds: Rectangle): Pick<Pixels, "baseAddr" | "rowBytes" | "bounds"> {
    return { baseAddr: this.lowMemory.ScrnBase, rowBytes: this.screen.right / 8, bounds };
  }

  private useGlobals(address: number): void {
    this.globalsAddress = address;
    QDGlobals.write(this.guest.bus, address, {
      randSeed: 1,
      screenBits: this.screenBits(this.screen),
      dkGray: pattern(0x77, 0xdd),
      ltGray: pattern(0x88, 0x22),
      gray: pattern(0xaa, 0x55),
      black: SOLID,
      white: pattern(0, 0),
      thePort: this.screenPort,
    });
  }
}
