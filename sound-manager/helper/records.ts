import { bool, i16, i32, osType, ptr, u8, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { SPB } from "../input/records.ts";
import { SndChannel } from "../records.ts";

export const SHOutRec = record({
  channel: SndChannel,
  refNum: i32,
  sound: ptr,
  /** The rate to go back to after a pause, or 0 if the sound was paused by `pauseCmd`. */
  rate: i32,
  handleState: u8,
  inUse: bool,
  paused: bool,
});

export const SHInputVars = record({
  inRefNum: i32,
  inPB: SPB,
  inHandle: ptr,
  headerLength: i16,
  recording: bool,
  recordComplete: bool,
  recordErr: osErr,
  numChannels: i16,
  sampleSize: i16,
  sampleRate: unsignedFixed,
  compType: osType,
  appComplete: ptr,
  paused: bool,
});

/** Times are in milliseconds. */
export const SHRecordStatusRec = record({
  recordStatus: i16,
  totalRecordTime: u32,
  currentRecordTime: u32,
  meterLevel: i16,
});
