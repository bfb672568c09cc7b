import * as c from "./constants.ts";
import type { Command } from "./records.ts";

/** The three built-in synthesizers, which the books call data types. */
export const DATA_TYPES = [c.squareWaveSynth, c.waveTableSynth, c.sampledSynth];

/** The commands whose `param2` leads to a sound header. */
export const HEADER_COMMANDS = [c.soundCmd, c.bufferCmd, c.continueCmd];

export const sndCommand = (cmd: number, param1: number = 0, param2: number = 0): Command => ({ cmd, param1, param2 });
