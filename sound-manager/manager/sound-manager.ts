import type { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import type { Waiting } from "../../rom-shims/kernel/waiting.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { ComponentKit } from "../components/component-kit.ts";
import { ComponentVoices } from "../components/component-voices.ts";
import { installSoundComponents } from "../components/install.ts";
import * as c from "../constants.ts";
import { MidiSynthesizers } from "../midi/synthesizers.ts";
import { OutputStream } from "../output/output-stream.ts";
import { SoundClock } from "../output/sound-clock.ts";
import { WaveTableChip } from "../output/wave-table-chip.ts";
import { directVoices } from "../playback/direct-voice.ts";
import type { SampleFormat } from "../playback/samples.ts";
import { refusal } from "../playback/sound-header.ts";
import type { Profile } from "../profile.ts";
import type { SynthesizerContext } from "../synthesizers/synthesizer.ts";
import { AlertSound } from "./alert-sound.ts";
import { OpenChannels } from "./open-channels.ts";
import { Streaming } from "./streaming.ts";
import { installSoundTraps } from "./traps.ts";

/** The Sound Manager's parts, put together for one version. Applications reach it through its traps. */
export class SoundManager {
  readonly stream: OutputStream;
  readonly context: SynthesizerContext;
  readonly channels: OpenChannels;
  readonly streaming: Streaming;
  readonly alert: AlertSound;
  /** From Sound Manager 3.0 on. */
  readonly outputDevices: ComponentVoices | undefined;
  private readonly midi: MidiSynthesizers;

  constructor(
    readonly toolbox: Toolbox,
    components: ComponentManager,
    readonly profile: Profile,
  ) {
    const { guest } = toolbox;
    const stream = new OutputStream(toolbox, profile.mixing);
    this.stream = stream;
    if (profile.components) {
      const kit = new ComponentKit(toolbox, components);
      installSoundComponents(kit, profile, stream);
      this.outputDevices = new ComponentVoices(kit);
    }
    const voices = this.outputDevices ?? directVoices(guest, stream, profile);
    const clock = new SoundClock(guest, stream, profile.longestDuration);
    const waveTableChip = new WaveTableChip(guest);
    this.context = { guest, toolbox, profile, stream, clock, voices, waveTableChip, onStarved: () => {} };
    this.channels = new OpenChannels(this.context);
    this.streaming = new Streaming(this.context, this.channels);
    this.alert = new AlertSound(this.context, this.channels);

    toolbox.resources.addToSystem(this.channels.builtIn.resources());
    this.midi = new MidiSynthesizers(this.context, (chan) => this.channels.get(chan));
    if (profile.midi) toolbox.resources.addToSystem(this.midi.resources());
    if (profile.soundDispatch) toolbox.gestalt.define(c.gestaltSoundAttr, this.attributes());
    toolbox.processes.onExit.push(() => this.applicationQuits());
    installSoundTraps(this);
  }

  /** Ticks from the moment a command is carried out, or a sample is taken from a buffer, until it is heard. */
  get latency(): number {
    return this.stream.latency;
  }

  /** False once every queue is empty and the last sample has been heard. Asking takes no emulated time. */
  get busy(): boolean {
    if (this.stream.busy || this.outputDevices?.busy || this.channels.linker.busy || this.midi.busy) return true;
    return this.toolbox.guest.unnoticed(() => this.channels.all.some((channel) => channel.busy));
  }

  /** The error that SndPlay gives for a sound in this format, or noErr. */
  refusal(format: SampleFormat): number {
    return refusal(this.context, format);
  }

  private attributes(): number {
    const bits = [...this.profile.gestaltBits];
    if (this.toolbox.guest.model.channels === 2) bits.push(c.gestaltStereoCapability);
    return bits.reduce((answer, bit) => answer | (1 << bit), 0);
  }

  private *applicationQuits(): Waiting {
    if (this.profile.bugs.exitCrashes && this.channels.all.some((channel) => this.channels.isPlaying(channel))) {
      throw this.toolbox.guest.crash(
        "ExitToShell while a sound is playing crashes a Plus or SE under System 6.0.2 (BUG-16): dispose of all channels first",
      );
    }
    for (const channel of this.channels.all) yield* this.channels.dispose(channel, true);
    this.alert.enabled = true;
  }
}
