import { viewOf } from "../../emulator/media/bytes.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { bufferCmd, dataOffsetFlag, sampledSynth, soundCmd } from "../constants.ts";
import { type Command, SndCommand, SoundHeader } from "../records.ts";
import type { PlaybackContext } from "./context.ts";

export interface StoredCommand extends Command {
  /** `param2` is an offset from the resource's start. */
  readonly hasData: boolean;
}

/** A 'snd ' as SndPlay sees it. */
export interface SoundList {
  /** The synthesizer, then modifiers. */
  readonly synths: readonly { readonly id: number; readonly init: number }[];
  readonly commands: readonly StoredCommand[];
}

export const carriesHeader = ({ cmd, hasData }: StoredCommand): boolean =>
  hasData && (cmd === soundCmd || cmd === bufferCmd);

export function readSoundList({ toolbox }: PlaybackContext, handle: number): SoundList {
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

export function soundHeaderOffset(context: PlaybackContext, handle: number): number {
  const sound = readSoundList(context, handle).commands.find(carriesHeader);
  if (!sound) throw new ToolboxError(OSErr.badFormat);
  return sound.param2;
}
