// What a Mac's functions take, where no `Signature` says so.

import {
  aCode,
  aFile,
  aFlag,
  aFunction,
  aNumber,
  anything,
  aResource,
  aString,
  aWholeNumber,
  bitsOf,
  type Check,
  classOf,
  having,
  listOf,
  maybe,
  mistake,
  must,
  oneOf,
  only,
  options,
  someBytes,
  someResources,
  unless,
} from "../../../emulator/checks.ts";
import type { FileContents } from "../../../rom-shims/files/volume.ts";
import type { LaunchOptions } from "../../../rom-shims/process/process-manager.ts";
import { DIALOG_BUTTONS } from "../../../sound-manager/input/dialog-box.ts";
import { findSelector } from "../../../sound-manager/input/selectors.ts";
import { CALLBACKS, isIn, WRITABLE } from "../../../sound-manager/speech/speech-info.ts";
import type { BootOptions, RunOptions, StartOptions } from "../mac.ts";
import type { PlayOptions } from "../play/playing.ts";
import { type CallCheck, type Rules, takes } from "./guard.ts";
import { MEMORY_RULES } from "./memory.ts";

const [byte, word, long] = [1, 2, 4].map(bitsOf);
const aDuration = aNumber(0);
const longOr = (type: "string" | "function"): Check => unless(type, long);

/** Any list of bytes will do where they are only copied. */
const bytesToCopy: Check = (value, name) => {
  if (Array.isArray(value)) listOf(byte)(value, name);
  else if (classOf(value) !== "Int8Array") someBytes(value, name);
};

const aFork: Check = (value, name) => {
  if (ArrayBuffer.isView(value)) throw mistake(name, "a fork", value, "; pass new MemoryFork(bytes)");
  aFile(value, name);
};

const aFolder = listOf(having({ path: aString, data: maybe(aFork), resourceFork: maybe(aFork) }));

/** Models, versions, sizes and rates are held to their tables where those are. */
export const bootOptions: Check = options<BootOptions>({
  model: aString,
  soundManager: aString,
  volume: anything,
  alertSound: word,
  with: listOf(
    (value, name) => (Array.isArray(value) ? someResources : aResource)(value, name),
    "a list of resources, as resourcesOf(bytes) gives",
  ),
  inputCard: aFlag,
  ramSize: aDuration,
  loadPronunciations: aFunction,
  rate: aWholeNumber(1, 1e6),
  keep: aFlag,
  squareWaveCount: oneOf(["halfPeriod", "period"]),
  strict: unless("function", aFlag),
  onDebugStr: aFunction,
});

const runOptions = options<RunOptions>({ seconds: aDuration, until: unless("function", oneOf(["quiet"])) });
const waiting: CallCheck = ([given], name) => {
  runOptions(given, `${name}: options`);
  const { seconds, until } = Object(given) as RunOptions;
  if (!until && seconds === undefined) throw mistake(`${name}: options`, "{ seconds } or { until }", given);
};

const playing = takes({
  sound: (value, name) => (typeof Object(value).stored === "function" ? undefined : someBytes(value, name)),
  options: options<PlayOptions>({ onNote: aFunction, note: aWholeNumber(0, 127) }),
});

const jack: Rules = {
  connect: takes({
    source: having(
      { rate: aNumber(1, 1e6), channels: aWholeNumber(1, 64), read: aFunction },
      "an AudioSource, as sourceOf(samples, rate) gives",
    ),
    options: options({ cue: aFlag }),
  }),
};

const midiPort: Rules = {
  play: takes({
    messages: listOf(having({ seconds: aDuration, bytes: bytesToCopy })),
    options: options({ cue: aFlag }),
  }),
  listen: takes({ listener: aFunction }),
};

const faults: Rules = {
  maskInterrupts: takes({ options: only({ seconds: aNumber(0, 3600), level: maybe(aWholeNumber(1, 7)) }) }),
  delayInterrupts: takes({ options: only({ seconds: aNumber(0, 1), count: maybe(aNumber(0, Infinity)) }) }),
  busyProcessor: takes({ options: only({ load: aNumber(0, 1) }) }),
  fillHeap: takes({ options: options({ leave: aNumber(0, 2 ** 31), system: aFlag }) }),
  slowDisk: takes({ speed: only({ bytesPerSecond: maybe(aNumber(1, 1e9)), accessSeconds: maybe(aNumber(0, 60)) }) }),
};

const byName = takes({ fileName: aString, vRefNum: maybe(word) });
const byRefNum = takes({ refNum: word });
const transfer = takes({ refNum: word, count: long, buffPtr: long });
const request = takes({ refNum: word, csCode: word, csParam: maybe(bytesToCopy) });

const toolbox: Rules = {
  mount: takes({
    name: aString,
    contents: options<FileContents>({ data: aFork, resourceFork: aFork, type: aCode, creator: aCode }),
  }),
  launch: takes({
    name: aString,
    resources: someResources,
    options: options<LaunchOptions>({
      data: aFork,
      folder: aFolder,
      seconds: aNumber(0, Infinity),
    }),
  }),
  HLockHi: takes({ h: long }),
  GetIndString: takes({ strListID: word, index: word }),
  Create: takes({ fileName: aString, vRefNum: word, creator: aCode, fileType: aCode }),
  FSDelete: byName,
  FSOpen: byName,
  OpenRF: byName,
  FSClose: byRefNum,
  FSRead: transfer,
  FSWrite: transfer,
  GetFPos: byRefNum,
  SetFPos: takes({ refNum: word, posMode: word, posOff: long }),
  GetEOF: byRefNum,
  SetEOF: takes({ refNum: word, logEOF: long }),
  OpenDriver: takes({ name: aString }),
  CloseDriver: byRefNum,
  Control: request,
  Status: request,
  KillIO: byRefNum,
  GetDCtlEntry: byRefNum,
};

const aStep: Check = (value, name) => (typeof value === "number" ? aDuration : oneOf(DIALOG_BUTTONS))(value, name);
const iterable = must("a list of steps", (value) => typeof value === "object" && Symbol.iterator in Object(value));
const selecting = takes({ inRefNum: long, selector: aCode });

const input: Rules = {
  getInfo(values, name): void {
    selecting(values, name);
    if (!findSelector(String(values[1]))?.get) throw mistake(`${name}: selector`, "one that can be read", values[1]);
  },
  setInfo(values, name): void {
    selecting(values, name);
    const field = findSelector(String(values[1]))?.set;
    if (!field) throw mistake(`${name}: selector`, "one that can be set", values[1]);
    if (field.size > 0) field.check?.(values[2], `${name}: value`);
  },
  NewSICompletionProc: takes({ routine: aFunction }),
  NewSIInterruptProc: takes({ routine: aFunction }),
  scriptDialog: takes({
    script: unless("function", (value, name) => (Array.isArray(value) ? listOf(aStep) : iterable)(value, name)),
  }),
};

function speechSetting(selector: string): Check {
  if (selector === "dlim") return only({ startDelimiter: aString, endDelimiter: aString });
  if (isIn(WRITABLE, selector)) return WRITABLE[selector].check ?? anything;
  return maybe(isIn(CALLBACKS, selector) ? longOr("function") : long);
}

const speaking = takes({ chan: long, text: longOr("string"), third: maybe(long), fourth: maybe(long) });

const speech: Rules = {
  SpeakString: takes({ s: longOr("string") }),
  SpeakText: speaking,
  SpeakBuffer: speaking,
  TextToPhonemes: speaking,
  DisposeSpeechChannel: takes({ chan: long }),
  GetVoiceDescription: takes({
    voice: maybe((value, name) =>
      (typeof value === "object" ? having({ creator: aCode, id: long }) : long)(value, name),
    ),
    infoLength: maybe(long),
  }),
  GetSpeechInfo: takes({ chan: long, selector: aCode, speechInfo: maybe(long) }),
  SetSpeechInfo: (values, name) =>
    takes({ chan: long, selector: aCode, value: speechSetting(String(values[1])) })(values, name),
};

export const MAC_RULES: Rules = {
  run: waiting,
  idle: waiting,
  play: playing,
  startPlaying: playing,
  start: takes({
    name: aString,
    resources: someResources,
    options: options<StartOptions>({
      data: aFork,
      folder: aFolder,
      onLine: aFunction,
      onAlert: aFunction,
      depth: aNumber(1, 8),
      onDebugStr: aFunction,
    }),
  }),
  listen: takes({ tap: anything, sink: aFunction }),
  newHandle: takes({ bytes: bytesToCopy }),
  newPtr: takes({
    contents: (value, name) => (typeof value === "number" ? aNumber(0, 2 ** 31) : bytesToCopy)(value, name),
  }),
  procPtr: takes({
    signature: having({ name: aString, parameters: listOf(anything) }, "a signature, such as SndCallBack"),
    implementation: aFunction,
  }),
  memory: MEMORY_RULES,
  faults,
  toolbox,
  input,
  speech,
  microphone: jack,
  lineIn: jack,
  midi: { modem: midiPort, printer: midiPort },
  sound: {},
  helper: {},
  components: {},
  soundDriver: {
    StartSound: takes({ synthRec: long, numBytes: long, completionRtn: maybe(longOr("function")) }),
    SetSoundVol: takes({ level: word }),
  },
};
