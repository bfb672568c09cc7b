import type { Refusal } from "../../devices/asc/stereo-fifo-sound.ts";
import type { Chip } from "../../devices/chip.ts";
import { InputCard } from "../../devices/input-card.ts";
import { InputJack } from "../../devices/input-jack.ts";
import { PulseTrain } from "../../devices/pulse-train.ts";
import { MidiInterface } from "../../devices/serial/midi-interface.ts";
import { Scc } from "../../devices/serial/scc.ts";
import type { SoundSource } from "../../devices/sound-source.ts";
import { BLANK_LINES, TICKS_PER_FRAME, TICKS_PER_SAMPLE, TICKS_PER_SECOND } from "../../devices/time.ts";
import type { InterruptFlags, RequestListener } from "../../devices/via/interrupt-flags.ts";
import { Via, type ViaWiring } from "../../devices/via/via.ts";
import type { BusDevice, Port } from "../bus/address-map.ts";
import type { Bus } from "../bus/bus.ts";
import { MEMORY_CYCLE } from "../bus/timing.ts";
import type { Cpu } from "../cpu/cpu.ts";
import { GuestError } from "../errors.ts";
import { hex } from "../hex.ts";
import type { Monitor } from "../monitor.ts";
import type { Scheduler } from "../scheduler.ts";
import { type AddressLines, ChipPort } from "./chip-port.ts";

/** A model's playback circuit, and the interrupt from which it is refilled. */
export interface SoundHardware {
  readonly name: string;
  readonly source: SoundSource;
  readonly interrupts: InterruptFlags;
  readonly flag: number;
}

/** Where the serial chip's first register is read and written, and the level at which it interrupts. */
export interface SerialWiring {
  readonly read: number;
  readonly write: number;
  readonly level: 2 | 4;
}

/** A12-A9 choose a 6522's register. */
export const VIA_LINES: AddressLines = { shift: 9, mask: 0xf };
export const PSEUDO_VIA_LINES: AddressLines = { shift: 0, mask: 0x1fff };
export const ASC_LINES: AddressLines = { shift: 0, mask: 0x1fff };

/** Processor clocks per byte. */
export const ASC_CYCLE = 6;
const CARD_CYCLE = 4;

/** VIA2's port B, on the models that use these pins. */
export const VIA2_PB_32_BIT = 0x08;
export const VIA2_PB_TICK = 0x80;

/** Nothing drives the data lines. */
export const OPEN_BUS: Port = { device: { read: () => 0xff, peek: () => 0xff, write: () => {} }, timing: MEMORY_CYCLE };

/** Interrupt sources by IFR bit. */
const VIA1_SOURCES = ["second", "vbl", "shiftRegister", "inputCard", "keyboardClock", "timer2", "timer1"];
const VIA2_SOURCES = ["scsiData", "slot", "via2ShiftRegister", "scsi", "asc", "via2Timer2", "via2Timer1"];

/** The parts of a logic board that all models share. Each model's own file wires the rest. */
export class Board {
  readonly microphone = new InputJack(() => this.present());
  readonly lineIn = new InputJack(() => this.present());
  /** On the modem port, which is the serial chip's channel A, and on the printer port. */
  readonly midi = { modem: this.midiInterface(), printer: this.midiInterface() };
  private serialChip: Scc | undefined = undefined;
  /** The enabled flags of the chip at each interrupt level. */
  private readonly requests = [0, 0, 0, 0, 0];
  /** The RESET instruction reaches these. */
  private readonly vias: Via[] = [];

  constructor(
    readonly bus: Bus,
    private readonly cpu: Cpu,
    readonly scheduler: Scheduler,
    readonly monitor: Monitor,
    private readonly hasInputCard: boolean,
  ) {
    cpu.onReset = this.reset.bind(this);
  }

  /** Puts a chip on the bus and on the scheduler. */
  connect(name: string, chip: Chip, lines: AddressLines): BusDevice {
    return new ChipPort(name, this.scheduler.add(chip), lines, this.bus.clock, this.scheduler, this.monitor.trace);
  }

  /** VIA1 interrupts at level 1, and has the clock chip's one-second line on CA2. */
  via1(wiring: Omit<ViaWiring, "requests">): Via {
    const via = new Via({ ...wiring, requests: this.interruptLevel(1, VIA1_SOURCES) });
    this.vias.push(via);
    const drive = (high: boolean, tick: number): void => via.setLine("CA2", high, tick);
    this.scheduler.add(new PulseTrain(TICKS_PER_SECOND, TICKS_PER_SECOND / 2, drive));
    return via;
  }

  via2(wiring: Omit<ViaWiring, "requests">): Via {
    const via = new Via({ ...wiring, requests: this.via2Requests() });
    this.vias.push(via);
    return via;
  }

  /** VIA2, real or not, interrupts at level 2. */
  via2Requests(): RequestListener {
    return this.interruptLevel(2, VIA2_SOURCES);
  }

  /** Vertical blanking, or what the LC has in its place, on VIA1's CA1. */
  wireTick(via1: Via): void {
    const drive = (high: boolean, tick: number): void => via1.setLine("CA1", high, tick);
    this.scheduler.add(new PulseTrain(TICKS_PER_FRAME, BLANK_LINES * TICKS_PER_SAMPLE, drive));
  }

  /** The card borrows CB2 from the keyboard, so that one driver serves every model. */
  inputCardSocket(via1: Via): Port {
    if (!this.hasInputCard) return OPEN_BUS;
    const interrupt = (active: boolean, tick: number): void => via1.setLine("CB2", !active, tick);
    const card = new InputCard(this.microphone, this.lineIn, interrupt, this.monitor.probe("input card"));
    return { device: this.connect("input card", card, { shift: 0, mask: 0xf }), timing: CARD_CYCLE };
  }

  /** A1 chooses the channel, and A2 between control and data. */
  scc({ level }: SerialWiring): Port {
    const request = this.interruptLevel(level, ["scc"]);
    const unsupported = (what: string): never => {
      throw new GuestError(`the SCC's ${what} are not emulated (at PC ${hex(this.cpu.instructionAddress)})`);
    };
    const { modem: a, printer: b } = this.midi;
    this.serialChip = new Scc({ a, b }, (active, tick) => request(Number(active), tick), unsupported);
    return { device: this.connect("SCC", this.serialChip, { shift: 1, mask: 3 }), timing: MEMORY_CYCLE };
  }

  /** A chip that the real machine has, and that has nothing to do with sound. */
  notEmulated(chip: string): Port {
    const fail = (): never => {
      throw new GuestError(`the ${chip} is not emulated (accessed at PC ${hex(this.cpu.instructionAddress)})`);
    };
    return { device: { read: fail, write: fail, peek: OPEN_BUS.device.peek }, timing: MEMORY_CYCLE };
  }

  /** For the features of a chip that are left out. */
  refusal(chip: string): Refusal {
    return (feature) => {
      throw new GuestError(`${chip}: ${feature} is not emulated (asked for at PC ${hex(this.cpu.instructionAddress)})`);
    };
  }

  onAddressMode(listener: (bits32: boolean) => void): void {
    this.cpu.setAddressMode = listener;
  }

  private midiInterface(): MidiInterface {
    return new MidiInterface((work) => {
      work(this.present());
      this.serialChip?.catchUp(this.bus.clock.now);
      this.scheduler.book(this.serialChip?.nextEvent ?? Infinity);
    });
  }

  private reset(): void {
    this.scheduler.fireDue();
    for (const via of this.vias) via.reset(this.bus.clock.now);
  }

  private present(): number {
    this.scheduler.catchUpAll();
    return this.bus.clock.now;
  }

  private interruptLevel(level: number, sources: readonly string[]): RequestListener {
    return (requests, tick) => {
      const risen = requests & ~this.requests[level];
      this.requests[level] = requests;
      this.cpu.ipl = this.requests[4] ? 4 : this.requests[2] ? 2 : this.requests[1] ? 1 : 0;
      for (let bit = 0; risen >> bit; bit++) if ((risen >> bit) & 1) this.monitor.interrupt(sources[bit], level, tick);
    };
  }
}
