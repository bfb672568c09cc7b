import { roundUp } from "../../emulator/media/bytes.ts";
import type { View } from "../../emulator/media/record.ts";
import type { ColorPorts } from "../color-quickdraw/color-ports.ts";
import { pixMapValues } from "../color-quickdraw/devices.ts";
import { ColorErr } from "../color-quickdraw/records.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { heightOf, isEmpty, offset, widthOf } from "../quickdraw/geometry.ts";
import { dispose, forgiving, type Ground } from "../quickdraw/handles.ts";
import type { Ports } from "../quickdraw/ports.ts";
import { BASE_IS_HANDLE, BASE_IS_POINTER, GrafPort, PixMap, type Rectangle } from "../quickdraw/records.ts";

const WIDEST_ROW = 0x3ffe;

interface World {
  readonly pixMap: number;
  readonly device: number;
  readonly ownsDevice: boolean;
}

export interface WorldRequest {
  /** 0 for the screen's, with `bounds` in global coordinates. */
  readonly depth: number;
  readonly bounds: Rectangle;
  readonly table: number;
  /** To be shared, with its depth and colours. */
  readonly device: number;
}

/** Offscreen graphics worlds. Without Color QuickDraw they are classic ports of one bit, whose pixels stay locked. */
export class Worlds {
  readonly open = new Map<number, World>();

  constructor(
    private readonly ground: Ground,
    readonly ports: Ports,
    readonly color: ColorPorts | undefined,
  ) {}

  map(handle: number): View<typeof PixMap> {
    return PixMap.at(this.ground.guest.bus, this.ground.memory.deref(handle));
  }

  /** The handle to a pixel map's pixels; 0 if they are not an offscreen world's. */
  pixelsOf(pixMap: number): number {
    const { memory } = this.ground;
    const { pmVersion, baseAddr } = this.map(pixMap);
    if (pmVersion === BASE_IS_HANDLE) return baseAddr;
    return pmVersion === BASE_IS_POINTER ? (forgiving(memory, () => memory.recoverHandle(baseAddr)) ?? 0) : 0;
  }

  /** Returns false if the pixels have been purged. */
  lock(pixMap: number, locked: boolean): boolean {
    const { memory } = this.ground;
    const pixels = this.pixelsOf(pixMap);
    if (pixels === 0) return true;
    if (memory.deref(pixels) === 0) return false;
    if (locked || !this.color) {
      memory.lock(pixels);
      Object.assign(this.map(pixMap), { pmVersion: BASE_IS_POINTER, baseAddr: memory.deref(pixels) });
    } else {
      memory.unlock(pixels);
      Object.assign(this.map(pixMap), { pmVersion: BASE_IS_HANDLE, baseAddr: pixels });
    }
    return true;
  }

  /** A pixel map with pixels and a colour table of its own. */
  newBuffer({ depth, bounds, table, device }: WorldRequest): number {
    const { guest, memory } = this.ground;
    const devices = this.color?.devices;
    const model = devices && (device !== 0 || depth === 0) ? devices.mapOf(device || devices.main) : undefined;
    const [bits, colors] = model ? [model.pixelSize, model.pmTable] : [depth || 1, table];
    if (!(devices ? [1, 2, 4, 8, 16, 32] : [1]).includes(bits)) throw new ToolboxError(ColorErr.cDepthErr);
    // Programs count on a spare long in each row.
    const rowBytes = roundUp(widthOf(bounds) * bits, 32) / 8 + 4;
    if (isEmpty(bounds) || rowBytes > WIDEST_ROW) throw new ToolboxError(OSErr.paramErr);

    const pixels = memory.newHandle(rowBytes * heightOf(bounds), { clear: true });
    const handle = devices
      ? devices.newPixMap(colors !== 0 && bits <= 8 ? memory.bytesOf(colors) : devices.tables.standard(bits))
      : memory.newHandle(PixMap.size, { clear: true });
    const local = depth === 0 ? offset(bounds, -bounds.left, -bounds.top) : bounds;
    PixMap.write(guest.bus, memory.deref(handle), {
      ...pixMapValues(pixels, rowBytes, local, bits),
      pmVersion: BASE_IS_HANDLE,
    });
    if (!devices) this.map(handle).rowBytes = rowBytes;
    this.lock(handle, false);
    return handle;
  }

  disposeBuffer(pixMap: number): void {
    dispose(this.ground.memory, this.pixelsOf(pixMap), this.map(pixMap).pmTable, pixMap);
  }

  create(request: WorldRequest): number {
    const { color, ports } = this;
    const { memory } = this.ground;
    // The port first, or it would have to move the pixels to get low in the heap.
    const port = memory.newPtr(GrafPort.size);
    let pixMap: number;
    try {
      pixMap = this.newBuffer(request);
    } catch (error) {
      memory.disposePtr(port);
      throw error;
    }
    if (color) {
      color.open(port);
      color.replacePixMap(port, pixMap);
    } else {
      ports.open(port, ports.screen);
    }
    const ownsDevice = color !== undefined && request.device === 0;
    this.open.set(port, { pixMap, ownsDevice, device: ownsDevice ? color.devices.create(pixMap) : request.device });
    this.fit(port, pixMap);
    return port;
  }

  /** The world keeps its port and its pixel map's handle. */
  update(port: number, request: WorldRequest): void {
    const world = this.open.get(port);
    if (!world) throw new ToolboxError(OSErr.paramErr);
    const { bus } = this.ground.guest;
    const fresh = this.newBuffer(request);
    const [before, after] = [world.pixMap, fresh].map((handle) => PixMap.copy(bus, this.map(handle).address));
    PixMap.write(bus, this.map(world.pixMap).address, after);
    PixMap.write(bus, this.map(fresh).address, before);
    this.disposeBuffer(fresh);
    if (world.ownsDevice) this.color?.devices.follow(world.device);
    this.fit(port, world.pixMap);
  }

  dispose(port: number): void {
    const world = this.open.get(port);
    if (!world) return;
    const { color } = this;
    const { memory } = this.ground;
    this.open.delete(port);
    if (color) {
      color.at(port).portPixMap = 0;
      const { devices } = color;
      if (world.ownsDevice && devices.current === world.device) devices.globals.TheGDevice = devices.main;
      if (world.ownsDevice) dispose(memory, devices.at(world.device).gdITable, world.device);
    }
    this.ports.close(port);
    this.disposeBuffer(world.pixMap);
    memory.disposePtr(port);
  }

  private fit(port: number, pixMap: number): void {
    const { bus } = this.ground.guest;
    const { baseAddr, rowBytes, bounds } = PixMap.copy(bus, this.map(pixMap).address);
    GrafPort.write(bus, port, { portRect: bounds, portBits: this.color ? undefined : { baseAddr, rowBytes, bounds } });
    this.ports.setRegion(GrafPort.at(bus, port).visRgn, bounds);
  }
}
