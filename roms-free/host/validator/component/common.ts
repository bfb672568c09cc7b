// The checks that components of several kinds share.

import { hex } from "../../../../emulator/hex.ts";
import { cmpWantsRegisterMessage } from "../../../../rom-shims/components/records.ts";
import { describeOSErr, OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { SoundInfoList } from "../../../../sound-manager/components/records.ts";
import { soundComponentCalls, soundComponentUtilities } from "../../../../sound-manager/components/routines.ts";
import { kFullVolume, rate22khz } from "../../../../sound-manager/constants.ts";
import type { Bench } from "../bench.ts";
import { UNKNOWN_SELECTOR } from "../bench.ts";
import { type Specimen, SubjectInstance, unassignedCalls } from "./instance.ts";

const { badComponentSelector, noErr } = OSErr;
const { GetSoundPreference, SetSoundPreference, OpenMixerSoundComponent } = soundComponentUtilities;

/** Left and right. */
const FULL_VOLUME = (kFullVolume << 16) | kFullVolume;
const REQUIRED_SELECTORS = { Open: -1, Close: -2, CanDo: -3, Version: -4 };
/** For each selector, the size of its value or of an item of its list. */
const SMALL_INFO = { srat: 4, ssiz: 2, chan: 2, hvol: 4 };
const LIST_INFO = { srav: 4, ssav: 2, chav: 2 };

export const mixersOpen = ({ system: { components } }: Bench): number =>
  components.findAll({ componentType: k.kMixerType }).flatMap((id) => components.instances.of(components.component(id)))
    .length;

/** Returns false if the component declines to be registered. */
export function checkStandardCalls(bench: Bench, { description, register }: Specimen): boolean {
  const { watcher, guest, toolbox, system } = bench;
  watcher.add({
    access({ address, write }): void {
      if (watcher.frame?.name !== "ComponentOpen" || !guest.bus.decoder.find(address)?.port) return;
      watcher.report("COMP-8", `it ${write ? "wrote to" : "read"} the hardware at ${hex(address)}`, {
        severity: write ? "error" : "warning",
      });
    },
  });
  const instance = new SubjectInstance(bench, register(bench));
  const { call, id } = instance;
  const storage = system.components.instances.find(id)?.storage ?? 0;
  bench.expect(storage !== 0, "COMP-9", "Open did not call SetComponentInstanceStorage");
  const zone = watcher.heap.at(storage)?.zone;
  bench.expect(
    zone !== toolbox.memory.applicationZone,
    "COMP-9",
    "the component is in the system heap, and its storage is not",
  );

  const handled = (name: string, result: number): number => {
    bench.demand(result !== badComponentSelector, "COMP-4", `${name} got badComponentSelector`);
    return result;
  };
  handled("Version", call.version(id));
  for (const [name, what] of Object.entries(REQUIRED_SELECTORS)) {
    bench.expect(handled("CanDo", call.canDo(id, what)) !== 0, "COMP-5", `CanDo denies ${name}`);
  }
  const declines = description.componentFlags & cmpWantsRegisterMessage && handled("Register", call.register(id)) !== 0;
  const mayDecline = [k.kSoundHardwareType, k.kAudioComponentType].includes(description.componentType);
  bench.expect(!declines || mayDecline, "COMP-10", "it declined Register");
  instance.close();
  return !(declines && mayDecline);
}

/** Runs `work`, which opens, uses and closes an instance, and then looks for what has been left behind. */
export function leavingNothingOpen(bench: Bench, isOutput: boolean, work: () => void): void {
  const { watcher, toolbox } = bench;
  const settings = new Map<number, number>();
  toolbox.memory.watchers.push({ disposed: (handle) => settings.delete(handle) });
  watcher.add({
    calling({ signature, args, pc }): void {
      if (pc === undefined) return;
      if (signature === GetSoundPreference || signature === SetSoundPreference)
        settings.set(stripAddress(args.settings), pc);
      if (signature === OpenMixerSoundComponent && !isOutput)
        watcher.stop("COMP-12", "it opens a mixer, and is no output");
      if (/^(H|FSp)?Open(ResFile|RFPerm)$/.test(signature.name))
        watcher.report("COMP-28", `it called ${signature.name}`, { severity: "warning" });
    },
  });
  const [files, mixers] = [toolbox.resources.openFiles.length, mixersOpen(bench)];
  work();
  watcher.doing = "after Close";
  bench.expect(mixersOpen(bench) <= mixers, "COMP-12", "its mixer is still open");
  bench.expect(toolbox.resources.openFiles.length <= files, "COMP-28", "a resource file is still open");
  for (const pc of settings.values()) watcher.report("COMP-30", "the handle that was passed here remains", { pc });
  bench.wait(0.1);
}

export function checkLowSelector(instance: SubjectInstance): void {
  const { low } = unassignedCalls;
  const { result, passedOn } = instance.follow(low, () => instance.call.low(instance.id));
  instance.bench.demand(!passedOn, "COMP-6", `${low.name} reached the source`);
  instance.bench.demand(result === badComponentSelector, "COMP-6", `${low.name} got ${describeOSErr(result)}`);
  instance.bench.expect(instance.call.canDo(instance.id, low.what) !== 1, "COMP-5", `CanDo affirms ${low.name}`);
}

export function checkHighSelector(instance: SubjectInstance): void {
  const { high } = unassignedCalls;
  const { result, passedOn } = instance.follow(high, () => instance.call.high(instance.id));
  instance.bench.demand(passedOn, "COMP-7", `${high.name} got ${describeOSErr(result)}, and never reached the source`);
}

export function checkUnknownInfo(instance: SubjectInstance, sourceID: number): void {
  const { bench, call, id } = instance;
  for (const name of ["SoundComponentGetInfo", "SoundComponentSetInfo"] as const) {
    const { result, passedOn } = instance.follow(soundComponentCalls[name], () =>
      call[name](id, sourceID, UNKNOWN_SELECTOR, bench.newPtr(4)),
    );
    bench.demand(passedOn || result !== badComponentSelector, "COMP-14", `${name} got badComponentSelector`);
    bench.demand(
      passedOn?.selector === UNKNOWN_SELECTOR,
      "COMP-15",
      `${name} '${UNKNOWN_SELECTOR}' got ${describeOSErr(result)}, and never reached the source`,
    );
  }
}

export function checkInfo(instance: SubjectInstance, sourceID: number): void {
  const { bench, call, id } = instance;
  /** The address of the answer, if the subject gave it itself. */
  const ask = (selector: string, size: number): number | undefined => {
    const infoPtr = bench.guarded(size, "COMP-16", `the answer to '${selector}'`);
    let written = false;
    bench.guest.bus.beforeWrite(infoPtr, infoPtr + size, () => {
      written = true;
    });
    const { result, passedOn } = instance.follow(soundComponentCalls.SoundComponentGetInfo, () =>
      call.SoundComponentGetInfo(id, sourceID, selector, infoPtr),
    );
    if (result !== noErr || passedOn) return undefined;
    bench.demand(written, "COMP-16", `GetInfo '${selector}' got noErr, and nothing was written at infoPtr`);
    return infoPtr;
  };
  for (const [selector, size] of Object.entries(SMALL_INFO)) ask(selector, size);
  for (const [selector, itemSize] of Object.entries(LIST_INFO)) {
    const lists = [0, 1]
      .flatMap(() => ask(selector, SoundInfoList.size) ?? [])
      .map((at) => SoundInfoList.copy(bench.memory, at));
    for (const { count, handle } of lists) {
      const size = bench.watcher.heap.ofHandle(handle)?.size;
      bench.demand(size !== undefined, "COMP-16", `the list of '${selector}' has ${hex(handle)}, which is no handle`);
      bench.demand(
        count >= 0 && (size ?? 0) >= count * itemSize,
        "COMP-16",
        `the list of '${selector}' has the count ${count} and ${size} bytes`,
      );
    }
    bench.demand(
      lists.length < 2 || lists[0].handle !== lists[1].handle,
      "COMP-16",
      `'${selector}' gave the same handle twice`,
    );
    for (const { handle } of lists) bench.toolbox.memory.disposeHandle(handle);
  }
  for (const [selector, value] of [
    [k.siHardwareVolume, FULL_VOLUME],
    [k.siVolume, FULL_VOLUME],
    [k.siSampleRate, rate22khz],
  ] as const) {
    bench.asValue(value, "COMP-17", () => call.SoundComponentSetInfo(id, sourceID, selector, value));
  }
}
