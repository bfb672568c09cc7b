import { array, bool, bytes, i16, i32, osType, pascalString, str255, u32 } from "../../emulator/media/fields.ts";
import { record } from "../../emulator/media/record.ts";
import { FSSpec } from "../../rom-shims/files/records.ts";
import { numVersion } from "../records.ts";

export const VoiceSpec = record({ creator: osType, id: u32 });

export const VoiceDescription = record({
  length: i32,
  voice: VoiceSpec,
  version: i32,
  name: pascalString(64),
  comment: str255,
  gender: i16,
  age: i16,
  script: i16,
  language: i16,
  region: i16,
  reserved: array(i32, 4),
});

export const VoiceFileInfo = record({ fileSpec: FSSpec, resID: i16 });

export const SpeechStatusInfo = record({ outputBusy: bool, outputPaused: bool, inputBytesLeft: i32, phonemeCode: i16 });

export const SpeechErrorInfo = record({ count: i16, oldest: i16, oldPos: i32, newest: i16, newPos: i32 });

export const SpeechVersionInfo = record({
  synthType: osType,
  synthSubType: osType,
  synthManufacturer: osType,
  synthFlags: i32,
  synthVersion: numVersion,
});

export const PhonemeInfo = record({
  opcode: i16,
  phStr: pascalString(16),
  exampleStr: pascalString(32),
  hiliteStart: i16,
  hiliteEnd: i16,
});

/** `thePhonemes` goes on for `phonemeCount` elements. */
export const PhonemeDescriptor = record({ phonemeCount: i16, thePhonemes: array(PhonemeInfo, 1) });

/** `synthData` may be longer. */
export const SpeechXtndData = record({ synthCreator: osType, synthData: bytes(2) });

/** A delimiter of one character ends in a NIL byte. */
export const DelimiterInfo = record({ startDelimiter: bytes(2), endDelimiter: bytes(2) });
