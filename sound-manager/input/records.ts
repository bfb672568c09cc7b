import { fixed, i16, i32, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { arg, ref } from "../../rom-shims/kernel/parameters.ts";
import { inRegisters, pascal } from "../../rom-shims/kernel/signature.ts";

export const SPB = record({
  inRefNum: i32,
  count: u32,
  milliseconds: u32,
  bufferLength: u32,
  bufferPtr: ptr,
  completionRoutine: ptr,
  interruptRoutine: ptr,
  userLong: i32,
  error: osErr,
  unused1: i32,
});

/** `SPB.error` while a recording lasts. */
export const RECORDING = 1;

export const SICompletionProc = pascal("sound input completion routine", [arg("inParamPtr", ref(SPB))]);

/** Sees each buffer of raw samples before the driver compresses and stores it. It must keep every register. */
export const SIInterruptProc = inRegisters(
  "sound input interrupt routine",
  [arg("inParamPtr", ref(SPB)), arg("dataBuffer", ptr), arg("peakAmplitude", i16), arg("byteCount", i32)],
  undefined,
  { inParamPtr: "a0", dataBuffer: "a1", peakAmplitude: "d0", byteCount: "d1" },
);

// What the selectors carry, where that is more than one value.
export const LevelMeter = record({ on: i16, level: i16 });
export const StereoGain = record({ left: fixed, right: fixed });
export const VoxRecordInfo = record({ on: i16, trigger: i16 });
export const VoxStopInfo = record({ on: i16, trigger: i16, milliseconds: u16 });
export const NoData = record({});
