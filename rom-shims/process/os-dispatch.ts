// _OSDispatch: the Process Manager's questions, in a world of one process, and temporary memory.

import { bool, i16, i32, osType, ptr, str255, u32 } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import { FSSpec } from "../files/records.ts";
import { LONGEST_NAME, specOf } from "../files/volume.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";
import type { Managers } from "../managers.ts";
import { resultOf, succeeding, valueOrCode } from "../result-codes.ts";
import { installPackage } from "../utilities/packages.ts";
import { SegmentGlobals } from "./segment-loader.ts";

const [kNoProcess, kCurrentProcess, THE_APPLICATION] = [0, 2, 0x2001];

const PSN = record({ high: u32, low: u32 });
const ProcessInfoRec = record({
  processInfoLength: u32,
  processName: ptr,
  processNumber: PSN,
  processType: osType,
  processSignature: osType,
  processMode: u32,
  processLocation: ptr,
  processSize: u32,
  processFreeMem: u32,
  processLauncher: PSN,
  processLaunchDate: u32,
  processActiveTime: u32,
  processAppSpec: ptr,
});

const psn = arg("psn", ref(PSN));
const onHandle = (name: string, selector: number) =>
  pascal(name, [arg("h", ptr), out("resultCode", i16)], undefined, { selector });

// biome-ignore format: one line for each routine
const routines = {
  TempMaxMem: pascal("TempMaxMem", [out("grow", i32)], i32, { selector: 0x15 }),
  TempTopMem: pascal("TempTopMem", [], ptr, { selector: 0x16 }),
  TempFreeMem: pascal("TempFreeMem", [], i32, { selector: 0x18 }),
  TempNewHandle: pascal("TempNewHandle", [arg("size", i32), out("resultCode", i16)], ptr, { selector: 0x1d }),
  TempHLock: onHandle("TempHLock", 0x1e),
  TempHUnlock: onHandle("TempHUnlock", 0x1f),
  TempDisposeHandle: onHandle("TempDisposeHandle", 0x20),
  GetCurrentProcess: pascal("GetCurrentProcess", [out("psn", PSN)], osErr, { selector: 0x37 }),
  GetNextProcess: pascal("GetNextProcess", [inOut("psn", PSN)], osErr, { selector: 0x38 }),
  GetFrontProcess: pascal("GetFrontProcess", [out("psn", PSN), arg("reserved", i32)], osErr, { selector: 0x39 }),
  GetProcessInformation: pascal("GetProcessInformation", [psn, arg("info", ref(ProcessInfoRec))], osErr, { selector: 0x3a }),
  SetFrontProcess: pascal("SetFrontProcess", [psn], osErr, { selector: 0x3b }),
  WakeUpProcess: pascal("WakeUpProcess", [psn], osErr, { selector: 0x3c }),
  SameProcess: pascal("SameProcess", [psn, arg("other", ref(PSN)), out("result", bool)], osErr, { selector: 0x3d }),
};

function serialNumber({ high, low }: View<typeof PSN>): number {
  if (high !== 0) return -1;
  return low === kCurrentProcess ? THE_APPLICATION : low;
}

const exists = (number: View<typeof PSN>): number =>
  serialNumber(number) === THE_APPLICATION ? OSErr.noErr : OSErr.procNotFound;

export function installOSDispatch(toolbox: Managers): void {
  const { guest, memory, files } = toolbox;
  const { bus, lowMemory } = guest;
  const ours = { high: 0, low: THE_APPLICATION };
  const none = { high: 0, low: kNoProcess };
  const reporting =
    (work: (h: number) => void) =>
    (h: number, resultCode: { value: number }): void => {
      resultCode.value = resultOf(() => work(h));
    };

  function describe(info: View<typeof ProcessInfoRec>): void {
    const { file } = files.path(SegmentGlobals.in(bus).CurApRefNum);
    const { address } = memory.applicationZone;
    if (info.processName !== 0) str255.write(bus, info.processName, file.name.slice(0, LONGEST_NAME));
    if (info.processAppSpec !== 0) FSSpec.write(bus, info.processAppSpec, specOf(file));
    ProcessInfoRec.write(bus, info.address, {
      processNumber: ours,
      processType: file.type,
      processSignature: file.creator,
      processMode: 0,
      processLocation: address,
      processSize: lowMemory.BufPtr - address,
      processFreeMem: memory.applicationZone.header.zcbFree,
      processLauncher: none,
      processLaunchDate: 0,
      processActiveTime: lowMemory.Ticks,
    });
  }

  installPackage(guest, { name: "OSDispatch", trap: 0xa88f }, routines, {
    // The application's heap has all the memory that there is, so temporary memory comes from its top.
    TempMaxMem(grow): number {
      grow.value = 0;
      return memory.maxBlock();
    },
    TempTopMem: () => lowMemory.MemTop,
    TempFreeMem: () => memory.freeMem(),
    TempNewHandle(size, resultCode): number {
      const handle = valueOrCode(() => memory.newHandle(size, { high: true }));
      resultCode.value = Math.min(handle, OSErr.noErr);
      return Math.max(handle, 0);
    },
    TempHLock: reporting((h) => memory.lock(h)),
    TempHUnlock: reporting((h) => memory.unlock(h)),
    TempDisposeHandle: reporting((h) => memory.disposeHandle(h)),
    GetCurrentProcess: succeeding((number) => (number.value = ours)),
    GetFrontProcess: succeeding((number) => (number.value = ours)),
    GetNextProcess(number): number {
      number.value = serialNumber(number.value) === kNoProcess ? ours : none;
      return exists(number.value);
    },
    GetProcessInformation: (number, info) => exists(number) || resultOf(() => describe(info)),
    SetFrontProcess: exists,
    WakeUpProcess: exists,
    SameProcess: succeeding((a, b, result) => (result.value = serialNumber(a) === serialNumber(b))),
  });
}
