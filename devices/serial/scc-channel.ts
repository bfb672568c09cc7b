import { type Character, type SerialDevice, ticksFor, understands } from "./line.ts";

/** What the Macintosh feeds RTxC and PCLK with. */
const SERIAL_CLOCK_HZ = 3_672_000;
const FIFO_DEPTH = 3;

const RR0 = { rxAvailable: 0x01, txEmpty: 0x04, txUnderrun: 0x40 } as const;
const RR1 = { allSent: 0x01, residue: 0x06, overrun: 0x20, framingError: 0x40 } as const;
const WR1_TX_INTERRUPT = 0x02;
const WR3_RX_ENABLE = 0x01;
const WR4 = { parity: 0x01, oneStopBit: 0x04, stopBits: 0x0c } as const;
const WR5_TX_ENABLE = 0x08;
const WR14 = { generatorOn: 0x01, loopback: 0x10 } as const;
/** WR1 bits 4-3. */
const RxInterrupt = { never: 0, first: 1, all: 2 } as const;
/** WR11 bits 6-5 for the receiver, and 4-3 for the transmitter. */
const ClockSource = { rtxc: 0, trxc: 1, generator: 2 } as const;
const DIVISORS = [1, 16, 32, 64];
const DATA_BITS = [5, 7, 6, 8];

/** One half of an 8530, in asynchronous mode. */
export class SccChannel {
  /** The write registers that each channel has for itself. */
  readonly wr = new Uint8Array(16);
  txPending = false;
  private readonly fifo: { byte: number; errors: number }[] = [];
  private lastByte = 0;
  private latchedErrors = 0;
  private wantsFirst = false;
  private txBuffer: number | undefined = undefined;
  private sending: Character | undefined = undefined;

  constructor(
    private readonly device: SerialDevice,
    private readonly unsupported: (what: string) => never,
  ) {
    this.reset();
  }

  get nextEvent(): number {
    return Math.ceil(Math.min(this.sending?.end ?? Infinity, this.device.incoming?.end ?? Infinity));
  }

  get specialCondition(): boolean {
    return this.rxMode !== RxInterrupt.never && this.errors !== 0;
  }

  get rxPending(): boolean {
    const wanted = this.rxMode === RxInterrupt.all || (this.rxMode === RxInterrupt.first && this.wantsFirst);
    return this.specialCondition || (wanted && this.fifo.length > 0);
  }

  get rr0(): number {
    return (
      (this.fifo.length > 0 ? RR0.rxAvailable : 0) | (this.txBuffer === undefined ? RR0.txEmpty : 0) | RR0.txUnderrun
    );
  }

  get rr1(): number {
    return this.errors | RR1.residue | (this.sending || this.txBuffer !== undefined ? 0 : RR1.allSent);
  }

  /** An empty FIFO gives its last byte again. */
  get rxData(): number {
    return this.fifo[0]?.byte ?? this.lastByte;
  }

  /** What a channel reset leaves, by the data sheet's table. */
  reset(): void {
    const { wr } = this;
    wr[1] = 0;
    wr[3] &= ~WR3_RX_ENABLE;
    wr[4] |= WR4.oneStopBit;
    wr[5] &= 0x61;
    wr[14] &= 0x03;
    wr[15] = 0xf8;
    this.fifo.length = 0;
    this.latchedErrors = 0;
    this.txPending = false;
    this.txBuffer = this.sending = undefined;
  }

  /** Deals with the one character that ends at `nextEvent`. */
  step(): void {
    const { sending, device } = this;
    const { incoming } = device;
    const loopback = this.wr[14] & WR14.loopback;
    if (sending && sending.end <= (incoming?.end ?? Infinity)) {
      this.sending = undefined;
      device.take(sending);
      if (loopback) this.receive(sending);
      this.startSending(sending.end);
    } else if (incoming) {
      device.advance();
      if (!loopback) this.receive(incoming);
    }
  }

  popData(): void {
    this.latchedErrors |= this.errors & RR1.overrun;
    this.lastByte = this.rxData;
    if (this.fifo.shift()) this.wantsFirst = false;
  }

  writeData(byte: number, now: number): void {
    this.txBuffer = byte;
    this.txPending = false;
    this.startSending(now);
  }

  writeRegister(number: number, value: number, now: number): void {
    const before = this.rxMode;
    this.wr[number] = value;
    if (this.rxMode === RxInterrupt.first && before !== RxInterrupt.first) this.wantsFirst = true;
    if (!(this.wr[1] & WR1_TX_INTERRUPT)) this.txPending = false;
    if (number === 3 && value & WR3_RX_ENABLE) this.device.listening(now);
    this.startSending(now);
  }

  interruptOnNextCharacter(): void {
    this.wantsFirst = true;
  }

  resetErrors(): void {
    this.latchedErrors = 0;
    if (this.fifo.length > 0) this.fifo[0].errors = 0;
  }

  private get rxMode(): number {
    return (this.wr[1] >> 3) & 3;
  }

  private get errors(): number {
    return this.latchedErrors | (this.fifo[0]?.errors ?? 0);
  }

  /** Zero while the chosen clock stands still. */
  private baud(source: number): number {
    const { wr } = this;
    if ((wr[4] & WR4.stopBits) === 0) this.unsupported("synchronous modes");
    const divisor = DIVISORS[wr[4] >> 6];
    if (source === ClockSource.rtxc) return SERIAL_CLOCK_HZ / divisor;
    if (source === ClockSource.trxc) return this.device.clockHz / divisor;
    if (source !== ClockSource.generator) this.unsupported("phase-locked loops");
    return wr[14] & WR14.generatorOn ? SERIAL_CLOCK_HZ / (2 * (wr[12] + 256 * wr[13] + 2)) / divisor : 0;
  }

  private startSending(tick: number): void {
    const { wr, txBuffer } = this;
    if (this.sending || txBuffer === undefined || !(wr[5] & WR5_TX_ENABLE)) return;
    const baud = this.baud((wr[11] >> 3) & 3);
    if (baud === 0) return;
    const dataBits = DATA_BITS[(wr[5] >> 5) & 3];
    const stopBits = (1 + ((wr[4] & WR4.stopBits) >> 2)) / 2;
    const end = tick + ticksFor(1 + dataBits + (wr[4] & WR4.parity) + stopBits, baud);
    // The line is high after the last data bit.
    this.sending = { byte: (txBuffer | (0xff << dataBits)) & 0xff, baud, end };
    this.txBuffer = undefined;
    this.txPending = (wr[1] & WR1_TX_INTERRUPT) !== 0;
  }

  private receive(character: Character): void {
    const { wr, fifo } = this;
    const baud = wr[3] & WR3_RX_ENABLE ? this.baud((wr[11] >> 5) & 3) : 0;
    if (baud === 0) return;
    const received = understands(baud, character)
      ? { byte: character.byte, errors: 0 }
      : { byte: 0, errors: RR1.framingError };
    if (fifo.length < FIFO_DEPTH) fifo.push(received);
    else fifo[FIFO_DEPTH - 1] = { byte: received.byte, errors: received.errors | RR1.overrun };
  }
}
