// A link in a chain, with a source of ours behind it: a converter, a compressor or a decompressor.
import { hex } from "../../../../emulator/hex.ts";
import type { Values } from "../../../../emulator/media/record.ts";
import type { Description } from "../../../../rom-shims/components/records.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { SoundComponentData } from "../../../../sound-manager/components/records.ts";
import { soundComponentCalls } from "../../../../sound-manager/components/routines.ts";
import { rate11khz, rate22khz } from "../../../../sound-manager/constants.ts";
import { isCompressed, type SampleFormat } from "../../../../sound-manager/playback/samples.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { SubjectInstance, unassignedCalls } from "./instance.ts";

type Data = Values<typeof SoundComponentData>;

/** A whole number of the packets of any likely codec. */
export const FRAMES = 64 * 6 * 5;
/** The buffer is large enough for a decompressor that takes the count for one of packets. */
const BYTES_PER_PACKET = 68;
const REQUESTED_FRAMES = 512;
const MOST_PULLS = 10_000;
const MOST_FRAMES = 80 * FRAMES;
/** What a rate converter may hold back, or add, around a break. */
export const SLACK = 16;
export const ENCODINGS = [
  { format: "raw ", sampleSize: 8, takes: k.k8BitRawIn, gives: k.k8BitRawOut },
  { format: "twos", sampleSize: 8, takes: k.k8BitTwosIn, gives: k.k8BitTwosOut },
  { format: "twos", sampleSize: 16, takes: k.k16BitIn, gives: k.k16BitOut },
];

function declared({ componentFlags }: Description, side: "takes" | "gives"): typeof ENCODINGS {
  const encodings = ENCODINGS.filter((encoding) => componentFlags & encoding[side]);
  return encodings.length > 0 ? encodings : [ENCODINGS[0]];
}

/** Every format that the flags and the subtype say that the component takes. */
export function inputsOf(description: Description): SampleFormat[] {
  const { componentType, componentSubType, componentFlags } = description;
  const compressed = { format: componentSubType, sampleSize: declared(description, "gives")[0].sampleSize };
  const sampleRate = componentFlags & k.kRateConvert ? rate11khz : rate22khz;
  return (componentType === k.kSoundDecompressor ? [compressed] : declared(description, "takes")).flatMap(
    ({ format, sampleSize }) =>
      (componentFlags & k.kStereoIn ? [1, 2] : [1]).map((numChannels) => ({
        format,
        sampleSize,
        numChannels,
        sampleRate,
      })),
  );
}

/** By Knuth's multiplicative hash. */
function noiseOf(length: number, seed: number): Uint8Array {
  return new Uint8Array(length).map((_, at) => Math.imul(Math.imul(at + seed, at + 1), 0x9e3779b1) >>> 24);
}

/** What one GetSourceData gave. */
export interface Pulled {
  readonly data: Data;
  readonly bytes: Uint8Array;
}

export interface Drained {
  readonly frames: number;
  readonly blocks: readonly Pulled[];
}

/** So many of `sampleCount` take so many bytes, in all channels. */
export interface Packing {
  readonly count: number;
  readonly bytes: number;
}

export interface Noise {
  readonly format?: SampleFormat;
  readonly seed?: number;
  readonly actions?: number;
  readonly frames?: number;
  readonly packing?: Packing;
  /** The counts at which the source ends one block and starts the next. They need `packing`. */
  readonly cuts?: readonly number[];
}

export class UtilityInstance extends SubjectInstance {
  readonly source: number;
  readonly description: Description;
  private sound: Data;
  /** What the source has yet to give. */
  private pieces: Data[] = [];

  constructor(bench: Bench, component: number) {
    super(bench, component);
    const { components } = bench.system;
    const record = bench.newPtr(SoundComponentData.size);
    const accept = (): void => {};
    const refuse = (): number => OSErr.siUnknownInfoType;
    this.description = components.describe(component);
    this.sound = { ...inputsOf(this.description)[0], flags: 0, reserved: 0, sampleCount: 0, buffer: 0 };
    const probe = components.install({
      description: { componentType: k.kSoundComponentType, componentSubType: "Prob" },
      name: "Probe",
      version: 1,
      calls: { ...soundComponentCalls, ...unassignedCalls },
      open: () => ({
        SoundComponentGetSourceData: (sourceData) => {
          SoundComponentData.write(bench.memory, record, this.pieces.shift() ?? { ...this.sound, sampleCount: 0 });
          sourceData.value = record;
        },
        SoundComponentGetInfo: refuse,
        SoundComponentSetInfo: refuse,
        SoundComponentSetOutput: accept,
        SoundComponentStartSource: accept,
        SoundComponentStopSource: accept,
        SoundComponentPauseSource: accept,
        SoundComponentPlaySourceBuffer: accept,
        high: accept,
      }),
    });
    this.source = components.open(probe);
    this.demandNoErr(this.call.SoundComponentSetSource(this.id, this.source, this.source), "COMP-18", "SetSource");
  }

  private get drained(): boolean {
    return this.pieces.length === 0;
  }

  /** Starts a sound of noise, as the mixer does. Each `seed` gives another. */
  play({
    format = inputsOf(this.description)[0],
    seed = 1,
    actions = 0,
    frames = FRAMES,
    packing,
    cuts = [],
  }: Noise = {}): void {
    const { bench, call, id, description } = this;
    const bytesFor = (count: number): number =>
      packing ? (count / packing.count) * packing.bytes : count * (isCompressed(format.format) ? BYTES_PER_PACKET : 4);
    const noise = noiseOf(bytesFor(frames), seed);
    this.sound = { ...format, flags: 0, reserved: 0, sampleCount: frames, buffer: bench.newPtr(noise) };
    const edges = [0, ...cuts, frames];
    this.pieces = edges.slice(1).map((end, index) => {
      return { ...this.sound, sampleCount: end - edges[index], buffer: this.sound.buffer + bytesFor(edges[index]) };
    });

    const gives = declared(description, "gives");
    const plain = gives.find(({ sampleSize }) => sampleSize === format.sampleSize) ?? gives[0];
    const wanted = description.componentType === k.kSoundCompressor ? description.componentSubType : plain.format;
    const request = bench.newPtr(SoundComponentData.size);
    const pb = this.newParamBlock(this.sound);
    SoundComponentData.write(bench.memory, request, {
      ...format,
      format: wanted,
      sampleSize: plain.sampleSize,
      sampleRate: rate22khz,
      sampleCount: REQUESTED_FRAMES,
    });
    call.SoundComponentSetOutput.exact(id, request, { value: 0 });
    const arrived = this.followPlay(() => call.SoundComponentPlaySourceBuffer(id, this.source, pb, actions));
    bench.demand((actions & arrived) === actions, "COMP-24", "kSourcePaused was not passed on to the source");
  }

  pull(): Pulled {
    const { bench } = this;
    const { guest, watcher } = bench;
    const box = { value: 0 };
    const ended = this.drained;
    const result = this.call.SoundComponentGetSourceData.exact(this.id, box);

    this.demandNoErr(
      result,
      result === OSErr.badComponentSelector ? "COMP-18" : ended ? "COMP-20" : "COMP-19",
      "GetSourceData",
    );
    const isLasting = (address: number, size: number): boolean =>
      watcher.heap.at(address) !== undefined && watcher.heap.roomAt(address) >= size;
    const rule = ended && box.value === 0 ? "COMP-20" : "COMP-19";
    bench.demand(
      isLasting(box.value, SoundComponentData.size),
      rule,
      `sourceData is ${hex(box.value)}, which is no record in a heap`,
    );

    const data = SoundComponentData.copy(bench.memory, box.value);
    const { format, numChannels, sampleSize, sampleRate, sampleCount, buffer, reserved } = data;
    if (sampleCount === 0) return { data, bytes: new Uint8Array() };
    const describes = (holds: boolean, what: string): void => bench.demand(holds, "COMP-19", `the record has ${what}`);
    describes(sampleCount > 0, `the sampleCount ${sampleCount}`);
    describes(reserved === 0, `${hex(reserved)} in reserved`);
    describes(numChannels > 0 && numChannels <= 8, `${numChannels} channels`);
    describes(sampleRate !== 0, "the sampleRate 0");
    describes(this.description.componentType === k.kSoundCompressor || !isCompressed(format), `the format '${format}'`);
    describes(isCompressed(format) || sampleSize === 8 || sampleSize === 16, `the sampleSize ${sampleSize}`);
    const size = isCompressed(format) ? 1 : (sampleCount * numChannels * sampleSize) / 8;
    describes(
      isLasting(buffer, size),
      `${size} bytes at ${hex(buffer)}, where a block has ${watcher.heap.at(buffer) ? watcher.heap.roomAt(buffer) : "none"}`,
    );
    return { data, bytes: guest.bus.bytes(stripAddress(buffer), size).slice() };
  }

  /** Pulls until the sound is over. */
  drain(meanwhile: () => unknown = () => {}): Drained {
    const blocks: Pulled[] = [];
    for (let frames = 0; ; meanwhile()) {
      const block = this.pull();
      if (block.data.sampleCount === 0) return { frames, blocks };
      frames += block.data.sampleCount;
      const endless = blocks.push(block) > MOST_PULLS || frames > MOST_FRAMES;
      if (endless && !this.drained) throw new CannotJudge("it makes sound of its own, and never asks its source");
      this.bench.demand(
        !endless,
        "COMP-20",
        `it had given ${frames} frames for ${this.sound.sampleCount}, and still had more`,
      );
    }
  }
}
