import { bool, i16, i32, osType, ptr, str255, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { arg, inOut, optional, out, ref, text } from "../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { numVersion } from "../records.ts";
import { atTaskLevel, soundDispatch } from "../routines.ts";
import { SPB } from "./records.ts";

const inRefNum = arg("inRefNum", i32);
const fRefNum = arg("fRefNum", i16);
const deviceRefNum = arg("deviceRefNum", i16);
const dialog = [arg("filterProc", ptr), arg("corner", u32), arg("quality", osType)] as const;
const request = [arg("inParamPtr", ref(SPB)), optional("asynchFlag", bool)] as const;
const info = [inRefNum, arg("infoType", osType), arg("infoData", ptr)] as const;
const format = [
  arg("numChannels", i16),
  arg("sampleRate", unsignedFixed),
  arg("sampleSize", i16),
  arg("compressionType", osType),
] as const;

export const inputRoutines = {
  SPBVersion: pascal("SPBVersion", [], numVersion, soundDispatch(0x00000014)),
  SndRecord: pascal("SndRecord", [...dialog, inOut("sndHandle", ptr)], osErr, atTaskLevel(0x08040014)),
  SndRecordToFile: pascal("SndRecordToFile", [...dialog, fRefNum], osErr, atTaskLevel(0x07080014)),

  SPBSignInDevice: pascal("SPBSignInDevice", [deviceRefNum, arg("deviceName", text)], osErr, atTaskLevel(0x030c0014)),
  SPBSignOutDevice: pascal("SPBSignOutDevice", [deviceRefNum], osErr, atTaskLevel(0x01100014)),
  SPBGetIndexedDevice: pascal(
    "SPBGetIndexedDevice",
    [arg("count", i16), out("deviceName", str255), out("deviceIconHandle", ptr)],
    osErr,
    atTaskLevel(0x05140014),
  ),
  SPBOpenDevice: pascal(
    "SPBOpenDevice",
    [arg("deviceName", text), arg("permission", i16), out("inRefNum", i32)],
    osErr,
    atTaskLevel(0x05180014),
  ),
  SPBCloseDevice: pascal("SPBCloseDevice", [inRefNum], osErr, atTaskLevel(0x021c0014)),

  SPBRecord: pascal("SPBRecord", request, osErr, soundDispatch(0x03200014)),
  SPBRecordToFile: pascal("SPBRecordToFile", [fRefNum, ...request], osErr, atTaskLevel(0x04240014)),
  SPBPauseRecording: pascal("SPBPauseRecording", [inRefNum], osErr, soundDispatch(0x02280014)),
  SPBResumeRecording: pascal("SPBResumeRecording", [inRefNum], osErr, soundDispatch(0x022c0014)),
  SPBStopRecording: pascal("SPBStopRecording", [inRefNum], osErr, soundDispatch(0x02300014)),
  SPBGetRecordingStatus: pascal(
    "SPBGetRecordingStatus",
    [
      inRefNum,
      out("recordingStatus", i16),
      out("meterLevel", i16),
      out("totalSamplesToRecord", u32),
      out("numberOfSamplesRecorded", u32),
      out("totalMsecsToRecord", u32),
      out("numberOfMsecsRecorded", u32),
    ],
    osErr,
    soundDispatch(0x0e340014),
  ),

  SPBGetDeviceInfo: pascal("SPBGetDeviceInfo", info, osErr, soundDispatch(0x06380014)),
  SPBSetDeviceInfo: pascal("SPBSetDeviceInfo", info, osErr, soundDispatch(0x063c0014)),
  SPBMillisecondsToBytes: pascal(
    "SPBMillisecondsToBytes",
    [inRefNum, inOut("milliseconds", u32)],
    osErr,
    soundDispatch(0x04400014),
  ),
  SPBBytesToMilliseconds: pascal(
    "SPBBytesToMilliseconds",
    [inRefNum, inOut("byteCount", u32)],
    osErr,
    soundDispatch(0x04440014),
  ),

  SetupSndHeader: pascal(
    "SetupSndHeader",
    [arg("sndHandle", ptr), ...format, arg("baseFrequency", i16), arg("numBytes", u32), out("headerLen", i16)],
    osErr,
    atTaskLevel(0x0d480014),
  ),
  SetupAIFFHeader: pascal(
    "SetupAIFFHeader",
    [fRefNum, ...format, arg("numBytes", u32), optional("numFrames", u32)],
    osErr,
    atTaskLevel(0x0b4c0014),
  ),
};
