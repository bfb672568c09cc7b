// The ways in which versions of the Sound Manager differ. profiles.ts has the values.
import type { Mixing } from "./output/output-stream.ts";
import type { SoundManagerVersion } from "./profiles.ts";
import type { NumVersion } from "./records.ts";

/**
 * Documented bugs that a later version fixed, by their numbers in docs/sound-manager.md.
 * Those that were never fixed are plain behaviour, and so are not here.
 */
export interface Bugs {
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
export interface ObservedFaults {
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
  readonly faults: ObservedFaults;
}
