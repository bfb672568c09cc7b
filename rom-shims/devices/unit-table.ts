import type { View } from "../../emulator/media/record.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { stripAddress } from "../memory/zone.ts";
import { sameName } from "../utilities/names.ts";
import { DCtlEntry, DeviceGlobals, DriverFlags, DriverHeader } from "./records.ts";

const UNITS = 128;
/** Lower units belong to Apple's drivers and to desk accessories. */
const FIRST_OPEN_UNIT = 32;
/** A DCE with the fields that slot drivers have after it. */
const AUX_DCE_SIZE = 56;

export type DCE = View<typeof DCtlEntry>;

/** A unit's reference number is its complement, and the other way round. */
const refNumOf = (unit: number): number => ~unit;
const unitOf = refNumOf;

export const deviceFailure = (code: number): ToolboxError => new ToolboxError(code, "the Device Manager");

/** The table of handles to device control entries, in the system heap. Programs read and extend it themselves. */
export class UnitTable {
  private readonly globals: ReturnType<typeof DeviceGlobals.in>;

  constructor(
    private readonly guest: Guest,
    private readonly ram: Ram,
    private readonly memory: MemoryManager,
  ) {
    this.globals = DeviceGlobals.in(ram.debug);
    this.globals.UTableBase = memory.untimed(() => memory.newPtr(4 * UNITS, { system: true, clear: true }));
    this.globals.UnitNtryCnt = UNITS;
  }

  handleOf(refNum: number): number {
    return this.ram.debug.read32(this.slot(refNum));
  }

  dce(refNum: number): DCE {
    const handle = this.handleOf(refNum);
    if (handle === 0) throw deviceFailure(OSErr.unitEmptyErr);
    return DCtlEntry.at(this.guest.bus, this.memory.deref(handle));
  }

  /** The reference numbers in use. */
  installed(): number[] {
    return this.refNums().filter((refNum) => this.handleOf(refNum) !== 0);
  }

  /** The unit that is wanted if it is free, or else any. */
  freeRefNum(wantedUnit: number = -1): number {
    const wanted = refNumOf(wantedUnit);
    const free = this.refNums().filter((refNum) => this.handleOf(refNum) === 0);
    const refNum = free.includes(wanted) ? wanted : free.find((other) => unitOf(other) >= FIRST_OPEN_UNIT);
    if (refNum === undefined) throw deviceFailure(OSErr.unitTblFullErr);
    return refNum;
  }

  named(name: string): number | undefined {
    return this.installed().find((refNum) => sameName(this.nameOf(refNum), name));
  }

  nameOf(refNum: number): string {
    const address = this.driverAddress(DCtlEntry.at(this.ram.debug, this.dce(refNum).address));
    return address === 0 ? "" : DriverHeader.at(this.ram.debug, address).drvrName;
  }

  driverAddress({ dCtlDriver, dCtlFlags }: DCE): number {
    return dCtlDriver !== 0 && dCtlFlags & DriverFlags.dRAMBased ? this.memory.deref(dCtlDriver) : dCtlDriver;
  }

  /** Gives the unit a fresh DCE for a driver, which is a pointer or a handle. */
  install(refNum: number, driver: number, isHandle: boolean): void {
    const { memory } = this;
    if (this.handleOf(refNum) !== 0) this.remove(refNum);
    const handle = memory.newHandle(AUX_DCE_SIZE, { system: true, clear: true });
    memory.lock(handle);
    this.guest.bus.write32(this.slot(refNum), handle);
    DCtlEntry.write(this.guest.bus, memory.deref(handle), {
      dCtlDriver: driver,
      dCtlFlags: isHandle ? DriverFlags.dRAMBased : 0,
      dCtlRefNum: refNum,
    });
  }

  remove(refNum: number): void {
    if (this.dce(refNum).dCtlFlags & DriverFlags.dOpened) throw deviceFailure(OSErr.dRemovErr);
    this.memory.disposeHandle(this.handleOf(refNum));
    this.guest.bus.write32(this.slot(refNum), 0);
  }

  private refNums(): number[] {
    return Array.from({ length: this.globals.UnitNtryCnt }, (_, unit) => refNumOf(unit));
  }

  private slot(refNum: number): number {
    const unit = unitOf(refNum);
    if (unit < 0 || unit >= this.globals.UnitNtryCnt) throw deviceFailure(OSErr.badUnitErr);
    return stripAddress(this.globals.UTableBase) + 4 * unit;
  }
}
