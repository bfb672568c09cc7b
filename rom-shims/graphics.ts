import { installColorManagerTraps } from "./color-quickdraw/color-manager.ts";
import { ColorPorts } from "./color-quickdraw/color-ports.ts";
import { installGDeviceTraps } from "./color-quickdraw/device-traps.ts";
import { Devices } from "./color-quickdraw/devices.ts";
import { installColorPortTraps } from "./color-quickdraw/port-traps.ts";
import { installVideoDriver } from "./color-quickdraw/video-driver.ts";
import type { DeviceManager } from "./devices/device-manager.ts";
import { installFontTraps } from "./fonts/font-manager.ts";
import { installIconTraps } from "./icons/icons.ts";
import { installIconSuiteTraps } from "./icons/suites.ts";
import { systemImages } from "./icons/system-images.ts";
import { installOffscreenTraps } from "./offscreen/traps.ts";
import { Worlds } from "./offscreen/worlds.ts";
import { DEFAULT_WINDOW, Palettes } from "./palettes/palettes.ts";
import { installPaletteTraps } from "./palettes/traps.ts";
import { installCursorTraps } from "./quickdraw/cursors.ts";
import { installDrawingTraps } from "./quickdraw/drawing.ts";
import { installGeometryTraps } from "./quickdraw/geometry-traps.ts";
import type { Ground } from "./quickdraw/handles.ts";
import { installPictureTraps } from "./quickdraw/pictures.ts";
import { installPolygonTraps } from "./quickdraw/polygons.ts";
import { installPortTraps } from "./quickdraw/port-traps.ts";
import { Ports } from "./quickdraw/ports.ts";
import type { Rectangle } from "./quickdraw/records.ts";
import { installRegionTraps } from "./quickdraw/region-traps.ts";
import { installTextTraps, Text } from "./quickdraw/text.ts";
import type { TextScreen } from "./quickdraw/text-screen.ts";
import { installTransferTraps } from "./quickdraw/transfers.ts";

type Host = Ground & { readonly console: TextScreen; readonly devices: DeviceManager };

interface Parts {
  readonly ports: Ports;
  readonly text: Text;
  readonly worlds: Worlds;
  readonly palettes: Palettes | undefined;
}

/** QuickDraw and the managers around it. Their traps are there from the start, their records from the first use. */
export class Graphics {
  readonly hasColor: boolean;
  private made: Parts | undefined;

  constructor(private readonly host: Host) {
    const { guest } = host;
    const ports = (): Ports => this.ports;
    const text = (): Text => this.text;
    const color = (): ColorPorts => this.palettes.color;
    this.hasColor = guest.model.has.colorQuickDraw;

    installGeometryTraps(guest);
    installPortTraps(host, ports);
    installRegionTraps(host, ports);
    installPolygonTraps(host, ports);
    installPictureTraps(host, ports);
    installCursorTraps(host, ports);
    installTextTraps(guest, text);
    installDrawingTraps(host, text);
    installTransferTraps(guest, ports);
    installFontTraps(host);
    installIconTraps(host, ports, color);
    installIconSuiteTraps(host, ports);
    installOffscreenTraps(host, () => this.parts.worlds);
    installColorPortTraps(host, color);
    installGDeviceTraps(host, color);
    installColorManagerTraps(host, () => color().devices);
    installPaletteTraps(host, () => this.palettes);
  }

  get ports(): Ports {
    return this.parts.ports;
  }

  get text(): Text {
    return this.parts.text;
  }

  get colorScreenPort(): number {
    return this.palettes.color.screenPort;
  }

  /** What the user has chosen in the Monitors control panel. Returns false if the screen has no such depth. */
  setDepth(depth: number): boolean {
    const color = this.parts.palettes?.color;
    if (!color?.devices.hasDepth(depth)) return depth === 1;
    this.host.memory.untimed(() => color.setDepth(depth, true));
    return true;
  }

  openColorPort(address: number, bounds: Rectangle): void {
    this.palettes.color.open(address, bounds);
  }

  /** A window from a resource gets the 'pltt' of the same ID. The application's default is number 0. */
  windowOpened(window: number, id: number): void {
    const { palettes } = this.parts;
    if (!palettes || !this.ports.isColor(window)) return;
    palettes.ofWindow.set(window, palettes.load(id));
    if (!palettes.ofWindow.has(DEFAULT_WINDOW)) palettes.ofWindow.set(DEFAULT_WINDOW, palettes.load(0));
  }

  windowActivated(window: number): void {
    this.parts.palettes?.activate(window);
  }

  closePort(address: number): void {
    this.ports.close(address);
    this.parts.palettes?.ofWindow.delete(address);
    this.host.console.forget(address);
  }

  /** Makes ready for the next application. */
  reset(): void {
    if (!this.made) return;
    const { ports, worlds, palettes } = this.made;
    this.host.console.forget(ports.screenPort);
    worlds.open.clear();
    palettes?.reset();
    palettes?.color.reset();
    ports.reset();
  }

  private get palettes(): Palettes {
    const { palettes } = this.parts;
    if (!palettes) throw this.host.guest.crash(`the ${this.host.guest.model.title} has no Color QuickDraw`);
    return palettes;
  }

  private get parts(): Parts {
    this.made ??= this.host.memory.untimed(() => this.make());
    return this.made;
  }

  private make(): Parts {
    const { host } = this;
    host.resources.addToSystem(systemImages(this.hasColor));
    const ports = new Ports(host);
    const color = this.hasColor ? new ColorPorts(host, ports, new Devices(host, ports)) : undefined;
    ports.color = color;
    if (color) {
      const { devices } = color;
      const refNum = installVideoDriver(host, host.devices, devices);
      devices.at(devices.main).gdRefNum = refNum;
    }
    return {
      ports,
      text: new Text(host.guest, ports, host.console),
      worlds: new Worlds(host, ports, color),
      palettes: color && new Palettes(host, color),
    };
  }
}
