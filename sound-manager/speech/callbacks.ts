// The routines that an application supplies to the Speech Manager. tests/api/agreement.ts holds their types to the signatures.

import type { Callback } from "../../rom-shims/kernel/api-types.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import * as signatures from "./routines.ts";

/** Is told that a channel has read all of its text. It names the next, or sets `nextBuf` to 0; else the text repeats. */
export const SpeechTextDoneProc: Callback<
  (
    chan: number,
    refCon: number,
    nextBuf: Variable<number>,
    byteLen: Variable<number>,
    controlFlags: Variable<number>,
  ) => void
> = signatures.SpeechTextDoneProc;

/** Is told that a channel has finished speaking. */
export const SpeechDoneProc: Callback<(chan: number, refCon: number) => void> = signatures.SpeechDoneProc;

/** Gets the value of each `[[sync]]` command in the text. */
export const SpeechSyncProc: Callback<(chan: number, refCon: number, syncMessage: number) => void> =
  signatures.SpeechSyncProc;

/** Gets each mistake in the text's commands, and where it is. */
export const SpeechErrorProc: Callback<(chan: number, refCon: number, error: number, bytePos: number) => void> =
  signatures.SpeechErrorProc;

/** Gets each phoneme as it comes to be spoken. */
export const SpeechPhonemeProc: Callback<(chan: number, refCon: number, phonemeOpcode: number) => void> =
  signatures.SpeechPhonemeProc;

/** Gets each word's place in the text as it comes to be spoken. */
export const SpeechWordProc: Callback<(chan: number, refCon: number, wordPos: number, wordLen: number) => void> =
  signatures.SpeechWordProc;
