import { i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { arg, optional, out } from "../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { SHRecordStatusRec } from "./records.ts";

const refNum = arg("refNum", i32);
const newRefNum = out("refNum", i32);

/** A library that an application links, so there are no traps. `attnFlag` and `doneFlag` are addresses of Booleans. */
export const helperRoutines = {
  SHInitSoundHelper: pascal("SHInitSoundHelper", [arg("attnFlag", ptr), optional("numChannels", i16)], osErr),
  SHIdle: pascal("SHIdle", []),
  SHKillSoundHelper: pascal("SHKillSoundHelper", []),

  SHPlayByID: pascal("SHPlayByID", [arg("resID", i16), newRefNum], osErr),
  SHPlayByHandle: pascal("SHPlayByHandle", [arg("sound", ptr), newRefNum], osErr),
  SHPlayStop: pascal("SHPlayStop", [refNum], osErr),
  SHPlayStopAll: pascal("SHPlayStopAll", [], osErr),
  SHPlayPause: pascal("SHPlayPause", [refNum], osErr),
  SHPlayContinue: pascal("SHPlayContinue", [refNum], osErr),
  SHPlayStatus: pascal("SHPlayStatus", [refNum], i16),
  SHGetChannel: pascal("SHGetChannel", [refNum, out("channel", ptr)], osErr),

  SHRecordStart: pascal("SHRecordStart", [arg("maxK", i16), arg("quality", osType), optional("doneFlag", ptr)], osErr),
  SHGetRecordedSound: pascal("SHGetRecordedSound", [out("theSound", ptr)], osErr),
  SHRecordStop: pascal("SHRecordStop", [], osErr),
  SHRecordPause: pascal("SHRecordPause", [], osErr),
  SHRecordContinue: pascal("SHRecordContinue", [], osErr),
  SHRecordStatus: pascal("SHRecordStatus", [out("recordStatus", SHRecordStatusRec)], osErr),
};
