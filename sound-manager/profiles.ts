// What each version of the Sound Manager does. Each is told as its differences from an earlier one.

import type { Model, ModelName } from "../emulator/models/model.ts";
import { OSErr } from "../rom-shims/kernel/os-errors.ts";
import * as c from "./constants.ts";
import type { Bugs, ObservedFaults, Profile } from "./profile.ts";
import { finalVersion } from "./records.ts";

export const SOUND_MANAGER_VERSIONS = ["6.0.2", "6.0.8", "2.0", "3.0", "3.1"] as const;
/** The Sound Managers that `boot` can start. `listModels` says which a model runs. */
export type SoundManagerVersion = (typeof SOUND_MANAGER_VERSIONS)[number];

export const SYNTHESIZER_ID_OFFSETS = { asc: 0x800, sony: 0x1000 };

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

const noFaults: ObservedFaults = {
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
    synthesizerIDOffset: sony ? SYNTHESIZER_ID_OFFSETS.sony : SYNTHESIZER_ID_OFFSETS.asc,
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
