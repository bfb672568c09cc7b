import type { Model, ModelName } from "../emulator/models/model.ts";
import { OSErr } from "../rom-shims/kernel/os-errors.ts";
import * as c from "./constants.ts";
import type { Mixing } from "./output/output-stream.ts";
import { finalVersion, type NumVersion } from "./records.ts";

export const SOUND_MANAGER_VERSIONS = ["6.0.2", "6.0.8", "2.0", "3.0", "3.1"] as const;
/** The Sound Managers that `boot` can start. `listModels` says which a model runs. */
export type SoundManagerVersion = (typeof SOUND_MANAGER_VERSIONS)[number];

/**
 * Documented bugs that a later version fixed, by their numbers in docs/sound-manager.md.
 * Those that were never fixed are plain behaviour, and so are not here.
 */
interface Bugs {
  /** BUG-1 */
  readonly plainSynthesizerIDs: boolean;
  /** BUG-2 */
  readonly alwaysAvailable: boolean;
  /** BUG-3 */
  readonly unlocksSharedModifier: boolean;
  /** BUG-5 */
  readonly bufferResetsAmplitude: boolean;
  /** BUG-8 */
  readonly beepPurgesChannels: boolean;
  /** BUG-9: the synthesizers that ignore amplitude. */
  readonly ignoreAmplitude: readonly number[];
  /** BUG-10 */
  readonly noWaveTable: boolean;
  /** BUG-16 */
  readonly exitCrashes: boolean;
  /** BUG-17 */
  readonly linksTwice: boolean;
  /** BUG-18 */
  readonly padsBuffers: boolean;
}

/** What was observed under System 6.0.8 alone. */
interface Faults {
  /** A sound that cannot be played is passed over, with noErr. */
  readonly refusesQuietly: boolean;
  /** An extended header's samples count as 8-bit, whatever it says. */
  readonly ignoresSampleSize: boolean;
  /** Sound goes out in whole frames of 370 bytes: the last is lost, and two of silence follow. */
  readonly playsWholeFrames: boolean;
  /** A `bufferCmd` that is sent at once is lost if another is playing. */
  readonly keepsFirstBuffer: boolean;
  /** Disposing of the last channel empties the FIFO, with the end of the sound in it. */
  readonly disposeCuts: boolean;
  /** A resource that names a synthesizer links it once more, in front of the channel's own, and nothing is heard. */
  readonly linksAgain: boolean;
  readonly waveTableHangs: boolean;
  readonly sampledNeverAvailable: boolean;
  readonly clearsUserInfo: boolean;
  /** Comp3to1 and Comp6to1 read on past `cnt` to fill a last packet, and so write more than the book allows. */
  readonly fillsLastPacket: boolean;
  /** A `syncCmd` frees the other channels, but they stay where they are until their next command. */
  readonly syncWakesNobody: boolean;
  /** Used double buffers get flag 2, and after the last it is the other one that is handed back. */
  readonly handsBackOther: boolean;
}

/** The results that differ between versions. */
interface Results {
  readonly noSynthesizer: number;
  readonly noSynthesizerToControl: number;
  readonly noQueue: number;
  readonly unknownEncoding: number;
  readonly noSoundToPlayFromDisk: number;
}

/** Percentages of the processor for one channel. Without a figure for `sampled`, it comes from the cost table. */
interface Loads {
  readonly square: number;
  readonly table: number;
  readonly sampled?: { readonly mono: number; readonly stereo: number };
}

/** Everything that differs between Sound Manager versions, for one kind of sound hardware. */
export interface Profile {
  readonly version: SoundManagerVersion;
  /** What `SndSoundManagerVersion` answers. Nothing else may go by it: name the capability. */
  readonly numVersion: NumVersion;
  /** The system software that it runs on here, in BCD. */
  readonly systemVersion: number;
  /** What `versionCmd` answers, by the synthesizer's ID. */
  readonly synthesizerVersion: (id: number) => number;
  /** Whether there is a _SoundDispatch, with the routines of 2.0 behind it, and a Gestalt selector for sound. */
  readonly soundDispatch: boolean;
  /** Whether it has the routines that 3.0 added. */
  readonly version3Routines: boolean;
  /** Whether it has `SndGetInfo` and the other routines that 3.1 added. */
  readonly soundInfo: boolean;
  /** The bits of `gestaltSoundAttr` that do not depend on the hardware. */
  readonly gestaltBits: readonly number[];
  /** What `SPBVersion` answers, if there is a Sound Input Manager. */
  readonly soundInput: NumVersion | undefined;
  /** Whether `SndPlayDoubleBuffer` is there. */
  readonly doubleBuffers: boolean;
  /** Whether the books still allow `SndAddModifier`. */
  readonly supportsModifiers: boolean;
  /** Whether the books leave it to an asynchronous `SndPlay` to lock its handle, or else to the application. */
  readonly locksPlayingResource: boolean;
  /** Whether `SysBeep` may be called while a channel is open. */
  readonly beepsOverChannels: boolean;
  /** Whether the Simple Beep is the ROM's own tone. */
  readonly romBeep: boolean;
  /** What is added to a synthesizer's ID to find its resource for this hardware. */
  readonly synthesizerIDOffset: number;
  /** The built-in synthesizers, and how many channels each can have. */
  readonly channelLimits: Readonly<Record<number, number>>;
  /** Whether the System file has the two MIDI synthesizers. */
  readonly midi: boolean;
  /** Whether channels of different synthesizers can be open together. */
  readonly mixesDataTypes: boolean;
  /** Whether a channel is refused when the processor could not keep up with it. */
  readonly limitsLoad: boolean;
  /** The commands that the built-in synthesizers act on; they ignore all others. */
  readonly commands: ReadonlySet<number>;
  readonly loads: Loads;
  /** Whether `loadCmd` knows the load of a square-wave or wave-table channel, or answers 0. */
  readonly reportsToneLoad: boolean;
  readonly results: Results;
  /** Whether the Sound Manager runs a channel's commands itself, or else only through the stubs that are linked to it. */
  readonly runsCommands: boolean;
  /** Whether a queue of over 128 commands goes on in memory of its own, or else past the end of the caller's record. */
  readonly allocatesQueue: boolean;
  /** Whether modifiers see the `flushCmd` and `quietCmd` of `SndDisposeChannel`. */
  readonly disposesThroughChain: boolean;
  /** Whether the top byte of a note is an amplitude. Only the book of 6.0.2 says so uncontradicted. */
  readonly noteAmplitude: boolean;
  /** Whether `scCPULoad` counts a channel that is not playing. */
  readonly idleLoad: boolean;
  /** Whether `cmdInProgress` is kept up. */
  readonly showsCommand: boolean;
  /** Whether a `quietCmd` that is sent at once ends a `waitCmd`. */
  readonly quietEndsWait: boolean;
  /**
   * What ends a note whose time is up: an empty queue; any other command, but an empty queue does not (BUG-6); or
   * nothing is needed, and an instrument then leaves its loop and plays to its end.
   */
  readonly noteEnds: (id: number) => "whenEmpty" | "atCommand" | "onTime";
  /** The square-wave synthesizer's wave, its amplitude until one is set, and whether it answers `getAmpCmd`. */
  readonly square: { readonly shape: "sine" | "square"; readonly amplitude: number; readonly answers: boolean };
  readonly lowestNote: number;
  readonly highestTimbre: number;
  /** Whether a new timbre waits for the next note. */
  readonly timbreWaits: boolean;
  /** In half-milliseconds. */
  readonly longestDuration: number;
  /** Whether `rateCmd` is relative to 22 kHz, or else multiplies the sound's own rate. */
  readonly absoluteRate: boolean;
  /** Whether `pauseCmd` shows in `scChannelPaused`. */
  readonly reportsPause: boolean;
  /** Whether a channel without a synthesizer gets the one that a command needs. */
  readonly linksOnDemand: boolean;
  /** Compressed formats; with components, whatever has a decompressor. */
  readonly codecs: readonly string[];
  readonly sixteenBit: boolean;
  readonly stereo: boolean;
  readonly compressedStereo: boolean;
  /** Whether compressed sound keeps its rate, or else all plays at 22 kHz. */
  readonly compressedRates: boolean;
  readonly interpolates: boolean;
  /** Whether a rate that is exactly doubled is interpolated in spite of `initNoInterp`. */
  readonly interpolatesDoubling: boolean;
  readonly playFromDisk: boolean;
  readonly components: boolean;
  /** Whether wave tables play in the chip's wavetable mode, or else in software. */
  readonly waveTableChip: boolean;
  readonly mixing: Mixing;
  readonly bugs: Bugs;
  readonly faults: Faults;
}

const originalCommands = [
  ...[c.quietCmd, c.freqDurationCmd, c.restCmd, c.freqCmd, c.ampCmd, c.timbreCmd],
  ...[c.waveTableCmd, c.soundCmd, c.bufferCmd, c.rateCmd, c.availableCmd, c.versionCmd],
];
const enhancedCommands = [
  ...originalCommands,
  ...[c.reInitCmd, c.getAmpCmd, c.getRateCmd, c.phaseCmd, c.continueCmd, c.loadCmd, c.totalLoadCmd],
];

const noBugs: Bugs = {
  plainSynthesizerIDs: false,
  alwaysAvailable: false,
  unlocksSharedModifier: false,
  bufferResetsAmplitude: false,
  beepPurgesChannels: false,
  ignoreAmplitude: [],
  noWaveTable: false,
  exitCrashes: false,
  linksTwice: false,
  padsBuffers: false,
};

const noFaults: Faults = {
  refusesQuietly: false,
  ignoresSampleSize: false,
  playsWholeFrames: false,
  keepsFirstBuffer: false,
  disposeCuts: false,
  linksAgain: false,
  waveTableHangs: false,
  sampledNeverAvailable: false,
  clearsUserInfo: false,
  fillsLastPacket: false,
  syncWakesNobody: false,
  handsBackOther: false,
};

function original(model: Model): Profile {
  const sony = model.has.soundBuffer;
  return {
    version: "6.0.2",
    numVersion: finalVersion(1),
    systemVersion: 0x0602,
    synthesizerVersion: () => 0x00010002,
    soundDispatch: false,
    version3Routines: false,
    soundInfo: false,
    gestaltBits: [],
    soundInput: undefined,
    doubleBuffers: false,
    supportsModifiers: true,
    locksPlayingResource: true,
    beepsOverChannels: false,
    romBeep: sony,
    synthesizerIDOffset: sony ? 0x1000 : 0x800,
    channelLimits: {
      [c.noteSynth]: 1,
      [c.waveTableSynth]: 4,
      [c.sampledSynth]: 1,
    },
    midi: true,
    mixesDataTypes: false,
    limitsLoad: false,
    commands: new Set(originalCommands),
    loads: { square: 100, table: 25 },
    reportsToneLoad: false,
    results: {
      noSynthesizer: OSErr.resProblem,
      noSynthesizerToControl: OSErr.resProblem,
      noQueue: OSErr.badChannel,
      unknownEncoding: OSErr.badFormat,
      noSoundToPlayFromDisk: OSErr.resProblem,
    },
    runsCommands: false,
    allocatesQueue: false,
    disposesThroughChain: true,
    noteAmplitude: true,
    idleLoad: true,
    showsCommand: true,
    quietEndsWait: true,
    noteEnds: (id) => (id === c.sampledSynth ? "atCommand" : "whenEmpty"),
    square: { shape: "sine", amplitude: sony ? 255 : 96, answers: false },
    lowestNote: 1,
    highestTimbre: 255,
    timbreWaits: sony,
    longestDuration: 32767,
    absoluteRate: false,
    reportsPause: false,
    linksOnDemand: false,
    codecs: [],
    sixteenBit: false,
    stereo: false,
    compressedStereo: false,
    compressedRates: false,
    interpolates: false,
    interpolatesDoubling: false,
    playFromDisk: false,
    components: false,
    waveTableChip: model.has.waveTables,
    mixing: { blockFrames: 0, addsAlways: false, averages: true },
    faults: noFaults,
    bugs: {
      plainSynthesizerIDs: !sony,
      alwaysAvailable: true,
      unlocksSharedModifier: true,
      bufferResetsAmplitude: true,
      beepPurgesChannels: sony,
      ignoreAmplitude: [c.waveTableSynth, c.sampledSynth, ...(sony ? [c.noteSynth] : [])],
      noWaveTable: sony,
      exitCrashes: sony,
      linksTwice: true,
      padsBuffers: sony,
    },
  };
}

function enhanced(model: Model): Profile {
  const asc = !model.has.soundBuffer;
  return {
    ...original(model),
    version: "2.0",
    numVersion: finalVersion(2),
    systemVersion: 0x0700,
    synthesizerVersion: () => 0x00020000,
    soundDispatch: true,
    soundInput: finalVersion(1),
    doubleBuffers: true,
    locksPlayingResource: false,
    highestTimbre: 254,
    channelLimits: { [c.squareWaveSynth]: 1, [c.waveTableSynth]: 4, [c.sampledSynth]: asc ? Infinity : 1 },
    midi: false,
    limitsLoad: true,
    disposesThroughChain: false,
    noteAmplitude: false,
    commands: new Set(enhancedCommands),
    noteEnds: () => "whenEmpty",
    absoluteRate: true,
    codecs: ["MAC3", "MAC6"],
    stereo: true,
    compressedStereo: asc,
    compressedRates: asc,
    interpolates: asc,
    playFromDisk: asc,
    bugs: noBugs,
  };
}

function system608(model: Model): Profile {
  const sony = model.has.soundBuffer;
  const base = enhanced(model);
  const versions: Record<number, number> = sony
    ? { [c.waveTableSynth]: 0, [c.sampledSynth]: 0x00010003 }
    : { [c.sampledSynth]: 0x00020000 };
  return {
    ...base,
    version: "6.0.8",
    systemVersion: 0x0608,
    synthesizerVersion: (id) => versions[id] ?? 0x00010002,
    doubleBuffers: !sony,
    channelLimits: { ...base.channelLimits, [c.waveTableSynth]: Infinity },
    commands: new Set(enhancedCommands.filter((cmd) => !sony || cmd !== c.getAmpCmd)),
    // A stereo channel's is assumed: two of them opened, and not three.
    loads: { ...base.loads, sampled: sony ? { mono: 0, stereo: 0 } : { mono: 31, stereo: 46 } },
    results: { ...base.results, noSoundToPlayFromDisk: OSErr.badFormat },
    mixing: { ...base.mixing, addsAlways: !sony },
    showsCommand: false,
    quietEndsWait: false,
    stereo: !sony,
    bugs: { ...noBugs, alwaysAvailable: true, ignoreAmplitude: [c.waveTableSynth, ...(sony ? [c.sampledSynth] : [])] },
    faults: {
      refusesQuietly: true,
      ignoresSampleSize: !sony,
      playsWholeFrames: sony,
      keepsFirstBuffer: true,
      disposeCuts: !sony,
      linksAgain: true,
      waveTableHangs: sony,
      sampledNeverAvailable: !sony,
      clearsUserInfo: true,
      fillsLastPacket: true,
      syncWakesNobody: true,
      handsBackOther: true,
    },
  };
}

/** Set in what 3.0 answers to `gestaltSoundAttr`, and in no book. */
const GESTALT_BIT_2 = 2;

function version3(model: Model): Profile {
  return {
    ...enhanced(model),
    version: "3.0",
    numVersion: finalVersion(3),
    systemVersion: 0x0710,
    synthesizerVersion: () => 0x00030000,
    version3Routines: true,
    gestaltBits: [GESTALT_BIT_2, c.gestaltSndPlayDoubleBuffer, c.gestaltMultiChannels, c.gestalt16BitAudioSupport],
    soundInput: finalVersion(1, 0x10),
    supportsModifiers: false,
    beepsOverChannels: true,
    channelLimits: { [c.squareWaveSynth]: Infinity, [c.waveTableSynth]: Infinity, [c.sampledSynth]: Infinity },
    mixesDataTypes: true,
    limitsLoad: false,
    commands: new Set([...enhancedCommands, c.volumeCmd, c.getVolumeCmd, c.rateMultiplierCmd, c.getRateMultiplierCmd]),
    loads: { square: 7, table: 7, sampled: { mono: 7, stereo: 7 } },
    reportsToneLoad: true,
    results: {
      noSynthesizer: OSErr.paramErr,
      noSynthesizerToControl: OSErr.noErr,
      noQueue: OSErr.paramErr,
      unknownEncoding: OSErr.siInvalidCompression,
      noSoundToPlayFromDisk: OSErr.resProblem,
    },
    runsCommands: true,
    allocatesQueue: true,
    disposesThroughChain: true,
    idleLoad: false,
    noteEnds: () => "onTime",
    square: { shape: "square", amplitude: 255, answers: true },
    mixing: { blockFrames: 1024, addsAlways: false, averages: false },
    lowestNote: 0,
    longestDuration: 65535,
    reportsPause: true,
    linksOnDemand: true,
    codecs: ["MAC3", "MAC6", "ima4", "ulaw", "alaw"],
    sixteenBit: true,
    interpolatesDoubling: true,
    components: true,
    waveTableChip: false,
  };
}

function version31(model: Model): Profile {
  return { ...version3(model), version: "3.1", numVersion: finalVersion(3, 0x10), soundInfo: true };
}

export function profileOf(version: SoundManagerVersion, model: Model): Profile {
  return { "6.0.2": original, "6.0.8": system608, "2.0": enhanced, "3.0": version3, "3.1": version31 }[version](model);
}

const VERSIONS_BY_MODEL: Record<ModelName, readonly SoundManagerVersion[]> = {
  plus: ["6.0.2", "6.0.8", "2.0"],
  se: ["6.0.2", "6.0.8", "2.0"],
  ii: ["6.0.2", "6.0.8", "2.0", "3.0", "3.1"],
  lc: ["2.0", "3.0", "3.1"],
  iici: ["2.0", "3.0", "3.1"],
  lc3: ["2.0", "3.0", "3.1"],
  quadra700: ["2.0", "3.0", "3.1"],
};

/** The versions that a model ran, oldest first. */
export function versionsFor(model: ModelName): readonly SoundManagerVersion[] {
  return VERSIONS_BY_MODEL[model];
}

/** The newest version that the books describe, of those that the model ran. */
export function defaultVersionFor(model: ModelName): SoundManagerVersion {
  return versionsFor(model).includes("3.0") ? "3.0" : "2.0";
}
