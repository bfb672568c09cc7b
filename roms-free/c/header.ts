// The part of macsnd.h that follows from the emulator's own declarations.

import { fourCC } from "../../emulator/media/mac-roman.ts";
import { type ComponentCall, standardCalls } from "../../rom-shims/components/component-call.ts";
import * as components from "../../rom-shims/components/records.ts";
import { componentRoutines } from "../../rom-shims/components/routines.ts";
import * as devices from "../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import { InterruptHandler } from "../../rom-shims/kernel/interrupts.ts";
import { LowMemory, QHdr } from "../../rom-shims/kernel/low-memory.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../rom-shims/kernel/signature.ts";
import { GrowZoneProc, InitZoneParam, MemoryGlobals } from "../../rom-shims/memory/records.ts";
import { memoryRoutines, memoryVariants } from "../../rom-shims/memory/routines.ts";
import { processRoutines } from "../../rom-shims/process/process-manager.ts";
import { resourceRoutines } from "../../rom-shims/resources/routines.ts";
import * as tasks from "../../rom-shims/tasks/records.ts";
import { taskRoutines, taskVariants } from "../../rom-shims/tasks/routines.ts";
import { fixedPointRoutines, Int64Bit } from "../../rom-shims/utilities/fixed-point.ts";
import { gestaltRoutines } from "../../rom-shims/utilities/gestalt.ts";
import { systemRoutines, systemVariants } from "../../rom-shims/utilities/system.ts";
import * as chainConstants from "../../sound-manager/components/constants.ts";
import * as chainRecords from "../../sound-manager/components/records.ts";
import * as chain from "../../sound-manager/components/routines.ts";
import * as soundConstants from "../../sound-manager/constants.ts";
import * as inputConstants from "../../sound-manager/input/constants.ts";
import * as input from "../../sound-manager/input/records.ts";
import { inputRoutines } from "../../sound-manager/input/routines.ts";
import * as soundRecords from "../../sound-manager/records.ts";
import * as sound from "../../sound-manager/routines.ts";
import { callbackOf, callerOf, hexLiteral } from "./glue.ts";
import { type AnyField, declare, dimensionOf, type Names, parameterType, structOf, typeOf } from "./types.ts";

type Layout = AnyField & { readonly offsets: object };

const isRecord = (entry: [string, unknown]): entry is [string, Layout] =>
  Object(entry[1]).fields !== undefined && Object(entry[1]).size > 0;

/** A record comes after those that it holds. */
function inOrder(records: [string, Layout][]): [string, Layout][] {
  const depth = ({ element, fields = {} }: AnyField): number =>
    element ? depth(element) : 1 + Math.max(0, ...Object.values(fields).map(depth));
  return records.toSorted(([, a], [, b]) => depth(a) - depth(b));
}

function constantOf([name, value]: [string, number | string]): string {
  // Four printable characters, of which none is a quote or a backslash.
  const isText = typeof value === "string" && /^[ -&(-[\]-~]{4}$/.test(value);
  const bits = typeof value === "string" ? fourCC(value) : value;
  return `enum { ${name} = ${isText ? `'${value}'` : bits > 0xff ? hexLiteral(bits) : bits} };`;
}

/** What a component finds at `params`: the caller's stack, so the last argument comes first. */
function paramsOf(name: string, { what, own }: ComponentCall, names: Names): string {
  const fields = own.toReversed().map((parameter) => `  ${declare(parameterType(parameter, names), parameter.name)};`);
  const size = own.reduce((sum, { size }) => sum + size, components.ComponentParameters.size);
  return [
    `enum { k${name}Select = ${what} };`,
    "typedef struct {",
    "  ComponentParameters header;",
    ...fields,
    `} ${name}Params;`,
    `MACSND_SIZE(${name}Params, ${size});`,
  ].join("\n");
}

export function cDeclarations(): string {
  const records = inOrder(
    Object.entries({
      QHdr,
      InitZoneParam,
      Int64Bit,
      ...tasks,
      ...devices,
      ...components,
      ...soundRecords,
      ...chainRecords,
      ...input,
    }).filter(isRecord) as [string, Layout][],
  );
  const { Modifier, SndCallBack, SndDoubleBack, FilePlayCompletion } = sound;
  const callbacks: Record<string, Signature> = {
    ...{ Modifier, SndCallBack, SndDoubleBack, FilePlayCompletion, SoundParam: chain.SoundParamProc },
    ...{ SICompletion: input.SICompletionProc, SIInterrupt: input.SIInterruptProc },
    ...{ VBL: tasks.VBLProc, Timer: tasks.TimerProc, DeferredTask: tasks.DeferredTaskProc, InterruptHandler },
    ...{ DriverRoutine: devices.DriverRoutines.drvrOpen, IODone: devices.IODone, IOCompletion: devices.IOCompletion },
    ...{ ComponentRoutine: components.ComponentRoutine, GrowZone: GrowZoneProc },
  };
  const names: Names = {
    records: new Map(records.map(([name, record]) => [record, name])),
    callbacks: new Map(Object.entries(callbacks).map(([name, signature]) => [signature, name])),
    pointees: {
      chan: "SndChannel",
      dce: "DCtlEntry",
      params: "ComponentParameters",
      sourceData: "SoundComponentData",
      actual: "SoundComponentData",
    },
  };
  const constants = Object.entries({
    ...{ ...OSErr, ...soundConstants, ...chainConstants, ...inputConstants, ...tasks.QueueType },
    ...{ ...devices.DriverFlags, killCode: devices.killCode, ioInProgress: devices.ioInProgress },
    ...{ noQueueMask: devices.IOTrapBits.immediate, asyncTrpMask: devices.IOTrapBits.async },
    ...{ cmpWantsRegisterMessage: components.cmpWantsRegisterMessage, kAnyComponent: components.kAnyComponent },
    ...{ ...components.RegisterOptions, ...components.ComponentRegisterFlags },
  });
  const globals = [LowMemory, MemoryGlobals, tasks.TaskGlobals, devices.DeviceGlobals].flatMap(({ variables }) =>
    Object.entries<readonly [number, AnyField]>(variables).map(([name, [address, field]]) => {
      const type = `${typeOf(field, names)}${dimensionOf(field)}`;
      return `#define LM${name} (*(volatile __typeof__(${type}) *)${hexLiteral(address)})`;
    }),
  );
  const standard = Object.entries(standardCalls).map(([key, call]): [string, ComponentCall] => [
    `Component${key[0].toUpperCase()}${key.slice(1)}`,
    call,
  ]);
  const calls = { ...chain.soundComponentCalls, ...chain.audioComponentCalls };
  const traps: Record<string, Signature> = {
    ...{ ...sound.originalRoutines, ...sound.enhancedRoutines, ...sound.version3Routines, ...inputRoutines },
    ...{ ...chain.soundComponentUtilities, ...chain.formatRoutines, ...chain.soundInfoRoutines, ...calls },
    ...{ ...componentRoutines, ...Object.fromEntries(standard.map(([, call]) => [call.name, call])) },
    ...{ ...memoryRoutines, ...memoryVariants, ...resourceRoutines, ...deviceRoutines, ...taskRoutines },
    ...{ ...taskVariants, ...fixedPointRoutines, ...systemRoutines, ...systemVariants },
    ...{ Gestalt: gestaltRoutines.Gestalt, ExitToShell: processRoutines.ExitToShell },
  };
  const sections = {
    Constants: [constants.map(constantOf).join("\n")],
    Records: records.map(([name, record]) => structOf(name, record, names)),
    "Low memory": [globals.join("\n")],
    Callbacks: Object.entries(callbacks).map(([name, signature]) => callbackOf(name, signature, names)),
    "What a component is asked": [...standard, ...Object.entries(calls)].map(([name, call]) =>
      paramsOf(name, call, names),
    ),
    Traps: Object.entries(traps).map(([name, signature]) => callerOf(name, signature, names)),
  };
  return Object.entries(sections)
    .flatMap(([title, parts]) => [`/* ---- ${title} */`, ...parts])
    .join("\n\n");
}
