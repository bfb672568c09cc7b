import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { fromBytes } from "../../../emulator/media/byte-source.ts";
import { check } from "../../../rom-shims/kernel/os-errors.ts";
import * as c from "../../../sound-manager/constants.ts";
import { readSndList } from "../../../sound-manager/files/snd-list.ts";
import { readLists, type StoredCommand } from "../../../sound-manager/files/snd-resource.ts";
import type { SampledSound } from "../../../sound-manager/files/sound.ts";
import { drain, type Performance, playUntil, release, type Stage, type Steps } from "./stage.ts";

/** Tells our callBackCmd from those of the resource. */
const END_MARK = 0x454e4421;
/** Seconds for which a note that nothing ends is heard, or a pause that nothing ends is sat out. */
const LINGER = 2;
/** Seconds beyond a sound's own length after which a synthesizer or modifier is taken never to let the channel go. */
export const GRACE = 30;
/** Sounds are given this many seconds for each byte that they could play: MACE 6:1 at 5 kHz. */
export const SLOWEST_BYTE = 6 / 5000;

interface Started {
  readonly channel: number;
  /** Whether the channel has carried out the resource's last command. */
  finished(): boolean;
  stop(): void;
}

/** Starts a 'snd ' on a channel of its own, as an application that plays asynchronously does. */
export function startSnd(mac: Stage, resource: Uint8Array): Started {
  const { sound, toolbox } = mac;
  let finished = false;
  const handle = mac.newHandle(resource);
  toolbox.HLock(handle);
  const channel = sound.SndNewChannel(0, 0, (_, { param2 }) => {
    finished ||= param2 === END_MARK;
  });
  const stop = (): void => {
    check(sound.SndDisposeChannel(channel, true), "SndDisposeChannel");
    toolbox.DisposeHandle(handle);
  };
  const result = sound.SndPlay(channel, handle, true);
  if (result !== 0) stop();
  check(result, "SndPlay");
  check(sound.SndDoCommand(channel, { cmd: c.callBackCmd, param1: 0, param2: END_MARK }), "SndDoCommand");
  return { channel, finished: () => finished, stop };
}

/** Seconds, with room to spare. */
function longestPlaying(resource: Uint8Array, sampled?: SampledSound): number {
  if (sampled) return (2 * sampled.frames) / sampled.rate;
  const secondsOf = ({ cmd, param1 }: StoredCommand): number =>
    cmd & c.dataOffsetFlag ? resource.length * SLOWEST_BYTE : (param1 & 0xffff) / 1000;
  return readLists(fromBytes(resource)).commands.reduce((sum, command) => sum + secondsOf(command), 0);
}

/** A last note that has been turned down to nothing goes on, but there is no more to hear. */
function fadesOut(resource: Uint8Array): boolean {
  const list = readSndList(fromBytes(resource));
  if ("fault" in list || list.commands.some(({ hasData }) => hasData)) return false;
  const last = list.commands.findLast(({ cmd }) => cmd !== c.waitCmd && cmd !== c.nullCmd);
  return last?.cmd === c.ampCmd && last.param1 === 0;
}

/** Plays a 'snd ' to its end. If it has none, ends it and says why. */
export function* playSnd(performance: Omit<Performance, "twin">, resource: Uint8Array, sampled?: SampledSound): Steps {
  const { mac, note } = performance;
  const { machine } = mac;
  const playing = startSnd(mac, resource);
  performance.release = playing.stop;
  const channel = mac.system.soundManager.channels.all.find(({ address }) => address === playing.channel);
  let movedAt = machine.clock.now;
  const stuck = (): boolean => {
    if (!channel?.stalled) movedAt = machine.clock.now;
    return machine.clock.now - movedAt > LINGER * TICKS_PER_SECOND;
  };
  const longest = Math.ceil(longestPlaying(resource, sampled)) + GRACE;
  const inTime = yield* playUntil(mac, () => playing.finished() || stuck(), longest);
  const silent = playing.finished() && (fadesOut(resource) || (yield* drain(mac, LINGER)));
  release(performance);
  yield* drain(mac);
  if (!inTime) note(`it had not ended after ${longest} s, and was stopped`);
  else if (!playing.finished())
    note(`it waits for a resumeCmd or a syncCmd that nobody sends; stopped after ${LINGER} s`);
  else if (!silent) note(`its last note never ends; stopped after ${LINGER} s`);
}
