// The 'thng' resource of a component, and a stand-in for bare code, which has none.

import { hex } from "../../../../emulator/hex.ts";
import { memoryOf } from "../../../../emulator/media/bytes.ts";
import type { Resource } from "../../../../emulator/media/resource-fork.ts";
import { ResourceComponent } from "../../../../rom-shims/components/component-resource.ts";
import {
  ComponentDescription,
  ComponentResource,
  cmpWantsRegisterMessage,
  type Description,
  RegisterOptions,
} from "../../../../rom-shims/components/records.ts";
import { OSErr, ToolboxError } from "../../../../rom-shims/kernel/os-errors.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { CompressionInfo } from "../../../../sound-manager/components/records.ts";
import { audioComponentCalls, soundComponentCalls } from "../../../../sound-manager/components/routines.ts";
import { resourceLabel } from "../../../../sound-manager/validator/report.ts";
import { type RuleID, rules } from "../../../../sound-manager/validator/rules.ts";
import type { Bench } from "../bench.ts";
import { resourceOf } from "../code.ts";
import { type BenchSetting, Examination } from "../examination.ts";
import type { Material } from "../materials.ts";
import { type Specimen, SubjectInstance } from "./instance.ts";

const TYPES = [
  k.kSoundComponentType,
  k.kMixerType,
  k.kSoundHardwareType,
  k.kSoundCompressor,
  k.kSoundDecompressor,
  k.kAudioComponentType,
];
const FIRST_FREE_ID = 128;
/** The second comes of delegating with no source. */
const REFUSALS: readonly number[] = [OSErr.badComponentSelector, OSErr.badComponentInstance];

function componentOf({ toolbox, file }: Bench, { id }: Resource): ResourceComponent {
  return new ResourceComponent(toolbox, toolbox.resources.get("thng", id, { only: file }), true);
}

function specimenOf(thing: Resource, description: Description): Specimen {
  // Register is sent by the check of the standard calls, where its answer can be seen.
  const componentFlags = (description.componentFlags & ~cmpWantsRegisterMessage) >>> 0;
  const register = (bench: Bench): number =>
    bench.system.components.register(
      { ...description, componentFlags },
      componentOf(bench, thing),
      RegisterOptions.registerCmpGlobal,
    );
  return { description, register };
}

/** Why a 'thng' cannot be judged, through no fault of its own. `insists` takes it for a sound component's whatever it says. */
export function obstacleTo(
  { data }: Resource,
  unreadable: Material["unreadable"],
  insists: boolean,
): string | undefined {
  if (data.length < ComponentResource.size) return undefined;
  const { cd, component } = ComponentResource.copy(memoryOf(data), 0);
  if (!insists && !TYPES.includes(cd.componentType)) return `'${cd.componentType}' is no type of sound component`;
  const code = unreadable?.find(({ type, id }) => type === component.resType && id === component.resID);
  return code && `its code, ${resourceLabel(code)}, is there but could not be read or expanded`;
}

/** Undefined if the resource leads to no sound component. */
export function checkThing(examination: Examination, thing: Resource): Specimen | undefined {
  const flag = (rule: RuleID, offset: number, actual: string): undefined =>
    examination.flag(rule, "reading the 'thng'", actual, thing, offset);
  if (thing.data.length < ComponentResource.size)
    return flag("COMP-1", 0, `it has ${thing.data.length} of its ${ComponentResource.size} bytes`);
  const { cd, component } = ComponentResource.copy(memoryOf(thing.data), 0);
  const { offsets } = ComponentResource;
  if (!TYPES.includes(cd.componentType)) return flag("COMP-1", offsets.cd, `its type is '${cd.componentType}'`);
  if (cd.componentFlagsMask !== 0)
    flag(
      "COMP-2",
      offsets.cd + ComponentDescription.offsets.componentFlagsMask,
      `componentFlagsMask is ${hex(cd.componentFlagsMask)}`,
    );
  if (component.resID < FIRST_FREE_ID) flag("COMP-2", offsets.component, `the code's ID is ${component.resID}`);
  if (/^[a-z]{4}$/.test(cd.componentSubType))
    flag(
      "COMP-2",
      offsets.cd + ComponentDescription.offsets.componentSubType,
      `the subtype '${cd.componentSubType}' is of the kind that Apple reserves`,
    );

  return examination.check(
    "reading the 'thng'",
    rules("COMP", 1, 2),
    (bench) => {
      try {
        return specimenOf(thing, componentOf(bench, thing).description);
      } catch (error) {
        if (!(error instanceof ToolboxError)) throw error;
        const code = resourceLabel({ type: component.resType, id: component.resID });
        return flag(
          "COMP-1",
          offsets.component,
          error.code === OSErr.resNotFound ? `its code, ${code}, is missing` : "it has no 68k code",
        );
      }
    },
    { on: "every" },
  );
}

function thingFor(code: Resource, cd: Partial<Description>): Resource {
  const data = new Uint8Array(ComponentResource.size);
  const description = { componentType: k.kSoundComponentType, componentSubType: "Bare", ...cd };
  ComponentResource.write(memoryOf(data), 0, { cd: description, component: { resType: code.type, resID: code.id } });
  return resourceOf("thng", code.id, data);
}

/** Makes up a 'thng' from what the code says that it can do, and where that settles nothing, from what it accepts. */
export function guessThing(setting: BenchSetting, code: Resource): Resource {
  const trial = thingFor(code, {});
  const afresh = (): Examination => new Examination({ ...setting, resources: [code, trial] }, "component");
  const specimen = checkThing(afresh(), trial);
  /** Undefined if the code fails on the way. */
  const attempt = <T>(work: (instance: SubjectInstance) => T): T | undefined =>
    specimen && afresh().check("", [], (bench) => work(new SubjectInstance(bench, specimen.register(bench))));
  const { SoundComponentInitOutputDevice, SoundComponentGetSourceData } = soundComponentCalls;
  const claims = attempt(({ call, id }) =>
    [audioComponentCalls.AudioGetVolume, SoundComponentInitOutputDevice, SoundComponentGetSourceData].map(
      ({ what }) => call.canDo(id, what) > 0,
    ),
  );
  const [audio, output, utility] = claims ?? [];
  const isVague = claims?.includes(true) === false;
  const accepts = (send: (instance: SubjectInstance) => number): boolean =>
    !REFUSALS.includes(attempt(send) ?? OSErr.noErr);

  const guess = (): Partial<Description> | undefined => {
    const getVolume = ({ call, id, bench }: SubjectInstance): number =>
      call.AudioGetVolume.exact(id, k.audioAllChannels, bench.newPtr(2));
    if ((audio || isVague) && accepts(getVolume)) return { componentType: k.kAudioComponentType };
    const initialize = ({ call, id }: SubjectInstance): number => call.SoundComponentInitOutputDevice(id);
    if ((output && !utility) || ((output || isVague) && accepts(initialize)))
      return { componentType: k.kSoundHardwareType };
    return attempt(({ call, id, bench }) => {
      const info = CompressionInfo.at(bench.memory, bench.newPtr(CompressionInfo.size));
      info.recordSize = CompressionInfo.size;
      if (call.SoundComponentGetInfo(id, 0, "cmfa", info.address) !== OSErr.noErr) return undefined;
      return { componentType: k.kSoundDecompressor, componentSubType: info.format.toUpperCase() };
    });
  };
  return thingFor(code, { componentFlags: k.k8BitRawOut | k.k8BitTwosOut | k.k16BitOut | k.kStereoOut, ...guess() });
}
