import { bool, i16, osType, ptr, u16, u32 } from "../../emulator/media/fields.ts";
import { componentCall } from "../../rom-shims/components/component-call.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { arg, inOut, optional, out, ref, text } from "../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { atTaskLevel, soundDispatch, taskLevel } from "../routines.ts";
import { AudioInfo, CompressionInfo, SoundComponentData, SoundParamBlock } from "./records.ts";

const sourceID = arg("sourceID", ptr);
const info = [sourceID, arg("selector", osType), arg("infoPtr", ptr)] as const;
const sourceList = [arg("count", i16), arg("sources", ptr)] as const;

/** A parameter block's `moreRtn` or `completionRtn`. `moreRtn` returns TRUE if the block now describes more sound. */
export const SoundParamProc = pascal("sound parameter routine", [inOut("pb", ptr)], bool);

export const soundComponentCalls = {
  SoundComponentInitOutputDevice: componentCall(
    "SoundComponentInitOutputDevice",
    1,
    [optional("actions", u32)],
    taskLevel,
  ),
  SoundComponentSetSource: componentCall("SoundComponentSetSource", 2, [sourceID, arg("source", ptr)]),
  SoundComponentGetSource: componentCall("SoundComponentGetSource", 3, [sourceID, out("source", ptr)]),
  SoundComponentGetSourceData: componentCall("SoundComponentGetSourceData", 4, [out("sourceData", ptr)]),
  SoundComponentSetOutput: componentCall("SoundComponentSetOutput", 5, [
    arg("requested", ref(SoundComponentData)),
    out("actual", ptr),
  ]),
  SoundComponentAddSource: componentCall("SoundComponentAddSource", 0x101, [out("sourceID", ptr)], taskLevel),
  SoundComponentRemoveSource: componentCall("SoundComponentRemoveSource", 0x102, [sourceID], taskLevel),
  SoundComponentGetInfo: componentCall("SoundComponentGetInfo", 0x103, info),
  SoundComponentSetInfo: componentCall("SoundComponentSetInfo", 0x104, info),
  SoundComponentStartSource: componentCall("SoundComponentStartSource", 0x105, sourceList),
  SoundComponentStopSource: componentCall("SoundComponentStopSource", 0x106, sourceList),
  SoundComponentPauseSource: componentCall("SoundComponentPauseSource", 0x107, sourceList),
  SoundComponentPlaySourceBuffer: componentCall("SoundComponentPlaySourceBuffer", 0x108, [
    sourceID,
    arg("pb", ref(SoundParamBlock)),
    optional("actions", u32),
  ]),
};

const whichChannel = arg("whichChannel", i16);

/** A volume is a ShortFixed: 8.8 fixed point. */
export const audioComponentCalls = {
  AudioGetVolume: componentCall("AudioGetVolume", 0, [whichChannel, out("volume", u16)]),
  AudioSetVolume: componentCall("AudioSetVolume", 1, [whichChannel, arg("volume", u16)]),
  AudioGetMute: componentCall("AudioGetMute", 2, [whichChannel, out("mute", i16)]),
  AudioSetMute: componentCall("AudioSetMute", 3, [whichChannel, arg("mute", i16)]),
  AudioSetToDefaults: componentCall("AudioSetToDefaults", 4, []),
  AudioGetInfo: componentCall("AudioGetInfo", 5, [out("info", AudioInfo)]),
};

const preference = [arg("theType", osType), arg("name", text), arg("settings", ptr)] as const;

export const soundComponentUtilities = {
  OpenMixerSoundComponent: pascal(
    "OpenMixerSoundComponent",
    [arg("outputDescription", ref(SoundComponentData)), optional("outputFlags", u32), out("mixerComponent", ptr)],
    osErr,
    atTaskLevel(0x06140018),
  ),
  CloseMixerSoundComponent: pascal("CloseMixerSoundComponent", [arg("ci", ptr)], osErr, atTaskLevel(0x02180018)),
  SetSoundPreference: pascal("SetSoundPreference", preference, osErr, atTaskLevel(0x06340018)),
  GetSoundPreference: pascal("GetSoundPreference", preference, osErr, atTaskLevel(0x06380018)),
};

const parsed = [out("sndInfo", SoundComponentData), out("numFrames", u32), out("dataOffset", u32)] as const;

/** The calls of 3.0 that describe a format. The two parsers are the Sound Input Manager's, from its version 1.1. */
export const formatRoutines = {
  ParseAIFFHeader: pascal("ParseAIFFHeader", [arg("fRefNum", i16), ...parsed], osErr, atTaskLevel(0x07580014)),
  ParseSndHeader: pascal("ParseSndHeader", [arg("sndHandle", ptr), ...parsed], osErr, atTaskLevel(0x085c0014)),
  GetCompressionInfo: pascal(
    "GetCompressionInfo",
    [
      arg("compressionID", i16),
      arg("format", osType),
      arg("numChannels", i16),
      arg("sampleSize", i16),
      out("cp", CompressionInfo),
    ],
    osErr,
    atTaskLevel(0x07100018),
  ),
};

const ofChannel = [arg("chan", ptr), arg("selector", osType), arg("infoPtr", ptr)] as const;
const ofDevice = [arg("outputDevice", ptr), arg("selector", osType), arg("infoPtr", ptr)] as const;

/** Added by Sound Manager 3.1. A setting of four bytes or less is passed in place of `infoPtr`. */
export const soundInfoRoutines = {
  SndGetInfo: pascal("SndGetInfo", ofChannel, osErr, soundDispatch(0x063c0018)),
  SndSetInfo: pascal("SndSetInfo", ofChannel, osErr, soundDispatch(0x06400018)),
  GetSoundOutputInfo: pascal("GetSoundOutputInfo", ofDevice, osErr, soundDispatch(0x06440018)),
  SetSoundOutputInfo: pascal("SetSoundOutputInfo", ofDevice, osErr, soundDispatch(0x06480018)),
};
