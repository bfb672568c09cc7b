import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { check, OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Routines } from "../../rom-shims/kernel/signature.ts";
import { HandleState } from "../../rom-shims/memory/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import * as c from "../constants.ts";
import type { SndCommand } from "../records.ts";
import { SndChannel } from "../records.ts";
import { originalRoutines, SndCallBack } from "../routines.ts";
import * as sh from "./constants.ts";
import { SHOutRec } from "./records.ts";

type OutRec = View<typeof SHOutRec>;

/** Tells the helper's own callBackCmd from one that the application sends on the same channel. */
const kSHCompleteSig = 0x5348;
/** In a channel's userInfo once its sound has ended. */
const kSHComplete = 0x646f6e65;

/** The playback half: one channel for each sound, opened on demand and closed by SHIdle. */
export class PlaybackHalf {
  private readonly guest: Guest;
  private readonly sound: Routines<typeof originalRoutines>;
  private readonly callBack: number;
  private outRecs: OutRec[] = [];
  private nextRef = 1;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly askForTime: () => void,
  ) {
    this.guest = toolbox.guest;
    this.sound = this.guest.bindAll(originalRoutines);
    this.callBack = this.guest.addressOf(SndCallBack, (channel, command) => this.SHPlayCompletion(channel, command));
  }

  /** Takes over `count` zeroed records at `address`. */
  useRecords(address: number, count: number): void {
    const { bus } = this.guest;
    this.outRecs = Array.from({ length: count }, (_, index) => SHOutRec.at(bus, address + index * SHOutRec.size));
  }

  idle(): void {
    for (const outRec of this.inUse()) if (outRec.channel.userInfo === kSHComplete) this.SHReleaseOutRec(outRec);
  }

  /** With no sound, only opens a channel. Returns the reference number. */
  play(sound: number): number {
    const { memory } = this.toolbox;
    const outRec = this.SHNewOutRec();
    this.SHInitOutRec(outRec, sound);
    if (sound === 0) return outRec.refNum;
    const state = memory.getState(sound);
    memory.setState(sound, state & ~HandleState.purgeable);
    if (!(state & HandleState.locked)) memory.moveHHi(sound);
    memory.lock(sound);
    const result = this.SHBeginPlayback(outRec);
    if (result !== OSErr.noErr) this.SHReleaseOutRec(outRec);
    check(result, "SndPlay");
    return outRec.refNum;
  }

  stop(refNum: number): void {
    this.SHPlayStopByRec(this.find(refNum));
  }

  stopAll(): void {
    for (const outRec of this.inUse()) this.SHPlayStopByRec(outRec);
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

  private SHNewRefNum(): number {
    return this.nextRef++;
  }

  private SHNewOutRec(): OutRec {
    const outRec = this.outRecs.find(({ inUse }) => !inUse);
    if (!outRec) throw new ToolboxError(sh.kSHErrOutaChannels);
    return outRec;
  }

  /** A handle that is playing already has been locked by us; its owner's state is in the earlier record. */
  private SHGetState(sound: number): number {
    return this.inUse().find((outRec) => outRec.sound === sound)?.handleState ?? this.toolbox.memory.getState(sound);
  }

  private SHInitOutRec(outRec: OutRec, sound: number): void {
    const { bus } = this.guest;
    const handleState = sound === 0 ? 0 : this.SHGetState(sound);
    bus.store(outRec.address, new Uint8Array(SHOutRec.size));
    outRec.channel.qLength = c.stdQLength;
    // No synthesizer: the sound will name its own.
    check(this.sound.SndNewChannel.exact({ value: outRec.channel.address }, 0, 0, this.callBack), "SndNewChannel");
    SHOutRec.write(bus, outRec.address, { refNum: this.SHNewRefNum(), sound, handleState, inUse: true });
  }

  private SHBeginPlayback(outRec: OutRec): number {
    return this.sound.SndPlay(outRec.channel.address, outRec.sound, true) || this.SHQueueCallback(outRec);
  }

  private SHQueueCallback(outRec: OutRec): number {
    const command = { cmd: c.callBackCmd, param1: kSHCompleteSig, param2: this.guest.lowMemory.CurrentA5 };
    return this.sound.SndDoCommand(outRec.channel.address, command, false);
  }

  private SHPlayStopByRec(outRec: OutRec): void {
    this.send(outRec, c.flushCmd);
    this.send(outRec, c.quietCmd);
    this.SHReleaseOutRec(outRec);
  }

  private SHReleaseOutRec(outRec: OutRec): void {
    const { sound, handleState } = outRec;
    this.sound.SndDisposeChannel(outRec.channel.address, true);
    outRec.inUse = false;
    if (sound !== 0 && !this.inUse().some((other) => other.sound === sound)) {
      this.toolbox.memory.setState(sound, handleState);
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
    return this.sound.SndDoImmediate(outRec.channel.address, { cmd, param1: 0, param2 });
  }
}
