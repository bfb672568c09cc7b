import { bool, i16, i32, ptr, u32, unsignedFixed } from "../emulator/media/fields.ts";
import { osErr } from "../rom-shims/kernel/os-errors.ts";
import { arg, inOut, optional, out, proc, ref } from "../rom-shims/kernel/parameters.ts";
import { type Entry, pascal } from "../rom-shims/kernel/signature.ts";
import {
  AudioSelection,
  ModifierStub,
  numVersion,
  SCStatus,
  SMStatus,
  SndCommand,
  SndDoubleBuffer,
  SndDoubleBufferHeader2,
} from "./records.ts";

const chan = arg("chan", ptr);
const cmd = arg("cmd", ref(SndCommand));
export const taskLevel = { interruptSafe: false };

/** A selector of _SoundDispatch. */
export const soundDispatch = (selector: number): Entry => ({ trap: 0xa800, selector });
/** One whose routine may move memory. */
export const atTaskLevel = (selector: number): Entry => ({ ...soundDispatch(selector), ...taskLevel });

// Routines that the application supplies
export const SndCallBack = pascal("channel callback", [chan, cmd]);
export const SndDoubleBack = pascal("doubleback procedure", [chan, arg("buffer", ref(SndDoubleBuffer))]);
export const FilePlayCompletion = pascal("file-play completion routine", [chan]);
/** The entry point of a modifier or a synthesizer. TRUE asks for a `requestNextCmd`. */
export const Modifier = pascal("modifier or synthesizer", [chan, cmd, arg("mod", ref(ModifierStub))], bool);

/** The routines of System 6.0.2, each with a trap of its own. */
export const originalRoutines = {
  SysBeep: pascal("SysBeep", [optional("duration", i16)], undefined, { trap: 0xa9c8, ...taskLevel }),
  SndDisposeChannel: pascal("SndDisposeChannel", [chan, optional("quietNow", bool)], osErr, {
    trap: 0xa801,
    ...taskLevel,
  }),
  SndAddModifier: pascal(
    "SndAddModifier",
    [chan, arg("modifier", proc(Modifier)), optional("id", i16), optional("init", i32)],
    osErr,
    { trap: 0xa802, ...taskLevel },
  ),
  SndDoCommand: pascal("SndDoCommand", [chan, cmd, optional("noWait", bool)], osErr, { trap: 0xa803 }),
  SndDoImmediate: pascal("SndDoImmediate", [chan, cmd], osErr, { trap: 0xa804 }),
  SndPlay: pascal("SndPlay", [chan, arg("sndHdl", ptr), optional("async", bool)], osErr, {
    trap: 0xa805,
    ...taskLevel,
  }),
  SndControl: pascal("SndControl", [arg("id", i16), inOut("cmd", SndCommand)], osErr, { trap: 0xa806, ...taskLevel }),
  SndNewChannel: pascal(
    "SndNewChannel",
    [out("chan", ptr), optional("synth", i16), optional("init", i32), optional("userRoutine", proc(SndCallBack))],
    osErr,
    { trap: 0xa807, ...taskLevel },
  ),
};

const maceParameters = [
  arg("inBuffer", ptr),
  arg("outBuffer", ptr),
  arg("cnt", i32),
  optional("inState", ptr),
  optional("outState", ptr),
  optional("numChannels", i32),
  optional("whichChannel", i32),
] as const;

/** Added by Sound Manager 2.0. */
export const enhancedRoutines = {
  SndStartFilePlay: pascal(
    "SndStartFilePlay",
    [
      chan,
      arg("fRefNum", i16),
      optional("resNum", i16),
      optional("bufferSize", i32),
      optional("theBuffer", ptr),
      optional("theSelection", ref(AudioSelection)),
      optional("theCompletion", proc(FilePlayCompletion)),
      optional("async", bool),
    ],
    osErr,
    atTaskLevel(0x0d000008),
  ),
  SndPauseFilePlay: pascal("SndPauseFilePlay", [chan], osErr, soundDispatch(0x02040008)),
  SndStopFilePlay: pascal("SndStopFilePlay", [chan, optional("quietNow", bool)], osErr, atTaskLevel(0x03080008)),
  SndSoundManagerVersion: pascal("SndSoundManagerVersion", [], numVersion, soundDispatch(0x000c0008)),
  SndChannelStatus: pascal(
    "SndChannelStatus",
    [chan, arg("theLength", i16), out("theStatus", SCStatus)],
    osErr,
    soundDispatch(0x05100008),
  ),
  SndManagerStatus: pascal(
    "SndManagerStatus",
    [arg("theLength", i16), out("theStatus", SMStatus)],
    osErr,
    soundDispatch(0x03140008),
  ),
  SndGetSysBeepState: pascal("SndGetSysBeepState", [out("sysBeepState", i16)], undefined, soundDispatch(0x02180008)),
  SndSetSysBeepState: pascal("SndSetSysBeepState", [arg("sysBeepState", i16)], osErr, soundDispatch(0x011c0008)),
  SndPlayDoubleBuffer: pascal(
    "SndPlayDoubleBuffer",
    [chan, arg("theParams", ref(SndDoubleBufferHeader2))],
    osErr,
    atTaskLevel(0x04200008),
  ),
  MIDIVersion: pascal("MIDIVersion", [], numVersion, soundDispatch(0x00000004)),
  MACEVersion: pascal("MACEVersion", [], numVersion, soundDispatch(0x00000010)),
  Comp3to1: pascal("Comp3to1", maceParameters, undefined, atTaskLevel(0x00040010)),
  Exp1to3: pascal("Exp1to3", maceParameters, undefined, atTaskLevel(0x00080010)),
  Comp6to1: pascal("Comp6to1", maceParameters, undefined, atTaskLevel(0x000c0010)),
  Exp1to6: pascal("Exp1to6", maceParameters, undefined, atTaskLevel(0x00100010)),
};

/** Added by Sound Manager 3.0. A level has the right volume in its high word and the left in its low word. */
export const version3Routines = {
  GetSoundHeaderOffset: pascal(
    "GetSoundHeaderOffset",
    [arg("sndHdl", ptr), out("offset", i32)],
    osErr,
    soundDispatch(0x04040018),
  ),
  UnsignedFixMulDiv: pascal(
    "UnsignedFixMulDiv",
    [arg("value", unsignedFixed), arg("multiplier", unsignedFixed), arg("divisor", unsignedFixed)],
    unsignedFixed,
    soundDispatch(0x060c0018),
  ),
  GetSysBeepVolume: pascal("GetSysBeepVolume", [out("level", u32)], osErr, soundDispatch(0x02240018)),
  SetSysBeepVolume: pascal("SetSysBeepVolume", [arg("level", u32)], osErr, soundDispatch(0x02280018)),
  GetDefaultOutputVolume: pascal("GetDefaultOutputVolume", [out("level", u32)], osErr, soundDispatch(0x022c0018)),
  SetDefaultOutputVolume: pascal("SetDefaultOutputVolume", [arg("level", u32)], osErr, soundDispatch(0x02300018)),
};
