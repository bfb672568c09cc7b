import { costs } from "../kernel/costs.ts";
import type { Guest, Ram } from "../kernel/guest.ts";
import { ALL_MASKED } from "../kernel/interrupts.ts";
import { check, OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { until, type Waiting } from "../kernel/waiting.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { HandleState } from "../memory/records.ts";
import type { ResourceManager } from "../resources/resource-manager.ts";
import { resultOf } from "../result-codes.ts";
import { dequeue, elementsOf, enqueue } from "../tasks/queues.ts";
import {
  CntrlParam,
  DCtlEntry,
  DeviceGlobals,
  DriverFlags,
  DriverHeader,
  DriverRoutines,
  IOCommand,
  IODone,
  IOParam,
  IOTrapBits,
  killCode,
  PositionMode,
} from "./records.ts";
import { beginRequest, completeRequest, isAsynchronous, positionModeOf, type Request } from "./requests.ts";
import { type DCE, deviceFailure, UnitTable } from "./unit-table.ts";

const { dOpened, drvrActive } = DriverFlags;
/** The Status call that the Device Manager answers itself, with the DCE's handle. */
const GET_DCE_CODE = 1;
/** The Control call that gives a driver its periodic time. */
const accRun = 65;
const IMMEDIATE_CONTROL = 0xa000 | IOTrapBits.immediate | IOCommand.control;

type RoutineName = keyof typeof DriverRoutines;

const COMMANDS: Record<number, { routine: RoutineName; enable: number; refusal: number }> = {
  [IOCommand.read]: { routine: "drvrPrime", enable: DriverFlags.dReadEnable, refusal: OSErr.readErr },
  [IOCommand.write]: { routine: "drvrPrime", enable: DriverFlags.dWritEnable, refusal: OSErr.writErr },
  [IOCommand.control]: { routine: "drvrCtl", enable: DriverFlags.dCtlEnable, refusal: OSErr.controlErr },
  [IOCommand.status]: { routine: "drvrStatus", enable: DriverFlags.dStatEnable, refusal: OSErr.statusErr },
  [IOCommand.killIO]: { routine: "drvrCtl", enable: DriverFlags.dCtlEnable, refusal: OSErr.controlErr },
};

/** Opens drivers and hands them requests, one at a time from each driver's queue. */
export class DeviceManager {
  readonly units: UnitTable;
  private signsOfLife = 0;

  constructor(
    private readonly guest: Guest,
    ram: Ram,
    private readonly memory: MemoryManager,
    private readonly resources: ResourceManager,
  ) {
    this.units = new UnitTable(guest, ram, memory);
    DeviceGlobals.in(guest.bus).JIODone = guest.addressOf(IODone, (dce, result) =>
      this.finishCurrent(DCtlEntry.at(guest.bus, dce), result),
    );
  }

  dce(refNum: number): DCE {
    return this.units.dce(refNum);
  }

  /** Copies a 'DRVR' into the system heap, and returns its reference number. */
  install(image: Uint8Array, unit?: number): number {
    const refNum = this.units.freeRefNum(unit);
    this.units.install(refNum, this.memory.ptrFrom(image, { system: true }), false);
    return refNum;
  }

  /** A driver's resource ID is the unit that it asks for. */
  installResource(handle: number): number {
    const refNum = this.units.freeRefNum(this.resources.info(handle)?.id);
    this.memory.setState(handle, HandleState.locked, HandleState.locked | HandleState.purgeable);
    this.units.install(refNum, handle, true);
    return refNum;
  }

  /** For start-up and the host. Returns the reference number. */
  open(name: string): number {
    return this.guest.finish(this.withBlock((pb) => this.opening(name, pb)));
  }

  close(refNum: number): void {
    this.guest.finish(this.withBlock((pb) => this.closing(refNum, pb)));
  }

  /** Looks in the unit table and then among the 'DRVR' resources. */
  *opening(name: string, pb: Request): Waiting<number> {
    const refNum = this.units.named(name) ?? this.installNamed(name);
    const dce = this.dce(refNum);
    pb.ioRefNum = refNum;
    if (dce.dCtlFlags & dOpened) return refNum;

    const header = DriverHeader.at(this.guest.bus, this.units.driverAddress(dce));
    if (dce.dCtlFlags & DriverFlags.dRAMBased) this.memory.lock(dce.dCtlDriver);
    dce.dCtlFlags = (header.drvrFlags & 0xff00) | (dce.dCtlFlags & 0xff) | dOpened;
    dce.dCtlDelay = header.drvrDelay;
    dce.dCtlEMask = header.drvrEMask;
    dce.dCtlMenu = header.drvrMenu;
    // Drivers report a failure to open in D0, in ioResult, or in both.
    pb.ioResult = OSErr.noErr;
    const result = Math.min(yield* this.callDriver("drvrOpen", pb, dce), pb.ioResult);
    if (result >= 0) return refNum;
    dce.dCtlFlags &= ~dOpened;
    pb.ioRefNum = 0;
    throw new ToolboxError(result, `the Open routine of ${JSON.stringify(name)}`);
  }

  /** Waits for the queued requests first. */
  *closing(refNum: number, pb: Request): Waiting {
    const dce = this.dce(refNum);
    if (!(dce.dCtlFlags & dOpened)) return;
    yield* this.waitFor("Close", dce, () => dce.dCtlQHdr.qHead === 0);
    pb.ioRefNum = refNum;
    check(Math.min(0, yield* this.callDriver("drvrClose", pb, dce)), "a driver's Close routine");
    dce.dCtlFlags &= ~dOpened;
  }

  /** Read, Write, Control, Status or KillIO, as the trap word and its flags say. */
  *request(pb: Request, trap: number): Waiting<number> {
    const { guest } = this;
    const command = trap & 0xff;
    beginRequest(pb, trap);
    guest.pay(costs.step);
    const refusal = resultOf(() => this.admit(pb, command));
    if (refusal !== OSErr.noErr) return this.answer(pb, refusal);

    const dce = this.dce(pb.ioRefNum);
    if (command === IOCommand.killIO) return this.answer(pb, yield* this.killIO(pb, dce));
    if (command === IOCommand.status && CntrlParam.at(guest.bus, pb.address).csCode === GET_DCE_CODE) {
      guest.bus.write32(pb.address + CntrlParam.offsets.csParam, this.units.handleOf(pb.ioRefNum));
      return this.answer(pb, OSErr.noErr);
    }
    if (command <= IOCommand.write) pb.ioActCount = 0;
    if (trap & IOTrapBits.immediate) {
      pb.ioResult = yield* this.start(pb, dce);
      return pb.ioResult;
    }

    enqueue(guest, pb.address, dce.dCtlQHdr.address);
    yield* this.startNext(dce);
    if (isAsynchronous(trap)) return OSErr.noErr;
    yield* this.waitFor("a synchronous request", dce, () => pb.ioResult <= 0);
    return pb.ioResult;
  }

  /** Ends the request at the head of a driver's queue, by way of `JIODone`. */
  ioDone(dce: number, result: number): void {
    this.guest.call(IODone, DeviceGlobals.in(this.guest.bus).JIODone, dce, result);
  }

  currentRequest(dce: DCE | number): Request | undefined {
    const { qHead } = (typeof dce === "number" ? DCtlEntry.at(this.guest.bus, dce) : dce).dCtlQHdr;
    return qHead === 0 ? undefined : IOParam.at(this.guest.bus, qHead);
  }

  /** Tells a synchronous caller that its request is getting on, although `ioActCount` stands still. */
  progress(): void {
    this.signsOfLife++;
  }

  /** SystemTask: calls the open drivers that have asked for periodic time and are due. */
  *giveTime(): Waiting {
    const wanted = dOpened | DriverFlags.dNeedTime;
    for (const refNum of this.units.installed()) {
      const dce = this.dce(refNum);
      const { Ticks } = this.guest.lowMemory;
      if ((dce.dCtlFlags & wanted) !== wanted || Ticks - dce.dCtlCurTicks < dce.dCtlDelay) continue;
      dce.dCtlCurTicks = Ticks;
      yield* this.withBlock((pb) => {
        CntrlParam.write(this.guest.bus, pb.address, { ioCRefNum: refNum, csCode: accRun });
        return this.request(pb, IMMEDIATE_CONTROL);
      });
    }
  }

  private installNamed(name: string): number {
    const handle = this.resources.getNamed("DRVR", name, { system: true });
    if (handle === 0) throw deviceFailure(OSErr.dInstErr);
    return this.installResource(handle);
  }

  private admit(pb: Request, command: number): void {
    const { dCtlFlags } = this.dce(pb.ioRefNum);
    if (!(dCtlFlags & dOpened)) throw deviceFailure(OSErr.notOpenErr);
    if (!(dCtlFlags & COMMANDS[command].enable)) throw deviceFailure(COMMANDS[command].refusal);
  }

  private answer(pb: Request, result: number): number {
    completeRequest(this.guest, pb, result);
    return result;
  }

  private *killIO(pb: Request, dce: DCE): Waiting<number> {
    const { guest } = this;
    const queue = dce.dCtlQHdr.address;
    CntrlParam.at(guest.bus, pb.address).csCode = killCode;
    const result = yield* this.callDriver("drvrCtl", pb, dce);
    if (result < 0) return result;
    // The queue is emptied first, so that a request made by a completion routine is not killed with it.
    const killed = guest.masked(ALL_MASKED, () => {
      dce.dCtlFlags &= ~drvrActive;
      return elementsOf(guest, queue).filter((element) => dequeue(guest, element, queue));
    });
    for (const element of killed) completeRequest(guest, IOParam.at(guest.bus, element), OSErr.abortErr);
    return OSErr.noErr;
  }

  private *startNext(dce: DCE): Waiting {
    const pb = this.guest.masked(ALL_MASKED, () => {
      const next = dce.dCtlFlags & drvrActive ? undefined : this.currentRequest(dce);
      if (next) dce.dCtlFlags |= drvrActive;
      return next;
    });
    if (pb) yield* this.start(pb, dce);
  }

  private start(pb: Request, dce: DCE): Waiting<number> {
    const command = COMMANDS[pb.ioTrap & 0xff];
    if (!command) throw this.guest.crash("a parameter block was overwritten while it waited in a driver's queue");
    if (command.routine === "drvrPrime") {
      const mode = positionModeOf(pb);
      if (mode === PositionMode.fsFromStart) dce.dCtlPosition = pb.ioPosOffset;
      if (mode === PositionMode.fsFromMark) dce.dCtlPosition += pb.ioPosOffset;
    }
    return this.callDriver(command.routine, pb, dce);
  }

  private *finishCurrent(dce: DCE, result: number): Waiting<number> {
    const { guest } = this;
    guest.pay(costs.step);
    const pb = guest.masked(ALL_MASKED, () => {
      const current = this.currentRequest(dce);
      if (current) dequeue(guest, current.address, dce.dCtlQHdr.address);
      dce.dCtlFlags &= ~drvrActive;
      return current;
    });
    if (pb) completeRequest(guest, pb, result);
    yield* this.startNext(dce);
    return result;
  }

  private callDriver(routine: RoutineName, pb: Request, dce: DCE): Waiting<number> {
    const { guest } = this;
    const driver = this.units.driverAddress(dce);
    if (driver === 0) throw guest.crash(`the driver with reference number ${dce.dCtlRefNum} is not in memory`);
    const offset = DriverHeader.at(guest.bus, driver)[routine];
    return guest.calling(DriverRoutines[routine], driver + offset, pb.address, dce.address);
  }

  private *waitFor(who: string, dce: DCE, done: () => boolean): Waiting {
    if (done()) return;
    const { guest } = this;
    const queue = dce.dCtlQHdr;
    const progress = (): number =>
      guest.unnoticed(() => this.signsOfLife + queue.qHead + IOParam.at(guest.bus, queue.qHead).ioActCount);
    const name = JSON.stringify(this.units.nameOf(dce.dCtlRefNum));
    yield until(`${who} was waiting for the driver ${name} to reach IODone`, done, progress);
  }

  /** A zeroed parameter block on the stack. */
  private withBlock<T>(work: (pb: Request) => T): T {
    const { guest } = this;
    return guest.withLocal(IOParam.size, (address) => work(IOParam.at(guest.bus, address)));
  }
}
