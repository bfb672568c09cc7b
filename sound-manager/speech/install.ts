import { encodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { lazy } from "../../rom-shims/kernel/lazy.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Body } from "../../rom-shims/kernel/signature.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { succeeding } from "../../rom-shims/result-codes.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { SoundManager } from "../manager/sound-manager.ts";
import { finalVersion } from "../records.ts";
import * as c from "./constants.ts";
import { bindSpeech, type SpeechRoutines } from "./library.ts";
import { speechRoutines } from "./routines.ts";
import { readTextBuffer } from "./speech-channel.ts";
import { getAttribute, getSpeechInfo, setAttribute, setSpeechInfo } from "./speech-info.ts";
import { SpeechManager, type SpeechOptions } from "./speech-manager.ts";
import { readDictionary } from "./text/dict-resource.ts";
import { textToPhonemes } from "./text/text-to-phonemes.ts";
import { VOICES } from "./voice/voices.ts";
import { describeVoice, findVoice, getVoiceInfo, voiceSpecOf } from "./voice-info.ts";

function checkedPlace(where: number): number {
  if (where < c.kImmediate || where > c.kEndOfSentence) throw new ToolboxError(OSErr.paramErr);
  return where;
}

type Implementations = { [Name in keyof typeof speechRoutines]: Body<(typeof speechRoutines)[Name]> };

/** Installs the traps, and returns what gives the routines as TypeScript calls them. */
export function installSpeechManager(
  toolbox: Toolbox,
  components: ComponentManager,
  soundManager: SoundManager,
  options: SpeechOptions,
): () => SpeechRoutines {
  const { guest } = toolbox;
  const implementations = implement(toolbox, new SpeechManager(toolbox, components, soundManager, options));
  if (soundManager.profile.soundDispatch) {
    guest.traps.installAll(speechRoutines, implementations);
    toolbox.gestalt.define(c.gestaltSpeechAttr, 1 << c.gestaltSpeechMgrPresent);
    return lazy(() => bindSpeech(toolbox, guest.bindAll(speechRoutines)));
  }
  // Programs take _SoundDispatch as the sign of Sound Manager 2.0, so here the routines have addresses but no trap.
  guest.traps.withhold(speechRoutines, "needs _SoundDispatch, which System 6.0.2 lacks");
  const addresses = guest.link(speechRoutines, () => implementations);
  return lazy(() => bindSpeech(toolbox, guest.bindAll(speechRoutines, addresses)));
}

function implement(toolbox: Toolbox, manager: SpeechManager): Implementations {
  const { guest, heap } = toolbox;
  const stopAt = (chan: number, where: number): Waiting => {
    manager.channel(chan).stopAt(checkedPlace(where));
    return manager.releaseSoundChannels();
  };

  return {
    SpeechManagerVersion: () => finalVersion(1),
    MakeVoiceSpec: succeeding((creator, id, voice) => {
      voice.value = { creator, id };
    }),
    CountVoices: succeeding((numVoices) => {
      numVoices.value = VOICES.length;
    }),
    GetIndVoice: succeeding((index, voice) => {
      if (index < 1 || index > VOICES.length) throw new ToolboxError(OSErr.voiceNotFound);
      voice.value = voiceSpecOf(VOICES[index - 1]);
    }),
    GetVoiceDescription: succeeding((voice, info, length) =>
      describeVoice(guest, findVoice(voice), info.address, length),
    ),
    GetVoiceInfo: succeeding((voice, selector, info) => getVoiceInfo(toolbox, findVoice(voice), selector, info)),
    NewSpeechChannel: succeeding((voice, chan) => {
      chan.value = 0;
      chan.value = manager.open(findVoice(voice)).address;
    }),
    DisposeSpeechChannel: succeeding((chan) => manager.dispose(manager.channel(chan))),
    SpeakString: succeeding((text) => manager.speakString(text)),
    SpeakText: succeeding((chan, textBuf, textBytes) =>
      manager.speak(manager.channel(chan), readTextBuffer(guest, textBuf, textBytes)),
    ),
    SpeakBuffer: succeeding((chan, textBuf, textBytes, controlFlags) =>
      manager.speak(manager.channel(chan), readTextBuffer(guest, textBuf, textBytes, controlFlags)),
    ),
    StopSpeech: succeeding((chan) => stopAt(chan, c.kImmediate)),
    StopSpeechAt: succeeding(stopAt),
    PauseSpeechAt: succeeding((chan, where) => manager.channel(chan).pauseAt(checkedPlace(where))),
    ContinueSpeech: succeeding(function* (chan): Waiting {
      yield* manager.releaseSoundChannels();
      yield* manager.channel(chan).resume();
    }),
    // There is only ever one process.
    SpeechBusy: () => manager.countBusy(),
    SpeechBusySystemWide: () => manager.countBusy(),
    SetSpeechRate: succeeding((chan, rate) => setAttribute(manager.channel(chan), c.soRate, rate)),
    GetSpeechRate: succeeding((chan, rate) => {
      rate.value = getAttribute(manager.channel(chan), c.soRate);
    }),
    SetSpeechPitch: succeeding((chan, pitch) => setAttribute(manager.channel(chan), c.soPitchBase, pitch)),
    GetSpeechPitch: succeeding((chan, pitch) => {
      pitch.value = getAttribute(manager.channel(chan), c.soPitchBase);
    }),
    SetSpeechInfo: succeeding((chan, selector, info) => setSpeechInfo(toolbox, manager.channel(chan), selector, info)),
    GetSpeechInfo: succeeding((chan, selector, info) => getSpeechInfo(toolbox, manager.channel(chan), selector, info)),
    TextToPhonemes: succeeding((chan, textBuf, textBytes, phonemeBuf, phonemeBytes) => {
      const { settings } = manager.channel(chan);
      if (phonemeBuf === 0) throw new ToolboxError(OSErr.nilHandleErr);
      const phonemes = encodeMacRoman(textToPhonemes(readTextBuffer(guest, textBuf, textBytes).text, settings));
      guest.owe(costs.speechPhoneme, textBytes);
      heap.setHandleSize(phonemeBuf, phonemes.length);
      guest.writeBlock(heap.deref(phonemeBuf), phonemes);
      phonemeBytes.value = phonemes.length;
    }),
    UseDictionary: succeeding((chan, handle) => {
      const { dictionary } = manager.channel(chan).settings;
      if (handle === 0 || heap.deref(handle) === 0) throw new ToolboxError(OSErr.nilHandleErr);
      const entries = readDictionary(heap.bytesOf(handle));
      if (!entries) throw new ToolboxError(OSErr.badDictFormat);
      // Last in, first searched.
      for (const [word, sound] of entries) dictionary.set(word, sound);
      guest.owe(costs.step, entries.size);
    }),
  };
}
