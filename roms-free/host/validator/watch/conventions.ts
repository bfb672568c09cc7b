// What each kind of guest routine may do, and which rule it breaks otherwise.

import { A2, A3, A4, A5, A6, D3, D4, D5, D6, D7, SP } from "../../../../emulator/cpu/registers.ts";
import { hex } from "../../../../emulator/hex.ts";
import { osType } from "../../../../emulator/media/fields.ts";
import { standardCalls } from "../../../../rom-shims/components/component-call.ts";
import { ComponentParameters, ComponentRoutine } from "../../../../rom-shims/components/records.ts";
import { CntrlParam, DriverRoutines, IOCompletion, killCode } from "../../../../rom-shims/devices/records.ts";
import { InterruptHandler } from "../../../../rom-shims/kernel/interrupts.ts";
import type { OutgoingCall } from "../../../../rom-shims/kernel/observer.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { DeferredTaskProc, TimerProc, VBLProc } from "../../../../rom-shims/tasks/records.ts";
import { commandName } from "../../../../sound-manager/command-names.ts";
import { kAudioComponentType } from "../../../../sound-manager/components/constants.ts";
import {
  audioComponentCalls,
  SoundParamProc,
  soundComponentCalls,
} from "../../../../sound-manager/components/routines.ts";
import { freeCmd, initCmd } from "../../../../sound-manager/constants.ts";
import { SICompletionProc, SIInterruptProc } from "../../../../sound-manager/input/records.ts";
import { findSelector, SELECTOR_CODE } from "../../../../sound-manager/input/selectors.ts";
import { FilePlayCompletion, Modifier, SndCallBack, SndDoubleBack } from "../../../../sound-manager/routines.ts";
import * as speech from "../../../../sound-manager/speech/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import type { System } from "../../../system/system.ts";

export type Family = "snth" | "driver" | "component" | "app";

type Offence = "convention" | "registers" | "movesMemory" | "unlocked" | "a5" | "freesTwice" | "callsNil" | "slow";

// biome-ignore format: a table
export const BLAME: Record<Family, Record<Offence, RuleID>> = {
  snth:      { convention: "SNTH-1",  registers: "SNTH-2",  movesMemory: "SNTH-5",  unlocked: "SNTH-6",  a5: "SNTH-8", freesTwice: "SNTH-7", callsNil: "CODE-2",  slow: "SNTH-23" },
  driver:    { convention: "DRVR-22", registers: "DRVR-22", movesMemory: "DRVR-23", unlocked: "DRVR-23", a5: "CODE-5", freesTwice: "CODE-4", callsNil: "DRVR-20", slow: "CODE-8" },
  component: { convention: "COMP-3",  registers: "COMP-3",  movesMemory: "COMP-13", unlocked: "COMP-13", a5: "CODE-5", freesTwice: "CODE-4", callsNil: "CODE-2",  slow: "CODE-8" },
  app:       { convention: "APP-6",   registers: "APP-6",   movesMemory: "APP-3",   unlocked: "APP-4",   a5: "APP-5",  freesTwice: "CODE-4", callsNil: "CODE-2",  slow: "CODE-8" },
};

/** The terms of one call. */
export interface Terms {
  /** Such as "noteCmd" or "Status 'srat'". */
  readonly name: string;
  /** Left out for a task, which belongs to whatever code installed it. */
  readonly family?: Family;
  /** The registers to keep, by index. */
  readonly keeps: readonly number[];
  /** Whether such a call can come at interrupt time, as this one may not have. "rarely" makes its faults warnings. */
  readonly interruptTime: boolean | "rarely";
  /** The caller has loaded A5 with a value that the routine gave it. */
  readonly ownA5?: boolean;
  /** Takes the blame for a crash or a hang. */
  readonly crashRule?: RuleID;
  /** Takes the blame for any use of NIL. */
  readonly nilRule?: RuleID;
}

const TASK_KEEPS = [D4, D5, D6, D7, A4, A5, A6];
const SPEECH_KEEPS = [D3, D4, D5, D6, D7, A3, A4, A5, A6];
const PASCAL_KEEPS = [D3, D4, D5, D6, D7, A2, A3, A4, A5, A6];
const ALL = Array.from({ length: SP }, (_, index) => index);

const TASKS: readonly Signature[] = [InterruptHandler, VBLProc, TimerProc, DeferredTaskProc];
const CALLBACKS: readonly Signature[] = [
  ...[SndCallBack, SndDoubleBack, FilePlayCompletion],
  ...[SICompletionProc, SoundParamProc, IOCompletion],
];
export const SPEECH_CALLBACKS: readonly Signature[] = [
  ...[speech.SpeechTextDoneProc, speech.SpeechDoneProc, speech.SpeechSyncProc],
  ...[speech.SpeechErrorProc, speech.SpeechPhonemeProc, speech.SpeechWordProc],
];

/** What the Sound Input Manager sends for the calls that an application may make at interrupt time. */
const URGENT_SELECTORS = ["paus", "user"];
const TASK_LEVEL_SELECTORS = ["init", "clos", "optd"];
/** A component's GetInfo selectors that are known to need no handle. */
const SMALL_INFO = ["srat", "ssiz", "chan", "comp", "cmfa", "hvol", "hmut", "volu", "rmul"];

export const isTask = (signature: Signature): boolean => TASKS.includes(signature);

/** Undefined for a call that no rule is about. */
export function termsOf(system: System, call: OutgoingCall): Terms | undefined {
  const { signature } = call;
  const { name } = signature;
  if (signature.trap !== undefined) return undefined;
  if (isTask(signature)) return { name, keeps: TASK_KEEPS, interruptTime: true };
  if (signature === Modifier) return modifierTerms(system, call);
  if (signature === ComponentRoutine) return componentTerms(system, call);
  if (CALLBACKS.includes(signature)) return { name, keeps: PASCAL_KEEPS, interruptTime: true };
  if (SPEECH_CALLBACKS.includes(signature)) return { name, keeps: SPEECH_KEEPS, interruptTime: true };
  if (signature === SIInterruptProc) return { name, keeps: ALL, interruptTime: true };
  return driverTerms(system, call);
}

function modifierTerms({ guest }: System, { bits: [chan, cmd] }: OutgoingCall): Terms {
  const number = guest.bus.debug.read16(cmd);
  const terms = { name: commandName(number), family: "snth", keeps: PASCAL_KEEPS, interruptTime: false } as const;
  if (chan === 0) return { ...terms, crashRule: "SNTH-18", nilRule: "SNTH-18" };
  if (number === initCmd || number === freeCmd) return { ...terms, crashRule: "SNTH-4" };
  return { ...terms, interruptTime: true };
}

function driverTerms({ guest }: System, { signature, bits: [pb] }: OutgoingCall): Terms | undefined {
  const { drvrOpen, drvrPrime, drvrCtl, drvrStatus, drvrClose } = DriverRoutines;
  const terms = (name: string, interruptTime: Terms["interruptTime"]): Terms => {
    return { name, family: "driver", keeps: TASK_KEEPS, interruptTime };
  };
  if (signature === drvrOpen) return terms("Open", false);
  if (signature === drvrClose) return terms("Close", false);
  if (signature === drvrPrime) return terms("Prime", true);
  if (signature !== drvrCtl && signature !== drvrStatus) return undefined;

  const routine = signature === drvrCtl ? "Control" : "Status";
  const { csCode } = CntrlParam.at(guest.bus.debug, pb);
  if (csCode === killCode) return terms("KillIO", true);
  if (csCode !== SELECTOR_CODE) return terms(`${routine} ${csCode}`, false);
  const code = osType.read(guest.bus.debug, pb + CntrlParam.offsets.csParam);
  const selector = findSelector(code);
  const atTaskLevel = !selector || selector.allocates || TASK_LEVEL_SELECTORS.includes(code);
  return terms(`${routine} '${code}'`, URGENT_SELECTORS.includes(code) || (!atTaskLevel && "rarely"));
}

function componentTerms({ guest, components }: System, { address, bits: [params, storage] }: OutgoingCall): Terms {
  const { debug } = guest.bus;
  const { what } = ComponentParameters.at(debug, params);
  const instance = guest.routines.at(address)
    ? undefined
    : components.registry.all
        .flatMap((component) => components.instances.of(component))
        .find((candidate) => candidate.entry === address && candidate.storage === storage);
  const isAudio = instance?.component.description.componentType === kAudioComponentType;
  const calls = what < 0 ? standardCalls : isAudio ? audioComponentCalls : soundComponentCalls;
  const known = Object.values(calls).find((candidate) => candidate.what === what);

  const { SoundComponentGetInfo, SoundComponentSetInfo } = soundComponentCalls;
  const hasSelector = known === SoundComponentGetInfo || known === SoundComponentSetInfo;
  const selector = hasSelector ? osType.read(debug, params + ComponentParameters.size + 4) : "";
  const urgent = known !== undefined && calls === soundComponentCalls && known.interruptSafe !== false;
  return {
    name: known ? known.name + (selector && ` '${selector}'`) : `selector ${hex(what, 4)}`,
    family: "component",
    keeps: PASCAL_KEEPS,
    interruptTime: urgent && (known !== SoundComponentGetInfo || SMALL_INFO.includes(selector)),
    ownA5: (instance?.a5 ?? 0) !== 0,
  };
}
