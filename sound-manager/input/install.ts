import { driverImage } from "../../rom-shims/devices/driver.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Body } from "../../rom-shims/kernel/signature.ts";
import { succeeding } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import {
  gestaltBuiltInSoundInput,
  gestaltHasSoundInputDevice,
  gestaltSoundAttr,
  gestaltSoundIOMgrPresent,
} from "../constants.ts";
import type { OutputStream } from "../output/output-stream.ts";
import type { Profile } from "../profile.ts";
import type { NumVersion } from "../records.ts";
import { runDialog } from "./dialog.ts";
import { BuiltInInput } from "./drivers/built-in.ts";
import { CardInput, hasInputCard } from "./drivers/card.ts";
import type { InputHardware } from "./drivers/hardware.ts";
import { InputDriver } from "./drivers/input-driver.ts";
import { InputManager } from "./input-manager.ts";
import { fileMedium, handleMedium } from "./media.ts";
import { inputRoutines } from "./routines.ts";

type Signatures = typeof inputRoutines;

const MAX_LONG = 0xffff_ffff;

function implementations(
  toolbox: Toolbox,
  manager: InputManager,
  version: NumVersion,
): { [Name in keyof Signatures]: Body<Signatures[Name]> } {
  const { headers } = manager;
  return {
    SPBVersion: () => version,
    SndRecord: succeeding((filter, corner, quality, sndHandle) =>
      runDialog(toolbox, manager, { filter, corner, quality }, (writer) =>
        handleMedium(toolbox, headers, writer, sndHandle),
      ),
    ),
    SndRecordToFile: succeeding((filter, corner, quality, fRefNum) =>
      runDialog(toolbox, manager, { filter, corner, quality }, (writer) =>
        fileMedium(toolbox, headers, writer, fRefNum),
      ),
    ),

    SPBSignInDevice: succeeding((deviceRefNum, deviceName) => manager.signIn(deviceRefNum, deviceName)),
    SPBSignOutDevice: succeeding((deviceRefNum) => manager.signOut(deviceRefNum)),
    SPBGetIndexedDevice: succeeding((count, deviceName, deviceIconHandle) => {
      const device = manager.devices[count - 1];
      if (!device) throw new ToolboxError(OSErr.siBadSoundInDevice);
      deviceName.value = device.name;
      deviceIconHandle.value = 0;
      const result = device.get("icon", deviceIconHandle.address);
      // A driver without an icon must not hide those after it from a caller who counts until an error.
      if (result !== OSErr.siUnknownInfoType) check(result);
    }),
    SPBOpenDevice: succeeding((deviceName, permission, inRefNum) => {
      inRefNum.value = manager.open(deviceName, permission);
    }),
    SPBCloseDevice: succeeding((inRefNum) => manager.close(inRefNum)),

    SPBRecord: (spb, asynchFlag) => manager.record(spb, (writer) => writer.record(spb, asynchFlag)),
    SPBRecordToFile: (fRefNum, spb, asynchFlag) =>
      manager.record(spb, (writer) => writer.recordToFile(fRefNum, spb, asynchFlag)),
    SPBPauseRecording: succeeding((inRefNum) => manager.writer(inRefNum).background?.pause(true)),
    SPBResumeRecording: succeeding((inRefNum) => manager.writer(inRefNum).background?.pause(false)),
    SPBStopRecording: succeeding((inRefNum) => manager.writer(inRefNum).stop()),
    SPBGetRecordingStatus: succeeding((inRefNum, state, level, totalSamples, samples, totalMsecs, msecs) => {
      const status = manager.status(inRefNum);
      state.value = status.recordingStatus;
      level.value = status.meterLevel;
      totalSamples.value = status.totalSamplesToRecord;
      samples.value = status.numberOfSamplesRecorded;
      totalMsecs.value = status.totalMsecsToRecord;
      msecs.value = status.numberOfMsecsRecorded;
    }),

    SPBGetDeviceInfo: (inRefNum, infoType, infoData) => manager.device(inRefNum).get(infoType, infoData),
    SPBSetDeviceInfo: (inRefNum, infoType, infoData) => manager.writer(inRefNum).device.set(infoType, infoData),
    SPBMillisecondsToBytes: succeeding((inRefNum, amount) => {
      amount.value = Math.min(manager.device(inRefNum).dataRate().bytesIn(amount.value), MAX_LONG);
    }),
    SPBBytesToMilliseconds: succeeding((inRefNum, amount) => {
      amount.value = Math.min(manager.device(inRefNum).dataRate().millisecondsIn(amount.value), MAX_LONG);
    }),

    SetupSndHeader: succeeding(
      (sndHandle, numChannels, sampleRate, sampleSize, compressionType, baseFrequency, numBytes, headerLen) => {
        const format = { numChannels, sampleRate, sampleSize, compressionType };
        headerLen.value = headers.setupSnd(sndHandle, format, baseFrequency, numBytes);
      },
    ),
    SetupAIFFHeader: succeeding((fRefNum, numChannels, sampleRate, sampleSize, compressionType, numBytes, numFrames) =>
      headers.setupAiff(fRefNum, { numChannels, sampleRate, sampleSize, compressionType }, numBytes, numFrames),
    ),
  };
}

function openDriver(toolbox: Toolbox, hardware: InputHardware): void {
  const driver = new InputDriver(toolbox, hardware);
  toolbox.devices.install(driverImage(toolbox.guest, driver));
  toolbox.devices.open(driver.name);
}

/** Starts the Sound Input Manager, if this system has one, and the drivers for what input hardware there is. */
export function installInput(toolbox: Toolbox, profile: Profile, playback: OutputStream): InputManager {
  const { guest, gestalt } = toolbox;
  const manager = new InputManager(toolbox);
  if (!profile.soundInput) {
    guest.traps.withhold(inputRoutines, "needs Sound Manager 2.0");
    return manager;
  }
  guest.traps.installAll(inputRoutines, implementations(toolbox, manager, profile.soundInput));
  toolbox.processes.onExit.push(() => manager.closeAll());

  const builtIn = guest.model.has.builtInInput;
  const always =
    (gestalt.get(gestaltSoundAttr) ?? 0) |
    (1 << gestaltSoundIOMgrPresent) |
    (Number(builtIn) << gestaltBuiltInSoundInput);
  gestalt.define(gestaltSoundAttr, () => always | (Number(manager.devices.length > 0) << gestaltHasSoundInputDevice));
  if (builtIn) openDriver(toolbox, new BuiltInInput(guest, playback));
  if (hasInputCard(guest)) openDriver(toolbox, new CardInput(guest));
  return manager;
}
