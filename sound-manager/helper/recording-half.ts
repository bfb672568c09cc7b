import { MIDDLE_C } from "../../emulator/media/audio-file.ts";
import { bool } from "../../emulator/media/fields.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { siWritePermission } from "../input/constants.ts";
import type { InputRoutines } from "../input/library.ts";
import { SPB } from "../input/records.ts";
import { inputRoutines } from "../input/routines.ts";
import * as sh from "./constants.ts";
import { SHInputVars, type SHRecordStatusRec } from "./records.ts";

/** No header that SetupSndHeader makes is longer. */
const kSHHeaderSlop = 100;

/** The recording half: one asynchronous recording at a time, into a handle that ends up as a 'snd '. */
export class RecordingHalf {
  private readonly guest: Guest;
  private readonly completion: number;
  private vars: View<typeof SHInputVars>;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly input: InputRoutines,
    private readonly askForTime: () => void,
  ) {
    this.guest = toolbox.guest;
    this.vars = SHInputVars.at(this.guest.bus, 0);
    this.completion = input.NewSICompletionProc(() => this.SHRecordCompletion());
  }

  /** Takes over a zeroed `SHInputVars`. */
  useRecord(address: number): void {
    this.vars = SHInputVars.at(this.guest.bus, address);
  }

  *idle(): Waiting {
    const { vars } = this;
    const { heap } = this.toolbox;
    if (!vars.recording || !vars.recordComplete) return;
    const { error, count } = vars.inPB;
    heap.unlock(vars.inHandle);
    vars.recordErr = error === OSErr.abortErr ? OSErr.noErr : error;
    if (vars.recordErr === OSErr.noErr) {
      // The article's listing passes a size that includes the header, which makes the sound overstate its length.
      this.setUpHeader(count);
      heap.setHandleSize(vars.inHandle, vars.headerLength + count);
    } else {
      this.dropHandle();
    }
    yield* this.closeDevice();
    if (vars.appComplete !== 0) bool.write(this.guest.bus, vars.appComplete, true);
  }

  *start(maxK: number, quality: string, doneFlag: number): Waiting {
    const { vars, input } = this;
    if (maxK < 1) throw new ToolboxError(OSErr.paramErr);
    vars.inRefNum = input.SPBOpenDevice("", siWritePermission);
    // The last recording's handle is the application's by now.
    SHInputVars.write(this.guest.bus, vars.address, { inHandle: 0, recordComplete: false, paused: false });
    try {
      if (input.getInfo(vars.inRefNum, "asyn") === 0) throw new ToolboxError(sh.kSHErrNonAsyncDevice);
      vars.inHandle = this.toolbox.heap.newHandle(1024 * maxK + kSHHeaderSlop);
      this.toolbox.heap.moveHHi(vars.inHandle);
      input.setInfo(vars.inRefNum, "lmet", 1);
      check(input.setInfo(vars.inRefNum, "qual", quality));
      this.SHGetDeviceSettings();
      this.setUpHeader(0);
      yield* this.begin(doneFlag);
    } catch (error) {
      if (isSurvivable(error)) {
        yield* this.closeDevice();
        this.dropHandle();
      }
      throw error;
    }
  }

  /** Ready once SHIdle has finished the header. */
  recordedSound(): number {
    const { vars } = this;
    if (vars.recording || !vars.recordComplete) throw new ToolboxError(sh.kSHErrNoRecording);
    check(vars.recordErr);
    return vars.inHandle;
  }

  *stop(): Waiting<number> {
    if (!this.vars.recording) return sh.kSHErrNotRecording;
    return yield* this.guest.calling(inputRoutines.SPBStopRecording, undefined, this.vars.inRefNum);
  }

  pause(paused: boolean): void {
    const { vars, input } = this;
    if (!vars.recording) throw new ToolboxError(sh.kSHErrNotRecording);
    if (vars.paused === paused) throw new ToolboxError(paused ? sh.kSHErrAlreadyPaused : sh.kSHErrAlreadyContinued);
    check((paused ? input.SPBPauseRecording : input.SPBResumeRecording)(vars.inRefNum));
    vars.paused = paused;
  }

  status(status: View<typeof SHRecordStatusRec>): void {
    const { vars } = this;
    if (!vars.recording) {
      if (!vars.recordComplete) throw new ToolboxError(sh.kSHErrNotRecording);
      status.recordStatus = sh.shrFinished;
      status.meterLevel = 0;
      return;
    }
    status.recordStatus = sh.shrError;
    const { meterLevel, totalMsecsToRecord, numberOfMsecsRecorded } = this.input.SPBGetRecordingStatus(vars.inRefNum);
    status.meterLevel = meterLevel;
    status.totalRecordTime = totalMsecsToRecord;
    status.currentRecordTime = numberOfMsecsRecorded;
    status.recordStatus = vars.paused ? sh.shrPaused : sh.shrRecording;
  }

  private SHRecordCompletion(): void {
    this.vars.recordComplete = true;
    this.askForTime();
  }

  private SHGetDeviceSettings(): void {
    const { vars, input } = this;
    vars.numChannels = input.getInfo(vars.inRefNum, "chan");
    vars.sampleRate = input.getInfo(vars.inRefNum, "srat");
    vars.sampleSize = input.getInfo(vars.inRefNum, "ssiz");
    vars.compType = input.getInfo(vars.inRefNum, "comp");
  }

  private setUpHeader(numBytes: number): void {
    const { inHandle, numChannels, sampleRate, sampleSize, compType } = this.vars;
    const format = [numChannels, sampleRate, sampleSize, compType] as const;
    this.vars.headerLength = this.input.SetupSndHeader(inHandle, ...format, MIDDLE_C, numBytes);
  }

  private *begin(doneFlag: number): Waiting {
    const { vars, guest } = this;
    const { heap } = this.toolbox;
    heap.lock(vars.inHandle);
    const count = heap.getHandleSize(vars.inHandle) - vars.headerLength;
    SPB.write(guest.bus, vars.inPB.address, {
      inRefNum: vars.inRefNum,
      count,
      milliseconds: 0,
      bufferLength: count,
      bufferPtr: heap.deref(vars.inHandle) + vars.headerLength,
      completionRoutine: this.completion,
      userLong: guest.lowMemory.CurrentA5,
    });
    vars.recording = true;
    vars.appComplete = doneFlag;
    if (doneFlag !== 0) bool.write(guest.bus, doneFlag, false);
    check(yield* guest.calling(inputRoutines.SPBRecord, undefined, vars.inPB.address, true), "SPBRecord");
  }

  private *closeDevice(): Waiting {
    yield* this.guest.calling(inputRoutines.SPBCloseDevice, undefined, this.vars.inRefNum);
    this.vars.recording = false;
    this.vars.inRefNum = 0;
  }

  private dropHandle(): void {
    if (this.vars.inHandle !== 0) this.toolbox.heap.disposeHandle(this.vars.inHandle);
    this.vars.inHandle = 0;
  }
}
