import { ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { HandleState } from "../../rom-shims/memory/records.ts";
import type { Channel } from "../channels/channel.ts";
import { bufferCmd, nullCmd, squareWaveSynth } from "../constants.ts";
import type { PlaybackContext } from "../playback/context.ts";
import { carriesHeader, readSoundList, type SoundList, type StoredCommand } from "../playback/sound-list.ts";
import type { Command } from "../records.ts";
import type { OpenChannels } from "./open-channels.ts";

/** Without a channel it opens one, has `setUp` adjust it, and plays to the end. */
export function sndPlay(
  context: PlaybackContext,
  channels: OpenChannels,
  given: Channel | undefined,
  handle: number,
  async: boolean,
  setUp: readonly Command[] = [],
): void {
  const { memory } = context.toolbox;
  const list = readSoundList(context, handle);
  const state = memory.getState(handle);
  memory.lock(handle);
  const restore = (): void => {
    if (!(state & HandleState.locked)) memory.setState(handle, state);
  };

  let channel = given;
  try {
    channel ??= channels.open(0, 0, 0, 0);
    const commands = given ? list.commands : withLoneVoicePlayed(list.commands);
    send(channels, channel, { ...list, commands }, memory.deref(handle), setUp);
  } catch (error) {
    if (!(error instanceof ToolboxError)) throw error;
    if (channel && !given) channels.dispose(channel, true);
    restore();
    throw error;
  }

  if (given && async) {
    if (given.busy) given.whenIdle.push(restore);
    else restore();
    return;
  }
  if (given) channels.finish(given, "SndPlay");
  else channels.dispose(channel, false);
  restore();
}

/** A voice in a channel that is disposed of at once could never be heard, so the sound itself is meant. */
function withLoneVoicePlayed(commands: readonly StoredCommand[]): readonly StoredCommand[] {
  const [only, ...others] = commands.filter(({ cmd }) => cmd !== nullCmd);
  return only && carriesHeader(only) && others.length === 0 ? [{ ...only, cmd: bufferCmd }] : commands;
}

function send(
  channels: OpenChannels,
  channel: Channel,
  list: SoundList,
  base: number,
  setUp: readonly Command[],
): void {
  const [synth, ...modifiers] = list.synths;
  if (synth) channels.setSynthesizer(channel, synth.id, synth.init, "SndPlay");
  else if (channel.chain.synthesizer === 0) channels.setSynthesizer(channel, squareWaveSynth, 0, "SndPlay");
  const linked = channel.chain.stubs().map((stub) => channels.linker.idOf(stub));
  for (const { id, init } of modifiers) if (!linked.includes(id)) channels.addModifier(channel, 0, id, init);

  const commands = list.commands.map(({ cmd, param1, param2, hasData }) => {
    return { cmd, param1, param2: hasData ? base + param2 : param2 };
  });
  for (const command of commands) channels.admit(channel, command);
  for (const command of [...setUp, ...commands]) channels.enqueue(channel, command, "SndPlay");
}
