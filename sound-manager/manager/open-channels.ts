import { hex } from "../../emulator/hex.ts";
import { osType } from "../../emulator/media/fields.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { type Waiting, waitFor } from "../../rom-shims/kernel/waiting.ts";
import { stripAddress } from "../../rom-shims/memory/zone.ts";
import { isSurvivable } from "../../rom-shims/result-codes.ts";
import { Channel } from "../channels/channel.ts";
import { Linker } from "../channels/linker.ts";
import { DATA_TYPES, HEADER_COMMANDS, sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { soundHeaderAt } from "../playback/sound-header.ts";
import { type Command, SndChannel } from "../records.ts";
import { BuiltInSynthesizers } from "../synthesizers/built-in.ts";
import { SampledSynthesizer } from "../synthesizers/sampled-synthesizer.ts";
import type { SynthesizerContext } from "../synthesizers/synthesizer.ts";

/** The synthesizer that a command would have to be meant for. */
function synthesizerFor(cmd: number): number | undefined {
  if (HEADER_COMMANDS.includes(cmd)) return c.sampledSynth;
  if (cmd === c.waveTableCmd) return c.waveTableSynth;
  return [c.freqDurationCmd, c.freqCmd, c.restCmd, c.timbreCmd].includes(cmd) ? c.squareWaveSynth : undefined;
}

/** Opens channels, lets commands into them, and disposes of them. */
export class OpenChannels {
  readonly builtIn: BuiltInSynthesizers;
  readonly linker: Linker;
  /** Run before a channel is opened, for whoever holds one that it no longer needs. */
  readonly beforeOpen: (() => Waiting)[] = [];
  /** Run for each channel just before it goes, at task level. They may wait. */
  readonly onDispose: ((channel: Channel) => unknown)[] = [];
  private readonly channels = new Map<number, Channel>();
  private readonly allocated = new Set<Channel>();
  private readonly purged = new Set<Channel>();

  constructor(private readonly context: SynthesizerContext) {
    this.builtIn = new BuiltInSynthesizers(context, (chan) => this.channels.get(chan));
    this.linker = new Linker(context);
  }

  get all(): Channel[] {
    return [...this.channels.values()];
  }

  get hasSynthesizer(): boolean {
    return this.all.some((channel) => channel.chain.synthesizer !== 0);
  }

  get hasForeignSynthesizer(): boolean {
    return this.all.some((channel) => channel.chain.synthesizer !== 0 && !this.builtIn.of(channel));
  }

  /** Unlike `Channel.busy`, this counts a note that has outlasted its command. */
  isPlaying(channel: Channel): boolean {
    return channel.busy || this.builtIn.of(channel)?.sounding === true;
  }

  /** Throws badChannel for anything but an open channel in working order. */
  get(chan: number): Channel {
    const channel = this.channels.get(stripAddress(chan));
    if (!channel?.queue.intact) throw new ToolboxError(OSErr.badChannel);
    return channel;
  }

  /** `chan` is the caller's record, or NIL for one in the heap. */
  *open(chan: number, synth: number, init: number, callBack: number): Waiting<Channel> {
    const { toolbox, profile } = this.context;
    for (const action of this.beforeOpen) yield* action();
    yield* this.freeHardware(synth);
    const address = stripAddress(chan) || toolbox.heap.newPtr(SndChannel.size, { clear: true });
    const channel = new Channel(this.context, address, () => this.channels.values());
    if (chan === 0) {
      this.allocated.add(channel);
      channel.record.qLength = c.stdQLength;
    } else if (address & 1 || this.channels.has(address)) {
      throw new ToolboxError(OSErr.badChannel);
    } else if (channel.record.qLength <= 0) {
      throw new ToolboxError(profile.results.noQueue);
    }
    channel.open(callBack);
    this.channels.set(address, channel);
    this.threadRecords();

    const redirected = synth === c.kUseOptionalOutputDevice && profile.components;
    channel.device = redirected ? osType.decode(init) : undefined;
    channel.init = redirected ? 0 : init;
    try {
      if (synth !== 0) this.linker.link(channel, "synthesizer", redirected ? c.sampledSynth : synth, channel.init);
    } catch (error) {
      if (isSurvivable(error)) this.remove(channel);
      throw error;
    }
    return channel;
  }

  /** With `quietNow` it does not wait for the output: a sound is cut off, and the end of one that is over plays out. */
  *dispose(channel: Channel, quietNow: boolean): Waiting {
    const { profile, stream } = this.context;
    const atOnce = quietNow || this.purged.has(channel);
    const cuts = profile.faults.disposeCuts || (atOnce && this.isPlaying(channel));
    if (atOnce) {
      const from = profile.disposesThroughChain ? undefined : channel.chain.synthesizer;
      channel.immediately(sndCommand(c.flushCmd), from);
      channel.immediately(sndCommand(c.quietCmd), from);
    } else {
      yield* this.enqueue(channel, sndCommand(c.quietCmd), "SndDisposeChannel");
      yield channel.until("SndDisposeChannel was waiting for the last command", () => !channel.busy);
      if (!cuts) yield* stream.drain();
    }
    if (channel.closed) return;
    for (const action of this.onDispose) yield* waitFor(action(channel));
    for (const stub of channel.chain.stubs()) this.linker.unlink(channel, stub);
    this.remove(channel);
    if (this.channels.size > 0) return;
    if (cuts) stream.cut();
    else if (!atOnce) yield* stream.drain();
  }

  /** Waits until the channel has carried out all its commands, and what they played has been heard. */
  *finish(channel: Channel, routine: string): Waiting {
    yield channel.until(`${routine} was waiting for the last command`, () => !channel.busy);
    yield* this.context.stream.drain();
  }

  /** Queues a command, and waits for room if need be. */
  *enqueue(channel: Channel, given: Command, routine: string): Waiting {
    while (!channel.closed && !channel.offer(given)) {
      yield channel.until(`${routine} was waiting for room`, () => !channel.queue.full);
    }
  }

  /** Gives the channel the synthesizer that a resource or a call names. */
  *setSynthesizer(channel: Channel, id: number, init: number, routine: string): Waiting {
    const { guest, profile } = this.context;
    const current = this.linker.idOf(channel.chain.synthesizer);
    if (current !== undefined) {
      if (profile.bugs.linksTwice) {
        throw guest.crash(
          `${routine} linked a second synthesizer to the channel at ${hex(channel.address)}, which crashes System 6.0.2 ` +
            "(BUG-17): open the channel with synth 0 and use it for one such resource, or send bufferCmd",
        );
      }
      if (profile.faults.linksAgain && current === id) {
        this.linker.link(channel, "modifier", id, init);
        return;
      }
      // Somebody's own synthesizer stays, since resources name only Apple's.
      if (current === id || !DATA_TYPES.includes(current)) return;
      yield* this.finish(channel, routine);
      channel.immediately(sndCommand(c.quietCmd));
      this.linker.unlink(channel, channel.chain.synthesizer);
    }
    yield* this.freeHardware(id);
    this.linker.link(channel, "synthesizer", id, channel.init || init);
  }

  *addModifier(channel: Channel, code: number, id: number, init: number): Waiting {
    if (code === 0 && DATA_TYPES.includes(id)) yield* this.setSynthesizer(channel, id, init, "SndAddModifier");
    else this.linker.link(channel, "modifier", id, init, code);
  }

  /** The channel's built-in sampled synthesizer, which is linked now if the channel has none. */
  sampled(channel: Channel): SampledSynthesizer {
    if (channel.chain.synthesizer === 0) this.linker.link(channel, "synthesizer", c.sampledSynth, channel.init);
    const synthesizer = this.builtIn.of(channel);
    if (synthesizer instanceof SampledSynthesizer) return synthesizer;
    throw new ToolboxError(OSErr.badChannel);
  }

  /** Does for a command all that can fail or move memory, while its caller is still there to be told. */
  admit(channel: Channel, { cmd, param2 }: Command): void {
    const { guest, profile } = this.context;
    if (this.purged.has(channel)) {
      throw guest.crash(
        `SysBeep purged the synthesizer of the channel at ${hex(channel.address)}, which crashes a Plus or SE under ` +
          "System 6.0.2 (BUG-8): dispose of the channel and open a new one",
      );
    }
    if (profile.faults.refusesQuietly) return;
    const needed = synthesizerFor(cmd);
    if (needed !== undefined && channel.record.firstMod === 0) {
      if (!profile.linksOnDemand) throw new ToolboxError(OSErr.badChannel);
      this.linker.link(channel, "synthesizer", needed, channel.init);
    }
    // A modifier might make something else of the command.
    const synthesizer = channel.record.firstMod === channel.chain.synthesizer ? this.builtIn.of(channel) : undefined;
    if (!synthesizer || !HEADER_COMMANDS.includes(cmd) || !profile.commands.has(cmd)) return;
    if (synthesizer instanceof SampledSynthesizer) {
      synthesizer.player.voice.prepare(soundHeaderAt(this.context, param2 >>> 0).samples.format);
    } else if (cmd === c.bufferCmd) {
      throw new ToolboxError(OSErr.badChannel);
    }
  }

  /** BUG-8: every open channel falls silent, and is good only for disposal. */
  purgeAll(): void {
    for (const channel of this.all.filter(({ chain }) => chain.synthesizer !== 0)) {
      channel.immediately(sndCommand(c.flushCmd));
      channel.immediately(sndCommand(c.quietCmd));
      this.linker.unlink(channel, channel.chain.synthesizer);
      this.purged.add(channel);
    }
  }

  /** The end of a disposed channel's sound may still be playing, and a synthesizer that takes the hardware would cut it off. */
  private *freeHardware(id: number): Waiting {
    const { stream, profile } = this.context;
    if (id <= 0 || !stream.busy || this.hasSynthesizer) return;
    if ((profile.waveTableChip && id !== c.sampledSynth) || this.linker.isForeign(id)) yield* stream.drain();
  }

  private remove(channel: Channel): void {
    channel.close();
    this.channels.delete(channel.address);
    this.purged.delete(channel);
    this.threadRecords();
    if (this.allocated.delete(channel)) this.context.toolbox.heap.disposePtr(channel.address);
  }

  private threadRecords(): void {
    const { all } = this;
    for (const [index, { record }] of all.entries()) record.nextChan = all[index + 1]?.address ?? 0;
  }
}
