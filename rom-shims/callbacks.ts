// The routines that an application supplies to the Toolbox. tests/api/agreement.ts holds their types to the signatures.

import * as devices from "./devices/records.ts";
import type { Callback, ViewOf } from "./kernel/api-types.ts";
import * as memory from "./memory/records.ts";
import * as tasks from "./tasks/records.ts";

type IOParamView = ViewOf<typeof devices.IOParam>;
type TMTaskView = ViewOf<typeof tasks.TMTask>;
type VBLTaskView = ViewOf<typeof tasks.VBLTask>;

/** Is told that an asynchronous request is over. For `ioCompletion`. */
export const IOCompletion: Callback<(pb: IOParamView, ioResult: number) => void> = devices.IOCompletion;

/** Is asked to free memory when a zone is full, and returns 0 if it freed none. */
export const GrowZoneProc: Callback<(cbNeeded: number) => number> = memory.GrowZoneProc;

/** For `vblAddr`. To run again, it sets `vblCount`. */
export const VBLProc: Callback<(task: VBLTaskView) => void> = tasks.VBLProc;

/** For `tmAddr`. To run again, it calls `PrimeTime`. */
export const TimerProc: Callback<(task: TMTaskView) => void> = tasks.TimerProc;

/** For `dtAddr`. It runs when an interrupt ends, with interrupts enabled. */
export const DeferredTaskProc: Callback<(dtParam: number) => void> = tasks.DeferredTaskProc;
