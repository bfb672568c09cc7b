import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { bufferCmd, sampledSynth, soundCmd } from "../constants.ts";
import { type ListedCommand, readSndList, type SndList } from "../files/snd-list.ts";
import { SoundHeader } from "../records.ts";
import type { PlaybackContext } from "./context.ts";

const carriesHeader = ({ cmd, hasData }: ListedCommand): boolean => hasData && (cmd === soundCmd || cmd === bufferCmd);

/** A 'snd ' as SndPlay sees it. */
export function readSoundList({ guest, toolbox }: PlaybackContext, handle: number): SndList {
  const { heap } = toolbox;
  if (handle === 0 || heap.deref(handle) === 0) throw new ToolboxError(OSErr.resProblem);
  const length = heap.getHandleSize(handle);
  const base = heap.deref(handle);
  const stored = readSndList({ length, read: (offset, count) => guest.readBlock(base + offset, count) });
  if ("fault" in stored) throw new ToolboxError(OSErr.badFormat);

  let list = stored;
  if (list.format === 2) {
    // Its one sound follows the commands, whatever the offset says, and is played even by a soundCmd.
    const commands = [{ ...firstSound(list), cmd: bufferCmd, param2: list.end }];
    list = { ...list, synths: [{ id: sampledSynth, init: 0 }], commands };
  }
  for (const listed of list.commands) {
    const end = (listed.param2 >>> 0) + (carriesHeader(listed) ? SoundHeader.size : 0);
    if (listed.hasData && end > length) throw new ToolboxError(OSErr.badFormat);
  }
  return list;
}

export function soundHeaderOffset(context: PlaybackContext, handle: number): number {
  return firstSound(readSoundList(context, handle)).param2;
}

function firstSound({ commands }: SndList): ListedCommand {
  const sound = commands.find(carriesHeader);
  if (!sound) throw new ToolboxError(OSErr.badFormat);
  return sound;
}
