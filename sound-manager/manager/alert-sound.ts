import { TICKS_PER_FRAME } from "../../devices/time.ts";
import { ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { Dropped, sleep, type Waiting } from "../../rom-shims/kernel/waiting.ts";
import { sndCommand } from "../commands.ts";
import { volumeCmd } from "../constants.ts";
import { FULL_VOLUME, packVolume } from "../playback/mixing.ts";
import { CYCLE, softwareOscillator } from "../synthesizers/oscillators.ts";
import type { SynthesizerContext } from "../synthesizers/synthesizer.ts";
import { waveOfTimbre } from "../synthesizers/timbres.ts";
import type { OpenChannels } from "./open-channels.ts";
import { sndPlay } from "./snd-play.ts";

/** The ID of the 'snd ' that a Plus or SE leaves to its ROM. */
const SIMPLE_BEEP = 1;
/** Ten cycles fill the sound buffer. It sounds for two ticks longer than it is asked to. */
const ROM_BEEP = { period: 37, peak: 122, extraTicks: 2 };

/** SysBeep and its settings. */
export class AlertSound {
  /** The ID of the 'snd ' that is chosen in the Sound control panel. */
  id = SIMPLE_BEEP;
  enabled = true;
  volume = packVolume(FULL_VOLUME);

  constructor(
    private readonly context: SynthesizerContext,
    private readonly channels: OpenChannels,
  ) {}

  *beep(ticks: number): Waiting {
    const { guest, toolbox, profile } = this.context;
    if (!this.enabled || guest.lowMemory.SdVolume === 0) return;
    if (this.id === SIMPLE_BEEP && profile.romBeep) {
      if (profile.bugs.beepPurgesChannels || !this.channels.hasSynthesizer) yield* this.romBeep(ticks);
      return;
    }
    if (profile.bugs.beepPurgesChannels) this.channels.purgeAll();
    // Somebody else's synthesizer may be driving the hardware, and nothing can be mixed with that.
    if (this.channels.hasForeignSynthesizer) return;
    const setUp = profile.commands.has(volumeCmd) ? [sndCommand(volumeCmd, 0, this.volume)] : [];
    try {
      yield* sndPlay(this.context, this.channels, undefined, toolbox.getResource("snd ", this.id), false, setUp);
    } catch (error) {
      // The hardware is taken (BUG-19). A Macintosh would blink its menu bar.
      if (!(error instanceof ToolboxError)) throw error;
    }
  }

  /** Needs no channel and no timer, and is the only alert that heeds the duration. */
  private *romBeep(ticks: number): Waiting {
    const { guest, clock, stream } = this.context;
    const oscillator = softwareOscillator(this.context, 1);
    oscillator.setWave(waveOfTimbre("sine", 0, ROM_BEEP.peak));
    const start = guest.now;
    clock.atomically(() => oscillator.setIncrement(Math.round(CYCLE / ROM_BEEP.period)));
    const silence = (): void => clock.atomically(() => oscillator.close());
    try {
      yield sleep(start + (Math.max(ticks, 1) + ROM_BEEP.extraTicks) * TICKS_PER_FRAME);
    } catch (error) {
      if (error instanceof Dropped) silence();
      throw error;
    }
    silence();
    yield* stream.drain();
  }
}
