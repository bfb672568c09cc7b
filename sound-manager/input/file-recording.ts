import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { bytes } from "../../emulator/media/fields.ts";
import { record, type View } from "../../emulator/media/record.ts";
import { IOParam, PositionMode } from "../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import { until, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import { DeferredTask } from "../../rom-shims/tasks/records.ts";
import { type RecordingContext, RecordingJob } from "./recording.ts";
import { RECORDING, type SPB } from "./records.ts";

const BUFFER_SIZE = 0x6000;

/** All the memory that a recording to a file takes, however long it is. */
export const FileBuffers = record({ write: IOParam, task: DeferredTask, buffers: bytes(2 * BUFFER_SIZE) });

/**
 * SPBRecordToFile: the driver fills one buffer while the other goes to the disk. Continuous recording bridges the
 * gap between two Reads.
 */
export class FileRecording extends RecordingJob {
  private pieceSize = BUFFER_SIZE;
  private wasContinuous = false;
  private buffer = 0;
  private driverBusy = false;
  private diskBusy = false;
  /** A driver may need interrupts while it takes a Read, so `advance` cannot mask them. */
  private advancing = false;
  /** Bytes in `buffer` that wait for the disk. */
  private filled = 0;
  private written = 0;
  /** Set once nothing more is to be read. */
  private outcome: number | undefined;

  constructor(
    context: RecordingContext,
    spb: View<typeof SPB>,
    asynchFlag: boolean,
    private readonly fRefNum: number,
    private readonly storage: number,
  ) {
    super(context, spb, asynchFlag);
  }

  private get task(): number {
    return this.storage + FileBuffers.offsets.task;
  }

  *start(): Waiting {
    const { device } = this.context;
    // A Read that ends with the driver's own buffer loses nothing, even if the driver cannot record continuously.
    const unit = this.rate.stride * Math.max(1, device.tryQuery("dbin") ?? 1);
    this.pieceSize -= BUFFER_SIZE % (unit <= BUFFER_SIZE ? unit : this.rate.stride);
    this.begin(this.requestedBytes(), 0);
    if (this.deviceIsAsync) {
      this.wasContinuous = Boolean(device.tryQuery("cont"));
      device.change("cont", 1);
    }
    if (this.total === 0) this.outcome = OSErr.noErr;
    yield* this.proceed();
  }

  /** At task level the file is complete on return. */
  override *stop(): Waiting {
    const { guest } = this;
    this.outcome ??= OSErr.abortErr;
    yield* super.stop();
    yield* this.proceed();
    if (guest.atInterruptTime || guest.mask > 0) return;
    yield until("SPBStopRecording was waiting for the disk", () => this.status !== RECORDING);
  }

  /** In the background that is one step, and otherwise all the way to the end. */
  private *proceed(): Waiting {
    yield* this.advance();
    while (!this.inBackground && this.status === RECORDING) {
      yield* this.patiently(this.pieceSize, () => this.bothDone());
      yield* this.advance();
    }
  }

  private *bothDone(): Waiting {
    yield until(
      "SPBRecordToFile was waiting for the input driver or the disk",
      () => !this.driverBusy && !this.diskBusy,
    );
  }

  /** Swaps the buffers if driver and disk are both done with theirs. */
  private *advance(): Waiting {
    if (this.driverBusy || this.diskBusy || this.status !== RECORDING || this.advancing) return;
    this.advancing = true;
    try {
      if (this.filled > 0) this.write();
      else if (this.outcome !== undefined) this.end(this.outcome);
      if (this.outcome === undefined) yield* this.readPiece();
    } finally {
      this.advancing = false;
    }
    if (!this.driverBusy && !this.diskBusy && this.status === RECORDING) this.advanceLater();
  }

  /** Not from the completion routine itself: the driver's interrupt handler has yet to finish. */
  private advanceLater(): void {
    if (this.inBackground) this.context.continuations.defer(this.task, () => this.guest.finish(this.advance()));
  }

  private readPiece(): Waiting {
    const first = this.storage + FileBuffers.offsets.buffers;
    const wanted = Math.min(this.pieceSize, this.total - this.recorded);
    this.buffer = this.buffer === first ? first + BUFFER_SIZE : first;
    this.driverBusy = true;
    return this.read(this.buffer, wanted, this.deviceIsAsync, (result, count) => {
      this.driverBusy = false;
      this.filled = count;
      // A short Read is the driver's own decision to stop, as on silence.
      if (result !== OSErr.noErr || count < wanted || this.recorded === this.total) this.outcome ??= result;
      this.advanceLater();
    });
  }

  private write(): void {
    const { guest } = this;
    const pb = IOParam.at(guest.bus, this.storage + FileBuffers.offsets.write);
    const deadline = guest.now + (this.rate.millisecondsIn(this.pieceSize) / 1000) * TICKS_PER_SECOND;
    const done = (result: number): void => {
      if (!this.diskBusy) return;
      this.diskBusy = false;
      this.written += pb.ioActCount;
      if (result !== OSErr.noErr) this.fail(result);
      else if (guest.now > deadline && this.deviceIsAsync && this.outcome === undefined) {
        this.fail(OSErr.siHardDriveTooSlow);
      }
      this.advanceLater();
    };
    IOParam.write(guest.bus, pb.address, {
      ioCompletion: this.context.continuations.afterIO(pb.address, () => done(pb.ioResult)),
      ioRefNum: this.fRefNum,
      ioBuffer: this.buffer,
      ioReqCount: this.filled,
      ioActCount: 0,
      ioPosMode: PositionMode.fsAtMark,
    });
    this.filled = 0;
    this.diskBusy = true;
    const result = guest.bind(deviceRoutines.PBWriteAsync)(pb.address);
    if (result < OSErr.noErr) done(result);
  }

  private fail(error: number): void {
    this.outcome = error;
    if (this.driverBusy) this.guest.finish(this.context.device.killIO());
    this.filled = 0;
  }

  private end(result: number): void {
    this.context.continuations.cancel(this.task);
    if (this.deviceIsAsync && !this.wasContinuous) this.context.device.change("cont", 0);
    this.finish(result, this.written);
  }
}
