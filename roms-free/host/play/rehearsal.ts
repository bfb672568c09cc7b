import { TICKS_PER_SECOND } from "../../../devices/time.ts";
import { slice } from "../../../emulator/media/byte-source.ts";
import { statisticsSince } from "../../../emulator/trace/statistics.ts";
import { bytesFor, framesIn } from "../../../sound-manager/codecs/codec.ts";
import { buildSnd } from "../../../sound-manager/files/snd-resource.ts";
import type { SampledSound } from "../../../sound-manager/files/sound.ts";
import { HIGHEST_RATE } from "./fit.ts";
import { startSnd } from "./play-snd.ts";
import { cutAfter, type Stage, TimeUp } from "./stage.ts";

const SECONDS = 0.2;
/** Work comes in bursts, the more so where buffers change and the disk is read, so the mean must leave room. */
const HIGHEST_LOAD = { memory: 0.85, disk: 0.5 };

/** Whether the processor falls behind on a sound, found by playing its start on a second machine that nobody hears. */
export function isTooHeavy(sound: SampledSound, twin: () => Stage, from: "memory" | "disk"): boolean {
  const { codec, channels, rate } = sound;
  // Every model was built to play one channel at the converter's rate, in whatever codec its Sound Manager has.
  if (channels === 1 && rate <= HIGHEST_RATE) return false;
  const data = slice(sound.data, 0, Math.min(sound.data.length, bytesFor(codec, channels, 1.5 * SECONDS * rate)));
  const mac = twin();
  const { machine } = mac;
  cutAfter(mac, 2 * SECONDS);
  try {
    startSnd(mac, buildSnd({ ...sound, data, frames: framesIn(codec, channels, data.length), loop: null }));
    const [start, before] = [machine.clock.now, machine.statistics];
    mac.system.loop.run(start + SECONDS * TICKS_PER_SECOND);
    const load = 1 - statisticsSince(before, machine.statistics).idleTicks / (machine.clock.now - start);
    return machine.statistics.underruns > 0 || load > HIGHEST_LOAD[from];
  } catch (error) {
    if (error instanceof TimeUp) return true; // interrupts that never let go
    throw error;
  }
}
