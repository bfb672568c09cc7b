import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { slice } from "../../emulator/media/byte-source.ts";
import type { Model } from "../../emulator/models/model.ts";
import { TimeUp } from "../../rom-shims/kernel/guest.ts";
import { boot } from "../../roms-free/host/boot.ts";
import { bytesFor, framesIn } from "../../sound-manager/codecs/codec.ts";
import { buildSnd } from "../../sound-manager/files/snd-resource.ts";
import type { SampledSound } from "../../sound-manager/files/sound.ts";
import type { Profile } from "../../sound-manager/profiles.ts";
import { summarizeFromNow } from "../session/summary.ts";
import { HIGHEST_RATE } from "./fit.ts";
import { startResource } from "./play-resource.ts";

const SECONDS = 0.2;
/** Work comes in bursts, the more so where buffers change and the disk is read, so the mean must leave room. */
const HIGHEST_LOAD = { memory: 0.85, disk: 0.5 };

/** Whether the processor falls behind on a sound, found by playing its start on a second machine that nobody hears. */
export function isTooHeavy(sound: SampledSound, model: Model, { version }: Profile, from: "memory" | "disk"): boolean {
  const { codec, channels, rate } = sound;
  // Every model was built to play one channel at the converter's rate, in whatever codec its Sound Manager has.
  if (channels === 1 && rate <= HIGHEST_RATE) return false;
  const data = slice(sound.data, 0, Math.min(sound.data.length, bytesFor(codec, channels, 1.5 * SECONDS * rate)));
  const mac = boot({ model: model.name, soundManager: version, keep: false });
  const { guest } = mac.system;
  guest.stopAt = guest.now + 2 * SECONDS * TICKS_PER_SECOND;
  try {
    startResource(mac, buildSnd({ ...sound, data, frames: framesIn(codec, channels, data.length), loop: null }));
    const summary = summarizeFromNow(mac.machine, version);
    mac.idle({ seconds: SECONDS });
    return mac.machine.statistics.underruns > 0 || summary().cpuLoad > HIGHEST_LOAD[from];
  } catch (error) {
    if (error instanceof TimeUp) return true; // interrupts that never let go
    throw error;
  }
}
