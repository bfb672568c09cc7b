// How an application treats its channels.

import { hex } from "../../../../emulator/hex.ts";
import { i16 } from "../../../../emulator/media/fields.ts";
import { IOParam } from "../../../../rom-shims/devices/records.ts";
import { deviceRoutines } from "../../../../rom-shims/devices/routines.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import type { Signature } from "../../../../rom-shims/kernel/signature.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import type { Channel } from "../../../../sound-manager/channels/channel.ts";
import { commandName } from "../../../../sound-manager/command-names.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { ModifierStub, SCStatus, SMStatus, SndChannel, SndCommand } from "../../../../sound-manager/records.ts";
import { enhancedRoutines, originalRoutines } from "../../../../sound-manager/routines.ts";
import { soundRefNum } from "../../../../sound-manager/sound-driver/records.ts";
import { channelAt, isTrue, MANAGERS_OWN, privateField } from "./arguments.ts";
import type { Pins } from "./pins.ts";
import type { SystemCall, Watch, Watcher } from "./watcher.ts";

const { SndAddModifier, SndDisposeChannel, SndDoCommand, SndDoImmediate, SndNewChannel, SndPlay, SysBeep } =
  originalRoutines;
const { SndChannelStatus, SndManagerStatus, SndPlayDoubleBuffer } = enhancedRoutines;
const ROUTINES: readonly Signature[] = Object.values({ ...originalRoutines, ...enhancedRoutines });
const NIL_OPENS_ONE: readonly Signature[] = [SndPlay, enhancedRoutines.SndStartFilePlay];

const FOR_CONTROL = [c.availableCmd, c.versionCmd, c.totalLoadCmd, c.loadCmd];
const FOR_THE_MANAGER = [c.nullCmd, c.flushCmd, c.waitCmd, c.pauseCmd, c.resumeCmd, c.callBackCmd, c.syncCmd];
const SAMPLED_ONLY = [c.soundCmd, c.bufferCmd];

export function watchChannels(watcher: Watcher, pins: Pins): Watch {
  const { guest, heap } = watcher;
  const { debug } = guest.bus;
  const { soundManager, toolbox } = watcher.system;
  const { profile, channels, streaming } = soundManager;
  /** The application's open channels, each with the address of the call that opened it. */
  const opened = new Map<Channel, number>();
  const isApplications = ({ pc }: SystemCall): boolean => pc !== undefined && watcher.family === "app";

  channels.onDispose.push((channel) => opened.delete(channel));
  toolbox.processes.onExit.unshift(() => {
    const [pc] = opened.values();
    if (pc !== undefined) watcher.report("APP-13", "it quit with the channel that was opened here still open", { pc });
    if (!soundManager.alert.enabled) watcher.report("APP-24", "it quit with the alert sound disabled");
  });

  function refused(what: string, result: string): void {
    watcher.report("APP-33", `Apple's Sound Manager answers ${result} to ${what}`);
  }

  /** What goes on working here, and was seen to fail under Apple's software. */
  function checkLeniency({ signature, args }: SystemCall): void {
    if (signature === SndPlayDoubleBuffer && guest.model.has.soundBuffer) {
      watcher.report("APP-33", "SndPlayDoubleBuffer plays nothing on a Plus under System 6.0.8");
    }
    if (!profile.runsCommands) return;
    const status = signature === SndChannelStatus ? SCStatus : signature === SndManagerStatus ? SMStatus : undefined;
    if (status && i16.decode(args.theLength) > status.size) refused(`a status length above ${status.size}`, "paramErr");
    if (signature !== SndNewChannel) return;
    const synth = i16.decode(args.synth);
    if (synth === c.kUseOptionalOutputDevice && args.init === 0) refused("an output device of subtype 0", "-2004");
    else if (synth > 0 && !(synth in profile.channelLimits)) refused(`synthesizer ${synth}`, "paramErr");
  }

  function checkRecord(chan: number): void {
    if (chan & 1 || stripAddress(chan) >= guest.bus.ram.length) {
      watcher.stop("APP-10", `the variable holds ${hex(chan)}, which is neither NIL nor a record`);
    }
    if (channelAt(watcher, chan) || heap.at(chan)?.kind === "free") {
      watcher.stop("APP-11", `the variable still holds the channel ${hex(chan)}, and not NIL`);
    }
    const { qLength } = SndChannel.at(debug, chan);
    const size = SndChannel.offsets.queue + SndCommand.size * qLength;
    if (qLength <= 0) watcher.stop("APP-10", `qLength is ${qLength}`);
    if (heap.roomAt(chan) < size) {
      watcher.stop("APP-10", `a qLength of ${qLength} needs ${size} bytes, and the block has ${heap.roomAt(chan)}`);
    }
  }

  function checkCommand(channel: Channel, { signature, args }: SystemCall): void {
    const cmd = debug.read16(args.cmd) & ~c.dataOffsetFlag;
    const name = commandName(cmd);
    const queued = signature === SndDoCommand;
    if (queued && !isTrue(args.noWait) && channel.queue.full && watcher.frame?.interruptTime) {
      watcher.stop("APP-9", "it waits for room in a queue that cannot move until it returns");
    }
    if (queued ? cmd === c.flushCmd || cmd === c.resumeCmd : cmd === c.callBackCmd) {
      watcher.report("APP-18", `it sent ${name} through ${signature.name}`);
    }
    // Somebody's own synthesizer or modifier may know more commands.
    const onlyBuiltIn = channels.builtIn.of(channel) && channel.chain.stubs().length === 1;
    if (MANAGERS_OWN.includes(cmd)) watcher.report("APP-20", `it sent ${name}, which is the Sound Manager's to send`);
    else if (FOR_CONTROL.includes(cmd))
      watcher.report("APP-20", `it sent ${name} to a channel, not through SndControl`);
    else if (onlyBuiltIn && !FOR_THE_MANAGER.includes(cmd) && !profile.commands.has(cmd)) {
      watcher.report("APP-20", `it sent ${name}, which Sound Manager ${profile.version} lacks`);
    } else if (profile.runsCommands && SAMPLED_ONLY.includes(cmd) && channel.chain.synthesizer === 0) {
      refused(`${name} for a channel that was opened without a synthesizer`, "badChannel");
    } else if (profile.runsCommands && cmd === c.timbreCmd && channels.builtIn.of(channel)?.id === c.sampledSynth) {
      refused("timbreCmd for a sampled channel", "badChannel");
    }
  }

  function checkChannelCall(call: SystemCall): void {
    const { signature, args } = call;
    if (args.chan === 0 && NIL_OPENS_ONE.includes(signature)) {
      if (isTrue(args.async))
        watcher.report("APP-17", `it asked ${signature.name} for asynchronous play with a NIL channel`);
      return;
    }
    const channel = channelAt(watcher, args.chan);
    if (!channel) watcher.report("APP-11", `it gave ${signature.name} ${hex(args.chan)}, which is no open channel`);
    else if (signature === SndDoCommand || signature === SndDoImmediate) checkCommand(channel, call);
    else if (signature === SndAddModifier && !profile.supportsModifiers)
      watcher.report("APP-25", "it called SndAddModifier");
    else if (signature === SndDisposeChannel && isTrue(args.quietNow) && streaming.filePlay(channel)) {
      watcher.report("APP-16", "it disposed of a channel that was playing a file");
    }
  }

  function checkSharedModifiers(): void {
    for (const stub of channels.all.flatMap(({ chain }) => chain.stubs())) {
      const block = heap.at(ModifierStub.at(debug, stub).code);
      if (block && heap.isUnlocked(block)) {
        watcher.stop(
          "APP-26",
          `SndDisposeChannel unlocked 'snth' ${channels.linker.idOf(stub)}, which another channel uses`,
        );
      }
    }
  }

  return {
    calling(call: SystemCall): void {
      if (!isApplications(call)) return;
      const { signature, args } = call;
      checkLeniency(call);
      if (signature === SndNewChannel) {
        const chan = debug.read32(args.chan);
        if (chan !== 0) checkRecord(chan);
      } else if (args.chan !== undefined && ROUTINES.includes(signature)) {
        checkChannelCall(call);
      } else if (opened.size > 0 && signature === SysBeep && !profile.beepsOverChannels) {
        watcher.report("APP-14", "it called SysBeep with a channel open");
      } else if (
        opened.size > 0 &&
        signature === deviceRoutines.PBWrite &&
        IOParam.at(debug, args.pb).ioRefNum === soundRefNum
      ) {
        watcher.report("APP-25", "it wrote to the Sound Driver with a channel open");
      }
    },

    called(call: SystemCall, result: unknown): void {
      if (!isApplications(call) || result !== OSErr.noErr) return;
      if (call.signature === SndDisposeChannel) checkSharedModifiers();
      const channel = call.signature === SndNewChannel && channelAt(watcher, debug.read32(call.args.chan));
      if (!channel) return;
      opened.set(channel, call.pc ?? 0);
      pins.add(channel.address, { what: "the channel record", rule: "APP-11", inUse: () => !channel.closed });
    },

    access({ address, write }): void {
      if (!write || opened.size === 0 || watcher.family !== "app") return;
      for (const channel of opened.keys()) {
        const field = privateField(channel.address, address);
        if (field) watcher.report("APP-12", `it wrote to the channel's ${field}`);
      }
    },
  };
}
