import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { Implementation } from "../../rom-shims/kernel/signature.ts";
import { type Codec, stateBlockSize } from "../codecs/codec.ts";
import { RAW8 } from "../codecs/codecs.ts";
import type { Compressor } from "../codecs/mace-compressor.ts";
import { SILENCE } from "../output/registers.ts";
import { expansionCost } from "../playback/sound-costs.ts";
import type { enhancedRoutines } from "../routines.ts";

type MaceRoutine = Implementation<typeof enhancedRoutines.Comp3to1>;

/** One channel's `count` items of `size` bytes, out of interleaved data. Channels count from 1. The codec pays. */
function pick(guest: Guest, address: number, count: number, size: number, channels: number, which: number): Uint8Array {
  const data = guest.readBlock(address, count * size * Math.max(channels, 1), costs.fetchSample, 0);
  if (channels <= 1) return data;
  if (which < 1 || which > channels) throw guest.crash(`MACE was asked for channel ${which} of ${channels}`);
  const picked = new Uint8Array(count * size);
  for (let item = 0; item < count; item++) {
    const from = (item * channels + which - 1) * size;
    picked.set(data.subarray(from, from + size), item * size);
  }
  return picked;
}

/** Runs `work` on the caller's StateBlock, or on a blank one for NIL. */
function withState(guest: Guest, inState: number, outState: number, work: (state: Int16Array) => void): void {
  const { bus } = guest;
  const state = Int16Array.from({ length: stateBlockSize }, (_, index) =>
    inState ? bus.read16(inState + 2 * index) : 0,
  );
  work(state);
  if (outState !== 0) for (const [index, word] of state.entries()) bus.write16(outState + 2 * index, word);
}

/** Comp3to1 or Comp6to1. Samples that do not fill a packet are left out, unless `roundsUp`. */
export function maceCompressor(guest: Guest, codec: Compressor, roundsUp: boolean): MaceRoutine {
  return (inBuffer, outBuffer, cnt, inState, outState, numChannels, whichChannel) => {
    const packets = Math.max(0, (roundsUp ? Math.ceil : Math.floor)(cnt / codec.framesPerPacket));
    const input = pick(guest, inBuffer, packets * codec.framesPerPacket, 1, numChannels, whichChannel);
    const samples = new Int16Array(input.length);
    RAW8.decode(input, 1, new Int16Array(0), samples);
    const output = new Uint8Array(packets * codec.bytesPerPacket);
    withState(guest, inState, outState, (state) => codec.encode(samples, 1, state, output));
    guest.writeBlock(outBuffer, output, costs.compressMaceSample, samples.length);
  };
}

/** Exp1to3 or Exp1to6. */
export function maceExpander(guest: Guest, codec: Codec): MaceRoutine {
  return (inBuffer, outBuffer, cnt, inState, outState, numChannels, whichChannel) => {
    const packets = Math.max(0, cnt);
    const input = pick(guest, inBuffer, packets, codec.bytesPerPacket, numChannels, whichChannel);
    const samples = new Int16Array(packets * codec.framesPerPacket);
    withState(guest, inState, outState, (state) => codec.decode(input, 1, state, samples));
    const output = Uint8Array.from(samples, (sample) => (sample >> 8) + SILENCE);
    guest.writeBlock(outBuffer, output, expansionCost(codec.format));
  };
}
