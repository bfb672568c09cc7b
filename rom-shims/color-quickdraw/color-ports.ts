import { memoryOf } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import { offset } from "../quickdraw/geometry.ts";
import { dispose, type Ground, refill } from "../quickdraw/handles.ts";
import { type ColorHooks, type Ink, type Ports, SOLID } from "../quickdraw/ports.ts";
import {
  CGrafPort,
  type Color,
  GrafPort,
  IS_COLOR_PORT,
  PatType,
  PixMap,
  PixPat,
  type Rectangle,
  RGBColor,
} from "../quickdraw/records.ts";
import { BLACK, CLASSIC_COLORS, nearest, tableBytes, WHITE } from "./color-tables.ts";
import { type Devices, pixMapValues } from "./devices.ts";
import { GrafVars } from "./records.ts";

const RGB_FIELD = { fgColor: "rgbFgColor", bkColor: "rgbBkColor" } as const;
/** Of a pixel. */
const HALF = 0x8000;

/** Colour ports, and the pixel maps and patterns that hang on them. */
export class ColorPorts implements ColorHooks {
  /** Each port's pixel map, which must follow the screen's depth while it is on the screen. */
  private readonly maps = new Map<number, number>();
  /** The patterns that each port was opened with. PenPixPat and BackPixPat put the application's own in their place. */
  private readonly patterns = new Map<number, Record<"bkPixPat" | "pnPixPat" | "fillPixPat", number>>();
  readonly screenPort: number;

  constructor(
    private readonly ground: Ground,
    readonly ports: Ports,
    readonly devices: Devices,
  ) {
    this.screenPort = ground.memory.newPtr(GrafPort.size, { system: true });
    ground.memory.inSystemZone(() => this.open(this.screenPort, ports.screen));
  }

  get screenDepth(): number {
    return this.devices.screenDepth;
  }

  reset(): void {
    for (const known of [this.maps, this.patterns]) {
      for (const port of known.keys()) if (port !== this.screenPort) known.delete(port);
    }
    this.devices.reset();
    this.followScreen();
  }

  at(port: number): View<typeof CGrafPort> {
    return CGrafPort.at(this.ground.guest.bus, port);
  }

  /** Opens a port on the current device, or on the screen if it is to have `bounds` there. */
  open(port: number, bounds?: Rectangle): void {
    const { guest, memory } = this.ground;
    const patterns = {
      bkPixPat: this.newPixPat(PatType.classic),
      pnPixPat: this.newPixPat(PatType.classic),
      fillPixPat: this.newPixPat(PatType.classic),
    };
    const portPixMap = memory.newHandle(PixMap.size);
    const grafVars = memory.newHandle(GrafVars.size, { clear: true });
    CGrafPort.write(guest.bus, port, {
      portPixMap,
      grafVars,
      visRgn: this.ports.newRegion(),
      clipRgn: this.ports.newRegion(),
    });
    this.maps.set(port, portPixMap);
    this.patterns.set(port, patterns);
    this.init(port, bounds);
  }

  init(port: number, bounds?: Rectangle): void {
    const { devices, ports } = this;
    const { bus } = this.ground.guest;
    const { portPixMap, grafVars } = this.at(port);
    const device = bounds ? devices.main : devices.current;
    const map = PixMap.copy(bus, devices.mapOf(device).address);
    const area = bounds ?? map.bounds;
    ports.init(port, area);
    PixMap.write(bus, devices.pixMap(portPixMap).address, {
      ...map,
      bounds: offset(map.bounds, -area.left, -area.top),
    });
    CGrafPort.write(bus, port, {
      ...this.patterns.get(port),
      portPixMap,
      portVersion: IS_COLOR_PORT,
      grafVars,
      chExtra: 0,
      pnLocHFrac: HALF,
      rgbFgColor: BLACK,
      rgbBkColor: WHITE,
    });
    GrafPort.write(bus, port, { fgColor: 2 ** Math.min(map.pixelSize, 8) - 1, bkColor: 0 });
    for (const which of ["pn", "fill"] as const) this.ground.guest.writeBlock(ports.patternOf(port, which), SOLID);
  }

  release(port: number): void {
    for (const pattern of Object.values(this.patterns.get(port) ?? {})) this.disposePixPat(pattern);
    dispose(this.ground.memory, this.at(port).portPixMap, this.at(port).grafVars);
    this.maps.delete(port);
    this.patterns.delete(port);
  }

  replacePixMap(port: number, pixMap: number): void {
    dispose(this.ground.memory, this.at(port).portPixMap);
    this.maps.delete(port);
    this.at(port).portPixMap = pixMap;
  }

  /** Before a classic pattern is set, so that it does not land in a pixel pattern of the application's. */
  useOwnPattern(port: number, which: "pn" | "bk" | "fill"): void {
    const own = this.patterns.get(port)?.[`${which}PixPat`];
    if (own !== undefined) this.at(port)[`${which}PixPat`] = own;
  }

  setDepth(depth: number, inColor: boolean): void {
    this.devices.setDepth(depth, inColor);
    this.followScreen();
  }

  /** Like the current device's, with an empty table. */
  newPixMap(): number {
    const { devices } = this;
    const handle = devices.newPixMap(tableBytes(0, [BLACK]));
    const { baseAddr, rowBytes, bounds, pixelSize } = devices.mapOf(devices.current);
    PixMap.write(
      this.ground.guest.bus,
      devices.pixMap(handle).address,
      pixMapValues(baseAddr, rowBytes, bounds, pixelSize),
    );
    return handle;
  }

  copyPixMap(from: number, to: number): void {
    const { devices, ground } = this;
    const { pmTable } = devices.pixMap(to);
    const source = PixMap.copy(ground.guest.bus, devices.pixMap(from).address);
    PixMap.write(ground.guest.bus, devices.pixMap(to).address, { ...source, pmTable });
    if (pmTable !== 0 && source.pmTable !== 0) refill(ground, pmTable, ground.memory.bytesOf(source.pmTable));
  }

  pixPat(handle: number): View<typeof PixPat> {
    return PixPat.at(this.ground.guest.bus, this.ground.memory.deref(handle));
  }

  /** A classic pattern has no parts. */
  newPixPat(patType: number): number {
    const { memory } = this.ground;
    const parts =
      patType === PatType.classic
        ? {}
        : { patMap: this.newPixMap(), patData: memory.newHandle(0), patXData: memory.newHandle(0) };
    const handle = memory.newHandle(PixPat.size, { clear: true });
    Object.assign(this.pixPat(handle), parts, { patType, patXValid: -1 });
    return handle;
  }

  /** Fills a pattern's pixel map and data from a 'ppat' or 'crsr', where both are given by their offsets. */
  unpackImage(bytes: Uint8Array, handle: number): void {
    const { ground } = this;
    const { patMap, patData } = PixPat.copy(memoryOf(bytes), 0);
    const map = PixMap.copy(memoryOf(bytes), patMap);
    const { pmTable } = this.devices.pixMap(this.pixPat(handle).patMap);
    refill(ground, pmTable, bytes.subarray(map.pmTable));
    refill(ground, this.pixPat(handle).patData, bytes.subarray(patData, map.pmTable));
    PixMap.write(ground.guest.bus, ground.memory.deref(this.pixPat(handle).patMap), { ...map, pmTable });
  }

  disposePixPat(handle: number): void {
    if (handle === 0) return;
    const { patMap, patData, patXData } = this.pixPat(handle);
    this.devices.disposePixMap(patMap);
    dispose(this.ground.memory, patData, patXData, handle);
  }

  /** Of the current port. A classic port has only eight. */
  color(ink: Ink): Color {
    const { address, [ink]: classic } = this.ports.current;
    if (!this.ports.isColor(address)) return CLASSIC_COLORS.get(classic) ?? BLACK;
    return RGBColor.copy(this.ground.guest.bus, this.at(address)[RGB_FIELD[ink]].address);
  }

  setColor(ink: Ink, color: Color, index?: number): void {
    const { current } = this.ports;
    if (this.ports.isColor(current.address)) {
      CGrafPort.write(this.ground.guest.bus, current.address, { [RGB_FIELD[ink]]: color });
      current[ink] = index ?? this.devices.indexOf(color);
    } else {
      current[ink] = [...CLASSIC_COLORS.keys()][nearest([...CLASSIC_COLORS.values()], color)];
    }
  }

  setClassicColor(ink: Ink, color: number): void {
    this.setColor(ink, CLASSIC_COLORS.get(color) ?? BLACK);
  }

  private followScreen(): void {
    const { baseAddr, rowBytes, pixelSize } = this.devices.mapOf(this.devices.main);
    for (const handle of this.maps.values()) {
      const map = this.devices.pixMap(handle);
      if (map.baseAddr === baseAddr) Object.assign(map, { rowBytes, pixelSize, cmpSize: pixelSize });
    }
  }
}
