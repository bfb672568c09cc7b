// Where the recording dialog keeps its sound: in a handle, or in a file.

import { MIDDLE_C } from "../../emulator/media/audio-file.ts";
import type { View } from "../../emulator/media/record.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { enhancedRoutines, originalRoutines } from "../routines.ts";
import { NOT_COMPRESSED } from "./format.ts";
import { type Headers, MAX_AIFF_DATA, sndHeaderSize } from "./headers.ts";
import { SPB } from "./records.ts";
import type { Writer } from "./writer.ts";

export interface Medium {
  /** Records up to `limit` bytes after the `kept` that it has, asynchronously if the device can. Returns an OSErr. */
  record(spb: View<typeof SPB>, kept: number, limit: number): Waiting<number>;
  /** Brings the header up to date. */
  describe(numBytes: number): Waiting | undefined;
  play(channel: number): Waiting<number>;
  save(numBytes: number): void;
  discard(): void;
}

/** What the largest block leaves for playing the sound back. */
const HEAP_RESERVE = 0x8000;

export function handleMedium(toolbox: Toolbox, headers: Headers, writer: Writer, sndHandle: Variable<number>): Medium {
  const { guest, heap } = toolbox;
  const format = writer.device.format();
  const { stride } = writer.device.dataRate();
  const given = sndHandle.value;
  const room = given === 0 ? heap.maxBlock() - HEAP_RESERVE : heap.getHandleSize(given);
  const headerLen = sndHeaderSize(format);
  if (room < headerLen) throw new ToolboxError(given === 0 ? OSErr.memFullErr : OSErr.notEnoughBufferSpace);
  const handle = given || heap.newHandle(room);
  const state = heap.getState(handle);
  heap.lock(handle);

  return {
    record(spb: View<typeof SPB>, kept: number, limit: number): Waiting<number> {
      const count = Math.min(limit, room - headerLen - ((room - headerLen) % stride) - kept);
      const bufferPtr = heap.deref(handle) + headerLen + kept;
      SPB.write(guest.bus, spb.address, { count, milliseconds: 0, bufferLength: count, bufferPtr });
      return writer.record(spb, true);
    },
    describe: (numBytes) => void headers.setupSnd(handle, format, MIDDLE_C, numBytes),
    play: (channel) => guest.calling(originalRoutines.SndPlay, undefined, channel, handle, true),
    save(numBytes: number): void {
      heap.setState(handle, state);
      if (given === 0) heap.setHandleSize(handle, headerLen + numBytes);
      sndHandle.value = handle;
    },
    discard: () => (given === 0 ? heap.disposeHandle(handle) : heap.setState(handle, state)),
  };
}

export function fileMedium(toolbox: Toolbox, headers: Headers, writer: Writer, fRefNum: number): Medium {
  const { guest, files } = toolbox;
  const format = writer.device.format();
  if (format.compressionType === NOT_COMPRESSED && format.sampleSize === 8) check(writer.device.change("twos", 1));
  if (!files.path(fRefNum).writable) throw new ToolboxError(OSErr.permErr);
  const start = files.getPosition(fRefNum);
  function* describe(numBytes: number): Waiting {
    files.setPosition(fRefNum, start);
    yield* headers.setupAiff(fRefNum, format, numBytes, 0);
    // The Sound Data Chunk is padded to an even length.
    files.setEOF(fRefNum, files.getPosition(fRefNum) + numBytes + (numBytes & 1));
  }

  return {
    *record(spb: View<typeof SPB>, kept: number, limit: number): Waiting<number> {
      if (kept === 0) yield* describe(0);
      SPB.write(guest.bus, spb.address, { count: Math.min(limit, MAX_AIFF_DATA - kept), milliseconds: 0 });
      return yield* writer.recordToFile(fRefNum, spb, true);
    },
    describe,
    play(channel: number): Waiting<number> {
      files.setPosition(fRefNum, start);
      return guest.calling(enhancedRoutines.SndStartFilePlay, undefined, channel, fRefNum, 0, 0, 0, 0, 0, true);
    },
    save: () => {},
    discard: () => files.setEOF(fRefNum, start),
  };
}
