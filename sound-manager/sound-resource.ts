import { viewOf } from "../emulator/media/bytes.ts";
import { OSErr, ToolboxError } from "../rom-shims/kernel/os-errors.ts";
import { HandleState } from "../rom-shims/memory/records.ts";
import type { Channel } from "./channels/channel.ts";
import type { OpenChannels } from "./channels/open-channels.ts";
import { bufferCmd, dataOffsetFlag, nullCmd, sampledSynth, soundCmd, squareWaveSynth } from "./constants.ts";
import type { SoundContext } from "./context.ts";
import { type Command, SndCommand, SoundHeader } from "./records.ts";

interface StoredCommand extends Command {
  /** `param2` is an offset from the resource's start. */
  readonly hasData: boolean;
}

/** A 'snd ' as SndPlay sees it. */
interface SoundList {
  /** The synthesizer, then modifiers. */
  readonly synths: readonly { readonly id: number; readonly init: number }[];
  readonly commands: readonly StoredCommand[];
}

const carriesHeader = ({ cmd, hasData }: StoredCommand): boolean => hasData && (cmd === soundCmd || cmd === bufferCmd);

function readSoundList({ toolbox }: SoundContext, handle: number): SoundList {
  if (handle === 0 || toolbox.memory.deref(handle) === 0) throw new ToolboxError(OSErr.resProblem);
  const view = viewOf(toolbox.memory.bytesOf(handle));
  const within = (end: number): void => {
    if (end > view.byteLength) throw new ToolboxError(OSErr.badFormat);
  };
  within(6);
  const format = view.getUint16(0);
  if (format !== 1 && format !== 2) throw new ToolboxError(OSErr.badFormat);

  const synthCount = format === 1 ? view.getUint16(2) : 0;
  const first = 6 + 6 * synthCount;
  within(first);
  const end = first + SndCommand.size * view.getUint16(first - 2);
  within(end);
  const synths = Array.from({ length: synthCount }, (_, index) => {
    return { id: view.getInt16(4 + 6 * index), init: view.getInt32(6 + 6 * index) };
  });
  let commands: StoredCommand[] = [];
  for (let at = first; at < end; at += SndCommand.size) {
    const cmd = view.getUint16(at);
    const hasData = (cmd & dataOffsetFlag) !== 0;
    commands.push({
      cmd: cmd & ~dataOffsetFlag,
      param1: view.getInt16(at + 2),
      param2: view.getInt32(at + 4),
      hasData,
    });
  }
  if (format === 2) {
    // Its one sound follows the commands, whatever the offset says, and is played even by a soundCmd.
    const sound = commands.find(carriesHeader);
    if (!sound) throw new ToolboxError(OSErr.badFormat);
    synths.push({ id: sampledSynth, init: 0 });
    commands = [{ ...sound, cmd: bufferCmd, param2: end }];
  }
  for (const stored of commands) {
    if (stored.hasData) within((stored.param2 >>> 0) + (carriesHeader(stored) ? SoundHeader.size : 0));
  }
  return { synths, commands };
}

export function soundHeaderOffset(context: SoundContext, handle: number): number {
  const sound = readSoundList(context, handle).commands.find(carriesHeader);
  if (!sound) throw new ToolboxError(OSErr.badFormat);
  return sound.param2;
}

/** SndPlay. Without a channel it opens one, has `setUp` adjust it, and plays to the end. */
export function playResource(
  context: SoundContext,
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
