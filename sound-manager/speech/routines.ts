import { fixed, i16, i32, osType, ptr, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { osErr } from "../../rom-shims/kernel/os-errors.ts";
import { arg, inOut, optional, out, ref, text } from "../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../rom-shims/kernel/signature.ts";
import { numVersion } from "../records.ts";
import { atTaskLevel, soundDispatch } from "../routines.ts";
import { VoiceDescription, VoiceSpec } from "./records.ts";

const chan = arg("chan", ptr);
const refCon = arg("refCon", i32);
const selector = arg("selector", osType);
const textBuffer = [arg("textBuf", ptr), arg("textBytes", i32)] as const;
/** NIL is the system default voice. */
const voice = optional("voice", ref(VoiceSpec));
const whereToStop = arg("whereToStop", i32);

// Routines that the application supplies
export const SpeechTextDoneProc = pascal("text-done callback", [
  chan,
  refCon,
  inOut("nextBuf", ptr),
  inOut("byteLen", i32),
  inOut("controlFlags", i32),
]);
export const SpeechDoneProc = pascal("speech-done callback", [chan, refCon]);
export const SpeechSyncProc = pascal("synchronization callback", [chan, refCon, arg("syncMessage", u32)]);
export const SpeechErrorProc = pascal("speech error callback", [chan, refCon, arg("error", i16), arg("bytePos", i32)]);
export const SpeechPhonemeProc = pascal("phoneme callback", [chan, refCon, arg("phonemeOpcode", i16)]);
export const SpeechWordProc = pascal("word callback", [chan, refCon, arg("wordPos", i32), arg("wordLen", i16)]);

export const speechRoutines = {
  SpeechManagerVersion: pascal("SpeechManagerVersion", [], numVersion, soundDispatch(0x0000000c)),
  MakeVoiceSpec: pascal(
    "MakeVoiceSpec",
    [arg("creator", osType), arg("id", u32), out("voice", VoiceSpec)],
    osErr,
    soundDispatch(0x0604000c),
  ),
  CountVoices: pascal("CountVoices", [out("numVoices", i16)], osErr, atTaskLevel(0x0108000c)),
  GetIndVoice: pascal("GetIndVoice", [arg("index", i16), out("voice", VoiceSpec)], osErr, atTaskLevel(0x030c000c)),
  GetVoiceDescription: pascal(
    "GetVoiceDescription",
    [voice, out("info", VoiceDescription), arg("infoLength", i32)],
    osErr,
    atTaskLevel(0x0610000c),
  ),
  GetVoiceInfo: pascal("GetVoiceInfo", [voice, selector, arg("voiceInfo", ptr)], osErr, atTaskLevel(0x0614000c)),
  NewSpeechChannel: pascal("NewSpeechChannel", [voice, out("chan", ptr)], osErr, atTaskLevel(0x0418000c)),
  DisposeSpeechChannel: pascal("DisposeSpeechChannel", [chan], osErr, atTaskLevel(0x021c000c)),
  SpeakString: pascal("SpeakString", [arg("s", text)], osErr, atTaskLevel(0x0220000c)),
  SpeakText: pascal("SpeakText", [chan, ...textBuffer], osErr, atTaskLevel(0x0624000c)),
  SpeakBuffer: pascal("SpeakBuffer", [chan, ...textBuffer, arg("controlFlags", i32)], osErr, atTaskLevel(0x0828000c)),
  StopSpeech: pascal("StopSpeech", [chan], osErr, atTaskLevel(0x022c000c)),
  StopSpeechAt: pascal("StopSpeechAt", [chan, whereToStop], osErr, atTaskLevel(0x0430000c)),
  PauseSpeechAt: pascal("PauseSpeechAt", [chan, whereToStop], osErr, atTaskLevel(0x0434000c)),
  ContinueSpeech: pascal("ContinueSpeech", [chan], osErr, atTaskLevel(0x0238000c)),
  SpeechBusy: pascal("SpeechBusy", [], i16, soundDispatch(0x003c000c)),
  SpeechBusySystemWide: pascal("SpeechBusySystemWide", [], i16, soundDispatch(0x0040000c)),
  SetSpeechRate: pascal("SetSpeechRate", [chan, arg("rate", unsignedFixed)], osErr, soundDispatch(0x0444000c)),
  GetSpeechRate: pascal("GetSpeechRate", [chan, out("rate", unsignedFixed)], osErr, soundDispatch(0x0448000c)),
  SetSpeechPitch: pascal("SetSpeechPitch", [chan, arg("pitch", fixed)], osErr, soundDispatch(0x044c000c)),
  GetSpeechPitch: pascal("GetSpeechPitch", [chan, out("pitch", fixed)], osErr, soundDispatch(0x0450000c)),
  SetSpeechInfo: pascal("SetSpeechInfo", [chan, selector, arg("speechInfo", ptr)], osErr, soundDispatch(0x0654000c)),
  GetSpeechInfo: pascal("GetSpeechInfo", [chan, selector, arg("speechInfo", ptr)], osErr, soundDispatch(0x0658000c)),
  TextToPhonemes: pascal(
    "TextToPhonemes",
    [chan, ...textBuffer, arg("phonemeBuf", ptr), out("phonemeBytes", i32)],
    osErr,
    atTaskLevel(0x0a5c000c),
  ),
  UseDictionary: pascal("UseDictionary", [chan, arg("dictionary", ptr)], osErr, atTaskLevel(0x0460000c)),
};
