import { type Chip, UNWIRED } from "../chip.ts";
import { ALL_SOURCES, InterruptFlags, type RequestListener } from "./interrupt-flags.ts";
import { ShiftRegister } from "./shift-register.ts";
import { cycleAt, Timer1, Timer2 } from "./timers.ts";

// biome-ignore format: a row of eight reads like the data sheet
/** The 6522's registers, by number. On a Macintosh they lie $200 bytes apart. */
export const ViaRegister = {
  ORB: 0, ORA: 1, DDRB: 2, DDRA: 3, T1C_L: 4, T1C_H: 5, T1L_L: 6, T1L_H: 7,
  T2C_L: 8, T2C_H: 9, SR: 10, ACR: 11, PCR: 12, IFR: 13, IER: 14, ORA_NH: 15,
} as const;

/** Bits of IFR and IER. */
export const ViaFlag = { CA2: 0x01, CA1: 0x02, SR: 0x04, CB2: 0x08, CB1: 0x10, T2: 0x20, T1: 0x40 } as const;

export type ControlLine = "CA1" | "CA2" | "CB1" | "CB2";

const R = ViaRegister;
const REGISTER_NAMES = Object.keys(R).map((name) => name.replace("_", "-"));

const PB7 = 0x80;

const ACR_LATCH_A = 0x01;
const ACR_LATCH_B = 0x02;
const ACR_T2_PULSES = 0x20;
const ACR_T1_FREE_RUNS = 0x40;
const ACR_T1_DRIVES_PB7 = 0x80;

/** PCR has the same four bits for each port: A's are the low ones. */
const PCR_C1_RISING = 1;
const PCR_C2_INDEPENDENT = 2;
const PCR_C2_RISING = 4;
const PCR_C2_OUTPUT = 8;

/** What a VIA is soldered to. A pin that nobody drives is high. */
export interface ViaWiring {
  readonly requests?: RequestListener;
  /** The levels of the input pins. */
  readonly readA?: (now: number) => number;
  readonly readB?: (now: number) => number;
  /** Told of the levels that the VIA drives, when they change. */
  readonly driveA?: (pins: number, tick: number) => void;
  readonly driveB?: (pins: number, tick: number) => void;
  /** PB6 falls at every multiple of this many ticks. */
  readonly pb6Period?: number;
}

/**
 * The 6522 Versatile Interface Adapter: two ports, two timers, a shift register and their interrupts. Addresses are
 * register numbers. CA2, CB1 and CB2 are inputs only: in an output mode they raise no flag and drive nothing.
 */
export class Via implements Chip {
  nextEvent = Infinity;
  readonly interrupts: InterruptFlags;

  private readonly timer1 = new Timer1();
  private readonly timer2: Timer2;
  private readonly shifter = new ShiftRegister();
  private readonly lines = { CA1: true, CA2: true, CB1: true, CB2: true };
  private ora = 0;
  private orb = 0;
  private ddra = 0;
  private ddrb = 0;
  private acr = 0;
  private pcr = 0;
  private drivenA = 0xff;
  private drivenB = 0xff;
  private latchedA = 0xff;
  private latchedB = 0xff;

  constructor(private readonly wiring: ViaWiring = {}) {
    this.interrupts = new InterruptFlags(wiring.requests ?? UNWIRED);
    this.timer2 = new Timer2(wiring.pb6Period ?? Infinity);
  }

  registerName(register: number): string {
    return register === R.ORA_NH ? "ORA" : REGISTER_NAMES[register];
  }

  catchUp(now: number): void {
    if (this.timer1.catchUp(now)) {
      this.interrupts.set(ViaFlag.T1, this.timer1.flaggedAt);
      this.drivePorts(this.timer1.flaggedAt);
    }
    if (this.timer2.catchUp(now)) this.interrupts.set(ViaFlag.T2, this.timer2.flaggedAt);
    if (this.shifter.catchUp(now, this.lines.CB2)) this.interrupts.set(ViaFlag.SR, now);
    this.schedule();
  }

  peek(register: number, now: number): number {
    this.catchUp(now);
    // biome-ignore format: one line a register
    switch (register) {
      case R.ORB: return this.readPortB(now);
      case R.DDRB: return this.ddrb;
      case R.DDRA: return this.ddra;
      case R.T1C_L: return this.timer1.counter(now) & 0xff;
      case R.T1C_H: return this.timer1.counter(now) >> 8;
      case R.T1L_L: return this.timer1.latch & 0xff;
      case R.T1L_H: return this.timer1.latch >> 8;
      case R.T2C_L: return this.timer2.counter(now) & 0xff;
      case R.T2C_H: return this.timer2.counter(now) >> 8;
      case R.SR: return this.shifter.value;
      case R.ACR: return this.acr;
      case R.PCR: return this.pcr;
      case R.IFR: return this.interrupts.ifr;
      case R.IER: return this.interrupts.enabled | 0x80;
      default: return this.acr & ACR_LATCH_A && this.interrupts.flags & ViaFlag.CA1 ? this.latchedA : this.pinsA(now);
    }
  }

  read(register: number, now: number): number {
    const value = this.peek(register, now);
    if (register === R.T1C_L) this.clearFlags(ViaFlag.T1, now);
    else if (register === R.T2C_L) this.clearFlags(ViaFlag.T2, now);
    else this.touch(register, now);
    this.schedule();
    return value;
  }

  write(register: number, value: number, now: number): void {
    this.catchUp(now);
    const { timer1, timer2 } = this;
    // biome-ignore format: one line a register
    switch (register) {
      case R.ORB: this.orb = value; break;
      case R.ORA: case R.ORA_NH: this.ora = value; break;
      case R.DDRB: this.ddrb = value; break;
      case R.DDRA: this.ddra = value; break;
      case R.T1C_L: case R.T1L_L: timer1.setLatch((timer1.latch & 0xff00) | value, now); break;
      case R.T1C_H: this.writeTimer1LatchHigh(value, now); timer1.start(now); break;
      case R.T1L_H: this.writeTimer1LatchHigh(value, now); break;
      case R.T2C_L: timer2.latchLow = value; break;
      case R.T2C_H: this.clearFlags(ViaFlag.T2, now); timer2.start(value, now); break;
      case R.SR: this.shifter.value = value; break;
      case R.ACR: this.writeAcr(value, now); break;
      case R.PCR: this.pcr = value; break;
      case R.IFR: this.clearFlags(value, now); break;
      case R.IER: this.interrupts.writeIer(value, now); break;
    }
    this.touch(register, now);
    this.drivePorts(now);
    this.schedule();
  }

  /** The reset pin. The timers and the shift register keep their contents. */
  reset(now: number): void {
    this.catchUp(now);
    this.ora = this.orb = this.ddra = this.ddrb = this.pcr = 0;
    this.writeAcr(0, now);
    this.interrupts.writeIer(ALL_SOURCES, now);
    this.interrupts.clear(ALL_SOURCES, now);
    this.drivePorts(now);
    this.schedule();
  }

  /** Drives one of the four control lines from outside. */
  setLine(line: ControlLine, high: boolean, tick: number): void {
    if (high === this.lines[line]) return;
    this.catchUp(tick);
    this.lines[line] = high;
    const control = line === "CA1" || line === "CA2" ? this.pcr : this.pcr >> 4;
    if (line === "CA2" || line === "CB2") {
      const active = (control & PCR_C2_OUTPUT) === 0 && high === ((control & PCR_C2_RISING) !== 0);
      if (active) this.interrupts.set(ViaFlag[line], tick);
    } else if (high === ((control & PCR_C1_RISING) !== 0)) {
      if (line === "CA1") this.latchedA = this.pinsA(tick);
      else this.latchedB = this.inputsB(tick);
      this.interrupts.set(ViaFlag[line], tick);
    }
    if (line === "CB1" && this.shifter.cb1Changed(high, this.lines.CB2)) this.interrupts.set(ViaFlag.SR, tick);
  }

  /**
   * Eight pulses of an outside clock on CB1, in one step. Returns the byte that was shifted out, if one was. The data's
   * own edges on CB2 raise no flag.
   */
  exchangeByte(incoming: number, tick: number): number | undefined {
    this.catchUp(tick);
    const outgoing = this.shifter.outgoing;
    let flags: number = ViaFlag.CB1;
    for (let edge = 0; edge < 16; edge++) {
      if (this.shifter.cb1Changed(edge % 2 === 1, ((incoming << (edge >> 1)) & 0x80) !== 0)) flags |= ViaFlag.SR;
    }
    this.interrupts.set(flags, tick);
    return outgoing;
  }

  /** The side effects that reading and writing share. */
  private touch(register: number, now: number): void {
    const independent = (control: number): boolean =>
      (control & (PCR_C2_OUTPUT | PCR_C2_INDEPENDENT)) === PCR_C2_INDEPENDENT;
    if (register === R.ORA) this.clearFlags(ViaFlag.CA1 | (independent(this.pcr) ? 0 : ViaFlag.CA2), now);
    else if (register === R.ORB) this.clearFlags(ViaFlag.CB1 | (independent(this.pcr >> 4) ? 0 : ViaFlag.CB2), now);
    else if (register === R.SR) {
      this.clearFlags(ViaFlag.SR, now);
      this.shifter.start(this.timer2.latchLow, now);
    }
  }

  /** A clear in the very cycle of a time-out loses. */
  private clearFlags(flags: number, now: number): void {
    const cycle = cycleAt(now);
    if (cycleAt(this.timer1.flaggedAt) === cycle) flags &= ~ViaFlag.T1;
    if (cycleAt(this.timer2.flaggedAt) === cycle) flags &= ~ViaFlag.T2;
    this.interrupts.clear(flags, now);
  }

  private writeTimer1LatchHigh(value: number, now: number): void {
    this.timer1.setLatch((value << 8) | (this.timer1.latch & 0xff), now);
    this.clearFlags(ViaFlag.T1, now);
  }

  private writeAcr(value: number, now: number): void {
    this.acr = value;
    this.timer1.setFreeRunning((value & ACR_T1_FREE_RUNS) !== 0, now);
    this.timer2.setCountsPulses((value & ACR_T2_PULSES) !== 0, now);
    this.shifter.setMode((value >> 2) & 7);
  }

  private pinsA(now: number): number {
    return (this.ora & this.ddra) | ((this.wiring.readA?.(now) ?? 0xff) & ~this.ddra);
  }

  private inputsB(now: number): number {
    return this.wiring.readB?.(now) ?? 0xff;
  }

  private readPortB(now: number): number {
    const inputs = this.acr & ACR_LATCH_B && this.interrupts.flags & ViaFlag.CB1 ? this.latchedB : this.inputsB(now);
    return this.withTimerOutput((this.orb & this.ddrb) | (inputs & ~this.ddrb));
  }

  private withTimerOutput(portB: number): number {
    if ((this.acr & ACR_T1_DRIVES_PB7) === 0) return portB;
    return this.timer1.output ? portB | PB7 : portB & ~PB7;
  }

  private drivePorts(tick: number): void {
    const a = (this.ora | ~this.ddra) & 0xff;
    if (a !== this.drivenA) {
      this.drivenA = a;
      this.wiring.driveA?.(a, tick);
    }
    const b = this.withTimerOutput((this.orb | ~this.ddrb) & 0xff);
    if (b !== this.drivenB) {
      this.drivenB = b;
      this.wiring.driveB?.(b, tick);
    }
  }

  /** A flag that moves no pin can wait until somebody looks. */
  private schedule(): void {
    const { interrupts } = this;
    const timer1Shows = interrupts.awaits(ViaFlag.T1) || (this.acr & ACR_T1_DRIVES_PB7) !== 0;
    this.nextEvent = Math.min(
      timer1Shows ? this.timer1.nextEvent : Infinity,
      interrupts.awaits(ViaFlag.T2) ? this.timer2.nextEvent : Infinity,
      interrupts.awaits(ViaFlag.SR) ? this.shifter.nextEvent : Infinity,
    );
  }
}
