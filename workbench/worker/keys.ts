import * as m from "../../index.ts";
import { type Gesture, type InstrumentChoice, RATE } from "../protocol.ts";
import type { WorkerSession } from "./session.ts";

/** Seconds without a key after which the machine is switched off. */
const IDLE = 8;
/** How long a fault lasts. */
const FAULT_SECONDS = 1;
/** The line's filter holds the last few milliseconds back. */
const FILTER_DELAY = 0.005;
const TABLE_SIZE = 512;

function openChannel(mac: m.Mac, instrument: InstrumentChoice, sound: m.SoundInFile): number {
  const synth = { square: m.squareWaveSynth, wave: m.waveTableSynth, sampled: m.sampledSynth }[instrument];
  const channel = mac.sound.SndNewChannel(synth);
  if (instrument === "wave") {
    const sawtooth = Uint8Array.from({ length: TABLE_SIZE }, (_, index) => index >> 1);
    send(mac, channel, { cmd: m.waveTableCmd, param1: TABLE_SIZE, param2: mac.newPtr(sawtooth) });
  } else if (instrument === "sampled") {
    send(mac, channel, { cmd: m.soundCmd, param2: mac.newPtr(m.makeInstrument(sound)) });
  }
  return channel;
}

function send(mac: m.Mac, channel: number, command: { cmd: number; param1?: number; param2?: number }): void {
  const result = mac.sound.SndDoImmediate(channel, command);
  if (result !== m.OSErr.noErr) throw new m.ToolboxError(result, "SndDoImmediate");
}

/** A channel that keys play while the audio thread sets the pace. The newest key that is down sounds. */
export class Keys {
  private readonly channel: number;
  private held: number[] = [];
  private releasedAt = 0;
  private undo: { at: number; run: () => void } | undefined;

  constructor(
    private readonly session: WorkerSession,
    instrument: InstrumentChoice,
    sound: m.SoundInFile,
  ) {
    this.channel = openChannel(session.mac, instrument, sound);
  }

  follow(gesture: Gesture): void {
    const { session, channel } = this;
    this.releasedAt = session.seconds;
    if ("fault" in gesture) {
      this.undo?.run();
      const undo = session.inject(gesture.fault);
      this.undo = typeof undo === "function" ? { at: session.seconds + FAULT_SECONDS, run: () => undo() } : undefined;
      return;
    }
    const before = this.held.at(-1);
    this.held = "down" in gesture ? [...this.held, gesture.down] : this.held.filter((note) => note !== gesture.up);
    const note = this.held.at(-1);
    if (note === before) return;
    send(session.mac, channel, { cmd: m.quietCmd });
    if (note !== undefined) send(session.mac, channel, { cmd: m.freqCmd, param2: note });
  }

  /** Runs until the take has that many frames. Returns false once the keys have been left alone. */
  runTo(frames: number): boolean {
    const { session } = this;
    const seconds = frames / RATE + FILTER_DELAY - session.seconds;
    if (seconds > 0) session.mac.idle({ seconds });
    if (this.undo && session.seconds >= this.undo.at) {
      this.undo.run();
      this.undo = undefined;
    }
    session.send();
    return this.held.length > 0 || session.seconds < this.releasedAt + IDLE;
  }
}
