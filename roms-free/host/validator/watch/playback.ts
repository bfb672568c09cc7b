// The sound data, text and buffers that an application hands over for playing.

import { hex } from "../../../../emulator/hex.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import type { Channel } from "../../../../sound-manager/channels/channel.ts";
import { HEADER_COMMANDS } from "../../../../sound-manager/commands.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { SndChannel, SndCommand, SndDoubleBuffer, SndDoubleBufferHeader } from "../../../../sound-manager/records.ts";
import { enhancedRoutines, Modifier, originalRoutines, SndDoubleBack } from "../../../../sound-manager/routines.ts";
import { SpeechStatusInfo } from "../../../../sound-manager/speech/records.ts";
import { SpeechTextDoneProc, speechRoutines } from "../../../../sound-manager/speech/routines.ts";
import { channelAt, isTrue } from "./arguments.ts";
import type { Pins } from "./pins.ts";
import type { SystemCall, Watch, WatchedCall, Watcher } from "./watcher.ts";

const { SndDoCommand, SndDoImmediate, SndPlay } = originalRoutines;
const { Comp3to1, Comp6to1, Exp1to3, Exp1to6, SndPlayDoubleBuffer } = enhancedRoutines;

/** Commands that change a sound without ending it. */
const ADJUSTMENTS = [c.ampCmd, c.getAmpCmd, c.rateCmd, c.getRateCmd, c.volumeCmd, c.getVolumeCmd, c.flushCmd];
const STATE_BLOCK_SIZE = 128;
const MACE_OUTPUT_SIZE = new Map<Signature, (cnt: number) => number>([
  [Comp3to1, (cnt) => 2 * Math.floor(cnt / 6)],
  [Comp6to1, (cnt) => Math.floor(cnt / 6)],
  [Exp1to3, (cnt) => 6 * cnt],
  [Exp1to6, (cnt) => 6 * cnt],
]);

/** What a channel's synthesizer has been given. The addresses are of sound headers. */
interface Given {
  voice?: number;
  buffer?: number;
  lastCommand?: number;
}

export function watchPlayback(watcher: Watcher, pins: Pins): Watch {
  const { guest, heap } = watcher;
  const { debug } = guest.bus;
  const { profile, channels } = watcher.system.soundManager;
  const playing = new WeakMap<Channel, Given>();
  /** The headers that the application has sent itself, each with the address of its call. */
  const pinned = new Map<number, number | undefined>();
  /** For each speech channel, the text that it has not finished with. */
  const spoken = new Map<number, number>();
  const flagsBefore = new WeakMap<WatchedCall, number>();

  function headersInUse(channel: Channel): number[] {
    if (channel.closed || !channel.busy) return [];
    const { voice = 0, buffer = 0 } = playing.get(channel) ?? {};
    const { qHead, qTail, qLength, queue } = SndChannel.at(debug, channel.address);
    const length = qHead < 0 ? 0 : (qTail - qHead + qLength) % qLength || qLength;
    const queued = Array.from({ length }, (_, index) => queue((qHead + index) % qLength));
    return [
      voice,
      buffer,
      ...queued.filter(({ cmd }) => HEADER_COMMANDS.includes(cmd)).map(({ param2 }) => stripAddress(param2)),
    ];
  }

  function inUse(start: number, size: number): () => boolean {
    return () => channels.all.flatMap(headersInUse).some((header) => header >= start && header < start + size);
  }

  function follow({ bits: [chan, command, stub] }: WatchedCall): void {
    const channel = channelAt(watcher, chan);
    if (channel?.chain.synthesizer !== stub) return;
    const { cmd, param2 } = SndCommand.copy(debug, command);
    if (ADJUSTMENTS.includes(cmd)) return;
    const { voice, lastCommand } = playing.get(channel) ?? {};
    const pc = channels.builtIn.of(channel) && pinned.get(voice ?? 0);
    const goesOn = profile.noteEnds(c.sampledSynth) === "atCommand";
    if (goesOn && cmd === c.emptyCmd && lastCommand === c.freqDurationCmd && pc && !channel.busy) {
      watcher.report("APP-19", "nothing followed the last note of this voice, which therefore goes on", { pc });
    }
    const header = HEADER_COMMANDS.includes(cmd) ? stripAddress(param2) : undefined;
    playing.set(channel, cmd === c.soundCmd ? { voice: header } : { voice, buffer: header, lastCommand: cmd });
  }

  function pinCommand({ args, pc }: SystemCall): void {
    const { cmd, param2 } = SndCommand.copy(debug, args.cmd);
    const header = stripAddress(param2);
    if (!HEADER_COMMANDS.includes(cmd & ~c.dataOffsetFlag) || header === 0 || header >= guest.bus.ram.length) return;
    pinned.set(header, pc);
    pins.add(header, { what: "the sound header", rule: "APP-2", inUse: inUse(header, 1) });
    const samplePtr = debug.read32(header);
    if (samplePtr !== 0) pins.add(samplePtr, { what: "the sound data", rule: "APP-2", inUse: inUse(header, 1) });
  }

  function pinResource({ args }: SystemCall): void {
    const block = heap.ofHandle(args.sndHdl);
    if (!block || args.chan === 0 || !isTrue(args.async)) return;
    pins.add(block.address, {
      what: "the sound",
      rule: "APP-1",
      freedRule: "APP-2",
      inUse: inUse(block.address, block.size),
    });
  }

  function checkDoubleBuffers({ args }: SystemCall): void {
    const channel = channelAt(watcher, args.chan);
    const { dbhBufferPtr } = SndDoubleBufferHeader.copy(debug, args.theParams);
    for (const [index, address] of dbhBufferPtr.entries()) {
      if (address === 0) watcher.stop("APP-22", `buffer ${index} is NIL`);
      pins.add(address, {
        what: "the double buffer",
        rule: "APP-2",
        inUse: () => channel?.closed === false && channel.busy,
      });
      const { dbNumFrames, dbFlags } = SndDoubleBuffer.at(debug, address);
      if (!(dbFlags & c.dbBufferReady)) watcher.stop("APP-22", `buffer ${index} is not marked ready`);
      if (dbFlags & c.dbLastBuffer) return;
      if (dbNumFrames <= 0) watcher.stop("APP-22", `buffer ${index} has ${dbNumFrames} frames`);
    }
  }

  function checkDoubleBack({ bits: [, address] }: WatchedCall, before: number): void {
    const { dbNumFrames, dbFlags } = SndDoubleBuffer.at(debug, address);
    const others = (dbFlags ^ before) & ~(c.dbBufferReady | c.dbLastBuffer);
    // The last buffer is handed back too, and need not be filled.
    if (before & c.dbLastBuffer) return;
    if (!(dbFlags & c.dbBufferReady)) watcher.stop("APP-23", "it returned without setting dbBufferReady");
    if (others !== 0) watcher.report("APP-23", `it changed the bits ${hex(others)} of dbFlags`);
    if (dbNumFrames < 0 || dbNumFrames > heap.roomAt(address + SndDoubleBuffer.size)) {
      watcher.stop("APP-23", `it left ${dbNumFrames} in dbNumFrames, which the buffer cannot hold`);
    }
  }

  function checkMace({ signature, args }: SystemCall, outputSize: number): void {
    const { outBuffer, inState, outState, numChannels, whichChannel } = args;
    const needs = (what: string, address: number, size: number): void => {
      if (address === 0 || heap.roomAt(address) >= size) return;
      watcher.stop("APP-31", `${signature.name} needs ${size} bytes for ${what}, which has ${heap.roomAt(address)}`);
    };
    needs("outBuffer", outBuffer, outputSize);
    needs("inState", inState, STATE_BLOCK_SIZE);
    needs("outState", outState, STATE_BLOCK_SIZE);
    // The book has whichChannel ignored in mono.
    if (numChannels > 1 && (whichChannel < 1 || whichChannel > numChannels)) {
      watcher.stop("APP-31", `it asked ${signature.name} for channel ${whichChannel | 0} of ${numChannels}`);
    }
  }

  function pinText({ args: { chan, textBuf } }: SystemCall): void {
    const speaking = (status: number): boolean => {
      const result = guest.bind(speechRoutines.GetSpeechInfo)(chan, "stat", status);
      const { outputBusy, inputBytesLeft } = SpeechStatusInfo.at(debug, status);
      return result === OSErr.noErr && outputBusy && inputBytesLeft > 0;
    };
    spoken.set(chan, textBuf);
    const stillSpoken = (): boolean => spoken.get(chan) === textBuf && guest.withLocal(SpeechStatusInfo.size, speaking);
    pins.add(textBuf, { what: "the text", rule: "APP-32", inUse: stillSpoken });
  }

  return {
    entered(frame: WatchedCall): void {
      const { signature, bits } = frame;
      if (signature === Modifier) follow(frame);
      else if (signature === SpeechTextDoneProc) spoken.delete(bits[0]);
      else if (signature === SndDoubleBack && frame.is68k)
        flagsBefore.set(frame, SndDoubleBuffer.at(debug, bits[1]).dbFlags);
    },

    returned(frame: WatchedCall): void {
      const before = flagsBefore.get(frame);
      if (before !== undefined) checkDoubleBack(frame, before);
    },

    calling(call: SystemCall): void {
      const { signature, args, pc } = call;
      if (pc === undefined || watcher.family !== "app") return;
      const outputSize = MACE_OUTPUT_SIZE.get(signature);
      if (signature === SndPlay && args.sndHdl !== 0 && heap.at(args.sndHdl) && debug.read32(args.sndHdl) === 0) {
        watcher.report("APP-2", "the sound had been purged before SndPlay got it", { severity: "warning" });
      }
      if (outputSize) checkMace(call, outputSize(args.cnt | 0));
      else if (signature === SndDoCommand || signature === SndDoImmediate) pinCommand(call);
      else if (signature === SndPlay && !profile.locksPlayingResource) pinResource(call);
      else if (signature === SndPlayDoubleBuffer) checkDoubleBuffers(call);
      else if (signature === speechRoutines.SpeakText || signature === speechRoutines.SpeakBuffer) pinText(call);
    },

    // System 6.0.2 locks the handle itself, so there the application has only to leave it so.
    called(call: SystemCall, result: unknown): void {
      const started = call.signature === SndPlay && call.pc !== undefined && result === OSErr.noErr;
      if (started && profile.locksPlayingResource && channelAt(watcher, call.args.chan)?.busy) pinResource(call);
    },
  };
}
