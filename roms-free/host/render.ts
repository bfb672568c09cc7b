// A 'snd ' that is a sequence of commands has no samples to copy out. It is played on a Macintosh II, and recorded.

import { InputError } from "../../emulator/errors.ts";
import { sequential } from "../../emulator/media/byte-source.ts";
import { ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { type SampledSound, sampledSound } from "../../sound-manager/files/sound.ts";
import { boot } from "./boot.ts";
import { playSnd } from "./play/play-snd.ts";
import { cutAfter, type Steps, TimeUp } from "./play/stage.ts";
import { littleEndian } from "./wav.ts";

const RATE = 44_100;
const LONGEST = 600;
/** Seconds in which the output filter comes to rest. */
const TAIL = 0.02;

interface Block {
  readonly samples: Int16Array;
  readonly stereo: boolean;
}

/** A copy, of one side only if the other is the same. */
function keep(pairs: Int16Array): Block {
  const samples = new Int16Array(pairs.length / 2);
  for (let frame = 0; frame < samples.length; frame++) {
    if (pairs[2 * frame] !== pairs[2 * frame + 1]) return { samples: pairs.slice(), stereo: true };
    samples[frame] = pairs[2 * frame];
  }
  return { samples, stereo: false };
}

function onBothSides(samples: Int16Array): Int16Array {
  return new Int16Array(2 * samples.length).map((_, index) => samples[index >> 1]);
}

/** The line output in 16 bits; mono unless the sides differ. */
export function* renderSequence(resource: Uint8Array, warnings: string[]): Steps<SampledSound> {
  const mac = boot({ model: "ii", keep: false, rate: RATE });
  const recording: Block[] = [];
  const stop = mac.listen("line", (samples) => recording.push(keep(samples)));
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
  const channels = recording.some(({ stereo }) => stereo) ? 2 : 1;
  const frames = recording.reduce((sum, { samples, stereo }) => sum + samples.length / (stereo ? 2 : 1), 0);
  const data = sequential(2 * channels * frames, function* (): Generator<Uint8Array> {
    for (const { samples, stereo } of recording)
      yield littleEndian(stereo || channels === 1 ? samples : onBothSides(samples));
  });
  return { ...sampledSound({ codec: SOWT16, channels, rate: RATE }, new Uint8Array(0)), frames, data };
}
