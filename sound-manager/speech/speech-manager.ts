// The Speech Manager's channels, and the timer that keeps their callbacks in step with the sound.

import { TICKS_PER_SECOND } from "../../devices/time.ts";
import type { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import { TimerProc, TMTask } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { SoundManager } from "../manager/sound-manager.ts";
import { SOUND_MASK } from "../output/output-stream.ts";
import * as c from "./constants.ts";
import { SoundPort } from "./sound-output.ts";
import { SpeechChannel, type TextBuffer } from "./speech-channel.ts";
import { setSpeechInfo } from "./speech-info.ts";
import type { Pronunciations } from "./text/arpabet.ts";
import { DEFAULT_MODES } from "./text/commands.ts";
import { Lexicon } from "./text/lexicon.ts";
import { type SpeechVoice, VOICES } from "./voice/voices.ts";

export interface SpeechOptions {
  /** Called once, at the first word of text. Without it, every word is pronounced by rule. */
  readonly loadPronunciations?: () => Pronunciations;
}

/** The book has a callback come just before its sound. */
const CALLBACK_LEAD = TICKS_PER_SECOND / 1000;

export class SpeechManager {
  private readonly guest: Guest;
  private readonly port: SoundPort;
  private readonly lexicon: Lexicon;
  private readonly channels = new Map<number, SpeechChannel>();
  /** The one that SpeakString uses. */
  private implied: SpeechChannel | undefined;
  /** A Time Manager task that runs when the next mark of any channel is heard. */
  private timer = 0;
  private timerDue = Infinity;
  /** A speech channel is an instance of this component. */
  private readonly synthesizer: number;

  constructor(
    private readonly toolbox: Toolbox,
    private readonly components: ComponentManager,
    soundManager: SoundManager,
    options: SpeechOptions,
  ) {
    this.guest = toolbox.guest;
    this.port = new SoundPort(toolbox, soundManager);
    this.lexicon = new Lexicon(options.loadPronunciations);
    this.synthesizer = components.install({
      description: {
        componentType: c.kTextToSpeechSynthType,
        componentSubType: c.kFormantSynthCreator,
        componentManufacturer: c.kFormantSynthCreator,
      },
      name: "Formant Synthesizer",
      version: 0x00010000,
      calls: {},
      open: (self) => ({ close: () => this.closed(self) }),
    });
    soundManager.channels.beforeOpen.push(() => this.releaseSoundChannels());
    // Ahead of the Sound Manager, which would find our sound channels playing.
    toolbox.processes.onExit.unshift(() => this.disposeAll());
  }

  channel(chan: number): SpeechChannel {
    const channel = this.channels.get(chan);
    if (!channel) throw new ToolboxError(OSErr.invalidComponentID);
    return channel;
  }

  open(voice: SpeechVoice): SpeechChannel {
    const { heap, time } = this.toolbox;
    if (this.timer === 0) {
      this.timer = heap.newPtr(TMTask.size, { system: true, clear: true });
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
    const address = this.components.open(this.synthesizer);
    if (address === 0) throw new ToolboxError(OSErr.memFullErr);
    try {
      const channel = new SpeechChannel(this.port, address, settings, () => this.setTimer());
      this.channels.set(address, channel);
      return channel;
    } catch (error) {
      this.components.close(address);
      throw error;
    }
  }

  dispose(channel: SpeechChannel): Waiting {
    const releasing = this.forget(channel);
    this.components.close(channel.address);
    return releasing;
  }

  /** Each string starts afresh, whatever commands the last one held. */
  speakString(text: string): Waiting {
    this.implied ??= this.open(VOICES[0]);
    this.implied.stop();
    setSpeechInfo(this.toolbox, this.implied, c.soReset, 0);
    return this.speak(this.implied, { text, address: 0, controlFlags: 0 });
  }

  *speak(channel: SpeechChannel, buffer: TextBuffer): Waiting {
    yield* this.releaseSoundChannels();
    yield* channel.speak(buffer);
  }

  /** Speech ends at interrupt time, when no sound channel may be disposed of, so the next call has to do it. */
  *releaseSoundChannels(): Waiting {
    if (this.guest.atInterruptTime) return;
    for (const channel of this.channels.values()) if (channel.hasSpareChannel) yield* channel.output.release();
  }

  /** Programs poll this, so it is a generator only when it has to wait. */
  countBusy(): number | Waiting<number> {
    // Counted first, so that a caller who is told 0 finds the sound hardware free.
    const channels = [...this.channels.values()];
    const count = channels.filter(({ busy }) => busy).length;
    return channels.some(({ hasSpareChannel }) => hasSpareChannel) ? this.afterReleasing(count) : count;
  }

  /** Somebody may close the instance in place of calling DisposeSpeechChannel. */
  private closed(instance: number): void {
    const channel = this.channels.get(instance);
    if (channel) this.guest.finish(this.forget(channel));
  }

  private forget(channel: SpeechChannel): Waiting {
    this.channels.delete(channel.address);
    if (channel === this.implied) this.implied = undefined;
    return channel.dispose();
  }

  private *afterReleasing(result: number): Waiting<number> {
    yield* this.releaseSoundChannels();
    return result;
  }

  private *disposeAll(): Waiting {
    for (const channel of [...this.channels.values()]) yield* this.dispose(channel);
  }

  private announce(): void {
    // The callbacks must not set the timer meanwhile.
    this.timerDue = -Infinity;
    for (const channel of [...this.channels.values()]) channel.announce(this.guest.now + 2 * CALLBACK_LEAD);
    this.timerDue = Infinity;
    this.setTimer();
  }

  private setTimer(): void {
    const { guest, toolbox } = this;
    guest.masked(SOUND_MASK, () => {
      const nextEvents = [...this.channels.values()].map(({ nextEvent }) => nextEvent);
      const due = Math.max(guest.now, Math.min(...nextEvents) - CALLBACK_LEAD);
      if (due >= this.timerDue) return;
      this.timerDue = due;
      // A negative count is microseconds.
      toolbox.time.prime(this.timer, -Math.max(1, Math.round((1e6 * (due - guest.now)) / TICKS_PER_SECOND)));
    });
  }
}
