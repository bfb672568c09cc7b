import { A5 } from "../../emulator/cpu/registers.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { EMPTY_RECT } from "./geometry.ts";
import { GrafPort, QDGlobals, Rect, type Rectangle, Region } from "./records.ts";

const EVERYWHERE: Rectangle = { top: -32767, left: -32767, bottom: 32767, right: 32767 };
const [patCopy, srcOr, blackColor, whiteColor] = [8, 1, 33, 30];

/** A pattern of two rows, repeated. */
const pattern = (even: number, odd: number): Uint8Array =>
  Uint8Array.from({ length: 8 }, (_, y) => (y % 2 ? odd : even));
export const NORMAL_PEN = { pnSize: { v: 1, h: 1 }, pnMode: patCopy, pnPat: pattern(0xff, 0xff) };

/** QuickDraw's globals, ports and regions, on a screen that has a size and no pixels. */
export class Ports {
  readonly screen: Rectangle;
  /** Covers the screen. It is also where a program draws that has opened no port of its own. */
  readonly screenPort: number;
  private readonly ownGlobals: number;
  private globalsAddress: number;

  constructor(
    private readonly guest: Guest,
    private readonly memory: MemoryManager,
  ) {
    const { width, height } = guest.model.screen;
    this.screen = { top: 0, left: 0, bottom: height, right: width };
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

  reset(): void {
    this.useGlobals(this.ownGlobals);
  }

  initGraf(thePortAddress: number): void {
    this.guest.bus.write32(this.guest.cpu.r[A5], thePortAddress);
    this.useGlobals(thePortAddress - QDGlobals.offsets.thePort);
  }

  /** Sets up a port whose local origin is the top left of `bounds`. */
  open(address: number, bounds: Rectangle): void {
    const { bus } = this.guest;
    const portRect = { top: 0, left: 0, bottom: bounds.bottom - bounds.top, right: bounds.right - bounds.left };
    this.guest.clear(address, GrafPort.size);
    GrafPort.write(bus, address, {
      ...NORMAL_PEN,
      portRect,
      visRgn: this.newRegion(portRect),
      clipRgn: this.newRegion(EVERYWHERE),
      txMode: srcOr,
      fgColor: blackColor,
      bkColor: whiteColor,
    });
    this.place(address, bounds.left, bounds.top);
  }

  /** Puts a port's top left corner at a point of the screen. */
  place(address: number, h: number, v: number): void {
    const { bottom, right } = this.screen;
    const bounds = { top: -v, left: -h, bottom: bottom - v, right: right - h };
    GrafPort.write(this.guest.bus, address, { portBits: { rowBytes: right / 8, bounds } });
  }

  close(address: number): void {
    const { visRgn, clipRgn } = GrafPort.at(this.guest.bus, address);
    for (const region of [visRgn, clipRgn]) this.memory.disposeHandle(region);
    if (this.globals.thePort === address) this.globals.thePort = this.screenPort;
  }

  newRegion(bounds: Rectangle = EMPTY_RECT): number {
    const region = this.memory.newHandle(Region.size);
    this.setRegion(region, bounds);
    return region;
  }

  setRegion(region: number, { top, left, bottom, right }: Rectangle): void {
    const { address } = this.memory.handleBlock(region);
    Region.write(this.guest.bus, address, { rgnSize: Region.size, rgnBBox: { top, left, bottom, right } });
  }

  boundsOf(region: number): Rectangle {
    return Rect.copy(this.guest.bus, this.memory.deref(region) + Region.offsets.rgnBBox);
  }

  private useGlobals(address: number): void {
    this.globalsAddress = address;
    QDGlobals.write(this.guest.bus, address, {
      randSeed: 1,
      screenBits: { baseAddr: 0, rowBytes: this.screen.right / 8, bounds: this.screen },
      dkGray: pattern(0x77, 0xdd),
      ltGray: pattern(0x88, 0x22),
      gray: pattern(0xaa, 0x55),
      black: pattern(0xff, 0xff),
      white: pattern(0, 0),
      thePort: this.screenPort,
    });
  }
}
