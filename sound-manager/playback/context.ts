import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { SoundClock } from "../output/sound-clock.ts";
import type { Profile } from "../profile.ts";
import type { VoiceSupply } from "./voice.ts";

export interface PlaybackContext {
  readonly guest: Guest;
  readonly toolbox: Toolbox;
  readonly profile: Profile;
  readonly clock: SoundClock;
  readonly voices: VoiceSupply;
  /** Told when a double buffer was not ready in time. The chip cannot know: it is fed silence. */
  onStarved(): void;
}
