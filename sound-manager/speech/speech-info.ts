// GetSpeechInfo and SetSpeechInfo.

import { fixed, i16, osType, ptr, u32, unsignedFixed } from "../../emulator/media/fields.ts";
import { fromFixed, toFixed } from "../../emulator/media/fixed.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Values } from "../../emulator/media/record.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { finalVersion } from "../records.ts";
import * as c from "./constants.ts";
import { opcodeOf, PHONEME_EXAMPLES, PHONEMES } from "./phonemes.ts";
import * as records from "./records.ts";
import * as procs from "./routines.ts";
import type { SpeechChannel } from "./speech-channel.ts";
import { DEFAULT_MODES, MODE_CHOICES } from "./text/commands.ts";
import type { Attribute } from "./tokens.ts";
import { nearestSupported } from "./voice/voices.ts";
import { findVoice } from "./voice-info.ts";

const ATTRIBUTES = { [c.soRate]: unsignedFixed, [c.soPitchBase]: fixed, [c.soPitchMod]: fixed, [c.soVolume]: fixed };
const MODES = { [c.soCharacterMode]: osType, [c.soInputMode]: osType, [c.soNumberMode]: osType };

/** What `speechInfo` points to, for each selector of GetSpeechInfo. */
export const READABLE = {
  ...ATTRIBUTES,
  ...MODES,
  [c.soErrors]: records.SpeechErrorInfo,
  [c.soPhonemeSymbols]: ptr,
  [c.soRecentSync]: u32,
  [c.soStatus]: records.SpeechStatusInfo,
  [c.soSynthType]: records.SpeechVersionInfo,
};

/** What it points to in SetSpeechInfo. With the other selectors, it is the value itself. */
export const WRITABLE = {
  ...ATTRIBUTES,
  ...MODES,
  [c.soCommandDelimiter]: records.DelimiterInfo,
  [c.soCurrentVoice]: records.VoiceSpec,
};

export const CALLBACKS = {
  [c.soErrorCallBack]: procs.SpeechErrorProc,
  [c.soPhonemeCallBack]: procs.SpeechPhonemeProc,
  [c.soSpeechDoneCallBack]: procs.SpeechDoneProc,
  [c.soSyncCallBack]: procs.SpeechSyncProc,
  [c.soTextDoneCallBack]: procs.SpeechTextDoneProc,
  [c.soWordCallBack]: procs.SpeechWordProc,
};

export function isIn<T extends object>(table: T, selector: string): selector is keyof T & string {
  return Object.hasOwn(table, selector);
}

/** In 16.16. */
export function getAttribute({ settings }: SpeechChannel, attribute: Attribute): number {
  return toFixed(settings.attributes[attribute]);
}

export function setAttribute({ settings }: SpeechChannel, attribute: Attribute, bits: number): void {
  settings.attributes[attribute] = nearestSupported(attribute, fromFixed(bits));
}

function newPhonemeDescriptor({ guest, heap }: Toolbox): number {
  const handle = heap.newHandle(i16.size + PHONEMES.length * records.PhonemeInfo.size, { clear: true });
  const thePhonemes = PHONEMES.map((phStr): Values<typeof records.PhonemeInfo> => {
    const example = PHONEME_EXAMPLES[phStr];
    const [hiliteStart, hiliteEnd] = [example.indexOf("["), example.indexOf("]") - 1];
    return { opcode: opcodeOf(phStr), phStr, exampleStr: example.replace(/[[\]]/g, ""), hiliteStart, hiliteEnd };
  });
  records.PhonemeDescriptor.write(guest.bus, heap.deref(handle), { phonemeCount: PHONEMES.length, thePhonemes });
  return handle;
}

export function getSpeechInfo(toolbox: Toolbox, channel: SpeechChannel, selector: string, speechInfo: number): void {
  const { bus } = toolbox.guest;
  if (!isIn(READABLE, selector)) throw new ToolboxError(OSErr.siUnknownInfoType);
  if (speechInfo === 0) throw new ToolboxError(OSErr.paramErr);
  if (isIn(ATTRIBUTES, selector)) fixed.write(bus, speechInfo, getAttribute(channel, selector));
  else if (isIn(MODES, selector)) osType.write(bus, speechInfo, channel.settings.modes[selector]);
  else if (selector === c.soErrors) records.SpeechErrorInfo.write(bus, speechInfo, channel.takeErrors());
  else if (selector === c.soPhonemeSymbols) ptr.write(bus, speechInfo, newPhonemeDescriptor(toolbox));
  else if (selector === c.soRecentSync) u32.write(bus, speechInfo, channel.recentSync);
  else if (selector === c.soStatus) records.SpeechStatusInfo.write(bus, speechInfo, channel.status);
  else {
    records.SpeechVersionInfo.write(bus, speechInfo, {
      synthType: c.kTextToSpeechSynthType,
      synthSubType: "\0\0\0\0",
      synthManufacturer: c.kFormantSynthCreator,
      synthFlags: channel.buffer.controlFlags,
      synthVersion: finalVersion(1),
    });
  }
}

export function setSpeechInfo(toolbox: Toolbox, channel: SpeechChannel, selector: string, speechInfo: number): void {
  const { settings } = channel;
  if (isIn(WRITABLE, selector)) setFromMemory(toolbox, channel, selector, speechInfo);
  else if (isIn(CALLBACKS, selector)) channel.callbacks.set(CALLBACKS[selector], speechInfo);
  else if (selector === c.soCurrentA5) channel.a5 = speechInfo;
  else if (selector === c.soRefCon) channel.refCon = speechInfo;
  else if (selector === c.soReset) {
    Object.assign(settings.attributes, settings.voice.defaults);
    Object.assign(settings.modes, DEFAULT_MODES);
    settings.dictionary.clear();
  } else throw new ToolboxError(OSErr.siUnknownInfoType);
}

function setFromMemory(
  { guest: { bus } }: Toolbox,
  channel: SpeechChannel,
  selector: keyof typeof WRITABLE,
  address: number,
): void {
  const { settings } = channel;
  if (selector === c.soCurrentVoice) {
    settings.voice = findVoice(records.VoiceSpec.at(bus, address));
    Object.assign(settings.attributes, settings.voice.defaults);
  } else if (address === 0) {
    throw new ToolboxError(OSErr.paramErr);
  } else if (selector === c.soCommandDelimiter) {
    const { startDelimiter, endDelimiter } = records.DelimiterInfo.at(bus, address);
    const characters = (bytes: Uint8Array): string => decodeMacRoman(bytes).split("\0")[0];
    settings.modes.dlim = [characters(startDelimiter), characters(endDelimiter)];
  } else if (isIn(MODES, selector)) {
    const mode = osType.read(bus, address);
    if (!MODE_CHOICES[selector].includes(mode)) throw new ToolboxError(OSErr.paramErr);
    settings.modes[selector] = mode;
  } else {
    setAttribute(channel, selector, ATTRIBUTES[selector].read(bus, address));
  }
}
