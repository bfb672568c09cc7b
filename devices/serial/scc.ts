import type { Chip, InterruptPin } from "../chip.ts";
import type { SerialDevice } from "./line.ts";
import { SccChannel } from "./scc-channel.ts";

/** The chip's two address pins. */
const [CHANNEL_A, DATA] = [1, 2];

/** The registers that the two channels share, and the one that the data address reaches without the pointer. */
const Register = { vector: 2, data: 8, master: 9 } as const;
/** WR0 bits 5-3. */
const Command = { pointHigh: 1, interruptOnNextRx: 4, resetTxPending: 5, errorReset: 6 } as const;
const WR9 = { masterInterrupt: 0x08, statusHigh: 0x10, resetB: 0x40, resetA: 0x80 } as const;
/** The receiver takes its clock from RTxC, and the transmitter from TRxC. */
const WR11_AFTER_RESET = 0x08;
/** RR2's status when nothing is pending. */
const NO_INTERRUPT = 3;
/** The read registers that the NMOS part lacks are images of others. */
const READ_IMAGES = [0, 1, 2, 3, 0, 1, 2, 3, 8, 13, 10, 15, 12, 13, 10, 15];

/**
 * The Zilog 8530 Serial Communications Controller, as far as asynchronous characters go. The handshake inputs never
 * change, so there are no external/status interrupts. A Macintosh never acknowledges an interrupt, so none is ever
 * under service: the pin follows the pending bits.
 */
export class Scc implements Chip {
  nextEvent = Infinity;
  /** B, then A. */
  private readonly channels: readonly SccChannel[];
  private pointer = 0;
  private wr2 = 0;
  private wr9 = 0;
  private interrupting = false;

  constructor(
    devices: { readonly a: SerialDevice; readonly b: SerialDevice },
    private readonly interrupt: InterruptPin,
    unsupported: (what: string) => never,
  ) {
    this.channels = [new SccChannel(devices.b, unsupported), new SccChannel(devices.a, unsupported)];
    this.reset(WR9.resetA | WR9.resetB);
  }

  catchUp(now: number): void {
    const [b, a] = this.channels;
    for (let tick = this.due(); tick <= now; tick = this.due()) {
      (a.nextEvent === tick ? a : b).step();
      this.drivePin(tick);
    }
  }

  peek(address: number, now: number): number {
    this.catchUp(now);
    const channel = this.channels[address & CHANNEL_A];
    const register = this.selected(address);
    switch (register) {
      case 0:
        return channel.rr0;
      case 1:
        return channel.rr1;
      case Register.vector:
        return address & CHANNEL_A ? this.wr2 : this.modifiedVector();
      case 3:
        return address & CHANNEL_A ? this.pending() : 0;
      case Register.data:
        return channel.rxData;
      case 10:
        return 0;
      default:
        return channel.wr[register];
    }
  }

  read(address: number, now: number): number {
    const value = this.peek(address, now);
    if (this.selected(address) === Register.data) this.channels[address & CHANNEL_A].popData();
    if (!(address & DATA)) this.pointer = 0;
    this.drivePin(now);
    return value;
  }

  write(address: number, value: number, now: number): void {
    this.catchUp(now);
    const channel = this.channels[address & CHANNEL_A];
    const register = address & DATA ? Register.data : this.pointer;
    if (!(address & DATA)) this.pointer = 0;
    if (register === 0) this.command(channel, value);
    else if (register === Register.vector) this.wr2 = value;
    else if (register === Register.data) channel.writeData(value, now);
    else if (register === Register.master) this.reset(value);
    else channel.writeRegister(register, value, now);
    this.due();
    this.drivePin(now);
  }

  registerName(address: number): string {
    return `${address & CHANNEL_A ? "a" : "b"}${address & DATA ? "Data" : "Ctl"}`;
  }

  private due(): number {
    this.nextEvent = Math.min(this.channels[0].nextEvent, this.channels[1].nextEvent);
    return this.nextEvent;
  }

  private selected(address: number): number {
    return address & DATA ? Register.data : READ_IMAGES[this.pointer];
  }

  private command(channel: SccChannel, wr0: number): void {
    const command = (wr0 >> 3) & 7;
    this.pointer = (wr0 & 7) + (command === Command.pointHigh ? 8 : 0);
    if (command === Command.interruptOnNextRx) channel.interruptOnNextCharacter();
    else if (command === Command.resetTxPending) channel.txPending = false;
    else if (command === Command.errorReset) channel.resetErrors();
  }

  private reset(wr9: number): void {
    const [b, a] = this.channels;
    this.wr9 = wr9;
    if (wr9 & WR9.resetA) a.reset();
    if (wr9 & WR9.resetB) b.reset();
    if (!(wr9 & WR9.resetA && wr9 & WR9.resetB)) return;
    for (const { wr } of this.channels) {
      wr[11] = WR11_AFTER_RESET;
      wr[14] = 0;
    }
  }

  /** RR3: from the top, A's receiver, transmitter and status, then B's. That is also their priority. */
  private pending(): number {
    const bits = ({ rxPending, txPending }: SccChannel): number => (rxPending ? 4 : 0) | (txPending ? 2 : 0);
    return (bits(this.channels[1]) << 3) | bits(this.channels[0]);
  }

  private modifiedVector(): number {
    const bit = 31 - Math.clz32(this.pending());
    const index = bit >= 3 ? 1 : 0;
    const cause = bit % 3 === 1 ? 0 : this.channels[index].specialCondition ? 3 : 2;
    const status = bit < 0 ? NO_INTERRUPT : 4 * index + cause;
    if (!(this.wr9 & WR9.statusHigh)) return (this.wr2 & 0xf1) | (status << 1);
    return (this.wr2 & 0x8f) | ((status & 4) << 2) | ((status & 2) << 4) | ((status & 1) << 6);
  }

  private drivePin(tick: number): void {
    const active = (this.wr9 & WR9.masterInterrupt) !== 0 && this.pending() !== 0;
    if (active === this.interrupting) return;
    this.interrupting = active;
    this.interrupt(active, tick);
  }
}
