import type { View } from "../../emulator/media/record.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { siReadPermission, siWritePermission } from "./constants.ts";
import { Continuations } from "./continuations.ts";
import { InputDevice } from "./device.ts";
import type { DialogScript } from "./dialog.ts";
import { Headers } from "./headers.ts";
import { RECORDING, type SPB } from "./records.ts";
import { Writer } from "./writer.ts";

const MOST_REFERENCES = 256;

/** What SPBOpenDevice hands out. */
interface Reference {
  readonly device: InputDevice;
  readonly writer?: Writer;
}

export interface RecordingStatus {
  recordingStatus: number;
  meterLevel: number;
  totalSamplesToRecord: number;
  numberOfSamplesRecorded: number;
  totalMsecsToRecord: number;
  numberOfMsecsRecorded: number;
}

/** The Sound Input Manager's devices and who has them open. Methods throw a `ToolboxError` for a result code. */
export class InputManager {
  /** In the order in which they signed in. The last is the default. */
  readonly devices: InputDevice[] = [];
  readonly headers: Headers;
  /** What the user does when SndRecord or SndRecordToFile is called. */
  dialogScript: DialogScript | undefined;
  private readonly references = new Map<number, Reference>();
  private readonly continuations: Continuations;
  private nextRefNum = 1;

  constructor(private readonly toolbox: Toolbox) {
    this.continuations = new Continuations(toolbox);
    this.headers = new Headers(toolbox, this.devices);
  }

  /** Sends the driver nothing: it may be calling from its Open routine. */
  signIn(refNum: number, name: string): void {
    const installed = this.toolbox.devices.units.installed().includes(refNum);
    const signedIn = this.devices.some((device) => device.refNum === refNum);
    if (!installed || signedIn) throw new ToolboxError(OSErr.siBadSoundInDevice);
    this.devices.push(new InputDevice(this.toolbox.guest, refNum, name));
  }

  signOut(refNum: number): void {
    const index = this.devices.findIndex((device) => device.refNum === refNum);
    if (index < 0) throw new ToolboxError(OSErr.siBadSoundInDevice);
    if ([...this.references.values()].some(({ device }) => device.refNum === refNum)) {
      throw new ToolboxError(OSErr.siDeviceBusyErr);
    }
    this.devices.splice(index, 1);
  }

  open(name: string, permission: number): number {
    if (permission !== siReadPermission && permission !== siWritePermission) throw new ToolboxError(OSErr.paramErr);
    const device = this.devices.findLast((known) => name === "" || known.name.toUpperCase() === name.toUpperCase());
    if (!device) throw new ToolboxError(name === "" ? OSErr.siNoSoundInHardware : OSErr.siBadDeviceName);
    if (this.references.size >= MOST_REFERENCES) throw new ToolboxError(OSErr.memFullErr);
    if (permission === siWritePermission && this.writerOf(device)) throw new ToolboxError(OSErr.permErr);
    const writer = permission === siWritePermission ? new Writer(this.toolbox, this.continuations, device) : undefined;
    this.references.set(this.nextRefNum, { device, writer });
    return this.nextRefNum++;
  }

  *close(inRefNum: number): Waiting {
    const reference = this.references.get(inRefNum);
    if (!reference) throw new ToolboxError(OSErr.siBadRefNum);
    // First, so that the completion routine of a recording that is cut short cannot start another.
    this.references.delete(inRefNum);
    if (reference.writer) yield* reference.writer.close();
  }

  *closeAll(): Waiting {
    for (const inRefNum of [...this.references.keys()]) yield* this.close(inRefNum);
  }

  device(inRefNum: number): InputDevice {
    return this.reference(inRefNum).device;
  }

  writer(inRefNum: number): Writer {
    const { writer } = this.reference(inRefNum);
    if (!writer) throw new ToolboxError(OSErr.permErr);
    return writer;
  }

  /** Runs `start` on the device that the SPB names. A refusal is also left in the SPB, where callers poll for it. */
  *record(spb: View<typeof SPB>, start: (writer: Writer) => Waiting<number>): Waiting<number> {
    try {
      if (this.devices.length === 0) throw new ToolboxError(OSErr.siNoSoundInHardware);
      return yield* start(this.writer(spb.inRefNum));
    } catch (error) {
      const recording = this.references.get(spb.inRefNum)?.writer?.recording;
      const inUse = recording?.status === RECORDING && recording.spb.address === spb.address;
      if (error instanceof ToolboxError && !inUse) spb.error = error.code;
      throw error;
    }
  }

  status(inRefNum: number): RecordingStatus {
    const device = this.device(inRefNum);
    const meterLevel = device.tryQuery("lmet")?.level ?? 0;
    const recording = this.writerOf(device)?.recording;
    const { status = OSErr.noErr, total = 0, recorded = 0, rate } = recording ?? {};
    return {
      recordingStatus: status,
      meterLevel,
      totalSamplesToRecord: rate?.sampleFramesOf(total) ?? 0,
      numberOfSamplesRecorded: rate?.sampleFramesOf(recorded) ?? 0,
      totalMsecsToRecord: rate?.millisecondsIn(total) ?? 0,
      numberOfMsecsRecorded: rate?.millisecondsIn(recorded) ?? 0,
    };
  }

  private reference(inRefNum: number): Reference {
    const reference = this.references.get(inRefNum);
    if (!reference) throw new ToolboxError(OSErr.siBadSoundInDevice);
    return reference;
  }

  private writerOf(device: InputDevice): Writer | undefined {
    return [...this.references.values()].find((reference) => reference.writer?.device === device)?.writer;
  }
}
