// A 'snd ' that is a sequence of commands has no samples to copy out. It is played on a Macintosh II, and recorded.

import { InputError } from "../../emulator/errors.ts";
import type { ByteSource } from "../../emulator/media/byte-source.ts";
import { ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { convertSound } from "../../sound-manager/files/convert.ts";
import { type SampledSound, sampledSound } from "../../sound-manager/files/sound.ts";
import { boot } from "./boot.ts";
import { playSnd } from "./play/play-snd.ts";
import { cutAfter, type Steps, TimeUp } from "./play/stage.ts";
import { littleEndian } from "./wav.ts";

const RATE = 44_100;
const LONGEST = 600;
/** Seconds in which the output filter comes to rest. */
const TAIL = 0.02;

/** The line output in 16 bits; mono unless the sides differ. Its bytes stay in `recording`, which starts empty. */
export function* renderSequence(
  resource: Uint8Array,
  warnings: string[],
  recording: ByteSource & { write(bytes: Uint8Array): void },
): Steps<SampledSound> {
  const mac = boot({ model: "ii", keep: false, rate: RATE });
  let stereo = false;
  const stop = mac.listen("line", (samples) => {
    for (let i = 0; i < samples.length; i += 2) stereo ||= samples[i] !== samples[i + 1];
    recording.write(littleEndian(samples));
  });
  cutAfter(mac, LONGEST);
  try {
    yield* playSnd({ mac, note: (text) => warnings.push(text) }, resource);
    mac.idle({ seconds: TAIL });
  } catch (error) {
    if (error instanceof ToolboxError) throw new InputError(`the Sound Manager cannot play it: ${error.message}`);
    if (!(error instanceof TimeUp)) throw error;
    warnings.push(`it had not ended after ${LONGEST} s, and was stopped`);
  }
  stop();
  const empty = sampledSound({ codec: SOWT16, channels: 2, rate: RATE }, new Uint8Array(0));
  const sound = { ...empty, frames: recording.length / 4, data: recording };
  return convertSound(sound, { channels: stereo ? 2 : 1 });
}
