// The Speech Manager as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { CopyOf, FieldsOf, ViewOf, WithExact } from "../../rom-shims/kernel/api-types.ts";
import type { Box } from "../../rom-shims/kernel/parameters.ts";
import type { NumVersion } from "../records.ts";
import type { VoiceDescription, VoiceSpec } from "./records.ts";

type VoiceDescriptionFields = FieldsOf<typeof VoiceDescription>;
type VoiceDescriptionValues = CopyOf<typeof VoiceDescription>;
type VoiceDescriptionView = ViewOf<typeof VoiceDescription>;
type VoiceSpecFields = FieldsOf<typeof VoiceSpec>;
type VoiceSpecValues = CopyOf<typeof VoiceSpec>;
type VoiceSpecView = ViewOf<typeof VoiceSpec>;

export type SpeechTraps = WithExact<Calls, ExactCalls>;

interface Calls {
  /** The Speech Manager's version. */
  SpeechManagerVersion(): NumVersion;
  /** A `VoiceSpec` from a synthesizer's creator code and a voice's ID, whether or not there is such a voice. */
  MakeVoiceSpec(creator: string, id: number): VoiceSpecValues;
  /** How many voices there are. */
  CountVoices(): number;
  /** The `VoiceSpec` of a voice. The first is number 1. May throw a `ToolboxError`. */
  GetIndVoice(index: number): VoiceSpecValues;
  /** A voice's name, gender, age and language. `infoLength` is `VoiceDescription.size`. May throw a `ToolboxError`. */
  GetVoiceDescription(
    voice: number | VoiceSpecFields | VoiceSpecView | undefined,
    infoLength: number,
  ): VoiceDescriptionValues;
  /** Stores a voice's description, or where its file is, at `voiceInfo`. Returns an OSErr. */
  GetVoiceInfo(
    voice: number | VoiceSpecFields | VoiceSpecView | undefined,
    selector: string,
    voiceInfo: number,
  ): number;
  /** Opens a speech channel with a voice, or with the default one, and returns it. May throw a `ToolboxError`. */
  NewSpeechChannel(voice?: number | VoiceSpecFields | VoiceSpecView): number;
  /** Stops a speech channel and frees it. Returns an OSErr. */
  DisposeSpeechChannel(chan: number): number;
  /** Starts to say up to 255 characters in the default voice. Returns an OSErr. */
  SpeakString(s: string | number): number;
  /** Starts to say the `textBytes` bytes at `textBuf`. Returns an OSErr. */
  SpeakText(chan: number, textBuf: number, textBytes: number): number;
  /** Starts to say the `textBytes` bytes at `textBuf`, with flags such as `kNoEndingProsody`. Returns an OSErr. */
  SpeakBuffer(chan: number, textBuf: number, textBytes: number, controlFlags: number): number;
  /** Silences a channel at once. Returns an OSErr. */
  StopSpeech(chan: number): number;
  /** Silences a channel at `kImmediate`, `kEndOfWord` or `kEndOfSentence`. Returns an OSErr. */
  StopSpeechAt(chan: number, whereToStop: number): number;
  /** Pauses a channel at `kImmediate`, `kEndOfWord` or `kEndOfSentence`. Returns an OSErr. */
  PauseSpeechAt(chan: number, whereToStop: number): number;
  /** Goes on from where a channel was paused. Returns an OSErr. */
  ContinueSpeech(chan: number): number;
  /** How many of the application's channels are speaking or paused. */
  SpeechBusy(): number;
  /** How many channels are speaking or paused, whoever opened them. */
  SpeechBusySystemWide(): number;
  /** Sets a channel's words per minute, in 16.16. Returns an OSErr. */
  SetSpeechRate(chan: number, rate: number): number;
  /** A channel's words per minute, in 16.16. May throw a `ToolboxError`. */
  GetSpeechRate(chan: number): number;
  /** Sets a channel's base pitch: a note number in 16.16, with middle C at 60. Returns an OSErr. */
  SetSpeechPitch(chan: number, pitch: number): number;
  /** A channel's base pitch: a note number in 16.16, with middle C at 60. May throw a `ToolboxError`. */
  GetSpeechPitch(chan: number): number;
  /** Changes a setting to what lies at `speechInfo`. A callback, A5 or `refCon` goes in its place. Returns an OSErr. */
  SetSpeechInfo(chan: number, selector: string, speechInfo: number): number;
  /** Stores a channel's setting or state at `speechInfo`. Returns an OSErr. */
  GetSpeechInfo(chan: number, selector: string, speechInfo: number): number;
  /** Puts a text's phonemes in the handle `phonemeBuf`, and returns their length. May throw a `ToolboxError`. */
  TextToPhonemes(chan: number, textBuf: number, textBytes: number, phonemeBuf: number): number;
  /** Gives a channel the pronunciations in a handle, as `makeDictionary` makes them. Returns an OSErr. */
  UseDictionary(chan: number, dictionary: number): number;
}

interface ExactCalls {
  MakeVoiceSpec(creator: string, id: number, voice: number | Box<VoiceSpecFields | VoiceSpecView | undefined>): number;
  CountVoices(numVoices: number | Box<number | undefined>): number;
  GetIndVoice(index: number, voice: number | Box<VoiceSpecFields | VoiceSpecView | undefined>): number;
  GetVoiceDescription(
    voice: number | VoiceSpecFields | VoiceSpecView,
    info: number | Box<VoiceDescriptionFields | VoiceDescriptionView | undefined>,
    infoLength: number,
  ): number;
  GetVoiceInfo(voice: number | VoiceSpecFields | VoiceSpecView, selector: string, voiceInfo: number): number;
  NewSpeechChannel(voice: number | VoiceSpecFields | VoiceSpecView, chan: number | Box<number | undefined>): number;
  GetSpeechRate(chan: number, rate: number | Box<number | undefined>): number;
  GetSpeechPitch(chan: number, pitch: number | Box<number | undefined>): number;
  TextToPhonemes(
    chan: number,
    textBuf: number,
    textBytes: number,
    phonemeBuf: number,
    phonemeBytes: number | Box<number | undefined>,
  ): number;
}
