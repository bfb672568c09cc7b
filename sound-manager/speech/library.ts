// The Speech Manager as TypeScript calls it. What is added to the book's routines is strings in place
// of text buffers, and values in place of untyped pointers. `.exact` is always the book's form.

import type { Field } from "../../emulator/media/fields.ts";
import { decodeMacRoman, encodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { Values } from "../../emulator/media/record.ts";
import type { CopyOf, FunctionOf } from "../../rom-shims/kernel/api-types.ts";
import { check, OSErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { SpeechTraps } from "./api.ts";
import type * as callbacks from "./callbacks.ts";
import { soCommandDelimiter } from "./constants.ts";
import { VoiceDescription, type VoiceSpec } from "./records.ts";
import { CALLBACKS, isIn, READABLE, WRITABLE } from "./speech-info.ts";
import { asSpeechText } from "./text/characters.ts";

type AnyField = Field<unknown, unknown, unknown>;
type VoiceSpecValues = CopyOf<typeof VoiceSpec>;
type VoiceDescriptionValues = CopyOf<typeof VoiceDescription>;

/** What SetSpeechInfo takes for each selector. */
type Settable = { [S in Exclude<keyof typeof WRITABLE, "dlim">]: Values<(typeof WRITABLE)[S]> } & {
  ercb: FunctionOf<typeof callbacks.SpeechErrorProc> | number;
  phcb: FunctionOf<typeof callbacks.SpeechPhonemeProc> | number;
  sdcb: FunctionOf<typeof callbacks.SpeechDoneProc> | number;
  sycb: FunctionOf<typeof callbacks.SpeechSyncProc> | number;
  tdcb: FunctionOf<typeof callbacks.SpeechTextDoneProc> | number;
  wdcb: FunctionOf<typeof callbacks.SpeechWordProc> | number;
  dlim: { startDelimiter: string; endDelimiter: string };
  myA5: number;
  refc: number;
  rset: number;
};

interface Additions {
  /** Starts to say a string. Returns an OSErr. */
  SpeakText(chan: number, text: string): number;
  /** Starts to say a string, with flags such as `kNoEndingProsody`. Returns an OSErr. */
  SpeakBuffer(chan: number, text: string, controlFlags: number): number;
  /** The phonemes of a string. May throw a `ToolboxError`. */
  TextToPhonemes(chan: number, text: string): string;
  /** A voice's name, gender, age and language; without one, the default voice's. May throw a `ToolboxError`. */
  GetVoiceDescription(voice?: VoiceSpecValues | number, infoLength?: number): VoiceDescriptionValues;
  /** A channel's setting or state, such as `soStatus`, as a value. May throw a `ToolboxError`. */
  GetSpeechInfo<S extends keyof typeof READABLE>(chan: number, selector: S): Values<(typeof READABLE)[S]>;
  /** Gives a channel a setting or a callback, such as `soWordCallBack`, as a value. Returns an OSErr. */
  SetSpeechInfo<S extends keyof Settable>(chan: number, selector: S, value: Settable[S]): number;
}

/** The Speech Manager, as `mac.speech` has it. */
export type SpeechRoutines = Omit<SpeechTraps, "SetSpeechInfo"> &
  Additions & { SetSpeechInfo: Pick<SpeechTraps["SetSpeechInfo"], "exact"> };

export function bindSpeech({ guest, memory, processes }: Toolbox, traps: SpeechTraps): SpeechRoutines {
  /** Each channel's latest string stays in the heap, since a text-done callback may ask for it again. */
  const strings = new Map<number, number>();
  processes.onExit.push(() => strings.clear());

  const release = (address: number | undefined): void => {
    if (address) memory.untimed(() => memory.disposePtr(address));
  };
  const inHeap = (text: string): [address: number, length: number] => {
    const bytes = encodeMacRoman(asSpeechText(text));
    return [memory.untimed(() => memory.ptrFrom(bytes)), bytes.length];
  };
  const speak = (chan: number, text: string, call: (address: number, length: number) => number): number => {
    const [address, length] = inHeap(text);
    const error = call(address, length);
    release(error === OSErr.noErr ? strings.get(chan) : address);
    if (error === OSErr.noErr) strings.set(chan, address);
    return error;
  };

  const additions = {
    SpeakString: (s: string | number): number => traps.SpeakString(typeof s === "string" ? asSpeechText(s) : s),

    SpeakText: (chan: number, text: string | number, textBytes: number = 0): number =>
      typeof text === "string"
        ? speak(chan, text, (address, length) => traps.SpeakText(chan, address, length))
        : traps.SpeakText(chan, text, textBytes),

    SpeakBuffer: (chan: number, text: string | number, lengthOrFlags: number = 0, controlFlags: number = 0): number =>
      typeof text === "string"
        ? speak(chan, text, (address, length) => traps.SpeakBuffer(chan, address, length, lengthOrFlags))
        : traps.SpeakBuffer(chan, text, lengthOrFlags, controlFlags),

    DisposeSpeechChannel(chan: number): number {
      const error = traps.DisposeSpeechChannel(chan);
      release(strings.get(chan));
      strings.delete(chan);
      return error;
    },

    TextToPhonemes(
      chan: number,
      text: string | number,
      textBytes: number = 0,
      phonemeBuf: number = 0,
    ): string | number {
      if (typeof text === "number") return traps.TextToPhonemes(chan, text, textBytes, phonemeBuf);
      const [address, length] = inHeap(text);
      const handle = memory.newHandle(0);
      try {
        traps.TextToPhonemes(chan, address, length, handle);
        return decodeMacRoman(memory.bytesOf(handle));
      } finally {
        memory.disposeHandle(handle);
        release(address);
      }
    },

    GetVoiceDescription: (
      voice: Values<typeof VoiceSpec> | number = 0,
      infoLength: number = VoiceDescription.size,
    ): unknown => traps.GetVoiceDescription(voice, infoLength),

    GetSpeechInfo(chan: number, selector: string, speechInfo?: number): unknown {
      if (speechInfo !== undefined) return traps.GetSpeechInfo(chan, selector, speechInfo);
      const field: AnyField | undefined = isIn(READABLE, selector) ? READABLE[selector] : undefined;
      return guest.withLocal(field?.size ?? 0, (local) => {
        check(traps.GetSpeechInfo(chan, selector, local), "GetSpeechInfo");
        return field?.copy(guest.bus, local);
      });
    },

    SetSpeechInfo(chan: number, selector: string, value: unknown): number {
      if (isIn(CALLBACKS, selector) && typeof value === "function") {
        return traps.SetSpeechInfo(chan, selector, guest.addressOf(CALLBACKS[selector], value as () => void));
      }
      if (!isIn(WRITABLE, selector)) return traps.SetSpeechInfo(chan, selector, Number(value ?? 0));
      const field: AnyField = WRITABLE[selector];
      return guest.withLocal(field.size, (local) => {
        const stored = selector === soCommandDelimiter ? delimiterBytes(value as Settable["dlim"]) : value;
        field.write(guest.bus, local, stored);
        return traps.SetSpeechInfo(chan, selector, local);
      });
    },
  };
  for (const name in additions) {
    if (isIn(additions, name)) Object.assign(additions[name], { exact: traps[name].exact });
  }
  return { ...traps, ...additions } as SpeechRoutines;
}

function delimiterBytes({ startDelimiter, endDelimiter }: Settable["dlim"]): Record<string, Uint8Array> {
  return {
    startDelimiter: encodeMacRoman(`${startDelimiter}\0\0`),
    endDelimiter: encodeMacRoman(`${endDelimiter}\0\0`),
  };
}
