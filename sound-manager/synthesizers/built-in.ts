import type { View } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel } from "../channels/channel.ts";
import { synthesizerResource } from "../channels/synthesizer-resource.ts";
import { maceWith } from "../codecs/mace-formats.ts";
import { undocumentedCommands } from "../command-names.ts";
import { sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { NATIVE_FORMAT } from "../playback/samples.ts";
import { estimateLoad } from "../playback/sound-costs.ts";
import { type Command, SndCommand } from "../records.ts";
import { interpolatesWith, SampledSynthesizer } from "./sampled-synthesizer.ts";
import type { Synthesizer, SynthesizerContext } from "./synthesizer.ts";
import { SquareWaveSynthesizer, WaveTableSynthesizer } from "./tone-synthesizers.ts";

/** In percent of the processor. */
export const MAX_LOAD = 100;

const asksForStereo = (init: number): boolean => (init & c.initStereoMask) === c.initStereo;

/** The code behind the System file's 'snth' resources. */
export class BuiltInSynthesizers {
  private readonly byStub = new Map<number, Synthesizer>();

  constructor(
    private readonly context: SynthesizerContext,
    private readonly channelAt: (chan: number) => Channel | undefined,
  ) {}

  resources(): Resource[] {
    const { guest, profile } = this.context;
    const offset = profile.bugs.plainSynthesizerIDs ? 0 : profile.synthesizerIDOffset;
    return Object.keys(profile.channelLimits)
      .map(Number)
      .map((id) => synthesizerResource(guest, id + offset, (chan, cmd, mod) => this.enter(id, chan, cmd, mod.address)));
  }

  /** Undefined if the channel has no synthesizer, or somebody else's. */
  of(channel: Channel | undefined): Synthesizer | undefined {
    return channel && this.byStub.get(channel.chain.synthesizer);
  }

  /** The percentage of the processor that a channel with these options takes. */
  load(id: number, init: number): number {
    const { guest, profile } = this.context;
    const { square, table, sampled } = profile.loads;
    const stereo = asksForStereo(init);
    if (id !== c.sampledSynth) return id === c.waveTableSynth ? table : square;
    if (sampled) return stereo ? sampled.stereo : sampled.mono;
    const sound = {
      ...NATIVE_FORMAT,
      format: maceWith("init", init & c.initCompMask)?.format ?? NATIVE_FORMAT.format,
      numChannels: stereo ? 2 : 1,
      // Any rate that needs converting.
      sampleRate: c.rate22050hz,
    };
    return Math.ceil(100 * estimateLoad(guest.model, profile, sound, interpolatesWith(profile, init)));
  }

  get totalLoad(): number {
    return [...this.byStub.values()].reduce((sum, { id, init }) => sum + this.load(id, init), 0);
  }

  private enter(id: number, chan: number, cmd: View<typeof SndCommand>, stub: number): boolean {
    const { guest } = this.context;
    const given = SndCommand.copy(guest.bus, cmd.address);
    const name = undocumentedCommands[given.cmd];
    if (name) throw guest.crash(`${name} (${given.cmd}) is not implemented: no book says what it does`);

    const channel = this.channelAt(chan);
    const synthesizer = this.byStub.get(stub);
    let reply = this.answer(id, given);
    if (channel && stub !== channel.chain.synthesizer && given.cmd !== c.freeCmd) {
      reply = this.asDouble(id, given);
    } else if (channel && given.cmd === c.initCmd) {
      this.byStub.set(stub, this.open(id, channel, given.param2));
    } else if (given.cmd === c.freeCmd) {
      this.byStub.delete(stub);
      synthesizer?.close();
    } else {
      reply ??= synthesizer?.handle(given);
    }
    if (reply) SndCommand.write(guest.bus, cmd.address, reply);
    return false;
  }

  /** A second link in front of the channel's synthesizer has no hardware, and takes the sounds all the same. */
  private asDouble(id: number, { cmd }: Command): Command | undefined {
    if (cmd === c.initCmd && this.context.profile.channelLimits[id] === 1) {
      throw new ToolboxError(OSErr.notEnoughHardwareErr);
    }
    return cmd === c.bufferCmd ? sndCommand(c.nullCmd) : undefined;
  }

  /** The commands of SndControl, which need no channel. */
  private answer(id: number, { cmd, param2 }: Command): Command | undefined {
    const { profile } = this.context;
    if (!profile.commands.has(cmd)) return undefined;
    const load = (): number => (id === c.sampledSynth || profile.reportsToneLoad ? this.load(id, param2) : 0);
    switch (cmd) {
      case c.versionCmd:
        return sndCommand(cmd, 0, profile.synthesizerVersion(id));
      case c.availableCmd: {
        const free = profile.bugs.alwaysAvailable || this.refusal(id, param2) === OSErr.noErr;
        return sndCommand(cmd, Number(free && this.hasOptions(id, param2)), param2);
      }
      case c.loadCmd:
        return sndCommand(cmd, load(), param2);
      case c.totalLoadCmd:
        return sndCommand(cmd, this.totalLoad + load(), param2);
      default:
        return undefined;
    }
  }

  private hasOptions(id: number, init: number): boolean {
    const { profile } = this.context;
    const stereo = asksForStereo(init);
    if (id !== c.sampledSynth) return !stereo;
    if (profile.faults.sampledNeverAvailable) return false;
    if (profile.faults.playsWholeFrames && init & (c.initCompMask | c.initPanMask)) return false;
    if ((init & c.initSRateMask) === c.initSRate44k && !profile.components) return false;
    return (!stereo || profile.stereo) && (!(init & c.initCompMask) || profile.codecs.length > 0);
  }

  /** Why another channel of this synthesizer cannot be opened now, or noErr. */
  private refusal(id: number, init: number): number {
    const { stream, profile } = this.context;
    if (id === c.waveTableSynth && profile.bugs.noWaveTable) return OSErr.noHardwareErr;
    const open = [...this.byStub.values()];
    const same = open.filter((other) => other.id === id).length;
    const refused =
      stream.recording ||
      same >= profile.channelLimits[id] ||
      (same < open.length && !profile.mixesDataTypes) ||
      (id === c.sampledSynth && profile.limitsLoad && same > 0 && this.totalLoad + this.load(id, init) > MAX_LOAD);
    return refused ? OSErr.notEnoughHardwareErr : OSErr.noErr;
  }

  /** `initCmd` has no result, so a refusal travels to SndNewChannel as an exception. */
  private open(id: number, channel: Channel, init: number): Synthesizer {
    const { context } = this;
    const refusal = this.refusal(id, init);
    if (refusal !== OSErr.noErr) throw new ToolboxError(refusal);
    switch (id) {
      case c.squareWaveSynth:
        return new SquareWaveSynthesizer(context, channel, init);
      case c.waveTableSynth:
        if (context.profile.faults.waveTableHangs) {
          throw context.guest.hang("a wave-table channel hangs a Plus or SE under System 6.0.8: use Sound Manager 2.0");
        }
        return new WaveTableSynthesizer(context, channel, init, (chan) => this.of(this.channelAt(chan)));
      default:
        return new SampledSynthesizer(context, channel, init);
    }
  }
}
