// A 'snd ' that is a sequence of commands has no samples to copy out. It is played on a Macintosh II, and recorded.
import { setImmediate } from "node:timers/promises";
import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { InputError } from "../../emulator/errors.ts";
import { ByteWriter } from "../../emulator/media/bytes.ts";
import { TimeUp } from "../../rom-shims/kernel/guest.ts";
import { ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { boot } from "../../roms-free/host/boot.ts";
import type { Mac } from "../../roms-free/host/mac.ts";
import { newState } from "../../sound-manager/codecs/codec.ts";
import { SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { convertSound } from "../../sound-manager/files/convert.ts";
import { type SampledSound, sampledSound } from "../../sound-manager/files/sound.ts";
import { playResource } from "../play/play-resource.ts";

const RATE = 44_100;
const LONGEST = 600;
/** Seconds in which the output filter comes to rest. */
const TAIL = 0.02;
/** Emulated seconds between chances for Ctrl-C. */
const SLICE = 5;

/** Runs the machine as `play` does, with no outputs and no terminal. */
function unattended(mac: Mac, signal?: AbortSignal): Parameters<typeof playResource>[0] {
  async function runUntil(until: () => boolean, { seconds }: { seconds: number }): Promise<boolean> {
    for (let left = seconds; left > 0; left -= SLICE) {
      if (mac.idle({ until, seconds: Math.min(left, SLICE) })) return true;
      await setImmediate();
      signal?.throwIfAborted();
    }
    return false;
  }
  async function drain(): Promise<void> {
    mac.idle({ until: "quiet", seconds: SLICE });
    mac.idle({ seconds: TAIL });
  }
  return { mac, runUntil, drain };
}

/** The line output in 16 bits; mono unless the sides differ. */
export async function renderSequence(
  resource: Uint8Array,
  warnings: string[],
  signal?: AbortSignal,
): Promise<SampledSound> {
  const mac = boot({ model: "ii", keep: false });
  const { guest } = mac.system;
  const recording = new ByteWriter();
  let stereo = false;
  const tap = mac.machine.taps.line(RATE, (samples) => {
    for (let i = 0; i < samples.length; i += 2) stereo ||= samples[i] !== samples[i + 1];
    const bytes = new Uint8Array(2 * samples.length);
    SOWT16.encode(samples, 2, newState(SOWT16, 2), bytes);
    recording.bytes(bytes);
  });
  guest.stopAt = guest.now + LONGEST * TICKS_PER_SECOND;
  try {
    const trouble = await playResource(unattended(mac, signal), resource);
    if (trouble !== undefined) warnings.push(trouble);
  } catch (error) {
    if (error instanceof ToolboxError) throw new InputError(`the Sound Manager cannot play it: ${error.message}`);
    if (!(error instanceof TimeUp)) throw error;
    warnings.push(`it had not ended after ${LONGEST} s, and was stopped`);
  }
  tap.close();
  const sound = sampledSound({ codec: SOWT16, channels: 2, rate: RATE }, recording.finish());
  return convertSound(sound, { channels: stereo ? 2 : 1 });
}
