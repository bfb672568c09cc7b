import { TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { ONE } from "../../emulator/media/fixed.ts";
import type { Model } from "../../emulator/models/model.ts";
import { type Cost, costs, cyclesOn } from "../../rom-shims/kernel/costs.ts";
import type { Profile } from "../profile.ts";
import type { Resampler } from "./resampler.ts";
import { isCompressed, type SampleFormat, stepFor } from "./samples.ts";

/** About what the store itself takes on the bus. */
const STORE_CYCLES = 6;

export function expansionCost(format: string): Cost {
  if (format === "MAC3") return costs.expandMace3Sample;
  if (format === "MAC6") return costs.expandMace6Sample;
  return format === "ulaw" || format === "alaw" ? costs.expandLawSample : costs.expandImaSample;
}

export function conversionCost({ transparent, interpolates }: Pick<Resampler, "transparent" | "interpolates">): Cost {
  if (transparent) return costs.fetchSample;
  return interpolates ? costs.interpolateSample : costs.resampleSample;
}

/** The share of the processor that one channel of such a sound takes, leaving out interrupts and calls. */
export function estimateLoad(model: Model, profile: Profile, sound: SampleFormat, interpolates: boolean): number {
  const cycles = (cost: Cost): number => cyclesOn(model.name, cost);
  const step = stepFor(sound.sampleRate, ONE);
  const perSource =
    (isCompressed(sound.format) ? cycles(expansionCost(sound.format)) : 0) +
    (profile.components && sound.format !== "raw " ? cycles(costs.convertSample) : 0);
  const perOutput = cycles(conversionCost({ transparent: step === ONE, interpolates }));
  const output = (cycles(costs.outputSample) + STORE_CYCLES) * Math.min(sound.numChannels, model.channels);
  const perFrame = (perSource * (step / ONE) + perOutput) * sound.numChannels + output;
  return (perFrame * model.ticksPerCycle) / TICKS_PER_SAMPLE;
}
