import { ONE } from "../../emulator/media/fixed.ts";
import type { SampleCursor } from "./sample-cursor.ts";

/** Rate conversion as the Sound Manager does it: by dropping and repeating samples, or by linear interpolation. */
export class Resampler {
  interpolates = false;
  private step = ONE;
  /** Where the next output lies, from the frame before the cursor's (0) to the cursor's own (ONE). */
  private phase = ONE;
  private readonly previous = new Int32Array(2);

  /** True while the output is the input, sample for sample. */
  get transparent(): boolean {
    return this.step === ONE;
  }

  /** Source frames per output frame, in 16.16. At 1.0 the phase snaps to a frame, so that nothing is altered. */
  setStep(step: number): void {
    this.step = Math.max(1, step);
    if (step === ONE) this.phase = ONE;
  }

  reset(): void {
    this.phase = ONE;
    this.previous.fill(0);
  }

  /** The source frames that `frames` of output will use. */
  framesFor(frames: number): number {
    return Math.max(1, Math.ceil((this.phase + (frames - 1) * this.step) / ONE));
  }

  /** Converts from the cursor's block until that is used up or `out` holds `frames`. Returns the frames made. */
  convert(input: SampleCursor, out: Int16Array, frames: number): number {
    const { block, channels, end } = input;
    const { step, interpolates, previous } = this;
    if (this.transparent) {
      const count = Math.min(frames, end - input.at);
      out.set(block.subarray(input.at * channels, (input.at + count) * channels));
      input.at += count;
      return count;
    }

    let { at } = input;
    let { phase } = this;
    let made = 0;
    for (;;) {
      for (; phase > ONE && at < end; phase -= ONE, at++) {
        previous[0] = block[at * channels];
        previous[1] = block[at * channels + channels - 1];
      }
      if (at === end || made === frames) break;
      for (let side = 0; side < channels; side++) {
        const next = block[at * channels + side];
        // Half the phase keeps the product within 32 bits.
        out[made * channels + side] = interpolates
          ? previous[side] + (((next - previous[side]) * (phase >> 1)) >> 15)
          : next;
      }
      made++;
      phase += step;
    }
    input.at = at;
    this.phase = phase;
    return made;
  }
}
