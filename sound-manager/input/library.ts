import type { ViewOf } from "../../rom-shims/kernel/api-types.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { InputTraps } from "./api.ts";
import { getInfo, type InfoSource, setInfo } from "./device.ts";
import type { DialogScript } from "./dialog.ts";
import type { InputManager } from "./input-manager.ts";
import { SICompletionProc, SIInterruptProc, type SPB } from "./records.ts";
import { inputRoutines } from "./routines.ts";
import type { Gettable, Reply, Settable, Setting } from "./selectors.ts";

type SPBView = ViewOf<typeof SPB>;

/** The Sound Input Manager as a program in TypeScript calls it. */
export interface InputRoutines extends InputTraps {
  /** SPBGetDeviceInfo, with the selector's own type for a result. Throws a `ToolboxError` if it is refused. */
  getInfo<Code extends Gettable>(inRefNum: number, selector: Code): Reply<Code>;
  /** SPBSetDeviceInfo, with the value in place of its address. Returns the OSErr. */
  setInfo<Code extends Settable>(inRefNum: number, selector: Code, value: Setting<Code>): number;
  /** An address for `SPB.completionRoutine`. */
  NewSICompletionProc(routine: (inParamPtr: SPBView) => void): number;
  /** An address for `SPB.interruptRoutine`. */
  NewSIInterruptProc(
    routine: (inParamPtr: SPBView, dataBuffer: number, peakAmplitude: number, byteCount: number) => void,
  ): number;
  /** Says what the user will do in the dialog of SndRecord and SndRecordToFile. */
  scriptDialog(script: DialogScript): void;
}

export function bindInput(guest: Guest, manager: InputManager): InputRoutines {
  const routines = guest.bindAll(inputRoutines);
  const through = (inRefNum: number): InfoSource => ({
    get: (selector, infoData) => routines.SPBGetDeviceInfo(inRefNum, selector, infoData),
    set: (selector, infoData) => routines.SPBSetDeviceInfo(inRefNum, selector, infoData),
  });
  return {
    ...routines,
    getInfo: (inRefNum, selector) => getInfo(guest, through(inRefNum), selector),
    setInfo: (inRefNum, selector, value) => setInfo(guest, through(inRefNum), selector, value),
    NewSICompletionProc: (routine) => guest.addressOf(SICompletionProc, routine),
    NewSIInterruptProc: (routine) => guest.addressOf(SIInterruptProc, routine),
    scriptDialog(script: DialogScript): void {
      manager.dialogScript = script;
    },
  };
}
