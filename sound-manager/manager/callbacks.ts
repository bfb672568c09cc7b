// The routines that an application supplies to the Sound Manager. tests/api/agreement.ts holds their types to the signatures.

import type { Callback, ViewOf } from "../../rom-shims/kernel/api-types.ts";
import type { ModifierStub, SndCommand, SndDoubleBuffer } from "../records.ts";
import * as signatures from "../routines.ts";

type ModifierStubView = ViewOf<typeof ModifierStub>;
type SndCommandView = ViewOf<typeof SndCommand>;
type SndDoubleBufferView = ViewOf<typeof SndDoubleBuffer>;

/** Gets each `callBackCmd` that a channel comes to, at interrupt time. */
export const SndCallBack: Callback<(chan: number, cmd: SndCommandView) => void> = signatures.SndCallBack;

/** Refills a buffer that has been played, and sets `dbBufferReady` in its flags. It runs at interrupt time. */
export const SndDoubleBack: Callback<(chan: number, buffer: SndDoubleBufferView) => void> = signatures.SndDoubleBack;

/** Is told that a play from disk is over, at interrupt time. */
export const FilePlayCompletion: Callback<(chan: number) => void> = signatures.FilePlayCompletion;

/** Sees a channel's commands, and may change them. `true` asks for a `requestNextCmd`. */
export const Modifier: Callback<(chan: number, cmd: SndCommandView, mod: ModifierStubView) => boolean> =
  signatures.Modifier;
