// How an application uses the Sound Input Manager.

import { osType } from "../../../../emulator/media/fields.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { SoundInfoList } from "../../../../sound-manager/components/records.ts";
import { SPB } from "../../../../sound-manager/input/records.ts";
import { inputRoutines } from "../../../../sound-manager/input/routines.ts";
import { findSelector } from "../../../../sound-manager/input/selectors.ts";
import { isTrue } from "./arguments.ts";
import type { Pins } from "./pins.ts";
import type { SystemCall, Watch, Watcher } from "./watcher.ts";

const { SPBCloseDevice, SPBGetDeviceInfo, SPBGetIndexedDevice, SPBOpenDevice } = inputRoutines;
const { SPBRecord, SPBRecordToFile, SPBSetDeviceInfo } = inputRoutines;

export function watchRecording(watcher: Watcher, pins: Pins): Watch {
  const { debug } = watcher.guest.bus;
  const { memory, processes } = watcher.system.toolbox;
  /** Open devices and returned handles, each with the address of the call that gave it. */
  const devices = new Map<number, number>();
  const handles = new Map<number, number>();

  memory.watchers.push({ disposed: (handle) => handles.delete(handle) });
  processes.onExit.unshift(() => {
    for (const pc of devices.values())
      watcher.report("APP-30", "it quit without closing the device that was opened here", { pc });
    for (const pc of handles.values())
      watcher.report("APP-30", "it never disposed of the handle that it got here", { pc });
    devices.clear();
    handles.clear();
  });

  function checkRequest({ signature, args }: SystemCall): void {
    const spb = SPB.at(debug, args.inParamPtr);
    if (spb.unused1 !== 0) watcher.report("APP-29", "the SPB's unused1 is not 0");
    if (signature === SPBRecordToFile) {
      if (spb.interruptRoutine !== 0) watcher.report("APP-29", "it gave SPBRecordToFile an interrupt routine");
    } else if (spb.bufferPtr !== 0) {
      pins.add(spb.bufferPtr, { what: "the recording buffer", rule: "APP-28", inUse: () => spb.error > 0 });
    } else if (!isTrue(args.asynchFlag)) {
      watcher.report("APP-28", "it asked for a synchronous recording into NIL");
    }
  }

  function checkSelector({ signature, args }: SystemCall): void {
    const code = osType.decode(args.infoType);
    const selector = findSelector(code);
    if (selector?.support === "internal") watcher.report("APP-27", `it sent '${code}', which is the manager's to send`);
    if (selector?.allocates && signature === SPBGetDeviceInfo && watcher.frame?.interruptTime) {
      watcher.report("APP-8", `it asked for '${code}', which allocates a handle`);
    }
  }

  function handleFrom({ signature, args }: SystemCall): number {
    if (signature === SPBGetIndexedDevice) return debug.read32(args.deviceIconHandle);
    const selector = signature === SPBGetDeviceInfo ? findSelector(osType.decode(args.infoType)) : undefined;
    return selector?.allocates
      ? debug.read32(args.infoData + (selector.get === SoundInfoList ? SoundInfoList.offsets.handle : 0))
      : 0;
  }

  return {
    calling(call: SystemCall): void {
      const { signature, pc } = call;
      if (pc === undefined || watcher.family !== "app") return;
      if (signature === SPBRecord || signature === SPBRecordToFile) checkRequest(call);
      else if (signature === SPBGetDeviceInfo || signature === SPBSetDeviceInfo) checkSelector(call);
    },

    called(call: SystemCall, result: unknown): void {
      const { signature, args, pc } = call;
      if (pc === undefined || watcher.family !== "app") return;
      const writes = signature === SPBRecord || signature === SPBRecordToFile || signature === SPBSetDeviceInfo;
      if (writes && result === OSErr.permErr)
        watcher.report("APP-27", `it called ${signature.name} with read permission only`);
      if (result !== OSErr.noErr) return;
      const handle = handleFrom(call);
      if (handle !== 0) handles.set(stripAddress(handle), pc);
      else if (signature === SPBOpenDevice) devices.set(debug.read32(args.inRefNum), pc);
      else if (signature === SPBCloseDevice) devices.delete(args.inRefNum);
    },
  };
}
