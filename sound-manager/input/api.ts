// The Sound Input Manager as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { FieldsOf, ViewOf, WithExact } from "../../rom-shims/kernel/api-types.ts";
import type { Box } from "../../rom-shims/kernel/parameters.ts";
import type { NumVersion } from "../records.ts";
import type { SPB } from "./records.ts";

type SPBFields = FieldsOf<typeof SPB>;
type SPBView = ViewOf<typeof SPB>;

export type InputTraps = WithExact<Calls, ExactCalls>;

interface Calls {
  /** The Sound Input Manager's version. */
  SPBVersion(): NumVersion;
  /** Records through the dialog that `scriptDialog` works, and returns a 'snd ' handle. May throw a `ToolboxError`. */
  SndRecord(filterProc: number, corner: number, quality: string, sndHandle: number): number;
  /** Records into an open file, as AIFF, through the dialog that `scriptDialog` works. Returns an OSErr. */
  SndRecordToFile(filterProc: number, corner: number, quality: string, fRefNum: number): number;
  /** Lists an open driver as an input device, under a name. Returns an OSErr. */
  SPBSignInDevice(deviceRefNum: number, deviceName: string | number): number;
  /** Takes a driver off the list of input devices. Returns an OSErr. */
  SPBSignOutDevice(deviceRefNum: number): number;
  /** An input device's name, and a new handle to its icon. The first is number 1. May throw a `ToolboxError`. */
  SPBGetIndexedDevice(count: number): { deviceName: string; deviceIconHandle: number };
  /** Opens an input device, "" for the default, and returns its `inRefNum`. May throw a `ToolboxError`. */
  SPBOpenDevice(deviceName: string | number, permission: number): number;
  /** Closes an input device. Returns an OSErr. */
  SPBCloseDevice(inRefNum: number): number;
  /** Records into memory as an `SPB` says. With `asynchFlag` it returns at once if the device can. Returns an OSErr. */
  SPBRecord(inParamPtr: number | SPBFields | SPBView, asynchFlag?: boolean): number;
  /** Does what `SPBRecord` does into an open file: bare samples, from the file's mark on. Returns an OSErr. */
  SPBRecordToFile(fRefNum: number, inParamPtr: number | SPBFields | SPBView, asynchFlag?: boolean): number;
  /** Pauses an asynchronous recording. Returns an OSErr. */
  SPBPauseRecording(inRefNum: number): number;
  /** Goes on with a paused recording. Returns an OSErr. */
  SPBResumeRecording(inRefNum: number): number;
  /** Ends an asynchronous recording early. Returns an OSErr. */
  SPBStopRecording(inRefNum: number): number;
  /** Whether a device is recording, its meter's level, and how far it has come. May throw a `ToolboxError`. */
  SPBGetRecordingStatus(inRefNum: number): {
    recordingStatus: number;
    meterLevel: number;
    totalSamplesToRecord: number;
    numberOfSamplesRecorded: number;
    totalMsecsToRecord: number;
    numberOfMsecsRecorded: number;
  };
  /** Stores a device's setting at `infoData`. `getInfo` returns it as a value. Returns an OSErr. */
  SPBGetDeviceInfo(inRefNum: number, infoType: string, infoData: number): number;
  /** Changes a device's setting to what lies at `infoData`. `setInfo` takes a value. Returns an OSErr. */
  SPBSetDeviceInfo(inRefNum: number, infoType: string, infoData: number): number;
  /** How many bytes that long a recording takes, with the device's settings. May throw a `ToolboxError`. */
  SPBMillisecondsToBytes(inRefNum: number, milliseconds: number): number;
  /** How long a recording of that many bytes lasts, with the device's settings. May throw a `ToolboxError`. */
  SPBBytesToMilliseconds(inRefNum: number, byteCount: number): number;
  /** Writes the start of a 'snd ' into a handle, and returns its length in bytes. May throw a `ToolboxError`. */
  SetupSndHeader(
    sndHandle: number,
    numChannels: number,
    sampleRate: number,
    sampleSize: number,
    compressionType: string,
    baseFrequency: number,
    numBytes: number,
  ): number;
  /** Writes an AIFF or AIFF-C header at an open file's mark, and leaves the mark after it. Returns an OSErr. */
  SetupAIFFHeader(
    fRefNum: number,
    numChannels: number,
    sampleRate: number,
    sampleSize: number,
    compressionType: string,
    numBytes: number,
    numFrames?: number,
  ): number;
}

interface ExactCalls {
  SndRecord(filterProc: number, corner: number, quality: string, sndHandle: number | Box<number | undefined>): number;
  SPBGetIndexedDevice(
    count: number,
    deviceName: number | Box<string | undefined>,
    deviceIconHandle: number | Box<number | undefined>,
  ): number;
  SPBOpenDevice(deviceName: string | number, permission: number, inRefNum: number | Box<number | undefined>): number;
  SPBGetRecordingStatus(
    inRefNum: number,
    recordingStatus: number | Box<number | undefined>,
    meterLevel: number | Box<number | undefined>,
    totalSamplesToRecord: number | Box<number | undefined>,
    numberOfSamplesRecorded: number | Box<number | undefined>,
    totalMsecsToRecord: number | Box<number | undefined>,
    numberOfMsecsRecorded: number | Box<number | undefined>,
  ): number;
  SPBMillisecondsToBytes(inRefNum: number, milliseconds: number | Box<number | undefined>): number;
  SPBBytesToMilliseconds(inRefNum: number, byteCount: number | Box<number | undefined>): number;
  SetupSndHeader(
    sndHandle: number,
    numChannels: number,
    sampleRate: number,
    sampleSize: number,
    compressionType: string,
    baseFrequency: number,
    numBytes: number,
    headerLen: number | Box<number | undefined>,
  ): number;
}
