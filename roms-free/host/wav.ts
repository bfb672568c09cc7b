import { concat } from "../../emulator/media/bytes.ts";
import { newState } from "../../sound-manager/codecs/codec.ts";
import { RAW8, SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { frameAudio } from "../../sound-manager/files/audio-files.ts";
import type { Recording } from "./heard.ts";

/** A WAV file of what a tap carried: `makeWav(heard.line)`. A WAV gives its rate to the nearest hertz. */
export function makeWav({ samples, rate, channels }: Recording): Uint8Array {
  const wide = samples instanceof Int16Array;
  const { header, trailer } = frameAudio(
    "wav",
    { codec: wide ? SOWT16 : RAW8, channels, rate },
    samples.length / channels,
  );
  return concat([header, wide ? littleEndian(samples) : samples, trailer]);
}

export function littleEndian(samples: Int16Array): Uint8Array {
  const bytes = new Uint8Array(samples.byteLength);
  SOWT16.encode(samples, 1, newState(SOWT16, 1), bytes);
  return bytes;
}
