import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../../rom-shims/kernel/interrupts.ts";
import { OSErr, ToolboxError } from "../../../rom-shims/kernel/os-errors.ts";
import { via2, viaInterrupt } from "../../../rom-shims/kernel/via.ts";
import type { Waiting } from "../../../rom-shims/kernel/waiting.ts";
import { rate11khz, rate22khz } from "../../constants.ts";
import { dfac, setDfac } from "../../output/dfac.ts";
import type { OutputStream } from "../../output/output-stream.ts";
import {
  ASC_CLEAR_FIFO,
  ASC_VOLUME_SHIFT,
  asc,
  ascMode,
  LOUDEST,
  V8_RECORD,
  V8_RECORD_22KHZ,
} from "../../output/registers.ts";
import { siDontKnowIfConnected } from "../constants.ts";
import type { InputCapabilities, InputHardware, InputSettings } from "./hardware.ts";
import { MICROPHONE_ICON } from "./icons.ts";

const BLOCK_SIZE = 512;

/** In the V8's status register, while it records. */
const HALF_FULL = 0x01;

/** The LC's microphone input: the DFAC converts, and the V8's only FIFO runs backwards. */
export class BuiltInInput implements InputHardware {
  readonly capabilities: InputCapabilities = {
    driverName: ".SoundIn",
    deviceName: "Built-in microphone",
    icon: MICROPHONE_ICON,
    sampleRates: [rate22khz, rate11khz],
    sampleSizes: [8],
    channels: 1,
    sources: ["Microphone"],
    agc: true,
    gain: false,
    playThrough: true,
    connected: siDontKnowIfConnected,
  };
  private readonly handler: number;
  private previousHandler = 0;
  private recording = false;
  private onBlock: (() => void) | undefined;

  constructor(
    private readonly guest: Guest,
    private readonly playback: OutputStream,
  ) {
    this.handler = guest.addressOf(InterruptHandler, () => this.interrupt());
  }

  blockSize(): number {
    return BLOCK_SIZE;
  }

  /** The last few milliseconds of a sound that has ended are worth waiting for. */
  *claim(): Waiting {
    const { guest, playback } = this;
    if (playback.busy && !guest.atInterruptTime) yield* playback.drain();
    if (playback.busy) throw new ToolboxError(OSErr.siDeviceBusyErr);
    playback.abandon();
  }

  start(settings: InputSettings, onBlock: () => void): void {
    const { lowMemory } = this.guest;
    this.onBlock = onBlock;
    this.previousHandler = lowMemory.Via2DT(viaInterrupt.asc);
    this.recording = true;
    lowMemory.Via2DT.set(viaInterrupt.asc, this.handler);
    this.adjust(settings);
    this.setUp(ascMode.fifo, V8_RECORD | (settings.sampleRate === rate22khz ? V8_RECORD_22KHZ : 0));
    via2(this.guest).enable(viaInterrupt.asc);
  }

  take(_settings: InputSettings, into: Uint8Array): void {
    const { bus, lowMemory } = this.guest;
    const fifo = lowMemory.ASCBase + asc.fifoA;
    for (let index = 0; index < BLOCK_SIZE; index++) into[index] = bus.read8(fifo);
    this.guest.pay(costs.outputSample, BLOCK_SIZE);
  }

  stop(settings: InputSettings): void {
    this.recording = false;
    via2(this.guest).disable(viaInterrupt.asc);
    this.setUp(ascMode.off, 0);
    this.guest.lowMemory.Via2DT.set(viaInterrupt.asc, this.previousHandler);
    this.adjust(settings);
    this.playback.resume();
  }

  adjust({ agc, playThrough }: InputSettings): void {
    const { lowMemory } = this.guest;
    const { recording } = this;
    const gain = agc ? dfac.automaticGain : dfac.fixedGain;
    const input = recording || playThrough > 0 ? gain : dfac.inputOff;
    const routes = (playThrough > 0 ? dfac.playThrough : 0) | (recording ? 0 : dfac.playback);
    // The speaker is muted while recording, or the microphone would hear it.
    const volume = playThrough || (recording ? 0 : lowMemory.SdVolume & LOUDEST);
    setDfac(this.guest, (volume << ASC_VOLUME_SHIFT) | routes | input);
  }

  private setUp(mode: number, playRecord: number): void {
    const { bus, lowMemory } = this.guest;
    const base = lowMemory.ASCBase;
    bus.write8(base + asc.mode, mode);
    bus.write8(base + asc.playRecord, playRecord);
    bus.write8(base + asc.fifoControl, ASC_CLEAR_FIFO);
    bus.write8(base + asc.fifoControl, 0);
  }

  /** The request is a level, so a FIFO that is still half full interrupts again. */
  private interrupt(): void {
    const { bus, lowMemory } = this.guest;
    if (bus.read8(lowMemory.ASCBase + asc.status) & HALF_FULL) this.onBlock?.();
    via2(this.guest).acknowledge(viaInterrupt.asc);
  }
}
