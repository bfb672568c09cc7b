// The public records. Their types go by name, since an editor would otherwise show each as its whole declaration.
import type { ArrayView, Field } from "../../emulator/media/fields.ts";
import type { Memory } from "../../emulator/memory.ts";
import * as components from "../../rom-shims/components/records.ts";
import * as devices from "../../rom-shims/devices/records.ts";
import * as files from "../../rom-shims/files/records.ts";
import type { CopyOf, FieldsOf, ViewOf } from "../../rom-shims/kernel/api-types.ts";
import * as tasks from "../../rom-shims/tasks/records.ts";
import * as chain from "../../sound-manager/components/records.ts";
import * as helper from "../../sound-manager/helper/records.ts";
import * as input from "../../sound-manager/input/records.ts";
import * as sound from "../../sound-manager/records.ts";
import * as driver from "../../sound-manager/sound-driver/records.ts";
import * as speech from "../../sound-manager/speech/records.ts";

interface Records {
  SndCommand: typeof sound.SndCommand;
  SndChannel: typeof sound.SndChannel;
  ModifierStub: typeof sound.ModifierStub;
  SoundHeader: typeof sound.SoundHeader;
  ExtSoundHeader: typeof sound.ExtSoundHeader;
  CmpSoundHeader: typeof sound.CmpSoundHeader;
  SndDoubleBuffer: typeof sound.SndDoubleBuffer;
  SndDoubleBufferHeader: typeof sound.SndDoubleBufferHeader;
  SndDoubleBufferHeader2: typeof sound.SndDoubleBufferHeader2;
  SCStatus: typeof sound.SCStatus;
  SMStatus: typeof sound.SMStatus;
  AudioSelection: typeof sound.AudioSelection;
  SoundComponentData: typeof chain.SoundComponentData;
  SoundParamBlock: typeof chain.SoundParamBlock;
  SoundInfoList: typeof chain.SoundInfoList;
  CompressionInfo: typeof chain.CompressionInfo;
  AudioInfo: typeof chain.AudioInfo;
  SWSynthRec: typeof driver.SWSynthRec;
  Tone: typeof driver.Tone;
  FFSynthRec: typeof driver.FFSynthRec;
  FTSynthRec: typeof driver.FTSynthRec;
  FTSoundRec: typeof driver.FTSoundRec;
  SPB: typeof input.SPB;
  SHRecordStatusRec: typeof helper.SHRecordStatusRec;
  VoiceSpec: typeof speech.VoiceSpec;
  VoiceDescription: typeof speech.VoiceDescription;
  VoiceFileInfo: typeof speech.VoiceFileInfo;
  SpeechStatusInfo: typeof speech.SpeechStatusInfo;
  SpeechErrorInfo: typeof speech.SpeechErrorInfo;
  SpeechVersionInfo: typeof speech.SpeechVersionInfo;
  PhonemeDescriptor: typeof speech.PhonemeDescriptor;
  PhonemeInfo: typeof speech.PhonemeInfo;
  SpeechXtndData: typeof speech.SpeechXtndData;
  DelimiterInfo: typeof speech.DelimiterInfo;
  ComponentDescription: typeof components.ComponentDescription;
  ComponentParameters: typeof components.ComponentParameters;
  IOParam: typeof devices.IOParam;
  CntrlParam: typeof devices.CntrlParam;
  DCtlEntry: typeof devices.DCtlEntry;
  FSSpec: typeof files.FSSpec;
  VBLTask: typeof tasks.VBLTask;
  TMTask: typeof tasks.TMTask;
  DeferredTask: typeof tasks.DeferredTask;
}
type Name = keyof Records;

type NameOf<V> = { [N in Name]: [V, ViewOf<Records[N]>] extends [ViewOf<Records[N]>, V] ? N : never }[Name];
type Element<T> = T extends ArrayView<infer V, never> ? V : never;

/** A field that holds a public record, or an array of them, shows that record's name. */
type Named<T, Own extends Name = NameOf<T>, Each extends Name = NameOf<Element<T>>> = [Own] extends [never]
  ? [Each] extends [never]
    ? T
    : ArrayView<LiveRecord<Each>, RecordFields<Each> | LiveRecord<Each>>
  : LiveRecord<Own>;

/** A record at an `address`, as `at` gives it: its fields read and write guest memory. */
export type LiveRecord<N extends Name> = { [K in keyof ViewOf<Records[N]>]: Named<ViewOf<Records[N]>[K]> };
/** Any of a record's fields, as `write` takes them. */
export type RecordFields<N extends Name> = { [K in keyof FieldsOf<Records[N]>]: FieldsOf<Records[N]>[K] };
/** All of a record's fields, as `copy` gives them. */
export type RecordCopy<N extends Name> = { [K in keyof CopyOf<Records[N]>]: CopyOf<Records[N]>[K] };

/** How a record lies in guest memory. */
export interface RecordLayout<N extends Name>
  extends Field<LiveRecord<N>, RecordFields<N> | LiveRecord<N>, RecordCopy<N>> {
  /** In bytes. */
  readonly size: number;
  /** Each field's distance from the record's start, in bytes. */
  readonly offsets: Records[N]["offsets"];
  /** A live view of the record at an address: its fields read and write guest memory. */
  at(memory: Memory, address: number): LiveRecord<N>;
  /** The fields as they are now, which later changes to memory leave alone. */
  copy(memory: Memory, address: number): RecordCopy<N>;
  /** Stores the fields that are given, and no others. */
  write(memory: Memory, address: number, fields: RecordFields<N> | LiveRecord<N>): void;
}

/** A command for a channel, with its two parameters. */
export const SndCommand: RecordLayout<"SndCommand"> = sound.SndCommand;
/** A sound channel and its queue of commands. */
export const SndChannel: RecordLayout<"SndChannel"> = sound.SndChannel;
/** What links a modifier or a synthesizer into a channel. */
export const ModifierStub: RecordLayout<"ModifierStub"> = sound.ModifierStub;
/** The header of 8-bit mono samples. They follow it if `samplePtr` is NIL. */
export const SoundHeader: RecordLayout<"SoundHeader"> = sound.SoundHeader;
/** The header of stereo or 16-bit samples. They follow it if `samplePtr` is NIL. */
export const ExtSoundHeader: RecordLayout<"ExtSoundHeader"> = sound.ExtSoundHeader;
/** The header of compressed sound, whose `numFrames` counts packets. They follow it if `samplePtr` is NIL. */
export const CmpSoundHeader: RecordLayout<"CmpSoundHeader"> = sound.CmpSoundHeader;
/** One of the two buffers of `SndPlayDoubleBuffer`. Its block needs `size` bytes, and room for the samples. */
export const SndDoubleBuffer: RecordLayout<"SndDoubleBuffer"> = sound.SndDoubleBuffer;
/** The format, buffers and doubleback routine for `SndPlayDoubleBuffer`. */
export const SndDoubleBufferHeader: RecordLayout<"SndDoubleBufferHeader"> = sound.SndDoubleBufferHeader;
/** A `SndDoubleBufferHeader` with `dbhFormat`, which is read if `dbhCompressionID` is `fixedCompression`. */
export const SndDoubleBufferHeader2: RecordLayout<"SndDoubleBufferHeader2"> = sound.SndDoubleBufferHeader2;
/** What `SndChannelStatus` says of a channel. */
export const SCStatus: RecordLayout<"SCStatus"> = sound.SCStatus;
/** What `SndManagerStatus` says of all channels. */
export const SMStatus: RecordLayout<"SMStatus"> = sound.SMStatus;
/** The part of a file that `SndStartFilePlay` plays. */
export const AudioSelection: RecordLayout<"AudioSelection"> = sound.AudioSelection;
/** Samples on their way between components. `sampleCount` is in frames as they are after decompression. */
export const SoundComponentData: RecordLayout<"SoundComponentData"> = chain.SoundComponentData;
/** A buffer for `SoundComponentPlaySourceBuffer`, and how to play it. */
export const SoundParamBlock: RecordLayout<"SoundParamBlock"> = chain.SoundParamBlock;
/** A list that a component returns: a count, and a handle that the caller disposes of. */
export const SoundInfoList: RecordLayout<"SoundInfoList"> = chain.SoundInfoList;
/** The sizes of a compressed format's packets and frames. */
export const CompressionInfo: RecordLayout<"CompressionInfo"> = chain.CompressionInfo;
/** What `AudioGetInfo` says of a device. */
export const AudioInfo: RecordLayout<"AudioInfo"> = chain.AudioInfo;
/** A list of tones for the Sound Driver's square-wave synthesizer. */
export const SWSynthRec: RecordLayout<"SWSynthRec"> = driver.SWSynthRec;
/** One tone of a `SWSynthRec`. `duration` is in ticks, and three zeros end the list. */
export const Tone: RecordLayout<"Tone"> = driver.Tone;
/** For the Sound Driver's free-form synthesizer. `count` is the bytes to advance for each sample, a Fixed. */
export const FFSynthRec: RecordLayout<"FFSynthRec"> = driver.FFSynthRec;
/** Leads the Sound Driver's four-tone synthesizer to its `FTSoundRec`. */
export const FTSynthRec: RecordLayout<"FTSynthRec"> = driver.FTSynthRec;
/** Four voices. Each advances through its 256-byte wave by `rate` bytes a sample, starting at byte `phase`. */
export const FTSoundRec: RecordLayout<"FTSoundRec"> = driver.FTSoundRec;
/** The sound input parameter block: where to record to, and for how long. */
export const SPB: RecordLayout<"SPB"> = input.SPB;
/** How the helper's recording is getting on. Times are in milliseconds. */
export const SHRecordStatusRec: RecordLayout<"SHRecordStatusRec"> = helper.SHRecordStatusRec;
/** Names a voice, by its synthesizer and its ID. */
export const VoiceSpec: RecordLayout<"VoiceSpec"> = speech.VoiceSpec;
/** A voice's name, gender, age and language. */
export const VoiceDescription: RecordLayout<"VoiceDescription"> = speech.VoiceDescription;
/** The file and resource that hold a voice. */
export const VoiceFileInfo: RecordLayout<"VoiceFileInfo"> = speech.VoiceFileInfo;
/** What `soStatus` gives. */
export const SpeechStatusInfo: RecordLayout<"SpeechStatusInfo"> = speech.SpeechStatusInfo;
/** What `soErrors` gives: how many there were, and the first and the last. */
export const SpeechErrorInfo: RecordLayout<"SpeechErrorInfo"> = speech.SpeechErrorInfo;
/** What `soSynthType` gives. */
export const SpeechVersionInfo: RecordLayout<"SpeechVersionInfo"> = speech.SpeechVersionInfo;
/** What `soPhonemeSymbols` gives. `thePhonemes` goes on for `phonemeCount` elements. */
export const PhonemeDescriptor: RecordLayout<"PhonemeDescriptor"> = speech.PhonemeDescriptor;
/** A phoneme's number and symbol, and a word that has it. */
export const PhonemeInfo: RecordLayout<"PhonemeInfo"> = speech.PhonemeInfo;
/** What `soSynthExtension` takes. `synthData` may be longer. */
export const SpeechXtndData: RecordLayout<"SpeechXtndData"> = speech.SpeechXtndData;
/** What `soCommandDelimiter` takes. A delimiter of one character ends in a NIL byte. */
export const DelimiterInfo: RecordLayout<"DelimiterInfo"> = speech.DelimiterInfo;
/** What a component is, or what to search for. */
export const ComponentDescription: RecordLayout<"ComponentDescription"> = components.ComponentDescription;
/** The head of a call to a component. `paramSize` bytes of arguments follow it, the last one first. */
export const ComponentParameters: RecordLayout<"ComponentParameters"> = components.ComponentParameters;
/** The parameter block of an Open, Close, Read or Write. */
export const IOParam: RecordLayout<"IOParam"> = devices.IOParam;
/** The parameter block of a Control or Status call. */
export const CntrlParam: RecordLayout<"CntrlParam"> = devices.CntrlParam;
/** A driver's device control entry. */
export const DCtlEntry: RecordLayout<"DCtlEntry"> = devices.DCtlEntry;
/** Names a file, by its volume, folder and name. */
export const FSSpec: RecordLayout<"FSSpec"> = files.FSSpec;
/** A task that runs after a count of vertical blanking interrupts. */
export const VBLTask: RecordLayout<"VBLTask"> = tasks.VBLTask;
/** A Time Manager task. The last two fields exist only in one that is installed with `InsXTime`. */
export const TMTask: RecordLayout<"TMTask"> = tasks.TMTask;
/** A task that runs at the end of an interrupt, with interrupts on again. */
export const DeferredTask: RecordLayout<"DeferredTask"> = tasks.DeferredTask;
