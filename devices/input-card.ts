import { type BufferProbe, type Chip, type InterruptPin, LEVEL_PERIOD } from "./chip.ts";
import { Fifo } from "./fifo.ts";
import type { InputJack } from "./input-jack.ts";
import { CLOCK_11127, CLOCK_22050, CLOCK_22254, CLOCK_44100, type SampleClock } from "./sample-clock.ts";

export const CardRegister = {
  ID: 0x0,
  CONTROL: 0x4,
  RATE: 0x5,
  GAIN_L: 0x6,
  GAIN_R: 0x7,
  STATUS: 0x8,
  PEAK: 0x9,
  COUNT_H: 0xa,
  COUNT_L: 0xb,
  DATA: 0xc,
} as const;

export const CardControl = { RUN: 0x01, INTERRUPT: 0x02, LINE: 0x04, MONO: 0x08, EIGHT: 0x10, CLEAR: 0x80 } as const;
const KEPT_CONTROLS = CardControl.RUN | CardControl.INTERRUPT | CardControl.LINE | CardControl.MONO | CardControl.EIGHT;
const CardStatus = { READY: 0x01, OVERRUN: 0x02 } as const;

const R = CardRegister;
const NAMES = Object.entries(R).map(([name, at]) => ({ name: name.replace("_", " "), at }));
const ID = "SIn1";
const CLOCKS = [CLOCK_22254, CLOCK_11127, CLOCK_22050, CLOCK_44100];
const FIFO_SIZE = 4096;
const READY_COUNT = 1024;
const UNITY_GAIN = 0x80;
/** The jacks' past is not kept for long, so a running card looks in at least once in so many frames. */
const LONGEST_SLEEP = 512;

/** A stereo 16-bit sound input card. It is this project's own design: docs/drivers.md is its data sheet. */
export class InputCard implements Chip {
  nextEvent = Infinity;

  private readonly fifo = new Fifo(new Uint8Array(FIFO_SIZE));
  private control = 0;
  private rate = 0;
  private leftGain = UNITY_GAIN;
  private rightGain = UNITY_GAIN;
  private peak = 0;
  private countLow = 0;
  private overrun = false;
  private overflowing = false;
  private interrupting = false;
  private nextEdge = 1;

  constructor(
    private readonly microphone: InputJack,
    private readonly lineIn: InputJack,
    private readonly interrupt: InterruptPin,
    private readonly probe: BufferProbe,
  ) {}

  registerName(address: number): string {
    return NAMES.findLast(({ at }) => at <= address)?.name ?? "";
  }

  catchUp(now: number): void {
    if ((this.control & CardControl.RUN) === 0) return;
    const { clock, probe } = this;
    for (const last = clock.edgeAt(now); this.nextEdge <= last; this.nextEdge++) {
      const tick = clock.tickOf(this.nextEdge);
      this.convert(this.nextEdge * clock.period, tick);
      this.driveInterrupt(tick);
      if (probe.tracing && this.nextEdge % LEVEL_PERIOD === 0) probe.level(this.fifo.count, FIFO_SIZE, tick);
    }
    this.schedule();
  }

  peek(address: number, now: number): number {
    this.catchUp(now);
    const { fifo } = this;
    if (address >= R.DATA) return fifo.count > 0 ? fifo.oldest : 0;
    // biome-ignore format: one line a register
    switch (address) {
      case R.CONTROL: return this.control;
      case R.RATE: return this.rate;
      case R.GAIN_L: return this.leftGain;
      case R.GAIN_R: return this.rightGain;
      case R.STATUS: return (fifo.count >= READY_COUNT ? CardStatus.READY : 0) | (this.overrun ? CardStatus.OVERRUN : 0);
      case R.PEAK: return this.peak;
      case R.COUNT_H: return fifo.count >> 8;
      case R.COUNT_L: return this.countLow;
      default: return ID.charCodeAt(address);
    }
  }

  read(address: number, now: number): number {
    const value = this.peek(address, now);
    if (address === R.STATUS) this.overrun = false;
    else if (address === R.PEAK) this.peak = 0;
    else if (address === R.COUNT_H) this.countLow = this.fifo.count & 0xff;
    else if (address >= R.DATA && this.fifo.count > 0) this.fifo.take();
    this.driveInterrupt(now);
    this.schedule();
    return value;
  }

  write(address: number, value: number, now: number): void {
    this.catchUp(now);
    if (address === R.GAIN_L) this.leftGain = value;
    else if (address === R.GAIN_R) this.rightGain = value;
    else if (address === R.RATE) this.rate = value & 3;
    else if (address === R.CONTROL) {
      this.control = value & KEPT_CONTROLS;
      if (value & CardControl.CLEAR) {
        this.fifo.clear();
        this.overrun = this.overflowing = false;
      }
    }
    this.nextEdge = this.clock.edgeAt(now) + 1;
    this.driveInterrupt(now);
    this.schedule();
  }

  private get clock(): SampleClock {
    return CLOCKS[this.rate];
  }

  private get frameSize(): number {
    return (this.control & CardControl.MONO ? 1 : 2) * (this.control & CardControl.EIGHT ? 1 : 2);
  }

  /** `instant` keeps the fraction of a tick, without which 44.1 kHz would jitter. */
  private convert(instant: number, tick: number): void {
    const jack = this.control & CardControl.LINE ? this.lineIn : this.microphone;
    jack.listen(instant, this.clock.rate);
    const left = (jack.left * this.leftGain) / UNITY_GAIN;
    const right = (jack.right * this.rightGain) / UNITY_GAIN;

    const kept = this.fifo.count + this.frameSize <= FIFO_SIZE;
    if (!kept && !this.overflowing) this.probe.overrun(tick);
    this.overrun ||= !kept;
    // The overrun lasts until the reader has made real room.
    this.overflowing = !kept || (this.overflowing && this.fifo.count > FIFO_SIZE - READY_COUNT / 2);

    if (this.control & CardControl.MONO) this.store((left + right) / 2, kept);
    else {
      this.store(left, kept);
      this.store(right, kept);
    }
  }

  private store(voltage: number, kept: boolean): void {
    this.peak = Math.max(this.peak, Math.min(0xff, Math.round(Math.abs(voltage) * 0xff)));
    if (this.control & CardControl.EIGHT) this.storeByte(quantize(voltage, 0x80) + 0x80, kept);
    else {
      const word = quantize(voltage, 0x8000);
      this.storeByte((word >> 8) & 0xff, kept);
      this.storeByte(word & 0xff, kept);
    }
  }

  private storeByte(byte: number, kept: boolean): void {
    if (kept) this.fifo.push(byte);
    this.probe.recorded(byte, kept);
  }

  private driveInterrupt(tick: number): void {
    const active = (this.control & CardControl.INTERRUPT) !== 0 && this.fifo.count >= READY_COUNT;
    if (active === this.interrupting) return;
    this.interrupting = active;
    this.interrupt(active, tick);
  }

  private schedule(): void {
    const untilReady = Math.ceil((READY_COUNT - this.fifo.count) / this.frameSize);
    const frames = untilReady > 0 ? Math.min(untilReady, LONGEST_SLEEP) : LONGEST_SLEEP;
    this.nextEvent = this.control & CardControl.RUN ? this.clock.tickOf(this.nextEdge + frames - 1) : Infinity;
  }
}

function quantize(voltage: number, fullScale: number): number {
  return Math.max(-fullScale, Math.min(fullScale - 1, Math.round(voltage * fullScale)));
}
