import { TICKS_PER_SECOND } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { SerialHandler, scc, sccInterrupt } from "../../rom-shims/kernel/scc.ts";
import { DeferredTask, DeferredTaskProc, QueueType } from "../../rom-shims/tasks/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";

const BUFFER_SIZE = 256;
/** The chip holds two bytes, of 320 µs each. */
const IN_THE_CHIP = 0.000_64 * TICKS_PER_SECOND;
/** RR0 */
const [RX_AVAILABLE, TX_EMPTY] = [0x01, 0x04];
/** WR0 */
const [RESET_TX_PENDING, ERROR_RESET] = [0x28, 0x30];

/** Channel A at 31,250 baud: the interface's 1 MHz on TRxC, divided by 32. */
const SET_UP = [
  [9, 0x8a], // reset the channel; interrupts on, without a vector
  [4, 0x84], // clock / 32, one stop bit, no parity
  [11, 0x28], // both clocks from TRxC
  [15, 0x00], // no status interrupts
  [5, 0x68], // transmit 8 bits
  [1, 0x12], // interrupt for each character sent or received
] as const;
const [RECEIVER_CONTROL, RECEIVE_8_BITS] = [3, 0xc1];

/** MIDI bytes through the modem port, under interrupts. */
export class SerialDriver {
  private readonly guest: Guest;
  private readonly task: number;
  private readonly outgoing: number[] = [];
  private readonly incoming: number[] = [];
  private sentBy = 0;
  private receiver: ((byte: number) => void) | undefined;

  constructor(private readonly toolbox: Toolbox) {
    const { guest } = toolbox;
    this.guest = guest;
    this.task = toolbox.heap.newPtr(DeferredTask.size, { system: true, clear: true });
    const dtAddr = guest.addressOf(DeferredTaskProc, () => this.handOver());
    DeferredTask.write(guest.bus, this.task, { qType: QueueType.dtQType, dtAddr });

    const { Lvl2DT } = guest.lowMemory;
    const received = guest.addressOf(SerialHandler, () => this.receive());
    const sent = guest.addressOf(SerialHandler, () => this.transmit());
    Lvl2DT.set(sccInterrupt.received, received);
    Lvl2DT.set(sccInterrupt.special, received);
    Lvl2DT.set(sccInterrupt.transmitEmpty, sent);
    for (const [register, value] of SET_UP) this.setRegister(register, value);
  }

  /** Whether a byte has yet to reach the cable's far end. */
  get busy(): boolean {
    return this.outgoing.length > 0 || this.guest.now < this.sentBy;
  }

  /** Waits only if the buffer is full. */
  send(bytes: readonly number[]): void {
    this.masked(() => {
      this.outgoing.push(...bytes);
      do this.poll();
      while (this.outgoing.length > BUFFER_SIZE);
    });
  }

  /** `receiver` is called from a deferred task, since the chip's interrupt may break into the Sound Manager's own. */
  listen(receiver: ((byte: number) => void) | undefined): void {
    this.receiver = receiver;
    this.incoming.length = 0;
    this.setRegister(RECEIVER_CONTROL, receiver ? RECEIVE_8_BITS : 0);
  }

  private poll(): void {
    this.guest.pay(costs.step);
    const status = this.read(scc.aCtl);
    if (status & RX_AVAILABLE) this.receive();
    if (status & TX_EMPTY) this.transmit();
  }

  private transmit(): void {
    const byte = this.outgoing.shift();
    if (byte === undefined) {
      this.write(scc.aCtl, RESET_TX_PENDING);
      return;
    }
    this.write(scc.aData, byte);
    this.sentBy = this.guest.now + IN_THE_CHIP;
  }

  private receive(): void {
    while (this.read(scc.aCtl) & RX_AVAILABLE) {
      const byte = this.read(scc.aData);
      if (this.incoming.length < BUFFER_SIZE) this.incoming.push(byte);
    }
    this.write(scc.aCtl, ERROR_RESET);
    this.toolbox.deferredTasks.install(this.task);
  }

  private handOver(): void {
    for (let byte = this.incoming.shift(); byte !== undefined; byte = this.incoming.shift()) this.receiver?.(byte);
  }

  private setRegister(register: number, value: number): void {
    this.masked(() => {
      this.write(scc.aCtl, register);
      this.write(scc.aCtl, value);
    });
  }

  private masked(work: () => void): void {
    this.guest.masked(this.guest.model.scc.level, work);
  }

  private read(register: number): number {
    return this.guest.bus.read8(this.guest.lowMemory.SCCRd + register);
  }

  private write(register: number, value: number): void {
    this.guest.bus.write8(this.guest.lowMemory.SCCWr + register, value);
  }
}
