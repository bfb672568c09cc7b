import { LINES_PER_FRAME } from "../../devices/time.ts";
import type { SampleLoop } from "../../emulator/media/audio-file.ts";
import { fromFixed } from "../../emulator/media/fixed.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import { rate22khz } from "../constants.ts";
import { SILENCE } from "../output/registers.ts";
import type { SampleSource } from "../playback/double-buffer.ts";
import { type GuestSamples, isCompressed, NATIVE_FORMAT, stepFor, stretchOf } from "../playback/samples.ts";
import type { SynthesizerContext } from "./synthesizer.ts";

/** Room for a short loop laid end to end, or for two video frames of silence. */
const SCRATCH_SIZE = 1024;

const inTurn = (...pieces: GuestSamples[]): SampleSource => ({ next: () => pieces.shift() ?? "ended" });

/** Cuts a header's samples into the pieces that a sampled channel plays. */
export class SampleSources {
  private readonly scratch: number;

  constructor(private readonly context: SynthesizerContext) {
    this.scratch = context.toolbox.heap.newPtr(SCRATCH_SIZE, { system: true });
  }

  close(): void {
    this.context.toolbox.heap.disposePtr(this.scratch);
  }

  /** From start to end; if `padded`, on to the end of a video frame. */
  once(given: GuestSamples, multiplier: number, padded: boolean = false): SampleSource {
    const { compressedRates, faults, mixing } = this.context.profile;
    const samples = compressedRates || !isCompressed(given.format) ? given : { ...given, sampleRate: rate22khz };
    const step = fromFixed(stepFor(samples.sampleRate, multiplier));
    const inLastFrame = samples.sampleCount % LINES_PER_FRAME;
    if (faults.playsWholeFrames) return this.inWholeFrames(samples, step);
    if (padded && inLastFrame > 0) return inTurn(samples, this.silence(samples, LINES_PER_FRAME - inLastFrame));
    return mixing.blockFrames > 0 ? this.readingAhead(samples, Math.ceil(mixing.blockFrames * step)) : inTurn(samples);
  }

  /** Up to the loop's end, then the loop until the note is released, then the rest. */
  looped(samples: GuestSamples, loop: SampleLoop, released: () => boolean): SampleSource {
    const repeated = this.lengthened(stretchOf(samples, loop.start, loop.end));
    const head = [stretchOf(samples, 0, loop.end)];
    const rest = stretchOf(samples, loop.end, samples.sampleCount);
    const tail = rest.sampleCount > 0 ? inTurn(rest) : inTurn();
    return { next: () => head.shift() ?? (released() ? tail.next() : repeated) };
  }

  /** The last video frame is lost, and two of silence follow. */
  private inWholeFrames(samples: GuestSamples, step: number): SampleSource {
    const perFrame = step * LINES_PER_FRAME;
    // The rounded step must not make a sound of whole frames a little longer.
    const frames = Math.ceil(samples.sampleCount / perFrame - 0.001) - 1;
    const pause = this.silence({ ...samples, ...NATIVE_FORMAT }, 2 * LINES_PER_FRAME);
    return frames > 0 ? inTurn({ ...samples, sampleCount: Math.round(frames * perFrame) }, pause) : inTurn(pause);
  }

  /** Tells the stream when the mixer has come to within `block` of the end. Packets are not split for that. */
  private readingAhead(samples: GuestSamples, block: number): SampleSource {
    const { stream } = this.context;
    const body = isCompressed(samples.format) ? samples.sampleCount : Math.max(0, samples.sampleCount - block);
    const tail = stretchOf(samples, body, samples.sampleCount);
    const pieces = [stretchOf(samples, 0, body), tail].filter(({ sampleCount }) => sampleCount > 0);
    return {
      next(): GuestSamples | "ended" {
        if (pieces[0] === tail && body > 0) stream.readAhead();
        return pieces.shift() ?? "ended";
      },
    };
  }

  /** Going round a short loop would cost more than playing it. The copy is paid for where it is stored. */
  private lengthened(loop: GuestSamples): GuestSamples {
    const size = (loop.sampleCount * loop.numChannels * loop.sampleSize) / 8;
    const copies = Math.floor(SCRATCH_SIZE / size);
    if (copies <= 1) return loop;
    const once = this.context.guest.readBlock(loop.buffer, size, costs.copyByte, 0);
    const repeated = Uint8Array.from({ length: size * copies }, (_, index) => once[index % size]);
    return this.inScratch(loop, repeated);
  }

  private silence(like: GuestSamples, frames: number): GuestSamples {
    return this.inScratch(like, new Uint8Array(frames).fill(SILENCE));
  }

  private inScratch(like: GuestSamples, data: Uint8Array): GuestSamples {
    this.context.guest.writeBlock(this.scratch, data);
    return { ...like, buffer: this.scratch, sampleCount: (8 * data.length) / like.sampleSize / like.numChannels };
  }
}
