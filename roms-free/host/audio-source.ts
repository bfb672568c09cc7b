import { type AudioSource, arraySource } from "../../devices/input-jack.ts";
import { aNumber, aWholeNumber, classOf, must } from "../../emulator/checks.ts";

const floats = must("a Float32Array of samples from -1 to 1", (value) => {
  return /^Float(32|64)Array$/.test(classOf(value)) && (value as Float32Array).every(Number.isFinite);
});

/** A source that plays an array once. */
export function sourceOf(samples: Float32Array, rate: number, channels: number = 1): AudioSource {
  floats(samples, "sourceOf: samples");
  aNumber(1, 1e6)(rate, "sourceOf: rate");
  aWholeNumber(1, 64)(channels, "sourceOf: channels");
  return arraySource(samples, rate, channels);
}
