import { osType } from "../../../emulator/media/fields.ts";
import { costs } from "../../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../../rom-shims/kernel/interrupts.ts";
import { via, via1 } from "../../../rom-shims/kernel/via.ts";
import { rate11khz, rate22khz, rate44khz, rate22050hz } from "../../constants.ts";
import { siDeviceIsConnected } from "../constants.ts";
import type { InputCapabilities, InputHardware, InputSettings } from "./hardware.ts";
import { CARD_ICON } from "./icons.ts";

const card = { id: 0x00, control: 0x04, rate: 0x05, gainLeft: 0x06, gainRight: 0x07, status: 0x08, data: 0x0c };
const control = { run: 0x01, interrupt: 0x02, lineIn: 0x04, mono: 0x08, eightBit: 0x10, clear: 0x80 };
const CARD_ID = "SIn1";
const READY = 0x01;
/** What the FIFO holds at least when it is ready. */
const BURST_SIZE = 1024;

/** VIA1's CB2: its bit in IFR and IER, and in PCR an independent input that interrupts on a falling edge. */
const CB2 = 3;
const CB2_MODE = 0xe0;
const CB2_INDEPENDENT_FALLING = 0x20;

const [LEFT_ONLY, RIGHT_ONLY] = [0b01, 0b10];
const LINE_IN = 2;
/** From a Fixed to a gain register, in which 1.0 is $80. */
const GAIN_SHIFT = 9;

/** The card mixes both channels itself, but to record one alone the driver has to drop the other. */
function picksChannel({ numChannels, activeChannels }: InputSettings): boolean {
  return numChannels === 1 && (activeChannels === LEFT_ONLY || activeChannels === RIGHT_ONLY);
}

export function hasInputCard({ bus, model }: Guest): boolean {
  return osType.read(bus, model.inputCard + card.id) === CARD_ID;
}

/** The stereo, 16-bit input card that fits any model. */
export class CardInput implements InputHardware {
  readonly capabilities: InputCapabilities = {
    driverName: ".InputCard",
    deviceName: "Stereo sound input card",
    icon: CARD_ICON,
    // In the order of the rate register's values.
    sampleRates: [rate22khz, rate11khz, rate22050hz, rate44khz],
    sampleSizes: [8, 16],
    channels: 2,
    sources: ["Microphone", "Line in"],
    agc: false,
    gain: true,
    playThrough: false,
    connected: siDeviceIsConnected,
  };
  private readonly base: number;
  private readonly handler: number;
  private previousHandler = 0;
  private running = false;
  private onBlock: (() => void) | undefined;

  constructor(private readonly guest: Guest) {
    this.base = guest.model.inputCard;
    this.handler = guest.addressOf(InterruptHandler, () => this.interrupt());
  }

  blockSize(settings: InputSettings): number {
    return picksChannel(settings) ? BURST_SIZE / 2 : BURST_SIZE;
  }

  start(settings: InputSettings, onBlock: () => void): void {
    const { bus, lowMemory } = this.guest;
    const port = via1(this.guest);
    this.onBlock = onBlock;
    this.running = true;
    this.previousHandler = lowMemory.Lvl1DT(CB2);
    lowMemory.Lvl1DT.set(CB2, this.handler);
    bus.write8(this.base + card.control, control.clear);
    bus.write8(this.base + card.rate, this.capabilities.sampleRates.indexOf(settings.sampleRate));
    port.update(via.vPCR, CB2_MODE, CB2_INDEPENDENT_FALLING);
    port.acknowledge(CB2);
    port.enable(CB2);
    this.adjust(settings);
  }

  take(settings: InputSettings, into: Uint8Array): void {
    const { bus } = this.guest;
    const data = this.base + card.data;
    const width = settings.sampleSize / 8;
    const wanted = picksChannel(settings) ? settings.activeChannels : LEFT_ONLY | RIGHT_ONLY;
    for (let index = 0, kept = 0; index < BURST_SIZE; index += 4) {
      const long = bus.read32(data);
      for (let byte = 0; byte < 4; byte++) {
        const side = Math.floor(byte / width) % 2;
        if (wanted & (1 << side)) into[kept++] = long >> (24 - 8 * byte);
      }
    }
    this.guest.pay(costs.outputSample, BURST_SIZE / 4);
  }

  stop(): void {
    this.running = false;
    this.guest.bus.write8(this.base + card.control, control.clear);
    via1(this.guest).disable(CB2);
    this.guest.lowMemory.Lvl1DT.set(CB2, this.previousHandler);
  }

  adjust(settings: InputSettings): void {
    if (!this.running) return;
    const { bus } = this.guest;
    bus.write8(this.base + card.gainLeft, settings.gain.left >> GAIN_SHIFT);
    bus.write8(this.base + card.gainRight, settings.gain.right >> GAIN_SHIFT);
    const source = settings.source === LINE_IN ? control.lineIn : 0;
    const mono = settings.numChannels === 1 && !picksChannel(settings) ? control.mono : 0;
    const size = settings.sampleSize === 8 ? control.eightBit : 0;
    bus.write8(this.base + card.control, control.run | control.interrupt | source | mono | size);
  }

  /** The VIA sees an edge, so there is no next interrupt until the FIFO has been below its mark. */
  private interrupt(): void {
    via1(this.guest).acknowledge(CB2);
    while (this.running && this.guest.bus.read8(this.base + card.status) & READY) this.onBlock?.();
  }
}
