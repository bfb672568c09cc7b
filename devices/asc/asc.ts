import { AnalogStage, ASC_CIRCUIT, sonyGain } from "../analog.ts";
import { type BufferProbe, type Chip, type InterruptPin, LEVEL_PERIOD, NO_PROBE, UNWIRED } from "../chip.ts";
import { BLOCK_LENGTH, Converter } from "../converter.ts";
import { CLOCK_22050, CLOCK_22254, CLOCK_44100 } from "../sample-clock.ts";
import type { SoundSource } from "../sound-source.ts";
import { UNSET } from "../time.ts";
import { PlaybackFifo } from "./playback-fifo.ts";
import {
  AscMode,
  AscStatus,
  ascRegisterName,
  CONTROL_STEREO,
  FIFO_CONTROL_CLEAR,
  FIFO_HALF,
  FIFO_SIZE,
  AscRegister as R,
  VOICES_END,
  VOICES_START,
  VOLUME_SHIFT,
} from "./registers.ts";
import { Wavetable } from "./wavetable.ts";

/** By the CLOCK register. Setting 1 is undefined. */
const CLOCKS = [CLOCK_22254, CLOCK_22254, CLOCK_22050, CLOCK_44100];

const WORTH_A_COPY = 16;

/**
 * A real IIci that fills A and then B in adjacent instructions is interrupted after both, but before its loop comes
 * round again. This many processor clocks fit that.
 */
export const FULL_INTERRUPT_CLOCKS = 20;

/**
 * The original Apple Sound Chip, of the Macintosh II and IIci. Its 2 KB of RAM are two FIFOs or four wave tables.
 *
 * Status bits are latched events: "half" when playback takes a FIFO from 512 bytes to 511, and "full" when a write
 * leaves it at 1024. The interrupt is active until they are read. Nothing at all happens when a FIFO runs empty, so
 * a driver that does not fill beyond half is never called.
 */
export class Asc implements Chip, SoundSource {
  readonly analog = new AnalogStage(ASC_CIRCUIT, new Converter());
  readonly capacity = FIFO_SIZE;
  nextEvent = Infinity;
  samplesWritten = 0;

  private readonly converter = this.analog.converter;
  private readonly ram = new Uint8Array(2 * FIFO_SIZE);
  private readonly a = new PlaybackFifo(this.ram.subarray(R.FIFO_A, R.FIFO_B));
  private readonly b = new PlaybackFifo(this.ram.subarray(R.FIFO_B));
  private readonly wavetable = new Wavetable(this.ram);
  /** From VERSION on. Those with no known effect read back. */
  private readonly registers = new Uint8Array(VOICES_START - R.VERSION);
  private mode: number = AscMode.OFF;
  private status = 0;
  private interrupting = false;
  private interruptAt = Infinity;
  private nextSampleAt = UNSET;

  constructor(
    private readonly interrupt: InterruptPin = UNWIRED,
    private readonly probe: BufferProbe = NO_PROBE,
    /** In ticks. */
    private readonly fullInterruptDelay: number = FULL_INTERRUPT_CLOCKS,
  ) {
    this.nextSampleAt = CLOCK_22254.tickOf(1);
    this.analog.setGate(true, 0);
    this.analog.setVolume(0, sonyGain(0), 0);
  }

  get running(): boolean {
    return this.mode === AscMode.FIFO || this.mode === AscMode.WAVETABLE;
  }

  get level(): number {
    return this.a.count;
  }

  registerName(address: number): string {
    return address < R.VERSION && this.mode !== AscMode.FIFO ? `WAVE ${address >> 9}` : ascRegisterName(address);
  }

  catchUp(now: number): void {
    if (now >= this.interruptAt) this.setInterrupt(true, this.interruptAt);
    if (now >= this.nextSampleAt) {
      const { converter } = this;
      const last = converter.clock.edgeAt(now);
      if (this.mode === AscMode.FIFO) this.drain(last);
      else if (this.mode === AscMode.WAVETABLE) this.wavetable.play(converter, last + 1 - converter.nextEdge);
      if (converter.nextEdge <= last) converter.hold(last + 1 - converter.nextEdge);
      this.nextSampleAt = converter.clock.tickOf(last + 1);
    }
    this.schedule();
  }

  peek(address: number, now: number): number {
    this.catchUp(now);
    if (address < R.VERSION) return this.ram[address];
    if (address === R.STATUS) return this.status;
    if (address < VOICES_START) return this.registers[address - R.VERSION];
    return address < VOICES_END ? this.wavetable.read(address - VOICES_START) : 0;
  }

  read(address: number, now: number): number {
    const value = this.peek(address, now);
    if (address === R.STATUS) this.setStatus(0, now);
    return value;
  }

  write(address: number, value: number, now: number): void {
    if (now >= this.nextSampleAt) this.catchUp(now);
    if (address >= R.VERSION) this.writeRegister(address, value, now);
    else if (this.mode !== AscMode.FIFO) {
      this.ram[address] = value;
      this.samplesWritten++;
    } else if (address < R.FIFO_B) this.feed(this.a, AscStatus.FULL_A, value, now);
    else this.feed(this.b, this.converter.stereo ? AscStatus.FULL_B : 0, value, now);
  }

  /** From the middle up, the FIFO cannot run down to an event before the one that is booked. */
  room(address: number): number {
    const { count } = this.a;
    return address < R.FIFO_B && this.mode === AscMode.FIFO && count >= FIFO_HALF ? FIFO_SIZE - 1 - count : 0;
  }

  append(bytes: Uint8Array, from: number, count: number): void {
    this.a.pushAll(bytes, from, count);
    this.samplesWritten += count;
  }

  private feed(fifo: PlaybackFifo, fullFlag: number, value: number, now: number): void {
    this.samplesWritten++;
    const full = fifo.count === FIFO_SIZE;
    // In mono nobody will miss what goes to B.
    if (full && fullFlag !== 0) this.probe.dropped();
    const dryAt = full ? -1 : fifo.feed(value);
    if (dryAt >= 0) {
      this.a.dryAt = this.b.dryAt = -1; // one stall, though both sides may have run dry
      this.probe.underrun(dryAt);
    }
    if (fifo.count === FIFO_HALF) this.schedule();
    else if (fifo.count === FIFO_SIZE && fullFlag !== 0) {
      if (this.status === 0) this.interruptAt = now + this.fullInterruptDelay;
      this.status |= fullFlag;
      this.schedule();
    }
  }

  private writeRegister(address: number, value: number, now: number): void {
    if (address >= VOICES_START) {
      if (address < VOICES_END) this.wavetable.write(address - VOICES_START, value);
      return;
    }
    if (address !== R.VERSION) this.registers[address - R.VERSION] = address === R.MODE ? value & 3 : value;
    switch (address) {
      case R.MODE:
        if ((value & 3) !== this.mode) this.clearFifos(now);
        this.mode = value & 3;
        break;
      case R.FIFO_CONTROL:
        if (value & FIFO_CONTROL_CLEAR) this.clearFifos(now);
        break;
      case R.STATUS:
        this.setStatus(value, now);
        break;
      case R.VOLUME:
        this.analog.setVolume(value >> VOLUME_SHIFT, sonyGain(value >> VOLUME_SHIFT), now);
        break;
      case R.CONTROL:
      case R.CLOCK:
        this.setFormat(now);
    }
    this.schedule();
  }

  private setFormat(now: number): void {
    const clock = CLOCKS[this.registers[R.CLOCK - R.VERSION] & 3];
    const stereo = (this.registers[R.CONTROL - R.VERSION] & CONTROL_STEREO) !== 0;
    if (!stereo) this.b.forget();
    this.converter.setFormat(clock, stereo, now);
    this.nextSampleAt = clock.tickOf(this.converter.nextEdge);
  }

  private clearFifos(now: number): void {
    this.a.clear();
    this.b.clear();
    if (this.probe.tracing) this.probe.level(0, FIFO_SIZE, now);
  }

  /** Plays up to edge `last`, or until there is nothing left to play. */
  private drain(last: number): void {
    const { a, b, converter, probe } = this;
    const { clock, stereo } = converter;
    const tracing = probe.tracing;
    for (let edge = converter.nextEdge; edge <= last; edge = converter.nextEdge) {
      // Nothing happens on the way to the middle, or from there to the end.
      const uneventful = Math.min(last + 1 - edge, a.count % FIFO_HALF, BLOCK_LENGTH - converter.length);
      if (uneventful >= WORTH_A_COPY && !stereo && !tracing) {
        converter.putMono(a.takeSome(uneventful));
        continue;
      }
      const empty = a.count === 0 && (!stereo || b.count === 0);
      const left = this.take(a, AscStatus.HALF_A, converter.left, edge);
      converter.put(left, stereo ? this.take(b, AscStatus.HALF_B, converter.right, edge) : left);
      if (tracing && (empty || edge % LEVEL_PERIOD === 0)) probe.level(a.count, FIFO_SIZE, clock.tickOf(edge));
      if (empty) return;
    }
  }

  private take(fifo: PlaybackFifo, halfFlag: number, held: number, edge: number): number {
    if (fifo.count === 0) {
      fifo.starve(this.converter.clock.tickOf(edge));
      return held;
    }
    if (fifo.count === FIFO_HALF) {
      this.status |= halfFlag;
      this.setInterrupt(true, this.converter.clock.tickOf(edge));
    }
    return fifo.take();
  }

  private setStatus(status: number, now: number): void {
    // A delayed interrupt that is answered by polling has made its edge all the same.
    if (this.status !== 0) this.setInterrupt(true, now);
    this.status = status;
    this.setInterrupt(status !== 0, now);
  }

  private setInterrupt(active: boolean, tick: number): void {
    this.interruptAt = Infinity;
    if (active === this.interrupting) return;
    this.interrupting = active;
    this.interrupt(active, tick);
  }

  /** Further writes only put the half-way point off, so they need not come here. */
  private schedule(): void {
    const { a, b, converter } = this;
    let count = a.count >= FIFO_HALF ? a.count : Infinity;
    if (converter.stereo && b.count >= FIFO_HALF) count = Math.min(count, b.count);
    this.nextEvent = Math.min(this.interruptAt, converter.clock.tickOf(converter.nextEdge + count - FIFO_HALF));
  }
}
