import { osType } from "../../../emulator/media/fields.ts";
import type { View } from "../../../emulator/media/record.ts";
import type { Driver } from "../../../rom-shims/devices/driver.ts";
import {
  CntrlParam,
  type DCtlEntry,
  DriverFlags,
  type IOParam,
  ioInProgress,
  killCode,
} from "../../../rom-shims/devices/records.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import { siActiveLevels } from "../constants.ts";
import { inputRoutines } from "../routines.ts";
import { findSelector, type Gettable, SELECTOR_CODE, type Settable, SHORT_DATA_SIZE, shortData } from "../selectors.ts";
import { settersOf } from "./control.ts";
import type { InputHardware } from "./hardware.ts";
import { Recorder, RING_SIZE } from "./recorder.ts";
import { gettersOf } from "./status.ts";

type Dce = View<typeof DCtlEntry>;

/** A sound input driver's five entry points, for any `InputHardware`. */
export class InputDriver implements Driver {
  readonly name: string;
  readonly flags: number =
    DriverFlags.dReadEnable | DriverFlags.dCtlEnable | DriverFlags.dStatEnable | DriverFlags.dNeedLock;
  private readonly guest: Guest;
  private readonly recorder: Recorder;
  private dce = 0;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly hardware: InputHardware,
  ) {
    this.name = hardware.capabilities.driverName;
    this.guest = toolbox.guest;
    this.recorder = new Recorder(this.guest, hardware, (result) => toolbox.devices.ioDone(this.dce, result));
  }

  open(_pb: View<typeof IOParam>, dce: Dce): number {
    if (dce.dCtlStorage !== 0) return OSErr.noErr;
    this.dce = dce.address;
    this.recorder.ring = this.toolbox.heap.newPtr(RING_SIZE, { system: true });
    dce.dCtlStorage = this.recorder.ring;
    return this.guest.bind(inputRoutines.SPBSignInDevice)(dce.dCtlRefNum, this.hardware.capabilities.deviceName);
  }

  close(_pb: View<typeof IOParam>, dce: Dce): number {
    if (this.guest.bind(inputRoutines.SPBSignOutDevice)(dce.dCtlRefNum) === OSErr.siDeviceBusyErr) return OSErr.closErr;
    this.recorder.reset();
    this.toolbox.heap.disposePtr(dce.dCtlStorage);
    dce.dCtlStorage = 0;
    return OSErr.noErr;
  }

  *prime(pb: View<typeof IOParam>): Waiting<number> {
    yield* this.recorder.read(pb);
    return ioInProgress;
  }

  control(pb: View<typeof CntrlParam>): number {
    const { bus } = this.guest;
    if (pb.csCode === killCode) {
      this.recorder.stop();
      return OSErr.noErr;
    }
    if (pb.csCode !== SELECTOR_CODE) return OSErr.controlErr;
    const csParam = pb.address + CntrlParam.offsets.csParam;
    const selector = osType.read(bus, csParam);
    const field = findSelector(selector)?.set;
    const set = settersOf(this.toolbox, this.hardware, this.recorder)[selector as Settable];
    this.guest.pay(costs.step);
    if (!field || !set) return OSErr.siUnknownInfoType;
    set(field.copy(bus, shortData(csParam)) as never);
    return OSErr.noErr;
  }

  status(pb: View<typeof CntrlParam>): number {
    const { bus } = this.guest;
    if (pb.csCode !== SELECTOR_CODE) return OSErr.statusErr;
    const csParam = pb.address + CntrlParam.offsets.csParam;
    const selector = osType.read(bus, csParam);
    const field = findSelector(selector)?.get;
    const get = gettersOf(this.toolbox, this.hardware, this.recorder)[selector as Gettable];
    this.guest.pay(costs.step);
    if (!field || !get) return OSErr.siUnknownInfoType;

    const infoData = bus.read32(shortData(csParam)) >>> 0;
    const length = selector === siActiveLevels ? 2 * this.recorder.settings.numChannels : field.size;
    const inPlace = length <= SHORT_DATA_SIZE;
    field.write(bus, inPlace ? shortData(csParam) : infoData, get(infoData));
    bus.write32(csParam, inPlace ? length : 0);
    return OSErr.noErr;
  }
}
