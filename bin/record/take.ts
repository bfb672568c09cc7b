// `record` as an application of the Sound Input Manager: SPBRecordToFile, until the time is up or the input ends.

import { setImmediate } from "node:timers/promises";
import { GuestError } from "../../emulator/errors.ts";
import { MIDDLE_C } from "../../emulator/media/audio-file.ts";
import { slice } from "../../emulator/media/byte-source.ts";
import { describeOSErr, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import { bytesFor, framesIn } from "../../sound-manager/codecs/codec.ts";
import type { SampledSound, StoredFormat } from "../../sound-manager/files/sound.ts";
import { RECORDING, SPB } from "../../sound-manager/input/records.ts";
import { note, Progress } from "../terminal.ts";
import { describeMeter } from "./meter.ts";
import type { Microphone } from "./microphone.ts";
import type { Reel } from "./reel.ts";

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
  readonly microphone: Microphone | undefined;
  /** How long the recording is to be, as far as is known by now. */
  seconds(): number;
  /** Whether the user wants it to end now. */
  stopped(): boolean;
  /** Whether the driver may rightly record nothing for a time. */
  readonly waitsForVoice: boolean;
}

export async function record(mac: Mac, reel: Reel, plan: Plan): Promise<SampledSound> {
  const { inRefNum, device, format, microphone } = plan;
  const { codec, channels, rate } = format;
  const bytesIn = (seconds: number): number => bytesFor(codec, channels, Math.round(seconds * rate));
  const capacity = reel.capacity(format);
  const wanted = (): number => Math.min(bytesIn(plan.seconds()), capacity);
  const fRefNum = reel.open(mac);
  const spb = SPB.at(mac.memory, mac.newPtr(SPB.size));
  const start = mac.seconds;
  const begin = (count: number): void => {
    SPB.write(mac.memory, spb.address, { inRefNum, count, milliseconds: 0 });
    mac.input.SPBRecordToFile(fRefNum, spb.address, true);
  };
  const meter = new Progress();
  /** Ctrl-C arrives only in a turn of the event loop. */
  const breathe = (frames: number, level: number): Promise<void> => {
    meter.show(describeMeter(frames / rate, level));
    return setImmediate();
  };

  async function inBackground(): Promise<void> {
    let progress = { samples: 0, at: start };
    await microphone?.prepare(SLICE);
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
      await microphone?.prepare(elapsed + SLICE);
      mac.idle({ seconds: SLICE, until: () => spb.error !== RECORDING });
      await breathe(samples, meterLevel);
    }
    mac.input.SPBStopRecording(inRefNum);
  }

  async function inPieces(): Promise<void> {
    for (let full = true; full && spb.error === OSErr.noErr && reel.length < wanted() && !plan.stopped(); ) {
      await microphone?.prepare(mac.seconds - start + 1.2 * SYNCHRONOUS_PIECE);
      const count = Math.max(0, Math.min(bytesIn(SYNCHRONOUS_PIECE), wanted() - reel.length));
      begin(count);
      full = spb.count === count;
      await breathe(framesIn(codec, channels, reel.length), 0);
    }
  }

  await (mac.input.getInfo(inRefNum, "asyn") ? inBackground() : inPieces());
  meter.clear();
  if (spb.error !== OSErr.noErr && spb.error !== OSErr.abortErr) {
    throw new GuestError(`recording from ${device} failed: ${describeOSErr(spb.error)}`);
  }
  if (reel.length >= capacity) note("the recording was stopped at the most that this kind of file holds");
  const frames = framesIn(codec, channels, Math.min(reel.length, wanted()));
  return { ...format, frames, data: slice(reel, 0, bytesFor(codec, channels, frames)), loop: null, baseNote: MIDDLE_C };
}
