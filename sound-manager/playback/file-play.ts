import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { fromFixed, ONE, toFixed } from "../../emulator/media/fixed.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import { IOParam, ioInProgress, PositionMode } from "../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../rom-shims/devices/routines.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { until, type Wait, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import { dbBufferReady, dbLastBuffer, unitTypeSeconds } from "../constants.ts";
import { type AudioSelection, SndDoubleBuffer } from "../records.ts";
import type { PlaybackContext } from "./context.ts";
import { DoubleBuffer, type DoubleBufferView, type SampleSource } from "./double-buffer.ts";
import type { GuestSamples } from "./samples.ts";
import { closeSound, type SoundOnDisk, unitOf } from "./sound-on-disk.ts";
import type { SourcePlayer } from "./source-player.ts";

const DEFAULT_BUFFER_SIZE = 40_960;
/** Of each half. Less would not outlast the mixing that is done ahead of time. */
const LEAST_FRAMES = 512;

export interface FilePlayOptions {
  readonly bufferSize: number;
  /** The caller's memory for both buffers, or NIL. */
  readonly buffer: number;
  readonly selection: Values<typeof AudioSelection> | undefined;
  readonly completion: () => void;
}

/** A play from disk: a double buffer whose halves are refilled by asynchronous reads. */
export class FilePlay implements SampleSource {
  /** In 16.16 seconds from the start of the sound. */
  readonly startTime: number;
  readonly endTime: number;
  /** The rate multiplier to go back to, while paused. */
  pausedAt: number | undefined;

  private readonly unit: { frames: number; bytes: number };
  private readonly halves: readonly { buffer: DoubleBufferView; pb: View<typeof IOParam> }[];
  private readonly doubleBuffer: DoubleBuffer;
  private readonly block: number;
  private readonly handleState: number;
  /** In units. */
  private readonly capacity: number;
  private readonly end: number;
  private position: number;
  private framesHandedOut = 0;

  constructor(
    private readonly context: PlaybackContext,
    private readonly sound: SoundOnDisk,
    private readonly options: FilePlayOptions,
  ) {
    const { guest, toolbox } = context;
    const { selection } = options;
    const unit = unitOf(context, sound.format);
    const total = Math.floor(sound.length / unit.bytes);
    const unitsPerSecond = fromFixed(sound.format.sampleRate) / unit.frames;
    const unitAt = (time: number): number => Math.max(0, Math.min(Math.round(fromFixed(time) * unitsPerSecond), total));
    const selected = selection?.unitType === unitTypeSeconds;
    if (selected && selection.selStart > selection.selEnd) throw new ToolboxError(OSErr.paramErr);
    this.unit = unit;
    this.position = selected ? unitAt(selection.selStart) : 0;
    this.end = selected ? Math.max(unitAt(selection.selEnd), this.position) : total;
    this.startTime = toFixed(this.position / unitsPerSecond);
    this.endTime = toFixed(this.end / unitsPerSecond);

    // Each buffer starts at an even address.
    const half = ((options.bufferSize || DEFAULT_BUFFER_SIZE) >> 2) << 1;
    this.capacity = Math.floor((half - SndDoubleBuffer.size) / unit.bytes);
    if (this.capacity * unit.frames < LEAST_FRAMES) throw new ToolboxError(OSErr.buffersTooSmall);
    const size = 2 * IOParam.size + (options.buffer ? 0 : 2 * half);
    if (toolbox.heap.maxBlock() < size) throw new ToolboxError(OSErr.notEnoughBufferSpace);
    this.handleState = sound.handle && toolbox.heap.getState(sound.handle);
    if (sound.handle) toolbox.heap.lock(sound.handle);
    this.block = toolbox.heap.newPtr(size);

    const buffers = options.buffer || this.block + 2 * IOParam.size;
    this.halves = [0, 1].map((index) => {
      const pb = this.block + index * IOParam.size;
      guest.clear(pb, IOParam.size);
      return { buffer: SndDoubleBuffer.at(guest.bus, buffers + index * half), pb: IOParam.at(guest.bus, pb) };
    });
    const addresses = this.halves.map(({ buffer }) => buffer.address);
    this.doubleBuffer = new DoubleBuffer(context, sound.format, addresses, ({ address }, last) => {
      if (!last) this.refill(addresses.indexOf(address));
    });
  }

  /** Fills both buffers, at task level. */
  *prime(): Waiting {
    this.refill(0);
    this.refill(1);
    yield this.untilRead("SndStartFilePlay");
    const { pb } = this.halves[0];
    if (pb.ioResult !== OSErr.eofErr) check(pb.ioResult);
  }

  currentTime(player: SourcePlayer): number {
    const frames = this.framesHandedOut - player.framesLeft;
    return Math.min(this.startTime + Math.round((frames * ONE * ONE) / this.sound.format.sampleRate), this.endTime);
  }

  next(): GuestSamples | "late" | "ended" {
    for (const { buffer, pb } of this.halves) {
      if (pb.ioResult === ioInProgress || pb.ioReqCount === 0) continue;
      // The read is over. One that failed ends the sound with what it brought.
      buffer.dbNumFrames = Math.floor(pb.ioActCount / this.unit.bytes);
      buffer.dbFlags |= dbBufferReady | (pb.ioResult === OSErr.noErr ? 0 : dbLastBuffer);
      pb.ioReqCount = 0;
    }
    const piece = this.doubleBuffer.next();
    if (typeof piece !== "string") this.framesHandedOut += piece.sampleCount;
    return piece;
  }

  finished(): void {
    this.options.completion();
  }

  /** Gives back the memory, at task level, once the disk has done with it. */
  *dispose(routine: string): Waiting {
    const { heap } = this.context.toolbox;
    yield this.untilRead(routine);
    heap.disposePtr(this.block);
    closeSound(this.context, this.sound);
    if (this.sound.handle) heap.setState(this.sound.handle, this.handleState);
  }

  private untilRead(routine: string): Wait {
    const { guest, toolbox } = this.context;
    const { accessSeconds, bytesPerSecond } = toolbox.files.disk;
    const seconds = 2 * (accessSeconds + (this.capacity * this.unit.bytes) / bytesPerSecond);
    const due = guest.now + seconds * TICKS_PER_SECOND;
    return until(
      `${routine} was waiting for the disk`,
      () => this.halves.every(({ pb }) => pb.ioResult !== ioInProgress),
      () => Math.min(guest.now, due),
    );
  }

  private refill(index: number): void {
    const { guest, toolbox } = this.context;
    const { sound, unit } = this;
    const { buffer, pb } = this.halves[index];
    const count = Math.min(this.capacity, this.end - this.position);
    const [ioPosOffset, ioReqCount] = [sound.offset + this.position * unit.bytes, count * unit.bytes];
    const ioBuffer = buffer.address + SndDoubleBuffer.size;
    this.position += count;
    buffer.dbNumFrames = count;
    buffer.dbFlags = this.position === this.end ? dbLastBuffer : 0;
    if (sound.handle || count === 0) {
      if (count > 0) toolbox.heap.blockMove(toolbox.heap.deref(sound.handle) + ioPosOffset, ioBuffer, ioReqCount);
      buffer.dbFlags |= dbBufferReady;
      return;
    }
    IOParam.write(guest.bus, pb.address, {
      ioRefNum: sound.refNum,
      ioBuffer,
      ioReqCount,
      ioPosMode: PositionMode.fsFromStart,
      ioPosOffset,
    });
    guest.bind(deviceRoutines.PBReadAsync)(pb.address);
  }
}
