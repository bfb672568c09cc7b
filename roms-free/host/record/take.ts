// Recording as an application of the Sound Input Manager: SPBRecordToFile, until the time is up or the input ends.

import { GuestError } from "../../../emulator/errors.ts";
import { MIDDLE_C } from "../../../emulator/media/audio-file.ts";
import { slice } from "../../../emulator/media/byte-source.ts";
import type { Fork } from "../../../rom-shims/files/forks.ts";
import { describeOSErr, OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { bytesFor, framesIn } from "../../../sound-manager/codecs/codec.ts";
import type { SampledSound, StoredFormat } from "../../../sound-manager/files/sound.ts";
import { RECORDING, SPB } from "../../../sound-manager/input/records.ts";
import type { Mac } from "../mac.ts";
import { openForRecording } from "./device.ts";

/** Emulated seconds between looks at the recording. */
const SLICE = 0.1;
/** What is asked for at a time of a driver that records only synchronously. */
const SYNCHRONOUS_PIECE = 5;
/** A driver that records nothing for this long has hung. It outlasts any one Read. */
const PATIENCE = 20;

export interface Plan {
  readonly inRefNum: number;
  /** For messages. */
  readonly device: string;
  readonly format: StoredFormat;
  /** The most bytes of sound that the file can take. */
  readonly capacity: number;
  /** How long the recording is to be, as far as is known by now. */
  seconds(): number;
  /** Whether the user wants it to end now. */
  stopped(): boolean;
  /** Whether the driver may rightly record nothing for a time. */
  readonly waitsForVoice: boolean;
}

/** How a recording stands, before the machine runs on. */
export interface TakeStatus {
  /** Seconds recorded. */
  readonly seconds: number;
  /** From 0 to 255. */
  readonly level: number;
  /** The next step may listen up to this many seconds into the microphone's sound. */
  readonly listensTo: number;
}

export function* take(mac: Mac, reel: Fork, plan: Plan): Generator<TakeStatus, SampledSound, void> {
  const { inRefNum, device, format, capacity } = plan;
  const { codec, channels, rate } = format;
  const bytesIn = (seconds: number): number => bytesFor(codec, channels, Math.round(seconds * rate));
  const wanted = (): number => Math.min(bytesIn(plan.seconds()), capacity);
  const fRefNum = openForRecording(mac, reel);
  const spb = SPB.at(mac.memory, mac.newPtr(SPB.size));
  const start = mac.seconds;
  const begin = (count: number): void => {
    SPB.write(mac.memory, spb.address, { inRefNum, count, milliseconds: 0 });
    mac.input.SPBRecordToFile(fRefNum, spb.address, true);
  };

  function* inBackground(): Generator<TakeStatus> {
    let progress = { samples: 0, at: start };
    yield { seconds: 0, level: 0, listensTo: SLICE };
    begin(wanted());
    while (spb.error === RECORDING && !plan.stopped()) {
      const { numberOfSamplesRecorded: samples, meterLevel } = mac.input.SPBGetRecordingStatus(inRefNum);
      const elapsed = mac.seconds - start;
      if (bytesFor(codec, channels, samples) >= wanted()) break;
      if (plan.waitsForVoice && elapsed > plan.seconds() + SLICE) break;
      if (plan.waitsForVoice || samples !== progress.samples) progress = { samples, at: mac.seconds };
      if (mac.seconds > progress.at + PATIENCE) {
        throw new GuestError(`hang: ${device} recorded nothing for ${PATIENCE} s, and did not end its Read`);
      }
      yield { seconds: samples / rate, level: meterLevel, listensTo: elapsed + SLICE };
      mac.idle({ seconds: SLICE, until: () => spb.error !== RECORDING });
    }
    mac.input.SPBStopRecording(inRefNum);
  }

  function* inPieces(): Generator<TakeStatus> {
    for (let full = true; full && spb.error === OSErr.noErr && reel.length < wanted(); ) {
      const seconds = framesIn(codec, channels, reel.length) / rate;
      yield { seconds, level: 0, listensTo: mac.seconds - start + 1.2 * SYNCHRONOUS_PIECE };
      if (plan.stopped()) break;
      const count = Math.max(0, Math.min(bytesIn(SYNCHRONOUS_PIECE), wanted() - reel.length));
      begin(count);
      full = spb.count === count;
    }
  }

  yield* mac.input.getInfo(inRefNum, "asyn") ? inBackground() : inPieces();
  if (spb.error !== OSErr.noErr && spb.error !== OSErr.abortErr) {
    throw new GuestError(`recording from ${device} failed: ${describeOSErr(spb.error)}`);
  }
  const frames = framesIn(codec, channels, Math.min(reel.length, wanted()));
  return { ...format, frames, data: slice(reel, 0, bytesFor(codec, channels, frames)), loop: null, baseNote: MIDDLE_C };
}
