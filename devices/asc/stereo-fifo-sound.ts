import type { AnalogStage } from "../analog.ts";
import { type BufferProbe, type Chip, type InterruptPin, LEVEL_PERIOD } from "../chip.ts";
import type { Converter } from "../converter.ts";
import type { SampleClock } from "../sample-clock.ts";
import type { SoundSource } from "../sound-source.ts";
import { PlaybackFifo } from "./playback-fifo.ts";
import {
  AscStatus,
  ascRegisterName,
  EXTENSION_A,
  EXTENSION_B,
  Extension,
  FIFO_CONTROL_CLEAR,
  FIFO_HALF,
  FIFO_SIZE,
  PLAY_RECORD_RECORD,
  AscRegister as R,
} from "./registers.ts";

/** Told of a feature that software asked for and the chip's model lacks. */
export type Refusal = (feature: string) => never;

const MASK_A = EXTENSION_A + Extension.INTERRUPT_MASK;
const MASK_B = EXTENSION_B + Extension.INTERRUPT_MASK;

/**
 * What the ASC's stereo successors share: two FIFOs that always play together, and live status as on the V8. "Half"
 * is fewer than 512 bytes, and interrupts unless its side is masked. "Full" is full or empty.
 */
export abstract class StereoFifoSound implements Chip, SoundSource {
  readonly capacity = FIFO_SIZE;
  nextEvent = Infinity;
  samplesWritten = 0;
  abstract readonly running: boolean;

  protected readonly a = new PlaybackFifo(new Uint8Array(FIFO_SIZE));
  protected readonly b = new PlaybackFifo(new Uint8Array(FIFO_SIZE));
  private readonly converter: Converter;
  private maskA = 1;
  private maskB = 1;
  private volume = 0;
  private playRecord = 0;
  private interrupting = false;
  private nextSampleAt = 0;

  constructor(
    readonly analog: AnalogStage,
    clock: SampleClock,
    private readonly interrupt: InterruptPin,
    private readonly probe: BufferProbe,
    protected readonly refuse: Refusal = (feature): never => {
      throw new Error(`${feature} is not emulated`);
    },
  ) {
    this.converter = analog.converter;
    this.setClock(clock, 0);
  }

  get level(): number {
    return this.a.count;
  }

  registerName(address: number): string {
    return ascRegisterName(address);
  }

  catchUp(now: number): void {
    if (now >= this.nextSampleAt) {
      const { converter } = this;
      const last = converter.clock.edgeAt(now);
      if (this.running) this.drain(last);
      if (converter.nextEdge <= last) converter.hold(last + 1 - converter.nextEdge);
      this.nextSampleAt = converter.clock.tickOf(last + 1);
    }
    this.schedule();
  }

  peek(address: number, now: number): number {
    this.catchUp(now);
    if (address < R.VERSION) return (address < R.FIFO_B ? this.a : this.b).bytes[address % FIFO_SIZE];
    // biome-ignore format: one line a register
    switch (address) {
      case R.STATUS: return this.status();
      case R.VOLUME: return this.volume;
      case R.PLAY_RECORD_A: return this.playRecord;
      case MASK_A: return this.maskA;
      case MASK_B: return this.maskB;
      default: return this.readOwn(address);
    }
  }

  read(address: number, now: number): number {
    return this.peek(address, now);
  }

  write(address: number, value: number, now: number): void {
    if (now >= this.nextSampleAt) this.catchUp(now);
    if (address < R.VERSION) {
      this.feed(address < R.FIFO_B ? this.a : this.b, value, now);
      return;
    }
    if (address === MASK_A) this.maskA = value & 1;
    else if (address === MASK_B) this.maskB = value & 1;
    else if (address === R.VOLUME) this.volume = value;
    else if (address === R.FIFO_CONTROL && value & FIFO_CONTROL_CLEAR) this.clearFifos(now);
    else if (address === R.PLAY_RECORD_A) {
      if (value & PLAY_RECORD_RECORD) this.refuse("recording");
      this.playRecord = value;
    }
    this.writeOwn(address, value, now);
    this.update(now);
  }

  /** The registers in which the chips differ. */
  protected abstract readOwn(address: number): number;
  protected abstract writeOwn(address: number, value: number, now: number): void;

  protected status(): number {
    const bits = ({ count }: PlaybackFifo): number =>
      (count < FIFO_HALF ? AscStatus.HALF_A : 0) | (count % FIFO_SIZE === 0 ? AscStatus.FULL_A : 0);
    return bits(this.a) | (bits(this.b) << 2);
  }

  protected feed(fifo: PlaybackFifo, value: number, now: number): void {
    this.samplesWritten++;
    if (fifo.count === FIFO_SIZE) {
      this.probe.dropped();
      return;
    }
    const dryAt = fifo.feed(value);
    if (dryAt >= 0) {
      this.a.dryAt = this.b.dryAt = -1; // one stall, though both sides may have run dry
      this.probe.underrun(dryAt);
    }
    if (fifo.count === FIFO_HALF) this.update(now);
  }

  protected clearFifos(now: number): void {
    this.a.clear();
    this.b.clear();
    if (this.probe.tracing) this.probe.level(0, FIFO_SIZE, now);
  }

  protected setClock(clock: SampleClock, now: number): void {
    this.converter.setFormat(clock, true, now);
    this.nextSampleAt = clock.tickOf(this.converter.nextEdge);
  }

  /** Plays up to edge `last`, or until there is nothing left to play. */
  private drain(last: number): void {
    const { a, b, converter, probe } = this;
    const { clock } = converter;
    for (let edge = converter.nextEdge; edge <= last; edge++) {
      const empty = a.count === 0 && b.count === 0;
      const crosses = a.count === FIFO_HALF || b.count === FIFO_HALF;
      if (a.count === 0) a.starve(clock.tickOf(edge));
      if (b.count === 0) b.starve(clock.tickOf(edge));
      converter.put(a.count > 0 ? a.take() : converter.left, b.count > 0 ? b.take() : converter.right);
      if (crosses) this.update(clock.tickOf(edge));
      if (probe.tracing && (empty || edge % LEVEL_PERIOD === 0)) probe.level(a.count, FIFO_SIZE, clock.tickOf(edge));
      if (empty) return;
    }
  }

  private update(tick: number): void {
    const unmasked = (this.maskA ? 0 : AscStatus.HALF_A) | (this.maskB ? 0 : AscStatus.HALF_B);
    const active = (this.status() & unmasked) !== 0;
    this.schedule();
    if (active === this.interrupting) return;
    this.interrupting = active;
    this.interrupt(active, tick);
  }

  private schedule(): void {
    const { a, b, converter } = this;
    const count = Math.min(a.count >= FIFO_HALF ? a.count : Infinity, b.count >= FIFO_HALF ? b.count : Infinity);
    this.nextEvent = this.running ? converter.clock.tickOf(converter.nextEdge + count - FIFO_HALF) : Infinity;
  }
}
