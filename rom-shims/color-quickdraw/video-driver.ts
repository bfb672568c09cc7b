import { i16, ptr, u8 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import type { DeviceManager } from "../devices/device-manager.ts";
import { driverImage } from "../devices/driver.ts";
import { CntrlParam, DCtlEntry, DriverFlags, killCode } from "../devices/records.ts";
import { costs } from "../kernel/costs.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { type Ground, wordBytes } from "../quickdraw/handles.ts";
import { type Devices, depthOf } from "./devices.ts";
import { ColorSpec } from "./records.ts";

const ControlCode = { cscSetMode: 2, cscSetEntries: 3, cscSetGamma: 4, cscGrayPage: 5, cscSetGray: 6 } as const;
const StatusCode = {
  cscGetMode: 2,
  cscGetEntries: 3,
  cscGetPages: 4,
  cscGetBaseAddr: 5,
  cscGetGray: 6,
  cscGetGamma: 8,
} as const;

const VDEntryRecord = record({ csTable: ptr, csStart: i16, csCount: i16 });
const VDPageInfo = record({ csMode: i16, csData: ptr, csPage: i16, csBaseAddr: ptr });
/** What a slot driver's DCE has after the usual fields. */
const SlotFields = record({ dCtlSlot: u8, dCtlSlotId: u8, dCtlDevBase: ptr });
const [FIRST_SLOT_UNIT, FIRST_SLOT] = [48, 9];
/** One channel of 256 bytes that changes nothing. */
const LINEAR_GAMMA = [0, 0, 0, 1, 256, 8, ...Array.from({ length: 128 }, (_, pair) => 0x0202 * pair + 1)];

/** Programs fade through the screen's driver, and ask it for its slot. Returns its reference number. */
export function installVideoDriver({ guest, memory }: Ground, manager: DeviceManager, devices: Devices): number {
  const { bus } = guest;
  const gamma = memory.ptrFrom(wordBytes(LINEAR_GAMMA), { system: true });
  const { baseAddr } = devices.mapOf(devices.main);
  const { noErr, controlErr, statusErr } = OSErr;
  const page = (at: number): void =>
    VDPageInfo.write(bus, at, { csMode: devices.at(devices.main).gdMode, csPage: 0, csBaseAddr: baseAddr });
  /** The converter's own tables would change only pixels. */
  const loading = (name: string) => (): void => {
    guest.traps.countUnseen(name);
    guest.owe(costs.step, 256);
  };

  type Calls = Readonly<Record<number, ((record: number) => unknown) | undefined>>;
  const controls: Calls = {
    [killCode]: () => noErr,
    [ControlCode.cscSetMode](at): number {
      const { csMode, csPage } = VDPageInfo.at(bus, at);
      if (csPage !== 0 || !devices.hasDepth(depthOf(csMode))) return controlErr;
      VDPageInfo.at(bus, at).csBaseAddr = baseAddr;
      guest.traps.countUnseen("cscSetMode");
      return noErr;
    },
    [ControlCode.cscSetEntries]: loading("cscSetEntries"),
    [ControlCode.cscSetGamma]: loading("cscSetGamma"),
    [ControlCode.cscGrayPage]: loading("cscGrayPage"),
    [ControlCode.cscSetGray]: loading("cscSetGray"),
  };
  const statuses: Calls = {
    [StatusCode.cscGetMode]: page,
    [StatusCode.cscGetEntries](at): void {
      const { csTable, csStart, csCount } = VDEntryRecord.copy(bus, at);
      const colors = devices.tables.colorsOf(devices.mapOf(devices.main).pmTable);
      for (let index = 0; index <= Math.min(csCount, 255); index++) {
        const address = csTable + ColorSpec.size * index;
        ColorSpec.write(bus, address, { rgb: colors[csStart < 0 ? bus.read16(address) : csStart + index] });
      }
    },
    [StatusCode.cscGetPages]: (at) => VDPageInfo.write(bus, at, { csPage: 1 }),
    [StatusCode.cscGetBaseAddr]: (at) => VDPageInfo.write(bus, at, { csBaseAddr: baseAddr }),
    [StatusCode.cscGetGray]: (at) => bus.write8(at, Number(!devices.inColor)),
    [StatusCode.cscGetGamma]: (at) => bus.write32(at, gamma),
  };
  const serving =
    (calls: Calls, refusal: number) =>
    (pb: { address: number; csCode: number }): number => {
      const call = calls[pb.csCode];
      const result = call ? call(bus.read32(pb.address + CntrlParam.offsets.csParam)) : refusal;
      return typeof result === "number" ? result : noErr;
    };

  const flags = DriverFlags.dCtlEnable | DriverFlags.dStatEnable;
  const driver = {
    name: ".Display_Video",
    flags,
    control: serving(controls, controlErr),
    status: serving(statuses, statusErr),
  };
  const refNum = manager.install(driverImage(guest, driver), FIRST_SLOT_UNIT);
  const dce = manager.dce(refNum);
  dce.dCtlFlags |= flags | DriverFlags.dOpened;
  SlotFields.write(bus, dce.address + DCtlEntry.size, {
    dCtlSlot: guest.model.has.slots ? FIRST_SLOT : 0,
    dCtlDevBase: baseAddr,
  });
  return refNum;
}
