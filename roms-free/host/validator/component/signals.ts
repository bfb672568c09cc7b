// The checks of what a utility does to a sound. Its format may be anybody's, so it is mostly compared with itself.

import { TICKS_PER_SECOND } from "../../../../devices/time.ts";
import { i8 } from "../../../../emulator/media/fields.ts";
import { fromFixed } from "../../../../emulator/media/fixed.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { rate11khz } from "../../../../sound-manager/constants.ts";
import { SILENCE } from "../../../../sound-manager/output/registers.ts";
import { isCompressed, type SampleFormat } from "../../../../sound-manager/playback/samples.ts";
import { CannotJudge } from "../bench.ts";
import { checkCompressionInfo } from "./protocol.ts";
import type { Drained, Pulled } from "./utility.ts";
import { FRAMES, inputsOf, type Noise, type Packing, SLACK, UtilityInstance } from "./utility.ts";

/** More than an unsigned short can count, in whole packets. */
const LONG = 35 * FRAMES;
/** Frames enough for noise to show. */
const SHORT = 1000;
/** A sound of so many steps is cut into blocks of uneven sizes. */
const STEPS = 160;
const CUTS = [1, 8, 9, 46, 117];
const FIRST_SAMPLES = 12;
/** Of 128. */
const NEAR_FULL_SCALE = 80;

const decompresses = ({ description }: UtilityInstance): boolean => description.componentType === k.kSoundDecompressor;
const convertsRate = ({ description }: UtilityInstance): boolean => (description.componentFlags & k.kRateConvert) !== 0;

function drain(utility: UtilityInstance, noise?: Noise): Drained {
  utility.play(noise);
  const sound = utility.drain();
  utility.tell("SoundComponentStopSource", utility.source);
  return sound;
}

/** The bytes that a sound comes out as. */
export function render(utility: UtilityInstance, noise?: Noise): number[] {
  return drain(utility, noise).blocks.flatMap(({ bytes }) => [...bytes]);
}

function packingOf(utility: UtilityInstance, { numChannels, sampleSize }: SampleFormat): Packing & { frames: number } {
  if (!decompresses(utility)) return { count: 1, frames: 1, bytes: (numChannels * sampleSize) / 8 };
  const { samplesPerPacket: frames, bytesPerPacket } = checkCompressionInfo(utility);
  if (frames > FRAMES) throw new CannotJudge(`its packets have ${frames} samples`);
  // The book does not say whether sampleCount counts frames or packets.
  const countsPackets = drain(utility, { frames: 4 * frames }).frames === 4 * frames * frames;
  return { count: countsPackets ? 1 : frames, frames, bytes: numChannels * bytesPerPacket };
}

/** Where two outputs part, if they do. */
function difference(one: readonly number[], other: readonly number[]): string | undefined {
  const at = one.findIndex((byte, index) => index < other.length && byte !== other[index]);
  if (at >= 0) return `differs from byte ${at} on`;
  return one.length === other.length ? undefined : `has ${other.length} bytes, not ${one.length}`;
}

export function checkSpeed(utility: UtilityInstance): void {
  const { guest, watcher } = utility.bench;
  const format = inputsOf(utility.description).at(-1);
  utility.play({ format });
  const start = guest.now;
  const { frames, blocks } = utility.drain();
  if (frames === 0 || isCompressed(blocks[0].data.format)) return;
  const load = (guest.now - start) / TICKS_PER_SECOND / (frames / fromFixed(blocks[0].data.sampleRate));
  if (load > 1)
    watcher.report("CODE-8", `GetSourceData takes ${Math.round(100 * load)}% of the time that its sound lasts`);
}

export function checkFidelity(utility: UtilityInstance): void {
  const { bench, description } = utility;
  if (description.componentType === k.kSoundCompressor) return;
  for (const [index, usual] of inputsOf(description).entries()) {
    const format = { ...usual, sampleRate: rate11khz };
    const packing = packingOf(utility, format);
    const long = index === 0 && !convertsRate(utility) ? [Math.ceil(LONG / packing.frames)] : [];
    for (const packets of [Math.ceil((SHORT + 1) / packing.frames), ...(convertsRate(utility) ? [] : [1]), ...long]) {
      const { frames, blocks } = drain(utility, { format, packing, frames: packets * packing.count });
      const { sampleRate = format.sampleRate, numChannels = format.numChannels } = blocks[0]?.data ?? {};
      const due = Math.round((packets * packing.frames * sampleRate) / format.sampleRate);
      // An effect may add a tail.
      const fits = decompresses(utility) && !convertsRate(utility) ? frames === due : frames >= due - SLACK;
      bench.demand(fits, "COMP-33", `a sound of ${due} frames came out with ${frames}`);
      const [given, claimed] = [format.sampleRate, sampleRate].map((rate) => Math.round(fromFixed(rate)));
      bench.demand(
        convertsRate(utility) || given === claimed,
        "COMP-33",
        `${given} Hz came out marked as ${claimed} Hz`,
      );
      const keepsChannels =
        !decompresses(utility) || numChannels === format.numChannels || !(description.componentFlags & k.kStereoOut);
      bench.demand(keepsChannels, "COMP-33", `${format.numChannels} channels came out as ${numChannels}`);
      const moves = blocks.some(({ bytes }) => bytes.some((byte, at) => byte !== blocks[0].bytes[at & 1]));
      bench.demand(frames < SHORT || moves, "COMP-33", "noise came out as silence");
    }
  }
  if (decompresses(utility)) checkSign(utility);
}

/** A decoder starts from silence or from anywhere. One that always starts from the end of the range has the sign wrong. */
function checkSign(utility: UtilityInstance): void {
  const packing = packingOf(utility, inputsOf(utility.description)[0]);
  const firstBlock = (seed: number): Pulled[] =>
    drain(utility, { seed, packing, frames: packing.count }).blocks.slice(0, 1);
  const firsts = Array.from({ length: FIRST_SAMPLES }, (_, seed) => firstBlock(seed)).flat();
  // One that converts the rate may hold a lone packet back.
  if (firsts.length < FIRST_SAMPLES) return;
  const isExtreme = ({ data, bytes }: Pulled): boolean =>
    Math.abs(data.format === "raw " ? bytes[0] - SILENCE : i8.decode(bytes[0])) > NEAR_FULL_SCALE;
  const actual = `every sound starts near full scale, so the samples are not '${firsts[0].data.format}' as it says`;
  utility.bench.expect(!firsts.every(isExtreme), "COMP-33", actual);
}

/** What a new instance makes of a sound. */
function afresh({ bench, component }: UtilityInstance, noise: Noise): number[] {
  const utility = new UtilityInstance(bench, component);
  const bytes = render(utility, noise);
  utility.close();
  return bytes;
}

function reference(utility: UtilityInstance, noise: Noise): number[] {
  const [once, again] = [0, 1].map(() => afresh(utility, noise));
  if (difference(once, again)) throw new CannotJudge("the component does not give the same twice");
  return once;
}

export function checkBlocks(utility: UtilityInstance): void {
  const { bench, description } = utility;
  // A converter may round at each edge, and a compressor's blocks are not read here.
  if (convertsRate(utility) || description.componentType === k.kSoundCompressor) return;
  for (const format of inputsOf(description)) {
    const packing = packingOf(utility, format);
    const step = Math.ceil(FRAMES / STEPS / packing.frames) * packing.count;
    const whole = { format, packing, frames: STEPS * step };
    const cuts = CUTS.map((cut) => cut * step + packing.count);
    const fault = difference(reference(utility, whole), afresh(utility, { ...whole, cuts }));
    if (fault) bench.watcher.stop("COMP-34", `from ${cuts.length + 1} blocks, the output ${fault}`);
  }
}

export function checkSecondSound(utility: UtilityInstance): void {
  const formats = inputsOf(utility.description);
  const second = { seed: 2, format: formats[0] };
  const alone = reference(utility, second);
  for (const seed of [1, 3]) {
    render(utility, { seed, format: formats.at(-1) });
    const fault = difference(alone, render(utility, second));
    if (fault) utility.bench.watcher.stop("COMP-35", `after another sound and StopSource, the output ${fault}`);
  }
}
