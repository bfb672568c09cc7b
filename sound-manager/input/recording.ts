import type { View } from "../../emulator/media/record.ts";
import { IOParam } from "../../rom-shims/devices/records.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { Dropped, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Continuations } from "./continuations.ts";
import type { InputDevice } from "./device.ts";
import type { DataRate } from "./format.ts";
import { RECORDING, SICompletionProc, type SPB } from "./records.ts";

/** The count of a Read that only KillIO ends. */
const ENDLESS = 0x7fff_ffff;

/** How long a synchronous recording waits for a voice to start it before that counts as a hang. */
const VOX_PATIENCE_SECONDS = 600;

type AfterRead = (result: number, count: number) => void;

/** What a recording needs of the reference through which it is made. */
export interface RecordingContext {
  readonly guest: Guest;
  readonly continuations: Continuations;
  readonly device: InputDevice;
  /** An IOParam for the Reads, made beforehand because a recording may start at interrupt time. */
  readonly pb: number;
}

/** One call of SPBRecord or SPBRecordToFile, from its start to its result. */
export abstract class RecordingJob {
  readonly rate: DataRate;
  /** `RECORDING` until it ends, then an OSErr. */
  status: number = RECORDING;
  /** Bytes to record; 0 if there is no buffer to fill. */
  total = 0;
  protected readonly guest: Guest;
  protected readonly deviceIsAsync: boolean;
  private readonly request: View<typeof IOParam>;
  private paused = false;
  private reading = false;
  private bytesInEarlierReads = 0;

  constructor(
    protected readonly context: RecordingContext,
    readonly spb: View<typeof SPB>,
    private readonly asynchFlag: boolean,
  ) {
    this.guest = context.guest;
    this.request = IOParam.at(context.guest.bus, context.pb);
    this.rate = context.device.dataRate();
    this.deviceIsAsync = context.device.query("asyn") !== 0;
  }

  /** Whether the caller goes on meanwhile, and so can pause and stop it. */
  get inBackground(): boolean {
    return this.asynchFlag && this.deviceIsAsync;
  }

  get recorded(): number {
    return this.bytesInEarlierReads + (this.reading ? this.request.ioActCount : 0);
  }

  /** Returns when a recording in the background has begun, or any other has ended. */
  abstract start(): Waiting;

  *stop(): Waiting {
    check(yield* this.context.device.killIO(), "KillIO");
  }

  pause(paused: boolean): void {
    check(this.context.device.change("paus", Number(paused)), "setting 'paus'");
    this.paused = paused;
  }

  /** The longer of the two durations in the SPB. */
  protected requestedBytes(): number {
    return Math.min(Math.max(this.spb.count, this.rate.bytesIn(this.spb.milliseconds)), ENDLESS);
  }

  protected begin(total: number, interruptRoutine: number): void {
    const result = this.context.device.change("user", interruptRoutine);
    if (interruptRoutine !== 0) check(result, "setting 'user'");
    this.total = total;
    this.spb.error = RECORDING;
  }

  /** Sends the driver a Read. However it ends, `then` is called once. */
  protected *read(ioBuffer: number, ioReqCount: number, async: boolean, then: AfterRead): Waiting {
    const { continuations, device, pb } = this.context;
    let over = false;
    const done = (result: number): void => {
      if (over) return;
      over = true;
      const count = Math.max(0, Math.min(this.request.ioActCount, ioReqCount));
      this.bytesInEarlierReads += count;
      this.reading = false;
      then(result, count);
    };
    const fields = { ioBuffer, ioReqCount, ioMisc: this.spb.address };
    this.request.ioActCount = 0;
    this.reading = true;
    try {
      if (async) {
        const ioCompletion = continuations.afterIO(pb, () => done(this.request.ioResult));
        const result = yield* device.read(pb, { ...fields, ioCompletion });
        if (result < OSErr.noErr) done(result);
      } else {
        done(yield* this.patiently(ioReqCount, () => device.read(pb, fields)));
      }
    } catch (error) {
      // The driver would go on filling a buffer that its owner has left.
      if (error instanceof Dropped) {
        yield* device.killIO();
        done(OSErr.abortErr);
      }
      throw error;
    }
  }

  /** A driver may poll inside Read, or leave ioActCount alone to the end: neither is a hang while `bytes` last. */
  protected patiently<T>(bytes: number, wait: () => Waiting<T>): Waiting<T> {
    const { guest } = this;
    const forVoice = this.context.device.tryQuery("voxr")?.on ? VOX_PATIENCE_SECONDS : 0;
    return guest.patiently(guest.patience + (this.rate.millisecondsIn(bytes) / 1000 + forVoice), wait);
  }

  protected finish(result: number, count: number): void {
    const { spb } = this;
    if (this.paused) this.context.device.change("paus", 0);
    spb.count = count;
    spb.milliseconds = this.rate.millisecondsIn(count);
    spb.error = result;
    this.status = result;
    const { completionRoutine } = spb;
    if (this.asynchFlag && completionRoutine !== 0) this.guest.call(SICompletionProc, completionRoutine, spb.address);
  }
}

/** SPBRecord: a single Read, straight into the caller's buffer. */
export class MemoryRecording extends RecordingJob {
  *start(): Waiting {
    const { bufferPtr, bufferLength, interruptRoutine } = this.spb;
    if (bufferPtr === 0 && !this.inBackground) throw new ToolboxError(OSErr.siNoBufferSpecified, "SPBRecord");
    const total = bufferPtr === 0 ? 0 : Math.min(this.requestedBytes(), bufferLength);
    this.begin(total, this.inBackground ? interruptRoutine : 0);
    const finish: AfterRead = (result, count) => this.finish(result, count);
    if (bufferPtr !== 0 && total === 0) finish(OSErr.noErr, 0);
    else yield* this.read(bufferPtr, total || ENDLESS, this.inBackground, finish);
  }
}
