// The rules, and where the books state them. `npm run build:rules` writes their tables into docs/rules.md.

export type Severity = "error" | "warning";

export interface Rule {
  readonly severity: Severity;
  /** What is expected. */
  readonly text: string;
  /** The book, chapter and section. */
  readonly source: string;
}

const system6 = (section: string): string => `The Sound Manager (System 6.0.2), "${section}"`;
const inChapter =
  (chapter: string) =>
  (section: string): string =>
    `Inside Macintosh: Sound, chapter ${chapter}, "${section}"`;
const sound = inChapter("2, Sound Manager");
const input = inChapter("3, Sound Input Manager");
const speech = inChapter("4, Speech Manager");
const component = inChapter("5, Sound Components");
const audio = inChapter("6, Audio Components");

const ANY_CODE = "holds for any Macintosh code";
const OBSERVED = "observed under System 6.0.8; the books do not describe synthesizers from the inside";
const HARDWARE = "follows from the sound hardware";
const USUAL_PRACTICE = "usual practice for 68k drivers; the sound books do not state it";
const USER_ROUTINES = system6("User Routines");
const COMMANDS = system6("Command Descriptions");
const ROUTINES = system6("Sound Manager Routines");
const ABUSE = system6("Sound Manager Abuse");
const CALLBACKS = sound("Using Callback Procedures");
const RESOURCE = sound("The Sound Resource");
const RESOURCES = sound("Sound Resources");
const HEADER = sound("Sound Header Records");
const DRIVER = input("Writing a Sound Input Device Driver");
const INFO = input("Getting and Setting Sound Input Device Information");
const REQUESTS = input("Responding to Status and Control Requests");
const READ = input("Responding to Read Requests");
const SELECTORS = input("Sound Input Device Information Selectors");
const DISPATCH = component("Dispatching to Sound Component-Defined Routines");
const OPENING = component("Registering and Opening a Sound Component");

const error = (source: string, text: string): Rule => ({ severity: "error", text, source });
const warning = (source: string, text: string): Rule => ({ severity: "warning", text, source });

// biome-ignore format: a table, with one rule to a line
export const RULES = {
  "CODE-1": error(ANY_CODE, "Nothing is written through NIL or into the exception vectors"),
  "CODE-2": error(ANY_CODE, "The code does not crash"),
  "CODE-3": error(ANY_CODE, "The code does not hang"),
  "CODE-4": error(ANY_CODE, "Heap memory is used only inside live blocks, and freed only once"),
  "CODE-5": error(ANY_CODE, "Interrupt-time code of a driver or component does not rely on A4 or A5"),
  "CODE-6": error(ANY_CODE, "Low memory is not reached through NIL or an unrelocated pointer"),
  "CODE-7": error(HARDWARE, "Writes to the sound buffer of a Plus or SE stay within its 370 words"),
  "CODE-8": warning(HARDWARE, "Interrupt-time work keeps up with the sound"),
  "CODE-9": warning(ANY_CODE, "What comes out does not depend on what new memory happens to hold"),
  "CODE-10": warning(ANY_CODE, "A driver or component that is used and closed again leaves no more memory or tasks behind"),

  "SNTH-1": error(USER_ROUTINES, "The routine returns, with its 12 bytes of arguments removed"),
  "SNTH-2": error(USER_ROUTINES, "D3-D7, A2-A6 and the interrupt mask are kept"),
  "SNTH-3": error(USER_ROUTINES, "The Boolean result is set on every path, in the byte at the lower address"),
  "SNTH-4": error(USER_ROUTINES, "initCmd and freeCmd are accepted"),
  "SNTH-5": error(USER_ROUTINES, "Only initCmd and freeCmd move memory"),
  "SNTH-6": error(USER_ROUTINES, "Storage that is used at interrupt time is locked or nonrelocatable"),
  "SNTH-7": error(COMMANDS, "freeCmd releases what initCmd took, once"),
  "SNTH-8": error(USER_ROUTINES, "A4 or A5 is loaded before globals are used"),
  "SNTH-9": warning(USER_ROUTINES, "A modifier passes on unknown commands unchanged, with FALSE, and lets quietCmd and callBackCmd through"),
  "SNTH-10": error(USER_ROUTINES, "A run of TRUE results ends"),
  "SNTH-11": warning(COMMANDS, "requestNextCmd is replaced, by nullCmd if there is nothing to send"),
  "SNTH-12": error(COMMANDS, "howOftenCmd and wakeUpCmd carry a stub's address in param2"),
  "SNTH-14": warning(COMMANDS, "A modifier originates no command that only the Sound Manager sends"),
  "SNTH-15": error(USER_ROUTINES, "The stub's nextStub, code and hState are left alone"),
  "SNTH-16": warning(system6("Sound Manager Data Types"), "A modifier leaves the channel's private fields alone"),
  "SNTH-17": warning(USER_ROUTINES, "State is kept for each stub, since one copy of the code serves many channels"),
  "SNTH-18": error(ROUTINES, "SndControl is answered without a channel and without storage"),
  "SNTH-19": warning(COMMANDS, "availableCmd leaves 0 or 1 in param1, and versionCmd a version in param2"),
  "SNTH-20": warning(COMMANDS, "A synthesizer falls silent on quietCmd and freeCmd, for a rest, and after the last note"),
  "SNTH-21": error(COMMANDS, "A synthesizer survives the general commands, even with no voice installed"),
  "SNTH-22": warning(system6("The 'snth' Resource"), "The resource ID is not one of Apple's"),
  "SNTH-23": warning(USER_ROUTINES, "A call ends before the hardware needs more samples"),
  "SNTH-24": error(ROUTINES, "Nothing leads to the code after freeCmd"),
  "SNTH-25": warning(OBSERVED, "A synthesizer holds its channel for a note or rest, by waitCmd or by pauseCmd and resumeCmd"),
  "SNTH-26": warning(COMMANDS, "Notes are heard, on a second channel as on the first"),
  "SNTH-27": warning(HARDWARE, "Samples are offset binary, and do not overflow"),
  "SNTH-28": warning(HARDWARE, "A held note has no gaps, clicks or tears"),
  "SNTH-29": warning(COMMANDS, "A note has its pitch, within 12 cents"),
  "SNTH-30": warning(COMMANDS, "A modifier keeps notes and durations in range"),
  "SNTH-31": warning(HARDWARE, "A synthesizer plays as well on the other models, unless availableCmd says no"),

  "DRVR-1": error(DRIVER, "drvrFlags enables Read, Control and Status, and asks for locking"),
  "DRVR-2": error(DRIVER, "The five entry offsets are even and inside the resource"),
  "DRVR-3": error(DRIVER, "Open signs in with the driver's own reference number"),
  "DRVR-4": warning(DRIVER, "Lasting storage is in the system heap"),
  "DRVR-5": error(INFO, "Every required selector is supported"),
  "DRVR-6": error(INFO, "'init', 'clos', 'paus' and 'user' are supported"),
  "DRVR-7": error(INFO, "An unknown selector gets siUnknownInfoType"),
  "DRVR-9": error(REQUESTS, "A short Status reply has its length in csParam, and its data after that"),
  "DRVR-10": error(REQUESTS, "A reply over 18 bytes goes to the caller's buffer, with 0 in csParam"),
  "DRVR-11": error(REQUESTS, "Control data is read in place, after the selector"),
  "DRVR-12": error(REQUESTS, "D0 holds the result on exit"),
  "DRVR-13": error(REQUESTS, "An immediate request ends with RTS"),
  "DRVR-14": error(REQUESTS, "A queued request ends through JIODone, with A1 as on entry, and A0 too by the book"),
  "DRVR-15": error(REQUESTS, "KillIO stops the storing, updates ioActCount and ends with RTS"),
  "DRVR-16": error(READ, "A Read ends through JIODone exactly once, with the DCE in A1 and the result in D0"),
  "DRVR-17": error(READ, "A Read stores only within ioBuffer and ioReqCount"),
  "DRVR-18": error(READ, "ioActCount follows the bytes recorded"),
  "DRVR-19": error(READ, "With a NIL ioBuffer the driver records, but stores nothing"),
  "DRVR-20": error(READ, "The 'user' routine, if any, gets each full buffer: A0 the SPB, A1 the samples, D0 the peak, D1 the size"),
  "DRVR-21": error(input("Defining a Sound Input Interrupt Routine"), "The 'user' routine sees raw samples, and its edits reach the output"),
  "DRVR-22": warning(USUAL_PRACTICE, "Entries keep D4-D7 and A4-A6 and balance the stack, and so do tasks"),
  "DRVR-23": error(input("SPBRecord"), "Read, KillIO, 'paus', 'user' and interrupt code move no memory and use no unlocked block"),
  "DRVR-24": error(INFO, "A returned handle is new, in the current zone, no resource, and the caller's to free"),
  "DRVR-25": error(REQUESTS, "A failed allocation returns the Memory Manager's error"),
  "DRVR-26": error(SELECTORS, "A list is as long as its count says; a rate count of 0 comes with two rates"),
  "DRVR-27": warning(SELECTORS, "'init' brings back the default settings"),
  "DRVR-28": error(SELECTORS, "'clos' stops recording and frees the hardware"),
  "DRVR-29": error(SELECTORS, "Nothing is stored during a pause"),
  "DRVR-30": warning(input("Supporting Continuous Recording"), "Continuous recording loses nothing between Reads"),
  "DRVR-31": error(input("Supporting Stereo Recording"), "A stereo device supports 'chan', 'chac' and 'lmac', and records the channels that they choose"),
  "DRVR-32": error(SELECTORS, "8-bit data is offset binary until 'twos' is turned on; 16-bit data is two's complement"),
  "DRVR-33": error(SELECTORS, "'sour' out of range gets paramErr; with one source, 'sour' and 'snam' get siUnknownInfoType"),
  "DRVR-34": warning(SELECTORS, "Values keep to their ranges, and every listed rate and size can be set"),
  "DRVR-35": warning(READ, "A tone is recorded at its pitch, with no bytes lost or repeated"),

  "COMP-1": error(component("Creating a Sound Component"), "The 'thng' is whole, names a type of sound component, and leads to code"),
  "COMP-2": warning(component("Creating a Sound Component"), "The flags mask is 0, the code's ID is 128 or more, and the subtype is not all lower case"),
  "COMP-3": error(DISPATCH, "The entry removes 8 bytes, sets a long result, and keeps D3-D7 and A2-A6"),
  "COMP-4": error(DISPATCH, "Open, Close, CanDo and Version are handled, and Register if the flags ask for it"),
  "COMP-5": warning(DISPATCH, "CanDo agrees with what is implemented"),
  "COMP-6": error(DISPATCH, "An unimplemented selector below $100 gets badComponentSelector, and is not delegated"),
  "COMP-7": error(DISPATCH, "An unimplemented selector from $100 up is delegated"),
  "COMP-8": error(OPENING, "Open neither sets up the hardware nor assumes it"),
  "COMP-9": warning(OPENING, "Open registers its storage, which is in the heap that holds the component"),
  "COMP-10": warning(OPENING, "A utility accepts Register"),
  "COMP-11": error(component("SoundComponentInitOutputDevice"), "An output implements InitOutputDevice, and opens one mixer there unless it adds sources itself"),
  "COMP-12": error(component("OpenMixerSoundComponent"), "Only outputs open mixers, and Close closes each"),
  "COMP-13": error(component("SoundComponentInitOutputDevice"), "Calls that can come at interrupt time move no memory and use no unlocked block"),
  "COMP-14": error(component("SoundComponentGetInfo"), "GetInfo, SetInfo and PlaySourceBuffer are implemented or delegated"),
  "COMP-15": error(component("SoundComponentGetInfo"), "An unknown information selector goes to the source"),
  "COMP-16": error(component("SoundComponentGetInfo"), "GetInfo writes a small value at infoPtr, and a list as a count and a new handle"),
  "COMP-17": error(component("SoundComponentSetInfo"), "SetInfo takes a value of up to 4 bytes from infoPtr itself"),
  "COMP-18": error(component("SoundComponentSetSource"), "A utility implements SetSource and GetSourceData; GetSource gives back what was set"),
  "COMP-19": error(component("SoundComponentGetSourceData"), "GetSourceData returns a record that describes its buffer, with reserved 0"),
  "COMP-20": error(component("SoundComponentGetSourceData"), "At the end of the data, sampleCount is 0 and the result noErr"),
  "COMP-21": error(component("SoundComponentPlaySourceBuffer"), "PlaySourceBuffer is passed along the chain"),
  "COMP-22": error(component("SoundComponentStartSource"), "An output answers Start, Stop and Pause with noErr, even when idle"),
  "COMP-23": error(component("SoundComponentStopSource"), "Stop discards cached data, and Pause keeps it"),
  "COMP-24": error(component("SoundComponentPlaySourceBuffer"), "With kSourcePaused, nothing plays until StartSource"),
  "COMP-25": error(component("SoundComponentAddSource"), "AddSource and RemoveSource work, and go through a mixer"),
  "COMP-26": error(component("Compression Information Records"), "A codec answers 'cmfa' with a CompressionInfo whose futureUse1 is 0"),
  "COMP-27": warning(component("Specifying Sound Component Capabilities"), "componentFlags declare the formats that are produced"),
  "COMP-28": error(DISPATCH, "Resources are reached by OpenComponentResFile, and no file is left open at Close"),
  "COMP-29": warning(OPENING, "Instances of a utility are independent"),
  "COMP-30": warning(component("SetSoundPreference"), "The settings handle of a preference call is disposed of"),
  "COMP-31": error(audio("AudioGetInfo"), "AudioGetInfo and AudioSetToDefaults are implemented"),
  "COMP-32": error(audio("AudioGetVolume"), "Volume and mute work on channels 0 to 2 or get unImpErr; mute is 0 or 1, volume 0 to 1.0"),
  "COMP-33": warning(component("SoundComponentGetSourceData"), "A sound keeps its length, rate and sign, and is not silenced"),
  "COMP-34": warning(component("SoundComponentGetSourceData"), "The output does not depend on how the input is cut into blocks"),
  "COMP-35": warning(component("SoundComponentStopSource"), "A sound does not depend on the one before it"),
  "COMP-36": warning(HARDWARE, "An output device is heard on every model where it accepts Register"),

  "APP-1": error(sound("SndPlay"), "The handle stays locked during an asynchronous SndPlay"),
  "APP-2": error(sound("Installing Voices Into Channels"), "Sound data stays locked, and is not released, while it is in use"),
  "APP-3": error(CALLBACKS, "Interrupt-time routines move no memory"),
  "APP-4": error(CALLBACKS, "Interrupt-time routines use no unlocked block"),
  "APP-5": error(CALLBACKS, "Interrupt-time routines set A5 before using globals, and put it back"),
  "APP-6": error(sound("MyCallbackProcedure"), "Interrupt-time routines keep the registers and remove their arguments"),
  "APP-7": error(CALLBACKS, "A callback does not dispose of a channel"),
  "APP-8": error(CALLBACKS, "No routine that needs task level is called at interrupt time"),
  "APP-9": error(sound("SndDoCommand"), "At interrupt time, SndDoCommand does not wait on a full queue"),
  "APP-10": error(sound("Allocating Sound Channels"), "A channel record of the caller's has a qLength above 0, and room for that many commands"),
  "APP-11": error(sound("Releasing Sound Channels"), "Only open channels are passed, and a record is freed only after SndDisposeChannel"),
  "APP-12": warning(sound("Sound Channels"), "Of an open channel's record, only userInfo and callBack are written"),
  "APP-13": error(ABUSE, "All channels are disposed of before the application quits"),
  "APP-14": warning(ABUSE, "Before 3.0, no channel is held during SysBeep"),
  "APP-15": error(ROUTINES, "Before System 7, a channel is given a synthesizer only once"),
  "APP-16": warning(sound("Releasing Sound Channels"), "SndStopFilePlay comes before SndDisposeChannel while a file plays"),
  "APP-17": warning(sound("SndPlay"), "Asynchronous play has a channel of the caller's"),
  "APP-18": warning(CALLBACKS, "callBackCmd is queued; flushCmd and resumeCmd are sent immediately"),
  "APP-19": warning(sound("Playing Notes"), "Under 6.0.2, the last note of a sampled voice is followed by another command"),
  "APP-20": warning(COMMANDS, "No command is sent that is internal, is for SndControl, or is missing from this version"),
  "APP-21": error(sound("Obtaining Version Information"), "Only routines of the running version are called"),
  "APP-22": error(sound("Setting Up Double Buffers"), "Both double buffers hold frames and are marked ready at the start"),
  "APP-23": error(sound("MyDoubleBackProc"), "A doubleback sets dbNumFrames and the ready flag, and leaves other flags alone"),
  "APP-24": warning(sound("Determining and Changing the Status of the System Alert Sound"), "The alert sound is turned back on before the application quits"),
  "APP-25": warning(ABUSE, "The Sound Driver is not mixed with the Sound Manager, and 3.0 is given no modifiers"),
  "APP-26": error(system6("The Current Sound Manager"), "Under 6.0.2, a modifier that channels share is locked beforehand"),
  "APP-27": error(input("Recording Sounds Directly From a Device"), "Recording and SPBSetDeviceInfo have write permission, and leave the manager's selectors alone"),
  "APP-28": error(input("Recording Sounds Directly From a Device"), "The recording buffer stays locked, and a synchronous SPBRecord has one"),
  "APP-29": warning(input("SPBRecordToFile"), "SPB.unused1 is 0, and SPBRecordToFile has no interrupt routine"),
  "APP-30": warning(input("Sound Recording Without the Standard Interface"), "Input devices are closed, and handles that selectors return are disposed of"),
  "APP-31": error(sound("Comp3to1"), "MACE buffers are large enough, state buffers hold 128 bytes, and whichChannel is 1 to numChannels"),
  "APP-32": error(speech("SpeakText"), "Text stays locked while it is being spoken"),
  "APP-33": warning("observed under Systems 6.0.8 and 7.5", "Nothing is asked that Apple's Sound Manager refused, though it works here"),

  "SND-1": error(RESOURCE, "The format is 1 or 2"),
  "SND-2": error(RESOURCE, "The lists of synthesizers and commands fit in the resource"),
  "SND-3": error(RESOURCE, "A command with data in the resource has bit 15 set"),
  "SND-4": warning(RESOURCES, "Bit 15 is set only on commands that take data"),
  "SND-5": error(RESOURCES, "An offset is even, lies after the commands, and leads to a whole header"),
  "SND-6": error(HEADER, "encode is $00, $FF or $FE"),
  "SND-7": error(HEADER, "The declared samples or wave table fit in the resource"),
  "SND-8": warning(HEADER, "samplePtr is NIL in a stored resource"),
  "SND-9": error(HEADER, "Loop points are in order and inside the data, but for a loop of up to two frames at its end"),
  "SND-10": warning(sound("Looping a Sound Indefinitely"), "A voice for notes has a loop end, and a baseFrequency from 1 to 127"),
  "SND-11": error(sound("Extended Sound Header Records"), "The rate is not 0, there are 1 or 2 channels, and samples have 8 bits, or 16 from 3.0 on"),
  "SND-12": error(sound("Compressed Sound Header Records"), "The compression is one that the version knows, and packetSize matches it"),
  "SND-13": error(sound("Sound Command Numbers"), "soundCmd points at uncompressed data"),
  "SND-14": warning(sound("Extended Sound Header Records"), "Reserved fields are 0, and the two sample rates agree"),
  "SND-15": error(sound("SndPlay"), "A format 1 resource with samples names the sampled synthesizer"),
  "SND-16": warning(RESOURCE, "At most one data type is listed, and every synthesizer exists"),
  "SND-17": error(sound("The Format 2 Sound Resource"), "Format 2 has one command, a soundCmd or a bufferCmd"),
  "SND-18": warning(RESOURCES, "The resource is in format 1, since format 2 is obsolete"),
  "SND-19": warning(sound("Sound Command Numbers"), "Notes, amplitudes and timbres are in range"),
  "SND-20": warning(RESOURCES, "The ID is outside 0 to 8191, the resource is purgeable, and it holds one sound"),
} as const satisfies Record<string, Rule>;

/** What the books ask for and no check can judge, and why. */
export const LEFT_OUT = {
  "SNTH-13": "Both timers are not counted on at once. Left out: sending one is the documented way to cancel the other",
  "DRVR-8": "Private selectors are not all lower case. Left out: it would take searching the code, or 456,976 guesses",
};

/** The name of one of the validator's rules, such as `"SNTH-2"`. */
export type RuleID = keyof typeof RULES;

/** `rules("APP", 1, 2)` is APP-1 and APP-2. Without numbers it is all of that group. */
export function rules(group: "CODE" | "SNTH" | "DRVR" | "COMP" | "APP" | "SND", ...numbers: number[]): RuleID[] {
  const all = (Object.keys(RULES) as RuleID[]).filter((id) => id.startsWith(`${group}-`));
  return numbers.length === 0 ? all : all.filter((id) => numbers.includes(Number(id.slice(group.length + 1))));
}
