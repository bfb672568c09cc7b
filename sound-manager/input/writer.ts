import type { View } from "../../emulator/media/record.ts";
import { IOParam } from "../../rom-shims/devices/records.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { Dropped, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { Continuations } from "./continuations.ts";
import type { InputDevice } from "./device.ts";
import { FileBuffers, FileRecording } from "./file-recording.ts";
import { MemoryRecording, type RecordingContext, type RecordingJob } from "./recording.ts";
import { RECORDING, type SPB } from "./records.ts";

/** A device as its one holder of write permission has it. */
export class Writer implements RecordingContext {
  readonly guest: Guest;
  readonly pb: number;
  /** The latest recording, whether or not it has ended. */
  recording: RecordingJob | undefined;
  private fileBuffers = 0;

  constructor(
    private readonly toolbox: Toolbox,
    readonly continuations: Continuations,
    readonly device: InputDevice,
  ) {
    this.guest = toolbox.guest;
    this.pb = toolbox.heap.newPtr(IOParam.size, { system: true, clear: true });
    const result = device.change("init", {});
    if (result !== OSErr.noErr) toolbox.heap.disposePtr(this.pb);
    check(result, "setting 'init'");
  }

  /** The recording that can be paused or stopped. */
  get background(): RecordingJob | undefined {
    return this.recording?.status === RECORDING && this.recording.inBackground ? this.recording : undefined;
  }

  record(spb: View<typeof SPB>, asynchFlag: boolean): Waiting<number> {
    this.checkIdle();
    return this.start(new MemoryRecording(this, spb, asynchFlag));
  }

  recordToFile(fRefNum: number, spb: View<typeof SPB>, asynchFlag: boolean): Waiting<number> {
    const { files, heap } = this.toolbox;
    this.checkIdle();
    if (!files.path(fRefNum).writable) throw new ToolboxError(OSErr.permErr);
    // Kept until the device is closed, because a recording ends at interrupt time.
    this.fileBuffers ||= heap.newPtr(FileBuffers.size, { system: true });
    return this.start(new FileRecording(this, spb, asynchFlag, fRefNum, this.fileBuffers));
  }

  *stop(): Waiting {
    const { background } = this;
    if (background) yield* background.stop();
  }

  *close(): Waiting {
    try {
      yield* this.stop();
    } catch (error) {
      if (error instanceof Dropped) yield* this.close();
      throw error;
    }
    const { heap } = this.toolbox;
    this.device.change("clos", {});
    heap.disposePtr(this.pb);
    // With interrupts masked, the disk cannot have finished with them.
    if (this.fileBuffers !== 0 && this.recording?.status !== RECORDING) heap.disposePtr(this.fileBuffers);
  }

  private checkIdle(): void {
    if (this.recording?.status === RECORDING) throw new ToolboxError(OSErr.siDeviceBusyErr);
  }

  private *start(recording: RecordingJob): Waiting<number> {
    const previous = this.recording;
    this.recording = recording;
    try {
      yield* recording.start();
    } catch (error) {
      if (error instanceof Dropped && recording.status === RECORDING) yield* recording.stop();
      this.recording = previous;
      throw error;
    }
    return Math.min(recording.status, OSErr.noErr);
  }
}
