import type { Values, View } from "../../emulator/media/record.ts";
import { OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Variable } from "../../rom-shims/kernel/parameters.ts";
import type { Signature } from "../../rom-shims/kernel/signature.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { isSurvivable, resultAfter, succeeding } from "../../rom-shims/result-codes.ts";
import type { Channel } from "../channels/channel.ts";
import { MAC3, MAC6 } from "../codecs/codecs.ts";
import { COMP_3_TO_1, COMP_6_TO_1 } from "../codecs/mace-compressor.ts";
import { siHardwareVolume } from "../components/constants.ts";
import {
  audioComponentCalls,
  formatRoutines,
  soundComponentCalls,
  soundComponentUtilities,
  soundInfoRoutines,
} from "../components/routines.ts";
import { dataOffsetFlag, sampledSynth, sysBeepDisable, sysBeepEnable } from "../constants.ts";
import { soundHeaderOffset } from "../playback/sound-list.ts";
import { AudioSelection, type Command, finalVersion, SCStatus, SMStatus, SndCommand } from "../records.ts";
import { enhancedRoutines, FilePlayCompletion, originalRoutines, version3Routines } from "../routines.ts";
import { MAX_LOAD } from "../synthesizers/built-in.ts";
import { maceCompressor, maceExpander } from "./mace-routines.ts";
import type { OpenChannels } from "./open-channels.ts";
import { sndPlay } from "./snd-play.ts";
import { installFormatCalls, installInfoCalls } from "./sound-info.ts";
import type { SoundManager } from "./sound-manager.ts";

const { noErr } = OSErr;
const LARGEST_FIXED = 0xffff_ffff;

/** Every routine that some version of the Sound Manager has. */
export const soundRoutines = {
  ...originalRoutines,
  ...enhancedRoutines,
  ...version3Routines,
  /** The name that Apple's interface files give it. */
  UnsignedFixedMulDiv: version3Routines.UnsignedFixMulDiv,
  ...formatRoutines,
  ...soundInfoRoutines,
  ...soundComponentUtilities,
  ...soundComponentCalls,
  ...audioComponentCalls,
};

/** Installs the routines of this version, and has the later ones fail by name. */
export function installSoundTraps(manager: SoundManager): void {
  const { profile, outputDevices, context } = manager;
  const withhold = (routines: Record<string, Signature>, since: string): void =>
    context.guest.traps.withhold(routines, `needs Sound Manager ${since}, and this is ${profile.version}`);
  installOriginal(manager);
  if (profile.soundDispatch) installEnhanced(manager);
  else withhold(enhancedRoutines, "2.0");
  if (profile.version3Routines) installVersion3(manager);
  else for (const table of [version3Routines, soundComponentUtilities]) withhold(table, "3.0");
  if (outputDevices) installFormatCalls(context, outputDevices);
  else withhold(formatRoutines, "3.0");
  if (outputDevices && profile.soundInfo) installInfoCalls(manager, outputDevices);
  else withhold(soundInfoRoutines, "3.1");
}

function* newChannel(
  channels: OpenChannels,
  chan: Variable<number>,
  ...how: [synth: number, init: number, userRoutine: number]
): Waiting {
  chan.value = (yield* channels.open(chan.value, ...how)).address;
}

function installOriginal({ context, channels, alert }: SoundManager): void {
  const { guest } = context;
  const admitted = (channel: Channel, cmd: View<typeof SndCommand>): Command => {
    const given = SndCommand.copy(guest.bus, cmd.address);
    given.cmd &= ~dataOffsetFlag;
    channels.admit(channel, given);
    return given;
  };

  guest.traps.installAll(originalRoutines, {
    SysBeep: (duration) => alert.beep(duration),

    SndNewChannel: succeeding((chan, synth, init, userRoutine) => newChannel(channels, chan, synth, init, userRoutine)),
    SndDisposeChannel: succeeding((chan, quietNow) => channels.dispose(channels.get(chan), quietNow)),
    SndAddModifier: succeeding((chan, modifier, id, init) =>
      channels.addModifier(channels.get(chan), modifier, id, init),
    ),

    SndDoCommand(chan, cmd, noWait): number | Waiting<number> {
      const channel = channels.get(chan);
      const given = admitted(channel, cmd);
      if (channel.offer(given)) return noErr;
      return noWait ? OSErr.queueFull : resultAfter(channels.enqueue(channel, given, "SndDoCommand"));
    },

    SndDoImmediate(chan, cmd): number {
      const channel = channels.get(chan);
      channel.immediately(admitted(channel, cmd));
      return noErr;
    },

    SndPlay: succeeding((chan, sndHdl, async) =>
      sndPlay(context, channels, chan === 0 ? undefined : channels.get(chan), sndHdl, async),
    ),

    SndControl(id, cmd): number {
      cmd.value = channels.linker.control(id, SndCommand.copy(guest.bus, cmd.address));
      return noErr;
    },
  });
}

function installEnhanced({ context, channels, streaming, alert, profile }: SoundManager): void {
  const { guest } = context;
  /** Stores a status record, if the caller has room for it. */
  const report = <T>(layout: { size: number }, status: Variable<unknown, T>, length: number, values: T): number => {
    if (status.address === 0 || length < layout.size) return OSErr.paramErr;
    status.value = values;
    return noErr;
  };

  const channelStatus = (channel: Channel): Values<typeof SCStatus> => {
    const filePlay = streaming.filePlay(channel);
    const synthesizer = profile.idleLoad || channel.performing ? channels.builtIn.of(channel) : undefined;
    return {
      scStartTime: filePlay?.startTime ?? 0,
      scEndTime: filePlay?.endTime ?? 0,
      scCurrentTime: filePlay?.currentTime(channels.sampled(channel).player) ?? 0,
      scChannelBusy: channel.performing,
      scChannelDisposed: false,
      scChannelPaused: filePlay?.pausedAt !== undefined || (channel.paused && profile.reportsPause),
      scUnused: false,
      scChannelAttributes: channel.init,
      scCPULoad: synthesizer ? channels.builtIn.load(synthesizer.id, channel.init) : 0,
    };
  };

  guest.traps.installAll(enhancedRoutines, {
    *SndStartFilePlay(chan, fRefNum, resNum, bufferSize, buffer, theSelection, theCompletion, async): Waiting<number> {
      if (chan === 0 && async) return OSErr.badChannel;
      const channel = chan === 0 ? yield* channels.open(0, sampledSynth, 0, 0) : channels.get(chan);
      const selection = theSelection.address === 0 ? undefined : AudioSelection.copy(guest.bus, theSelection.address);
      const completion = (): void => {
        if (theCompletion !== 0)
          guest.asInterrupt(() => guest.call(FilePlayCompletion, theCompletion, channel.address));
      };
      try {
        yield* streaming.startFilePlay(channel, fRefNum, resNum, { bufferSize, buffer, selection, completion });
        if (!async) yield* streaming.stopFilePlay(channel, false, "SndStartFilePlay");
      } catch (error) {
        if (chan === 0 && isSurvivable(error)) yield* channels.dispose(channel, true);
        throw error;
      }
      if (chan === 0) yield* channels.dispose(channel, true);
      return noErr;
    },

    SndPauseFilePlay(chan): number {
      streaming.togglePause(channels.get(chan));
      return noErr;
    },

    SndStopFilePlay: succeeding((chan, quietNow) =>
      streaming.stopFilePlay(channels.get(chan), quietNow, "SndStopFilePlay"),
    ),

    SndPlayDoubleBuffer(chan, theParams): number {
      streaming.playDoubleBuffer(channels.get(chan), theParams);
      return noErr;
    },

    SndChannelStatus: (chan, length, status) => report(SCStatus, status, length, channelStatus(channels.get(chan))),

    SndManagerStatus: (length, status) =>
      report(SMStatus, status, length, {
        smMaxCPULoad: MAX_LOAD,
        smNumChannels: channels.all.length,
        smCurCPULoad: channels.builtIn.totalLoad,
      }),

    SndGetSysBeepState(state): void {
      state.value = alert.enabled ? sysBeepEnable : sysBeepDisable;
    },

    SndSetSysBeepState(state): number {
      if (state !== sysBeepEnable && state !== sysBeepDisable) return OSErr.paramErr;
      alert.enabled = state === sysBeepEnable;
      return noErr;
    },

    SndSoundManagerVersion: () => profile.numVersion,
    // Programs take a version of 0 to mean that there is no MIDI Manager.
    MIDIVersion: () => ({ ...finalVersion(0), stage: 0 }),
    MACEVersion: () => finalVersion(1),
    Comp3to1: maceCompressor(guest, COMP_3_TO_1, profile.faults.fillsLastPacket),
    Comp6to1: maceCompressor(guest, COMP_6_TO_1, profile.faults.fillsLastPacket),
    Exp1to3: maceExpander(guest, MAC3),
    Exp1to6: maceExpander(guest, MAC6),
  });
}

function installVersion3({ context, alert, outputDevices }: SoundManager): void {
  const { guest } = context;
  const device = (): number => outputDevices?.device() ?? 0;

  guest.traps.installAll(version3Routines, {
    GetSoundHeaderOffset(sndHdl, offset): number {
      offset.value = soundHeaderOffset(context, sndHdl);
      return noErr;
    },

    UnsignedFixMulDiv(value, multiplier, divisor): number {
      if (divisor === 0) return LARGEST_FIXED;
      return Math.min(Number((BigInt(value) * BigInt(multiplier)) / BigInt(divisor)), LARGEST_FIXED);
    },

    GetSysBeepVolume(level): number {
      level.value = alert.volume;
      return noErr;
    },

    SetSysBeepVolume(level): number {
      alert.volume = level;
      return noErr;
    },

    GetDefaultOutputVolume: (level) =>
      guest.bind(soundComponentCalls.SoundComponentGetInfo)(device(), 0, siHardwareVolume, level.address),

    SetDefaultOutputVolume: (level) =>
      context.clock.atomically(() =>
        guest.bind(soundComponentCalls.SoundComponentSetInfo)(device(), 0, siHardwareVolume, level),
      ),
  });
}
