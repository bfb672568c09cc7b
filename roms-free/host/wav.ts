import { aNumber, aWholeNumber, checkFrames, classOf, having, must } from "../../emulator/checks.ts";
import { concat } from "../../emulator/media/bytes.ts";
import { newState } from "../../sound-manager/codecs/codec.ts";
import { RAW8, SOWT16 } from "../../sound-manager/codecs/codecs.ts";
import { frameAudio } from "../../sound-manager/files/audio-files.ts";
import type { Recording } from "./heard.ts";

const aRecording = having(
  {
    samples: must("a Uint8Array or an Int16Array", (value) => /^(Uint8|Int16)Array$/.test(classOf(value))),
    rate: aNumber(1, 1e6),
    channels: aWholeNumber(1, 64),
  },
  "a recording, such as heard.line",
);

/** A WAV file of what a tap carried: `makeWav(heard.line)`. A WAV gives its rate to the nearest hertz. */
export function makeWav(recording: Recording): Uint8Array {
  aRecording(recording, "makeWav: recording");
  const { samples, rate, channels } = recording;
  checkFrames(samples, channels, "makeWav");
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
