// The lists at the start of a 'snd ' resource. What to make of a fault is left to each caller.

import { type ByteSource, readExactly } from "../../emulator/media/byte-source.ts";
import { memoryOf } from "../../emulator/media/bytes.ts";
import { i16, i32, u16 } from "../../emulator/media/fields.ts";
import { record, type Values } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import { maceWith } from "../codecs/mace-formats.ts";
import { bufferCmd, dataOffsetFlag, initMono, initStereo, sampledSynth } from "../constants.ts";
import { type Command, SndCommand } from "../records.ts";

/** Format 2 has a reference count in place of `numModifiers`, and no synthesizers. */
const ListStart = record({ format: u16, numModifiers: u16 });
const ModRef = record({ id: i16, init: i32 });

/** The lists of a format 1 resource with one synthesizer and one command. */
export const SndListResource = record({ start: ListStart, synth: ModRef, numCommands: u16, command: SndCommand });

export interface ListedCommand extends Command {
  /** Where the command lies in the resource. */
  readonly at: number;
  /** Bit 15 of the stored `cmd`: `param2` is an offset from the resource's start. */
  readonly hasData: boolean;
}

export interface SndList {
  readonly format: 1 | 2;
  /** The synthesizer, then modifiers. */
  readonly synths: readonly Values<typeof ModRef>[];
  readonly commands: readonly ListedCommand[];
  /** The first offset after the lists. */
  readonly end: number;
}

/** An unknown format, or the list that runs past the resource's end. */
export type SndListFault = { readonly fault: "format" | "synths" | "commands"; readonly format: number };

/** `asFormat` overrules the format word. */
export function readSndList(resource: ByteSource, asFormat?: 1 | 2): SndList | SndListFault {
  const upTo = (end: number): Memory | undefined =>
    end > resource.length ? undefined : memoryOf(readExactly(resource, 0, end, "the 'snd ' resource"));
  const format = asFormat ?? upTo(u16.size)?.read16(0) ?? 1;
  if (format !== 1 && format !== 2) return { fault: "format", format };

  const start = upTo(ListStart.size);
  const synthCount = start && format === 1 ? ListStart.at(start, 0).numModifiers : 0;
  const first = ListStart.size + synthCount * ModRef.size + u16.size;
  const count = upTo(first)?.read16(first - u16.size);
  if (count === undefined) return { fault: "synths", format };
  const end = first + count * SndCommand.size;
  const lists = upTo(end);
  if (!lists) return { fault: "commands", format };

  const synths = Array.from({ length: synthCount }, (_, index) => {
    const { id, init } = ModRef.at(lists, ListStart.size + index * ModRef.size);
    return { id, init };
  });
  const commands = Array.from({ length: count }, (_, index): ListedCommand => {
    const at = first + index * SndCommand.size;
    const { cmd, param1, param2 } = SndCommand.at(lists, at);
    return { at, cmd: cmd & ~dataOffsetFlag, hasData: cmd >= dataOffsetFlag, param1, param2 };
  });
  return { format, synths, commands, end };
}

/** The lists that play the one sound whose header follows them. */
export function loneSoundList(channels: number, format: string): Values<typeof SndListResource> {
  const mace = maceWith("format", format)?.init ?? 0;
  return {
    start: { format: 1, numModifiers: 1 },
    synth: { id: sampledSynth, init: (channels === 1 ? initMono : initStereo) | mace },
    numCommands: 1,
    command: { cmd: bufferCmd | dataOffsetFlag, param1: 0, param2: SndListResource.size },
  };
}
