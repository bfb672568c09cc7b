// The Speech Manager's channels, its clock and its traps.
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { encodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { costs } from "../../rom-shims/guest/costs.ts";
import { i32 } from "../../rom-shims/guest/fields.ts";
import type { Guest } from "../../rom-shims/guest/guest.ts";
import { OSErr, ToolboxError } from "../../rom-shims/guest/os-errors.ts";
import { TimerProc, TMTask } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { SOUND_MASK } from "../output/output-stream.ts";
import { finalVersion } from "../records.ts";
import type { SoundManager } from "../sound-manager.ts";
import * as c from "./constants.ts";
import { bindSpeech, type SpeechRoutines } from "./library.ts";
import { speechRoutines } from "./routines.ts";
import { SoundPort } from "./sound-output.ts";
import { readTextBuffer, SpeechChannel, type TextBuffer } from "./speech-channel.ts";
import { getAttribute, getSpeechInfo, setAttribute, setSpeechInfo } from "./speech-info.ts";
import type { Pronunciations } from "./text/arpabet.ts";
import { DEFAULT_MODES } from "./text/commands.ts";
import { readDictionary } from "./text/dict-resource.ts";
import { Lexicon } from "./text/lexicon.ts";
import { textToPhonemes } from "./text/text-to-phonemes.ts";
import { VOICES, type Voice } from "./voice/voices.ts";
import { describeVoice, findVoice, getVoiceInfo, specOf } from "./voice-info.ts";

export interface SpeechOptions {
  /** Called once, at the first word of text. Without it, every word is pronounced by rule. */
  readonly loadPronunciations?: () => Pronunciations;
}

/** The book has a callback come just before its sound. */
const CALLBACK_LEAD = TICKS_PER_SECOND / 1000;

class SpeechManager {
  private readonly guest: Guest;
  private readonly port: SoundPort;
  private readonly lexicon: Lexicon;
  private readonly channels = new Map<number, SpeechChannel>();
  /** The one that SpeakString uses. */
  private implied: SpeechChannel | undefined;
  /** A Time Manager task that runs when the next mark of any channel is heard. */
  private timer = 0;
  private timerDue = Infinity;

  constructor(
    private readonly toolbox: Toolbox,
    soundManager: SoundManager,
    options: SpeechOptions,
  ) {
    this.guest = toolbox.guest;
    this.port = new SoundPort(toolbox, soundManager);
    this.lexicon = new Lexicon(options.loadPronunciations);
    toolbox.gestalt.define(c.gestaltSpeechAttr, 1 << c.gestaltSpeechMgrPresent);
    // Ahead of the Sound Manager, which would find our sound channels playing.
    toolbox.segments.onExit.unshift(() => {
      for (const channel of [...this.channels.values()]) this.dispose(channel);
    });
  }

  channel(chan: number): SpeechChannel {
    const channel = this.channels.get(chan);
    if (!channel) throw new ToolboxError(OSErr.invalidComponentID);
    return channel;
  }

  open(voice: Voice): SpeechChannel {
    const { memory, time } = this.toolbox;
    if (this.timer === 0) {
      this.timer = memory.newPtr(TMTask.size, { system: true, clear: true });
      TMTask.write(this.guest.bus, this.timer, { tmAddr: this.guest.addressOf(TimerProc, () => this.announce()) });
      time.install(this.timer, { extended: false });
    }
    const { lexicon } = this;
    const settings = {
      voice,
      attributes: { ...voice.defaults },
      modes: { ...DEFAULT_MODES },
      dictionary: new Map(),
      lexicon,
    };
    const address = memory.newPtr(i32.size, { system: true, clear: true });
    try {
      const channel = new SpeechChannel(this.port, address, settings, () => this.setTimer());
      this.channels.set(address, channel);
      return channel;
    } catch (error) {
      memory.disposePtr(address);
      throw error;
    }
  }

  dispose(channel: SpeechChannel): void {
    this.channels.delete(channel.address);
    if (channel === this.implied) this.implied = undefined;
    channel.dispose();
    this.toolbox.memory.disposePtr(channel.address);
  }

  /** Each string starts afresh, whatever commands the last one held. */
  speakString(text: string): void {
    this.implied ??= this.open(VOICES[0]);
    this.implied.stop();
    setSpeechInfo(this.toolbox, this.implied, c.soReset, 0);
    this.speak(this.implied, { text, address: 0, controlFlags: 0 });
  }

  speak(channel: SpeechChannel, buffer: TextBuffer): void {
    this.releaseSoundChannels(channel);
    channel.speak(buffer);
  }

  /** Speech ends at interrupt time, when no sound channel may be disposed of, so the next call has to do it. */
  releaseSoundChannels(except?: SpeechChannel): void {
    if (this.guest.atInterruptTime) return;
    for (const channel of this.channels.values()) if (channel !== except) channel.releaseSoundChannel();
  }

  countBusy(): number {
    // Counted first, so that a caller who is told 0 finds the sound hardware free.
    const count = [...this.channels.values()].filter(({ busy }) => busy).length;
    this.releaseSoundChannels();
    return count;
  }

  private announce(): void {
    this.timerDue = -Infinity;
    for (const channel of [...this.channels.values()]) channel.announce(this.guest.now + 2 * CALLBACK_LEAD);
    this.timerDue = Infinity;
    this.setTimer();
  }

  private setTimer(): void {
    const { guest, toolbox } = this;
    guest.masked(SOUND_MASK, () => {
      const due = Math.max(
        guest.now,
        Math.min(...[...this.channels.values()].map(({ nextEvent }) => nextEvent)) - CALLBACK_LEAD,
      );
      if (due >= this.timerDue) return;
      this.timerDue = due;
      toolbox.time.prime(this.timer, -Math.max(1, Math.round((1e6 * (due - guest.now)) / TICKS_PER_SECOND)));
    });
  }
}

function checkedPlace(where: number): number {
  if (where < c.kImmediate || where > c.kEndOfSentence) throw new ToolboxError(OSErr.paramErr);
  return where;
}

/** Makes a routine of a function that throws its errors. */
function succeeding<P extends unknown[]>(work: (...parameters: P) => unknown): (...parameters: P) => number {
  return (...parameters) => {
    work(...parameters);
    return OSErr.noErr;
  };
}

/** Installs the traps, and returns the routines as TypeScript calls them. */
export function installSpeechManager(
  toolbox: Toolbox,
  soundManager: SoundManager,
  options: SpeechOptions,
): SpeechRoutines {
  const { guest, memory } = toolbox;
  const manager = new SpeechManager(toolbox, soundManager, options);
  const stopAt = (chan: number, where: number): void => {
    manager.channel(chan).stopAt(checkedPlace(where));
    manager.releaseSoundChannels();
  };

  guest.traps.installAll(speechRoutines, {
    SpeechManagerVersion: () => finalVersion(1),
    MakeVoiceSpec: succeeding((creator, id, voice) => {
      voice.value = { creator, id };
    }),
    CountVoices: succeeding((numVoices) => {
      numVoices.value = VOICES.length;
    }),
    GetIndVoice: succeeding((index, voice) => {
      if (index < 1 || index > VOICES.length) throw new ToolboxError(OSErr.voiceNotFound);
      voice.value = specOf(VOICES[index - 1]);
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
    ContinueSpeech: succeeding((chan) => {
      manager.releaseSoundChannels(manager.channel(chan));
      manager.channel(chan).resume();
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
      guest.pay(costs.speechPhoneme, textBytes);
      memory.setHandleSize(phonemeBuf, phonemes.length);
      guest.bus.store(memory.deref(phonemeBuf), phonemes);
      phonemeBytes.value = phonemes.length;
    }),
    UseDictionary: succeeding((chan, handle) => {
      const { dictionary } = manager.channel(chan).settings;
      if (handle === 0 || memory.deref(handle) === 0) throw new ToolboxError(OSErr.nilHandleErr);
      const entries = readDictionary(memory.bytesOf(handle));
      if (!entries) throw new ToolboxError(OSErr.badDictFormat);
      // Last in, first searched.
      for (const [word, sound] of entries) dictionary.set(word, sound);
      guest.pay(costs.step, entries.size);
    }),
  });
  return bindSpeech(toolbox);
}
