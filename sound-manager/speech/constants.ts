// The constants of Inside Macintosh: Sound, chapter 4.

export const gestaltSpeechAttr = "ttsc";
export const gestaltSpeechMgrPresent = 0;
export const kTextToSpeechSynthType = "ttsc";
export const kTextToSpeechVoiceType = "ttvd";

// SpeakBuffer's control flags
export const kNoEndingProsody = 1;
export const kNoSpeechInterrupt = 2;
export const kPreflightThenPause = 4;

// Where to stop or pause
export const kImmediate = 0;
export const kEndOfWord = 1;
export const kEndOfSentence = 2;

export const modeText = "TEXT";
export const modePhonemes = "PHON";
export const modeNormal = "NORM";
export const modeLiteral = "LTRL";

export const kNeuter = 0;
export const kMale = 1;
export const kFemale = 2;

// Speech information selectors
export const soCharacterMode = "char";
export const soCommandDelimiter = "dlim";
export const soCurrentA5 = "myA5";
export const soCurrentVoice = "cvox";
export const soErrorCallBack = "ercb";
export const soErrors = "erro";
export const soInputMode = "inpt";
export const soNumberMode = "nmbr";
export const soPhonemeCallBack = "phcb";
export const soPhonemeSymbols = "phsy";
export const soPitchBase = "pbas";
export const soPitchMod = "pmod";
export const soRate = "rate";
export const soRecentSync = "sync";
export const soRefCon = "refc";
export const soReset = "rset";
export const soSpeechDoneCallBack = "sdcb";
export const soStatus = "stat";
export const soSyncCallBack = "sycb";
export const soSynthExtension = "xtnd";
export const soSynthType = "vers";
export const soTextDoneCallBack = "tdcb";
export const soVolume = "volm";
export const soWordCallBack = "wdcb";

// GetVoiceInfo selectors
export const soVoiceDescription = "info";
export const soVoiceFile = "fref";

/** Our synthesizer's creator ID, for MakeVoiceSpec. */
export const kFormantSynthCreator = "Frmt";
