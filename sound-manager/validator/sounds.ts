// The checks of a 'snd ' resource, all of which are made by reading it.

import { hex } from "../../emulator/hex.ts";
import { fromBytes } from "../../emulator/media/byte-source.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { MODELS } from "../../emulator/models/models.ts";
import { ResourceAttributes } from "../../rom-shims/resources/resource-file.ts";
import { commandName } from "../command-names.ts";
import { DATA_TYPES, HEADER_COMMANDS } from "../commands.ts";
import * as c from "../constants.ts";
import { type ListedCommand, readSndList, type SndList, type SndListFault } from "../files/snd-list.ts";
import { FIRST_FREE_SND_ID } from "../files/sound-files.ts";
import { looksLikeSoundHeader } from "../files/sound-header.ts";
import { FULL_AMPLITUDE, HIGHEST_NOTE, noteOf } from "../notes.ts";
import { profileOf, SYNTHESIZER_ID_OFFSETS } from "../profiles.ts";
import { SoundHeader } from "../records.ts";
import { Ledger } from "./ledger.ts";
import { type Configuration, finding, NOWHERE, resourceLabel, type Subject } from "./report.ts";
import { type RuleID, rules } from "./rules.ts";
import { checkHeader, HEADER_RULES, MACE_SYNTHS, type Reading } from "./sound-headers.ts";

const NOTE_COMMANDS = [c.freqDurationCmd, c.freqCmd];
const SYSTEM_SYNTHS = [...DATA_TYPES, c.midiSynthIn, c.midiSynthOut, ...MACE_SYNTHS];
/** Where a finding about the lists points, in format 1 and in format 2. */
const [SYNTH_COUNT, FIRST_SYNTH] = [2, 4];
const [COMMAND_COUNT, FIRST_COMMAND] = [4, 6];

/** The rules judge `param2` as an offset, which has no sign. */
function readLists(data: Uint8Array, asFormat?: 2): SndList | SndListFault {
  const list = readSndList(fromBytes(data), asFormat);
  if ("fault" in list) return list;
  return { ...list, commands: list.commands.map((command) => ({ ...command, param2: command.param2 >>> 0 })) };
}

/** A format 2 body under the format word 1: its reference count reads as a count of synthesizers. */
function isMislabelled(data: Uint8Array, asFormat1: SndList | SndListFault): boolean {
  const asFormat2 = readLists(data, 2);
  if ("fault" in asFormat2 || ("synths" in asFormat1 && asFormat1.synths.length === 0)) return false;
  const [only, ...others] = asFormat2.commands;
  const plays = only?.hasData && HEADER_COMMANDS.includes(only.cmd) && others.length === 0;
  return plays && looksLikeSoundHeader(fromBytes(data), asFormat2.end);
}

function checkValue({ flag, profile }: Reading, { at, cmd, param1, param2 }: ListedCommand): void {
  const range = (what: string, value: number, least: number, most: number): void => {
    if (value < least || value > most)
      flag("SND-19", at, `${commandName(cmd)} has the ${what} ${value}, outside ${least} to ${most}`);
  };
  if (NOTE_COMMANDS.includes(cmd)) range("note", noteOf(param2), profile.lowestNote, HIGHEST_NOTE);
  if (cmd === c.ampCmd) range("amplitude", param1, 0, FULL_AMPLITUDE);
  if (cmd === c.timbreCmd) range("timbre", param1, 0, profile.highestTimbre);
}

/** The offset of the command's header, if it has one that can be found. */
function headerOf(
  { flag, data }: Reading,
  { at, cmd, param2, hasData }: ListedCommand,
  end: number,
): number | undefined {
  const name = commandName(cmd);
  if (!hasData) flag("SND-3", at, `${name} lacks bit 15, so its ${param2} is taken for an address`);
  const source = fromBytes(data);
  const misses =
    param2 > end &&
    param2 < end + SoundHeader.size &&
    looksLikeSoundHeader(source, end) &&
    !looksLikeSoundHeader(source, param2);
  let fault: string | undefined;
  if (param2 < end) fault = `lies in the lists, which end at ${end}`;
  else if (param2 % 2 !== 0) fault = "is odd";
  else if (param2 + SoundHeader.size > data.length) fault = `leaves no room for a header in ${data.length} bytes`;
  else if (misses) fault = `lands inside the header at ${end}`;
  if (fault === undefined) return param2;
  if (hasData) flag("SND-5", at, `the offset ${param2} of ${name} ${fault}`);
  return looksLikeSoundHeader(source, end) ? end : undefined;
}

function checkWaveTable({ flag, data }: Reading, { at, param1, param2, hasData }: ListedCommand, end: number): void {
  const length = param1 & 0xffff;
  if (!hasData) flag("SND-3", at, `waveTableCmd lacks bit 15, so its ${param2} is taken for an address`);
  else if (param2 < end || param2 > data.length)
    flag("SND-5", at, `the offset ${param2} of waveTableCmd is not in the data`);
  else if (param2 + length > data.length)
    flag("SND-7", at, `the wave table has ${data.length - param2} of its ${length} bytes`);
}

function checkSynths({ flag, file }: Reading, { synths: listed, commands }: SndList): void {
  const synths = listed.map(({ id }) => id);
  const supplied = (id: number): boolean =>
    file.some(
      (other) => other.type === "snth" && [0, ...Object.values(SYNTHESIZER_ID_OFFSETS)].includes(other.id - id),
    );
  const missing = synths.find((id) => !SYSTEM_SYNTHS.includes(id) && !supplied(id));
  if (missing !== undefined) flag("SND-16", FIRST_SYNTH, `neither the system nor this file has a 'snth' ${missing}`);
  if (synths.filter((id) => DATA_TYPES.includes(id)).length > 1)
    flag("SND-16", FIRST_SYNTH, `it lists the data types ${synths.join(", ")}`);
  if (!commands.some(({ cmd }) => HEADER_COMMANDS.includes(cmd)) || synths.includes(c.sampledSynth)) return;
  if (synths.length === 0)
    flag("SND-15", SYNTH_COUNT, "it names no synthesizer, so SndPlay gives its samples to the square wave");
  else if (DATA_TYPES.includes(synths[0]))
    flag("SND-15", FIRST_SYNTH, `it names synthesizer ${synths[0]}, which plays no samples`);
}

/** Returns the rules that a fault has put out of reach. */
function checkResource(reading: Reading): RuleID[] {
  const { flag, data } = reading;
  const allBut = (...judged: number[]): RuleID[] =>
    rules("SND").filter((rule) => !rules("SND", ...judged).includes(rule));
  let lists = readLists(data);
  if ("fault" in lists && lists.fault === "format") {
    flag("SND-1", 0, `the format is ${lists.format}`);
    return allBut(1, 20);
  }
  if (lists.format === 2) flag("SND-18", 0, "it is in format 2");
  else if (isMislabelled(data, lists)) {
    flag("SND-18", 0, "it is labelled format 1, but makes sense only as format 2");
    lists = readLists(data, 2);
  }
  if ("fault" in lists) {
    flag("SND-2", SYNTH_COUNT, `the lists run past the resource's ${data.length} bytes`);
    return allBut(1, 2, 20);
  }

  const { format, commands, end } = lists;
  if (format === 1) checkSynths(reading, lists);
  else if (![c.soundCmd, c.bufferCmd].includes(commands[0]?.cmd)) {
    flag(
      "SND-17",
      FIRST_COMMAND,
      commands.length === 0 ? "it has no command" : `it starts with ${commandName(commands[0].cmd)}`,
    );
  } else if (commands.length > 1)
    flag("SND-17", COMMAND_COUNT, `it has ${commands.length} commands, and 6.0.2 drops all but the first`, "warning");

  const headers = new Map<number | undefined, Set<number>>();
  for (const stored of commands) {
    const { at, cmd, hasData } = stored;
    checkValue(reading, stored);
    if (HEADER_COMMANDS.includes(cmd)) {
      const offset = headerOf(reading, stored, end);
      headers.set(offset, (headers.get(offset) ?? new Set<number>()).add(cmd));
    } else if (cmd === c.waveTableCmd) checkWaveTable(reading, stored, end);
    else if (hasData) flag("SND-4", at, `${commandName(cmd)} is stored as ${hex(cmd | c.dataOffsetFlag, 4)}`);
  }
  const hasNotes = commands.some(({ cmd }) => NOTE_COMMANDS.includes(cmd));
  for (const [offset, users] of headers) {
    // Format 2 has its one sound played, whichever command names it.
    const isVoice = format === 1 && users.has(c.soundCmd);
    if (offset !== undefined) checkHeader(reading, offset, { isVoice, forNotes: isVoice && hasNotes });
  }
  if (headers.size > 1) flag("SND-20", end, `it holds ${headers.size} sounds`);
  return headers.has(undefined) ? HEADER_RULES : [];
}

/** `file` is the resource's own, or undefined for a bare sound, which has no ID and no attributes. */
export function examineSound(
  name: string,
  resource: Resource,
  file: readonly Resource[] | undefined,
  configuration: Configuration,
): Subject {
  const ledger = new Ledger();
  const { id, attributes, data } = resource;
  const profile = profileOf(configuration.soundManager, MODELS[configuration.model]);
  const flag: Reading["flag"] = (rule, offset, actual, severity) => {
    const place = { ...NOWHERE, resource: file ? resourceLabel(resource) : "'snd '", offset };
    ledger.add(finding(rule, `reading it for Sound Manager ${profile.version}`, actual, place, severity));
  };
  const skip = (judged: readonly RuleID[], reason: string): void => ledger.skip(judged, reason);
  skip(checkResource({ data, profile, file: file ?? [], flag, skip }), "the resource cannot be read that far");
  if (file && id >= 0 && id < FIRST_FREE_SND_ID)
    flag("SND-20", null, `the ID ${id} is in the range that Apple reserves`);
  if (file && !(attributes & ResourceAttributes.resPurgeable)) flag("SND-20", null, "it is not purgeable");
  ledger.pass(rules("SND"));
  return ledger.verdict(name, "snd", configuration);
}
