// The constants of Inside Macintosh: Sound, chapter 4.

/** Gestalt's selector for speech. */
export const gestaltSpeechAttr = "ttsc";
/** The bit of Gestalt's answer that says that there is a Speech Manager. */
export const gestaltSpeechMgrPresent = 0;
/** The component type of a speech synthesizer. */
export const kTextToSpeechSynthType = "ttsc";
/** The resource type of a voice's description. */
export const kTextToSpeechVoiceType = "ttvd";

// SpeakBuffer's control flags
/** The text does not end a sentence, since more will follow. */
export const kNoEndingProsody = 1;
/** Fails if the channel is speaking, and does not cut it off. */
export const kNoSpeechInterrupt = 2;
/** Gets ready, and waits for `ContinueSpeech`. */
export const kPreflightThenPause = 4;

// Where to stop or pause
/** Stops or pauses at once. */
export const kImmediate = 0;
/** Stops or pauses at the end of the word. */
export const kEndOfWord = 1;
/** Stops or pauses at the end of the sentence. */
export const kEndOfSentence = 2;

/** For `soInputMode`: English text. */
export const modeText = "TEXT";
/** For `soInputMode`: phonemes. */
export const modePhonemes = "PHON";
/** For `soCharacterMode` and `soNumberMode`: words and numbers are read whole. */
export const modeNormal = "NORM";
/** For `soCharacterMode` and `soNumberMode`: they are spelled out. */
export const modeLiteral = "LTRL";

/** The `gender` of a voice that is neither male nor female. */
export const kNeuter = 0;
/** The `gender` of a male voice. */
export const kMale = 1;
/** The `gender` of a female voice. */
export const kFemale = 2;

// Speech information selectors
/** Whether words are spelled out: `modeNormal` or `modeLiteral`. */
export const soCharacterMode = "char";
/** The delimiters of embedded commands, a `DelimiterInfo`. */
export const soCommandDelimiter = "dlim";
/** The A5 that callbacks run with. */
export const soCurrentA5 = "myA5";
/** Changes the channel's voice, by a `VoiceSpec`. */
export const soCurrentVoice = "cvox";
/** The routine to call for a bad embedded command. */
export const soErrorCallBack = "ercb";
/** The errors since the last asking, a `SpeechErrorInfo`. */
export const soErrors = "erro";
/** What the text is written in: `modeText` or `modePhonemes`. */
export const soInputMode = "inpt";
/** Whether numbers are read digit by digit: `modeNormal` or `modeLiteral`. */
export const soNumberMode = "nmbr";
/** The routine to call at each phoneme. */
export const soPhonemeCallBack = "phcb";
/** A handle to the synthesizer's `PhonemeDescriptor`. */
export const soPhonemeSymbols = "phsy";
/** The pitch, a Fixed: 60 is middle C, and a unit is a semitone. */
export const soPitchBase = "pbas";
/** The most that the pitch strays, in semitones, a Fixed. */
export const soPitchMod = "pmod";
/** Words per minute, a Fixed. */
export const soRate = "rate";
/** The message of the last `sync` command. */
export const soRecentSync = "sync";
/** The number that callbacks are given. */
export const soRefCon = "refc";
/** Restores the channel's defaults. */
export const soReset = "rset";
/** The routine to call when speech has ended. */
export const soSpeechDoneCallBack = "sdcb";
/** What the channel is doing, a `SpeechStatusInfo`. */
export const soStatus = "stat";
/** The routine to call at each `sync` command. */
export const soSyncCallBack = "sycb";
/** A synthesizer's private call, a `SpeechXtndData`. */
export const soSynthExtension = "xtnd";
/** The synthesizer and its version, a `SpeechVersionInfo`. */
export const soSynthType = "vers";
/** The routine to call when the text is used up. It may supply more. */
export const soTextDoneCallBack = "tdcb";
/** The volume, a Fixed from 0 to 1. */
export const soVolume = "volm";
/** The routine to call at each word. */
export const soWordCallBack = "wdcb";

// GetVoiceInfo selectors
/** Gives a `VoiceDescription`. */
export const soVoiceDescription = "info";
/** Gives a `VoiceFileInfo`. */
export const soVoiceFile = "fref";

/** Our synthesizer's creator ID, for MakeVoiceSpec. */
export const kFormantSynthCreator = "Frmt";
