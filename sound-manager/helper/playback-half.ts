import { fourCC } from "../../emulator/media/mac-roman.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { HandleState } from "../../rom-shims/memory/records.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import * as c from "../constants.ts";
import { SndChannel, type SndCommand } from "../records.ts";
import { originalRoutines, SndCallBack } from "../routines.ts";
import * as sh from "./constants.ts";
import { SHOutRec } from "./records.ts";

const { SndNewChannel, SndDisposeChannel, SndPlay, SndDoCommand, SndDoImmediate } = originalRoutines;

type OutRec = View<typeof SHOutRec>;

/** Tells the helper's own callBackCmd from one that the application sends on the same channel. */
const kSHCompleteSig = 0x5348;
/** In a channel's userInfo once its sound has ended. */
const kSHComplete = fourCC("done");

/** The playback half: one channel for each sound, opened on demand and closed by SHIdle. */
export class PlaybackHalf {
  private readonly guest: Guest;
  private readonly callBack: number;
  private outRecs: OutRec[] = [];
  private nextRef = 1;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly askForTime: () => void,
  ) {
    this.guest = toolbox.guest;
    this.callBack = this.guest.addressOf(SndCallBack, (channel, command) => this.SHPlayCompletion(channel, command));
  }

  /** Takes over `count` zeroed records at `address`. */
  useRecords(address: number, count: number): void {
    const { bus } = this.guest;
    this.outRecs = Array.from({ length: count }, (_, index) => SHOutRec.at(bus, address + index * SHOutRec.size));
  }

  *idle(): Waiting {
    for (const outRec of this.inUse()) if (outRec.channel.userInfo === kSHComplete) yield* this.SHReleaseOutRec(outRec);
  }

  /** With no sound, only opens a channel. Returns the reference number. */
  *play(sound: number): Waiting<number> {
    const { heap } = this.toolbox;
    const outRec = this.SHNewOutRec();
    yield* this.SHInitOutRec(outRec, sound);
    if (sound === 0) return outRec.refNum;
    const state = heap.getState(sound);
    heap.setState(sound, state & ~HandleState.purgeable);
    if (!(state & HandleState.locked)) heap.moveHHi(sound);
    heap.lock(sound);
    try {
      check(yield* this.SHBeginPlayback(outRec), "SndPlay");
    } catch (error) {
      if (isSurvivable(error)) yield* this.SHReleaseOutRec(outRec);
      throw error;
    }
    return outRec.refNum;
  }

  *stop(refNum: number): Waiting {
    yield* this.SHPlayStopByRec(this.find(refNum));
  }

  *stopAll(): Waiting {
    for (const outRec of this.inUse()) yield* this.SHPlayStopByRec(outRec);
  }

  /** A pauseCmd would let a sampled sound play to its end, so that is stopped by a rate of zero. */
  pause(refNum: number): void {
    const outRec = this.find(refNum);
    if (outRec.paused) throw new ToolboxError(sh.kSHErrAlreadyPaused);
    outRec.rate = 0;
    check(this.send(outRec, c.getRateCmd, outRec.address + SHOutRec.offsets.rate));
    check(this.send(outRec, outRec.rate !== 0 ? c.rateCmd : c.pauseCmd));
    outRec.paused = true;
  }

  resume(refNum: number): void {
    const outRec = this.find(refNum);
    if (!outRec.paused) throw new ToolboxError(sh.kSHErrAlreadyContinued);
    check(this.send(outRec, outRec.rate !== 0 ? c.rateCmd : c.resumeCmd, outRec.rate));
    outRec.paused = false;
  }

  /** Reference numbers are never reused, so one that has been handed out and has no record has finished. */
  status(refNum: number): number {
    if (refNum < 1 || refNum >= this.nextRef) return sh.shpError;
    const outRec = this.SHOutRecFromRefNum(refNum);
    if (!outRec) return sh.shpFinished;
    return outRec.paused ? sh.shpPaused : sh.shpPlaying;
  }

  channel(refNum: number): number {
    return this.find(refNum).channel.address;
  }

  private SHPlayCompletion(channel: number, command: View<typeof SndCommand>): void {
    if (command.param1 !== kSHCompleteSig) return;
    SndChannel.at(this.guest.bus, channel).userInfo = kSHComplete;
    this.askForTime();
  }

  private SHOutRecFromRefNum(refNum: number): OutRec | undefined {
    return this.inUse().find((outRec) => outRec.refNum === refNum);
  }

  private SHNewOutRec(): OutRec {
    const outRec = this.outRecs.find(({ inUse }) => !inUse);
    if (!outRec) throw new ToolboxError(sh.kSHErrOutaChannels);
    return outRec;
  }

  /** A handle that is playing already has been locked by us; its owner's state is in the earlier record. */
  private SHGetState(sound: number): number {
    return this.inUse().find((outRec) => outRec.sound === sound)?.handleState ?? this.toolbox.heap.getState(sound);
  }

  private *SHInitOutRec(outRec: OutRec, sound: number): Waiting {
    const { bus } = this.guest;
    const handleState = sound === 0 ? 0 : this.SHGetState(sound);
    this.guest.clear(outRec.address, SHOutRec.size);
    outRec.channel.qLength = c.stdQLength;
    // No synthesizer: the sound will name its own.
    const chan = { value: outRec.channel.address };
    check(yield* this.guest.calling(SndNewChannel, undefined, chan, 0, 0, this.callBack), "SndNewChannel");
    SHOutRec.write(bus, outRec.address, { refNum: this.nextRef++, sound, handleState, inUse: true });
  }

  private *SHBeginPlayback(outRec: OutRec): Waiting<number> {
    const result = yield* this.guest.calling(SndPlay, undefined, outRec.channel.address, outRec.sound, true);
    return result || (yield* this.SHQueueCallback(outRec));
  }

  private SHQueueCallback(outRec: OutRec): Waiting<number> {
    const command = { cmd: c.callBackCmd, param1: kSHCompleteSig, param2: this.guest.lowMemory.CurrentA5 };
    return this.guest.calling(SndDoCommand, undefined, outRec.channel.address, command, false);
  }

  private *SHPlayStopByRec(outRec: OutRec): Waiting {
    this.send(outRec, c.flushCmd);
    this.send(outRec, c.quietCmd);
    yield* this.SHReleaseOutRec(outRec);
  }

  private *SHReleaseOutRec(outRec: OutRec): Waiting {
    const { sound, handleState } = outRec;
    yield* this.guest.calling(SndDisposeChannel, undefined, outRec.channel.address, true);
    outRec.inUse = false;
    if (sound !== 0 && !this.inUse().some((other) => other.sound === sound)) {
      this.toolbox.heap.setState(sound, handleState);
    }
  }

  private inUse(): OutRec[] {
    return this.outRecs.filter(({ inUse }) => inUse);
  }

  private find(refNum: number): OutRec {
    const outRec = this.SHOutRecFromRefNum(refNum);
    if (!outRec) throw new ToolboxError(sh.kSHErrBadRefNum);
    return outRec;
  }

  private send(outRec: OutRec, cmd: number, param2: number = 0): number {
    return this.guest.call(SndDoImmediate, undefined, outRec.channel.address, { cmd, param1: 0, param2 });
  }
}
