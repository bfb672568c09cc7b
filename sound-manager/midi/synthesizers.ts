import { MidiParser, MidiStatus } from "../../emulator/media/midi-stream.ts";
import type { View } from "../../emulator/media/record.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { Channel, ChannelContext } from "../channels/channel.ts";
import { synthesizerResource } from "../channels/synthesizer-resource.ts";
import { sndCommand } from "../commands.ts";
import * as c from "../constants.ts";
import { amplitudeOf, clampAmplitude, FULL_AMPLITUDE, HIGHEST_NOTE, noteOf } from "../notes.ts";
import { TICKS_PER_HALF_MILLISECOND } from "../output/sound-clock.ts";
import { type Command, SndCommand } from "../records.ts";
import { SerialDriver } from "./serial-driver.ts";

/** In a status byte, and in the initialization options. */
const MIDI_CHANNEL = 0x0f;
/** What an instrument without a sense of touch sends. */
const PLAIN_VELOCITY = 64;

interface MidiSynthesizer {
  /** Returns the command to hand back in its place, if any. */
  handle(given: Command): Command | undefined;
  close(): void;
}

/** Turns a channel's notes into Note On and Note Off. */
class MidiOut implements MidiSynthesizer {
  private amplitude = FULL_AMPLITUDE;
  private note: number | undefined;
  private noteEnd = Infinity;

  constructor(
    private readonly context: ChannelContext,
    private readonly driver: SerialDriver,
    private readonly midiChannel: number,
  ) {}

  handle({ cmd, param1, param2 }: Command): Command | undefined {
    const { clock } = this.context;
    const waits = cmd === c.noteCmd || cmd === c.restCmd;
    const over = clock.time >= this.noteEnd || (cmd === c.emptyCmd && this.noteEnd < Infinity);
    if (over || waits || cmd === c.freqCmd || cmd === c.quietCmd) this.close();
    if (cmd === c.ampCmd) this.amplitude = clampAmplitude(param1);
    if (cmd === c.freqCmd) this.start(param2, this.amplitude);
    if (cmd === c.noteCmd) {
      this.start(param2, amplitudeOf(param2) || this.amplitude);
      this.noteEnd = clock.time + clock.durationOf(param1) * TICKS_PER_HALF_MILLISECOND;
    }
    return waits ? sndCommand(c.waitCmd, param1) : undefined;
  }

  close(): void {
    if (this.note !== undefined) this.driver.send([MidiStatus.noteOff | this.midiChannel, this.note, PLAIN_VELOCITY]);
    this.note = undefined;
    this.noteEnd = Infinity;
  }

  private start(param2: number, amplitude: number): void {
    const note = noteOf(param2);
    if (note < 1 || note > HIGHEST_NOTE || amplitude === 0) return;
    this.note = note;
    this.driver.send([MidiStatus.noteOn | this.midiChannel, note, Math.max(1, amplitude >> 1)]);
  }
}

/** Turns the notes that arrive into commands, which enter the channel as those of `SndDoImmediate` do. */
class MidiIn implements MidiSynthesizer {
  private note: number | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly driver: SerialDriver,
    private readonly only: number | undefined,
  ) {
    const parser = new MidiParser((message) => this.take(message));
    driver.listen((byte) => parser.push(byte));
  }

  handle(): undefined {}

  close(): void {
    this.driver.listen(undefined);
  }

  private take([status, note, velocity]: readonly number[]): void {
    const kind = status & ~MIDI_CHANNEL;
    if (kind !== MidiStatus.noteOn && kind !== MidiStatus.noteOff) return;
    if (this.only !== undefined && (status & MIDI_CHANNEL) !== this.only) return;
    if (kind === MidiStatus.noteOn && velocity > 0) {
      this.note = note;
      this.channel.immediately(sndCommand(c.ampCmd, 2 * velocity + 1));
      this.channel.immediately(sndCommand(c.freqCmd, 0, note));
    } else if (note === this.note) {
      this.note = undefined;
      this.channel.immediately(sndCommand(c.quietCmd));
    }
  }
}

/** The code behind System 6.0.2's 'snth' resources 7 and 9. Each serves one channel. */
export class MidiSynthesizers {
  private readonly open = new Map<number, MidiSynthesizer>();
  private driver: SerialDriver | undefined;
  private wasDisposed = false;

  constructor(
    private readonly context: ChannelContext,
    private readonly channelAt: (chan: number) => Channel,
  ) {}

  get busy(): boolean {
    return this.driver?.busy ?? false;
  }

  /** They need no sound hardware, and so have no second ID for it. */
  resources(): Resource[] {
    return [c.midiSynthIn, c.midiSynthOut].map((id) =>
      synthesizerResource(this.context.guest, id, (chan, cmd) => this.enter(id, chan, cmd)),
    );
  }

  private enter(id: number, chan: number, cmd: View<typeof SndCommand>): boolean {
    const { guest, profile } = this.context;
    const given = SndCommand.copy(guest.bus, cmd.address);
    if (given.cmd === c.midiDataCmd) throw guest.crash("midiDataCmd cannot be used in System 6.0.2 (BUG-15)");
    let reply: Command | undefined;
    if (chan === 0) {
      if (given.cmd === c.versionCmd) reply = sndCommand(given.cmd, 0, profile.synthesizerVersion(id));
      if (given.cmd === c.availableCmd) reply = sndCommand(given.cmd, 1, given.param2);
    } else if (given.cmd === c.initCmd) {
      this.open.set(id, this.start(id, chan, given.param2));
    } else if (given.cmd === c.freeCmd) {
      this.open.get(id)?.close();
      this.open.delete(id);
      this.wasDisposed = true;
    } else {
      reply = this.open.get(id)?.handle(given);
    }
    if (reply) SndCommand.write(guest.bus, cmd.address, reply);
    return false;
  }

  private start(id: number, chan: number, init: number): MidiSynthesizer {
    const { context } = this;
    if (this.wasDisposed || this.open.has(id)) throw new ToolboxError(OSErr.notEnoughHardwareErr);
    if (init & c.midiInitRawMode) {
      throw context.guest.crash("midiInitRawMode needs midiDataCmd, which cannot be used in System 6.0.2 (BUG-15)");
    }
    this.driver ??= new SerialDriver(context.toolbox);
    const midiChannel = init & MIDI_CHANNEL;
    if (id === c.midiSynthOut) return new MidiOut(context, this.driver, midiChannel);
    return new MidiIn(this.channelAt(chan), this.driver, init & c.midiInitChanFilter ? midiChannel : undefined);
  }
}
