// The checks of an input driver's Status and Control requests.

import { hex } from "../../../../emulator/hex.ts";
import { i16, osType, ptr, type Scalar, u32 } from "../../../../emulator/media/fields.ts";
import { ONE } from "../../../../emulator/media/fixed.ts";
import { describeOSErr, OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { HandleState } from "../../../../rom-shims/memory/records.ts";
import { SoundInfoList } from "../../../../sound-manager/components/records.ts";
import { findSelector, type Gettable, inputSelectors } from "../../../../sound-manager/input/selectors.ts";
import { fillHeap } from "../../faults.ts";
import { CannotJudge, UNKNOWN_SELECTOR } from "../bench.ts";
import type { Device } from "./device.ts";

const GETTABLE = (Object.keys(inputSelectors) as Gettable[]).filter((code) => findSelector(code)?.get);
const ALLOCATING = GETTABLE.filter((code) => findSelector(code)?.allocates);
const MEMORY_ERRORS = { least: OSErr.memLockedErr, most: OSErr.memROZErr };
/** The book requires these, and Apple's own driver of System 6.0.8 does without. */
const NOT_IN_SYSTEM_6: readonly Gettable[] = ["cont", "qual"];
/** Of the values in a list. */
const MOST_TRIED = 32;
const SWITCH = [0, 1];
const RANGES = {
  ...{ asyn: SWITCH, cont: SWITCH, twos: SWITCH, "agc ": SWITCH, optd: SWITCH, paus: SWITCH },
  ...{ dcon: [-1, 1], plth: [0, 7], gain: [0x8000, 0x18000] },
  ...{ chav: [1, 32], chan: [1, 32], ssiz: [1, 32], cmfa: [1, 0x7fff], dbin: [1, 2 ** 24], srat: [ONE, 2 ** 32] },
} as const;

export function abilitiesOf(device: Device): { asynchronous: boolean; stereo: boolean } {
  return { asynchronous: device.get("asyn") !== 0, stereo: device.get("chav") > 1 };
}

export function checkRequired(device: Device): void {
  // Recording between Reads means nothing to a synchronous device, which may refuse 'cont'.
  const asynchronous = device.get("asyn") !== 0;
  const lacking = NOT_IN_SYSTEM_6.filter((code) => device.tryGet(code) === undefined);
  for (const code of lacking.filter((other) => asynchronous || other !== "cont"))
    device.bench.watcher.report("DRVR-5", `Status '${code}' was refused`, { severity: "warning" });
  const has = (code: Gettable): boolean => !lacking.includes(code);
  for (const code of GETTABLE.filter(has)) if (inputSelectors[code].support === "required") device.get(code);
  for (const code of ["srat", "ssiz", "chan", "twos"] as const) device.set(code, device.get(code));
  for (const code of ["comp", "qual"] as const) if (has(code)) device.set(code, device.get(code));
  device.set("lmet", device.get("lmet").on);
  if (asynchronous && has("cont")) device.set("cont", device.get("cont"));
}

export function checkOptional(device: Device): void {
  for (const code of GETTABLE) if (inputSelectors[code].support !== "required") device.tryGet(code);
}

export function checkInternal(device: Device): void {
  device.set("paus", 1);
  device.set("paus", 0);
  device.set("user", 0);
  device.set("clos", {});
}

export function checkUnknown(device: Device): void {
  const results = { Status: device.status(UNKNOWN_SELECTOR).result, Control: device.control(UNKNOWN_SELECTOR) };
  for (const [request, result] of Object.entries(results)) {
    if (result === OSErr.siUnknownInfoType) continue;
    const severity = result < 0 ? "warning" : undefined;
    device.bench.watcher.report("DRVR-7", `${request} '${UNKNOWN_SELECTOR}' got ${describeOSErr(result)}`, {
      severity,
    });
  }
}

export function checkQueued(device: Device): void {
  device.queued = true;
  device.set("srat", device.get("srat"));
  device.status(UNKNOWN_SELECTOR);
  device.control(UNKNOWN_SELECTOR);
}

function handleIn(device: Device, code: Gettable, data: number): number {
  return ptr.read(
    device.bench.memory,
    data + (findSelector(code)?.get === SoundInfoList ? SoundInfoList.offsets.handle : 0),
  );
}

export function checkHandles(device: Device): void {
  const { bench } = device;
  const { memory } = bench.toolbox;
  for (const code of ALLOCATING) {
    const ask = (): number[] => {
      const { result, data } = device.status(code);
      if (result !== OSErr.noErr) return [];
      const handle = handleIn(device, code, data);
      const block = bench.watcher.heap.ofHandle(handle);
      // An empty list needs no handle.
      if (handle === 0 && code === "cmav" && bench.memory.read16(data) === 0) return [];
      if (!block) return bench.watcher.stop("DRVR-24", `'${code}' gave ${hex(handle)}, which is no handle`);
      bench.demand(
        !(block.state & HandleState.resource),
        "DRVR-24",
        `'${code}' gave a resource that has not been detached`,
      );
      // A detached resource is wherever the Resource Manager put it.
      const misplaced = block.zone !== memory.zone() && findSelector(code)?.get === SoundInfoList;
      bench.demand(!misplaced, "DRVR-24", `'${code}' gave a handle in the system heap`);
      return [handle];
    };
    const handles = [...ask(), ...ask()];
    bench.demand(new Set(handles).size === handles.length, "DRVR-24", `'${code}' gave the same handle twice`);
    for (const handle of handles) memory.disposeHandle(handle);
    ask();
  }
}

export function checkFullHeap(device: Device): void {
  const { bench } = device;
  fillHeap(bench.toolbox.memory);
  bench.watcher.nilRule = "DRVR-25";
  for (const code of ["srav", "ssav"] as const) {
    const { result, data } = device.status(code);
    if (result >= MEMORY_ERRORS.least && result <= MEMORY_ERRORS.most) continue;
    if (result === OSErr.noErr && bench.watcher.heap.ofHandle(handleIn(device, code, data))) {
      throw new CannotJudge("the driver found memory elsewhere");
    }
    bench.watcher.stop("DRVR-25", `'${code}' got ${describeOSErr(result)}`, {
      severity: result < 0 ? "warning" : undefined,
    });
  }
}

export function listedValues<T>(device: Device, code: "srav" | "ssav" | "cmav", type: Scalar<T>): T[] {
  const { bench } = device;
  const { count, handle } = device.get(code);
  // A count of 0 says that two rates follow, which are the ends of a range.
  const length = code === "srav" && count === 0 ? 2 : count;
  if (length === 0) return [];
  const block = bench.watcher.heap.ofHandle(handle);
  if (!block) return bench.watcher.stop("DRVR-24", `'${code}' gave ${hex(handle)}, which is no handle`);
  bench.demand(
    count >= 0 && block.size >= length * type.size,
    "DRVR-26",
    `'${code}' has the count ${count} and ${block.size} bytes`,
  );
  const items = Array.from({ length }, (_, index) => type.read(bench.memory, block.address + index * type.size));
  bench.demand(count > 0 || items[0] <= items[1], "DRVR-26", "the least rate of 'srav' is above the greatest");
  return items;
}

export function checkValues(device: Device): void {
  const { bench } = device;
  listedValues(device, "cmav", osType);
  const lists = { srat: listedValues(device, "srav", u32), ssiz: listedValues(device, "ssav", i16) };
  for (const [code, [least, most]] of Object.entries(RANGES)) {
    const value = device.tryGet(code as keyof typeof RANGES) ?? least;
    bench.expect(value >= least && value <= most, "DRVR-34", `'${code}' is ${value}, outside ${least} to ${most}`);
  }
  const { level } = device.get("lmet");
  bench.expect(level >= 0 && level <= 255, "DRVR-34", `the level of 'lmet' is ${level}`);
  for (const code of ["srat", "ssiz"] as const) {
    const { format } = inputSelectors[code].get;
    for (const value of lists[code].slice(0, MOST_TRIED)) {
      const result = device.trySet(code, value);
      const now = device.get(code);
      bench.expect(
        result === OSErr.noErr,
        "DRVR-34",
        `'${code}' ${format(value)} is listed, and got ${describeOSErr(result)}`,
      );
      bench.expect(
        Math.abs(now - value) <= value / 100,
        "DRVR-34",
        `'${code}' was set to ${format(value)}, and reads ${format(now)}`,
      );
    }
  }
}

export function checkDefaults(device: Device): void {
  const codes = ["srat", "ssiz", "chan", "twos"] as const;
  const settings = (): Record<string, number> => ({
    ...Object.fromEntries(codes.map((code) => [code, device.get(code)])),
    cont: device.tryGet("cont") ?? 0,
    lmet: device.get("lmet").on,
  });
  const defaults = settings();
  const otherRate = listedValues(device, "srav", u32).find((rate) => rate !== defaults.srat);
  if (otherRate !== undefined) device.trySet("srat", otherRate);
  for (const [code, value] of [
    ["ssiz", 16],
    ["chan", 2],
    ["twos", 1],
    ["cont", 1],
    ["lmet", 1],
  ] as const)
    device.trySet(code, value);
  device.set("clos", {});
  device.set("init", {});
  for (const [code, value] of Object.entries(settings())) {
    device.bench.expect(
      value === defaults[code],
      "DRVR-27",
      `'${code}' is ${value}, and was ${defaults[code]} after the first 'init'`,
    );
  }
}

export function checkSources(device: Device): void {
  const { bench } = device;
  const names = device.tryGet("snam");
  const block = names === undefined ? undefined : bench.watcher.heap.ofHandle(names);
  const count = block && bench.memory.read16(block.address);
  const demandResult = (what: string, result: number, wanted: number): void => {
    // A driver that refuses all unknown selectors by another code has been told so under DRVR-7.
    const refused = wanted === OSErr.siUnknownInfoType && result < 0 && result === device.control(UNKNOWN_SELECTOR);
    bench.demand(result === wanted || refused, "DRVR-33", `${what} got ${describeOSErr(result)}`);
  };
  if (device.tryGet("sour") === undefined) {
    demandResult("Status 'sour'", device.status("sour").result, OSErr.siUnknownInfoType);
    demandResult("with one source, Control 'sour'", device.trySet("sour", 1), OSErr.siUnknownInfoType);
    demandResult("with one source, Status 'snam'", device.status("snam").result, OSErr.siUnknownInfoType);
    return;
  }
  bench.demand(count !== 1, "DRVR-33", "it names one source, and answers 'sour' and 'snam' all the same");
  for (const source of [0, (count ?? 0x7ffe) + 1])
    demandResult(`'sour' ${source}`, device.trySet("sour", source), OSErr.paramErr);
}
