import { Dropped, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import { HandleState } from "../../rom-shims/memory/records.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import type { Channel } from "../channels/channel.ts";
import { squareWaveSynth } from "../constants.ts";
import type { SndList } from "../files/snd-list.ts";
import type { PlaybackContext } from "../playback/context.ts";
import { readSoundList } from "../playback/sound-list.ts";
import type { Command } from "../records.ts";
import type { OpenChannels } from "./open-channels.ts";

/** Without a channel it opens one, has `setUp` adjust it, and plays to the end. */
export function* sndPlay(
  context: PlaybackContext,
  channels: OpenChannels,
  given: Channel | undefined,
  handle: number,
  async: boolean,
  setUp: readonly Command[] = [],
): Waiting {
  const { heap } = context.toolbox;
  const list = readSoundList(context, handle);
  const state = heap.getState(handle);
  heap.lock(handle);
  const restore = (): void => {
    if (!(state & HandleState.locked)) heap.setState(handle, state);
  };
  const release = (): void => {
    if (given?.busy) given.whenIdle.push(restore);
    else restore();
  };

  let channel = given;
  try {
    channel ??= yield* channels.open(0, 0, 0, 0);
    yield* send(channels, channel, list, heap.deref(handle), setUp);
    if (!given) yield* channels.dispose(channel, false);
    else if (!async) yield* channels.finish(given, "SndPlay");
  } catch (error) {
    if (!isSurvivable(error)) throw error;
    if (!given && channel && !channel.closed) yield* channels.dispose(channel, true);
    // A caller's channel plays on without its caller, but a sound that was refused never got into it.
    if (error instanceof Dropped) release();
    else restore();
    throw error;
  }
  if (async) release();
  else restore();
}

function* send(
  channels: OpenChannels,
  channel: Channel,
  list: SndList,
  base: number,
  setUp: readonly Command[],
): Waiting {
  const [synth, ...modifiers] = list.synths;
  if (synth) yield* channels.setSynthesizer(channel, synth.id, synth.init, "SndPlay");
  else if (channel.chain.synthesizer === 0) yield* channels.setSynthesizer(channel, squareWaveSynth, 0, "SndPlay");
  const linked = channel.chain.stubs().map((stub) => channels.linker.idOf(stub));
  for (const { id, init } of modifiers) if (!linked.includes(id)) yield* channels.addModifier(channel, 0, id, init);

  const commands = list.commands.map(({ cmd, param1, param2, hasData }) => {
    return { cmd, param1, param2: hasData ? base + param2 : param2 };
  });
  for (const command of commands) channels.admit(channel, command);
  for (const command of [...setUp, ...commands]) yield* channels.enqueue(channel, command, "SndPlay");
}
