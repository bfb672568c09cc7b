// The Asynchronous Sound Helper as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { CopyOf, FieldsOf, ViewOf, WithExact } from "../../rom-shims/kernel/api-types.ts";
import type { Box } from "../../rom-shims/kernel/parameters.ts";
import type { SHRecordStatusRec } from "./records.ts";

type SHRecordStatusRecFields = FieldsOf<typeof SHRecordStatusRec>;
type SHRecordStatusRecValues = CopyOf<typeof SHRecordStatusRec>;
type SHRecordStatusRecView = ViewOf<typeof SHRecordStatusRec>;

export type HelperCalls = WithExact<Calls, ExactCalls>;

interface Calls {
  /** Starts the Helper. It sets the byte at `attnFlag` whenever it needs `SHIdle`. Returns an OSErr. */
  SHInitSoundHelper(attnFlag: number, numChannels?: number): number;
  /** Tidies up after the sounds and recordings that have ended. */
  SHIdle(): void;
  /** Stops all playing and recording, and frees the Helper's memory. */
  SHKillSoundHelper(): void;
  /** Starts a 'snd ' resource in the background, and returns a `refNum` for it. May throw a `ToolboxError`. */
  SHPlayByID(resID: number): number;
  /** Starts the 'snd ' in a handle, or with 0 only opens a channel. Returns a `refNum`. May throw a `ToolboxError`. */
  SHPlayByHandle(sound: number): number;
  /** Stops one sound. Returns an OSErr. */
  SHPlayStop(refNum: number): number;
  /** Stops every sound that the Helper is playing. Returns an OSErr. */
  SHPlayStopAll(): number;
  /** Pauses one sound. Returns an OSErr. */
  SHPlayPause(refNum: number): number;
  /** Goes on with a paused sound. Returns an OSErr. */
  SHPlayContinue(refNum: number): number;
  /** Whether a sound is playing, paused or over, as one of the `shp` constants. */
  SHPlayStatus(refNum: number): number;
  /** The address of the channel that a sound is on, for commands of your own. May throw a `ToolboxError`. */
  SHGetChannel(refNum: number): number;
  /** Records up to `maxK` kilobytes in the background. `SHIdle` then sets the byte at `doneFlag`. Returns an OSErr. */
  SHRecordStart(maxK: number, quality: string, doneFlag?: number): number;
  /** The recorded 'snd ', once `SHIdle` has finished it. The handle is yours to dispose of. May throw a `ToolboxError`. */
  SHGetRecordedSound(): number;
  /** Ends the recording, and keeps what it has so far. Returns an OSErr. */
  SHRecordStop(): number;
  /** Pauses the recording. Returns an OSErr. */
  SHRecordPause(): number;
  /** Goes on with the paused recording. Returns an OSErr. */
  SHRecordContinue(): number;
  /** The recording's state, its times in milliseconds, and the meter's level. May throw a `ToolboxError`. */
  SHRecordStatus(): SHRecordStatusRecValues;
}

interface ExactCalls {
  SHPlayByID(resID: number, refNum: number | Box<number | undefined>): number;
  SHPlayByHandle(sound: number, refNum: number | Box<number | undefined>): number;
  SHGetChannel(refNum: number, channel: number | Box<number | undefined>): number;
  SHGetRecordedSound(theSound: number | Box<number | undefined>): number;
  SHRecordStatus(recordStatus: number | Box<SHRecordStatusRecFields | SHRecordStatusRecView | undefined>): number;
}
