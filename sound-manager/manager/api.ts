// The Sound Manager as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { CopyOf, FieldsOf, ViewOf, WithExact } from "../../rom-shims/kernel/api-types.ts";
import type { Box } from "../../rom-shims/kernel/parameters.ts";
import type { AudioInfo, CompressionInfo, SoundComponentData, SoundParamBlock } from "../components/records.ts";
import type {
  AudioSelection,
  ModifierStub,
  NumVersion,
  SCStatus,
  SMStatus,
  SndCommand,
  SndDoubleBufferHeader2,
} from "../records.ts";

type AudioInfoFields = FieldsOf<typeof AudioInfo>;
type AudioInfoValues = CopyOf<typeof AudioInfo>;
type AudioInfoView = ViewOf<typeof AudioInfo>;
type AudioSelectionFields = FieldsOf<typeof AudioSelection>;
type AudioSelectionView = ViewOf<typeof AudioSelection>;
type CompressionInfoFields = FieldsOf<typeof CompressionInfo>;
type CompressionInfoValues = CopyOf<typeof CompressionInfo>;
type CompressionInfoView = ViewOf<typeof CompressionInfo>;
type ModifierStubView = ViewOf<typeof ModifierStub>;
type SCStatusFields = FieldsOf<typeof SCStatus>;
type SCStatusValues = CopyOf<typeof SCStatus>;
type SCStatusView = ViewOf<typeof SCStatus>;
type SMStatusFields = FieldsOf<typeof SMStatus>;
type SMStatusValues = CopyOf<typeof SMStatus>;
type SMStatusView = ViewOf<typeof SMStatus>;
type SndCommandFields = FieldsOf<typeof SndCommand>;
type SndCommandValues = CopyOf<typeof SndCommand>;
type SndCommandView = ViewOf<typeof SndCommand>;
type SndDoubleBufferHeader2Fields = FieldsOf<typeof SndDoubleBufferHeader2>;
type SndDoubleBufferHeader2View = ViewOf<typeof SndDoubleBufferHeader2>;
type SoundComponentDataFields = FieldsOf<typeof SoundComponentData>;
type SoundComponentDataValues = CopyOf<typeof SoundComponentData>;
type SoundComponentDataView = ViewOf<typeof SoundComponentData>;
type SoundParamBlockFields = FieldsOf<typeof SoundParamBlock>;
type SoundParamBlockView = ViewOf<typeof SoundParamBlock>;

export type SoundRoutines = WithExact<Calls, ExactCalls>;

interface Calls {
  /** Plays the alert sound. `duration` is in ticks, and counts only where the ROM makes the beep. */
  SysBeep(duration?: number): void;
  /** Closes a channel once its queue has played, or at once with `quietNow`. Returns an OSErr. */
  SndDisposeChannel(chan: number, quietNow?: boolean): number;
  /** Puts a modifier on a channel: a function, 68k code, or with 0 the 'snth' resource `id`. Returns an OSErr. */
  SndAddModifier(
    chan: number,
    modifier: ((chan: number, cmd: SndCommandView, mod: ModifierStubView) => boolean) | number,
    id?: number,
    init?: number,
  ): number;
  /** Queues a command. If the queue is full it waits, or with `noWait` fails. Returns an OSErr. */
  SndDoCommand(chan: number, cmd: number | SndCommandFields | SndCommandView, noWait?: boolean): number;
  /** Carries out a command now, ahead of the channel's queue. Returns an OSErr. */
  SndDoImmediate(chan: number, cmd: number | SndCommandFields | SndCommandView): number;
  /** Plays the 'snd ' in a handle, and waits for its end unless given both `chan` and `async`. Returns an OSErr. */
  SndPlay(chan: number, sndHdl: number, async?: boolean): number;
  /** Puts a question, such as `versionCmd`, to synthesizer `id`, and returns the answer. May throw a `ToolboxError`. */
  SndControl(id: number, cmd: SndCommandFields | SndCommandView): SndCommandValues;
  /** Opens a channel, and returns its address. `userRoutine` gets each `callBackCmd`. May throw a `ToolboxError`. */
  SndNewChannel(
    synth?: number,
    init?: number,
    userRoutine?: ((chan: number, cmd: SndCommandView) => void) | number,
  ): number;
  /** Streams an open AIFF file, or with `fRefNum` 0 the 'snd ' `resNum`, from disk. Returns an OSErr. */
  SndStartFilePlay(
    chan: number,
    fRefNum: number,
    resNum?: number,
    bufferSize?: number,
    theBuffer?: number,
    theSelection?: number | AudioSelectionFields | AudioSelectionView,
    theCompletion?: ((chan: number) => void) | number,
    async?: boolean,
  ): number;
  /** Pauses a channel's play from disk, or resumes it if it is paused. Returns an OSErr. */
  SndPauseFilePlay(chan: number): number;
  /** Waits until a channel's play from disk is over, or with `quietNow` ends it at once. Returns an OSErr. */
  SndStopFilePlay(chan: number, quietNow?: boolean): number;
  /** The Sound Manager's version. */
  SndSoundManagerVersion(): NumVersion;
  /** Whether a channel is busy, and how far it is. `theLength` is `SCStatus.size`. May throw a `ToolboxError`. */
  SndChannelStatus(chan: number, theLength: number): SCStatusValues;
  /** The count of channels and their processor load. `theLength` is `SMStatus.size`. May throw a `ToolboxError`. */
  SndManagerStatus(theLength: number): SMStatusValues;
  /** `sysBeepEnable` if alerts sound, and `sysBeepDisable` if they do not. */
  SndGetSysBeepState(): number;
  /** Turns alerts on with `sysBeepEnable`, or off with `sysBeepDisable`. Returns an OSErr. */
  SndSetSysBeepState(sysBeepState: number): number;
  /** Starts to play two buffers in turn, and calls `dbhDoubleBack` to refill each. Returns an OSErr. */
  SndPlayDoubleBuffer(
    chan: number,
    theParams: number | SndDoubleBufferHeader2Fields | SndDoubleBufferHeader2View,
  ): number;
  /** All zeros, which says that there is no MIDI Manager. */
  MIDIVersion(): NumVersion;
  /** The version of the MACE routines. */
  MACEVersion(): NumVersion;
  /** Compresses `cnt` 8-bit samples of one channel to a third, with MACE. */
  Comp3to1(
    inBuffer: number,
    outBuffer: number,
    cnt: number,
    inState?: number,
    outState?: number,
    numChannels?: number,
    whichChannel?: number,
  ): void;
  /** Expands `cnt` two-byte packets of MACE 3:1 to six 8-bit samples each. */
  Exp1to3(
    inBuffer: number,
    outBuffer: number,
    cnt: number,
    inState?: number,
    outState?: number,
    numChannels?: number,
    whichChannel?: number,
  ): void;
  /** Compresses `cnt` 8-bit samples of one channel to a sixth, with MACE. */
  Comp6to1(
    inBuffer: number,
    outBuffer: number,
    cnt: number,
    inState?: number,
    outState?: number,
    numChannels?: number,
    whichChannel?: number,
  ): void;
  /** Expands `cnt` one-byte packets of MACE 6:1 to six 8-bit samples each. */
  Exp1to6(
    inBuffer: number,
    outBuffer: number,
    cnt: number,
    inState?: number,
    outState?: number,
    numChannels?: number,
    whichChannel?: number,
  ): void;
  /** How many bytes into a 'snd ' its sound header lies. May throw a `ToolboxError`. */
  GetSoundHeaderOffset(sndHdl: number): number;
  /** `value` times `multiplier`, over `divisor`, all in unsigned 16.16. */
  UnsignedFixMulDiv(value: number, multiplier: number, divisor: number): number;
  /** The alerts' volume: right in the high word, left in the low, 0x100 for full. May throw a `ToolboxError`. */
  GetSysBeepVolume(): number;
  /** Sets the alerts' volume: right in the high word, left in the low, 0x100 for full. Returns an OSErr. */
  SetSysBeepVolume(level: number): number;
  /** The output's volume: right in the high word, left in the low, 0x100 for full. May throw a `ToolboxError`. */
  GetDefaultOutputVolume(): number;
  /** Sets the output's volume: right in the high word, left in the low, 0x100 for full. Returns an OSErr. */
  SetDefaultOutputVolume(level: number): number;
  /** `UnsignedFixMulDiv`, under the name that Apple's interface files give it. */
  UnsignedFixedMulDiv(value: number, multiplier: number, divisor: number): number;
  /** An open AIFF file's format, its frames (or packets), and where its samples start. May throw a `ToolboxError`. */
  ParseAIFFHeader(fRefNum: number): { sndInfo: SoundComponentDataValues; numFrames: number; dataOffset: number };
  /** A 'snd ' resource's format, its frames (or packets), and where its samples start. May throw a `ToolboxError`. */
  ParseSndHeader(sndHandle: number): { sndInfo: SoundComponentDataValues; numFrames: number; dataOffset: number };
  /** The sizes of a format's packets, frames and samples. May throw a `ToolboxError`. */
  GetCompressionInfo(
    compressionID: number,
    format: string,
    numChannels: number,
    sampleSize: number,
  ): CompressionInfoValues;
  /** Stores one of a channel's settings at `infoPtr`. Needs Sound Manager 3.1. Returns an OSErr. */
  SndGetInfo(chan: number, selector: string, infoPtr: number): number;
  /** Changes a channel's setting. One of four bytes or less goes in place of `infoPtr`. Needs 3.1. Returns an OSErr. */
  SndSetInfo(chan: number, selector: string, infoPtr: number): number;
  /** Stores a setting of an output device, 0 for the default, at `infoPtr`. Needs 3.1. Returns an OSErr. */
  GetSoundOutputInfo(outputDevice: number, selector: string, infoPtr: number): number;
  /** Changes a setting of an output device, 0 for the default, as `SndSetInfo` does. Needs 3.1. Returns an OSErr. */
  SetSoundOutputInfo(outputDevice: number, selector: string, infoPtr: number): number;
  /** Opens a mixer that puts out the given format, and returns its instance. May throw a `ToolboxError`. */
  OpenMixerSoundComponent(
    outputDescription: number | SoundComponentDataFields | SoundComponentDataView,
    outputFlags?: number,
  ): number;
  /** Closes a mixer that `OpenMixerSoundComponent` opened. Returns an OSErr. */
  CloseMixerSoundComponent(ci: number): number;
  /** Saves the contents of the handle `settings` under a type and a name. Returns an OSErr. */
  SetSoundPreference(theType: string, name: string | number, settings: number): number;
  /** Fills the handle `settings` with what was saved under a type and a name. Returns an OSErr. */
  GetSoundPreference(theType: string, name: string | number, settings: number): number;
  /** Has an output component set up its hardware and open its mixer. Returns an OSErr. */
  SoundComponentInitOutputDevice(ci: number, actions?: number): number;
  /** Tells a component which instance to draw its samples from. Returns an OSErr. */
  SoundComponentSetSource(ci: number, sourceID: number, source: number): number;
  /** The instance that a component draws its samples from. May throw a `ToolboxError`. */
  SoundComponentGetSource(ci: number, sourceID: number): number;
  /** Asks a component for more samples, and returns a `SoundComponentData`'s address. May throw a `ToolboxError`. */
  SoundComponentGetSourceData(ci: number): number;
  /** Asks a component to put out a format. On a refusal, `.exact` may have its offer. May throw a `ToolboxError`. */
  SoundComponentSetOutput(ci: number, requested: number | SoundComponentDataFields | SoundComponentDataView): number;
  /** Adds a source of sound to an output component or a mixer, and returns its ID. May throw a `ToolboxError`. */
  SoundComponentAddSource(ci: number): number;
  /** Takes away a source that `SoundComponentAddSource` added. Returns an OSErr. */
  SoundComponentRemoveSource(ci: number, sourceID: number): number;
  /** Stores a setting of a component, or of one of its sources, at `infoPtr`. Returns an OSErr. */
  SoundComponentGetInfo(ci: number, sourceID: number, selector: string, infoPtr: number): number;
  /** Changes a setting. One of four bytes or less goes in place of `infoPtr`. Returns an OSErr. */
  SoundComponentSetInfo(ci: number, sourceID: number, selector: string, infoPtr: number): number;
  /** Starts `count` sources, whose IDs lie at the address `sources`. Returns an OSErr. */
  SoundComponentStartSource(ci: number, count: number, sources: number): number;
  /** Stops `count` sources, whose IDs lie at the address `sources`. Returns an OSErr. */
  SoundComponentStopSource(ci: number, count: number, sources: number): number;
  /** Pauses `count` sources, whose IDs lie at the address `sources`. Returns an OSErr. */
  SoundComponentPauseSource(ci: number, count: number, sources: number): number;
  /** Gives a source the samples that a parameter block describes, to play. Returns an OSErr. */
  SoundComponentPlaySourceBuffer(
    ci: number,
    sourceID: number,
    pb: number | SoundParamBlockFields | SoundParamBlockView,
    actions?: number,
  ): number;
  /** The volume of one of an audio component's channels, in 8.8 fixed point. May throw a `ToolboxError`. */
  AudioGetVolume(ci: number, whichChannel: number): number;
  /** Sets the volume of one of an audio component's channels, in 8.8 fixed point. Returns an OSErr. */
  AudioSetVolume(ci: number, whichChannel: number, volume: number): number;
  /** Whether one of an audio component's channels is muted: 1 or 0. May throw a `ToolboxError`. */
  AudioGetMute(ci: number, whichChannel: number): number;
  /** Mutes one of an audio component's channels with 1, or lets it sound with 0. Returns an OSErr. */
  AudioSetMute(ci: number, whichChannel: number, mute: number): number;
  /** Gives an audio component its defaults: for the built-in one, full volume and no mute. Returns an OSErr. */
  AudioSetToDefaults(ci: number): number;
  /** What an audio component can do, and how many steps its volume has. May throw a `ToolboxError`. */
  AudioGetInfo(ci: number): AudioInfoValues;
}

interface ExactCalls {
  SndControl(id: number, cmd: number | Box<SndCommandFields | SndCommandView | undefined>): number;
  SndNewChannel(
    chan: number | Box<number | undefined>,
    synth: number,
    init: number,
    userRoutine: ((chan: number, cmd: SndCommandView) => void) | number,
  ): number;
  SndChannelStatus(
    chan: number,
    theLength: number,
    theStatus: number | Box<SCStatusFields | SCStatusView | undefined>,
  ): number;
  SndManagerStatus(theLength: number, theStatus: number | Box<SMStatusFields | SMStatusView | undefined>): number;
  SndGetSysBeepState(sysBeepState: number | Box<number | undefined>): void;
  GetSoundHeaderOffset(sndHdl: number, offset: number | Box<number | undefined>): number;
  GetSysBeepVolume(level: number | Box<number | undefined>): number;
  GetDefaultOutputVolume(level: number | Box<number | undefined>): number;
  ParseAIFFHeader(
    fRefNum: number,
    sndInfo: number | Box<SoundComponentDataFields | SoundComponentDataView | undefined>,
    numFrames: number | Box<number | undefined>,
    dataOffset: number | Box<number | undefined>,
  ): number;
  ParseSndHeader(
    sndHandle: number,
    sndInfo: number | Box<SoundComponentDataFields | SoundComponentDataView | undefined>,
    numFrames: number | Box<number | undefined>,
    dataOffset: number | Box<number | undefined>,
  ): number;
  GetCompressionInfo(
    compressionID: number,
    format: string,
    numChannels: number,
    sampleSize: number,
    cp: number | Box<CompressionInfoFields | CompressionInfoView | undefined>,
  ): number;
  OpenMixerSoundComponent(
    outputDescription: number | SoundComponentDataFields | SoundComponentDataView,
    outputFlags: number,
    mixerComponent: number | Box<number | undefined>,
  ): number;
  SoundComponentGetSource(ci: number, sourceID: number, source: number | Box<number | undefined>): number;
  SoundComponentGetSourceData(ci: number, sourceData: number | Box<number | undefined>): number;
  SoundComponentSetOutput(
    ci: number,
    requested: number | SoundComponentDataFields | SoundComponentDataView,
    actual: number | Box<number | undefined>,
  ): number;
  SoundComponentAddSource(ci: number, sourceID: number | Box<number | undefined>): number;
  AudioGetVolume(ci: number, whichChannel: number, volume: number | Box<number | undefined>): number;
  AudioGetMute(ci: number, whichChannel: number, mute: number | Box<number | undefined>): number;
  AudioGetInfo(ci: number, info: number | Box<AudioInfoFields | AudioInfoView | undefined>): number;
}
