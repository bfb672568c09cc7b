import type { AnalogStage } from "../analog.ts";
import { type BufferProbe, type Chip, type InterruptPin, LEVEL_PERIOD, NO_PROBE, UNWIRED } from "../chip.ts";
import { type Converter, MID_SCALE } from "../converter.ts";
import { Dfac } from "../dfac.ts";
import { CLOCK_11127, CLOCK_22254 } from "../sample-clock.ts";
import type { SoundSource } from "../sound-source.ts";
import { UNSET } from "../time.ts";
import { PlaybackFifo } from "./playback-fifo.ts";
import {
  AscMode,
  AscStatus,
  ascRegisterName,
  FIFO_CONTROL_CLEAR,
  FIFO_HALF,
  FIFO_SIZE,
  AscRegister as R,
  PLAY_RECORD_RECORD as RECORD,
} from "./registers.ts";

const VERSION = 0xe8;
const RECORD_22KHZ = 0x02;

/**
 * The sound part of the LC's V8: one mono FIFO at 22254.545 Hz, always on, which either plays or records.
 *
 * Unlike the ASC's, its status bits are live levels. "Half" asks for service, and is also the interrupt: fewer than
 * 512 bytes left to play, or at least 512 to collect. "Full" means full or empty. So an idle chip never stops
 * interrupting, and a driver has to disable it at the pseudo-VIA.
 */
export class V8Sound implements Chip, SoundSource {
  readonly analog: AnalogStage;
  readonly capacity = FIFO_SIZE;
  nextEvent = Infinity;
  samplesWritten = 0;

  private readonly converter: Converter;
  private readonly fifo = new PlaybackFifo(new Uint8Array(FIFO_SIZE));
  private volume = 0;
  private playRecord = 0;
  private lastRead = MID_SCALE;
  private overflowing = false;
  private interrupting = false;
  private nextSampleAt = UNSET;

  constructor(
    private readonly dfac: Dfac = new Dfac(),
    private readonly interrupt: InterruptPin = UNWIRED,
    private readonly probe: BufferProbe = NO_PROBE,
  ) {
    this.nextSampleAt = CLOCK_22254.tickOf(1);
    this.analog = dfac.analog;
    this.converter = dfac.analog.converter;
    this.update(0);
  }

  get running(): boolean {
    return !this.recording;
  }

  get level(): number {
    return this.fifo.count;
  }

  registerName(address: number): string {
    return ascRegisterName(address);
  }

  catchUp(now: number): void {
    if (now >= this.nextSampleAt) {
      const { converter } = this;
      const last = CLOCK_22254.edgeAt(now);
      const listening = this.listening;
      for (let edge = converter.nextEdge; edge <= last; edge++) {
        const busy = this.step(edge, listening);
        if (!busy) break;
      }
      if (converter.nextEdge <= last) converter.hold(last + 1 - converter.nextEdge);
      this.nextSampleAt = CLOCK_22254.tickOf(last + 1);
    }
    this.schedule();
  }

  peek(address: number, now: number): number {
    this.catchUp(now);
    const { fifo } = this;
    if (address < R.FIFO_B && this.recording) return fifo.count > 0 ? fifo.oldest : this.lastRead;
    if (address < R.FIFO_B) return fifo.bytes[address];
    // biome-ignore format: one line a register
    switch (address) {
      case R.VERSION: return VERSION;
      case R.MODE: return AscMode.FIFO;
      case R.CONTROL: case R.FIFO_CONTROL: return 0x01;
      case R.STATUS: return (this.interrupting ? AscStatus.HALF_A : 0) | (fifo.count % FIFO_SIZE ? 0 : AscStatus.FULL_A);
      case R.VOLUME: return this.volume;
      case R.PLAY_RECORD_A: return this.playRecord;
      default: return 0;
    }
  }

  read(address: number, now: number): number {
    const value = this.peek(address, now);
    if (address < R.FIFO_B && this.recording && this.fifo.count > 0) {
      this.lastRead = this.fifo.take();
      this.update(now);
    }
    return value;
  }

  write(address: number, value: number, now: number): void {
    if (now >= this.nextSampleAt) this.catchUp(now);
    if (address < R.FIFO_B) {
      this.feed(value, now);
      return;
    }
    if (address === R.VOLUME) this.volume = value;
    else if (address === R.FIFO_CONTROL && value & FIFO_CONTROL_CLEAR) this.fifo.clear();
    else if (address === R.PLAY_RECORD_A) {
      if ((value ^ this.playRecord) & RECORD) this.fifo.forget();
      this.playRecord = value;
    }
    this.update(now);
  }

  private get recording(): boolean {
    return (this.playRecord & RECORD) !== 0;
  }

  private get listening(): boolean {
    return this.recording || this.dfac.playsThrough;
  }

  private get halfRate(): boolean {
    return (this.playRecord & (RECORD | RECORD_22KHZ)) === RECORD;
  }

  private feed(value: number, now: number): void {
    const { fifo } = this;
    if (this.recording) return;
    this.samplesWritten++;
    if (fifo.count === FIFO_SIZE) {
      this.probe.dropped();
      return;
    }
    const dryAt = fifo.feed(value);
    if (dryAt >= 0) this.probe.underrun(dryAt);
    if (fifo.count === FIFO_HALF) this.update(now);
  }

  /** One edge of the sample clock. Returns whether the next one can change anything. */
  private step(edge: number, listening: boolean): boolean {
    const { fifo, converter, probe } = this;
    const tick = CLOCK_22254.tickOf(edge);
    const playing = fifo.count > 0 && !this.recording;
    const sample = playing ? fifo.take() : converter.left;
    converter.put(sample, sample);
    if (!playing) fifo.starve(tick);
    if (listening) {
      const input = this.dfac.listen(tick, this.halfRate ? CLOCK_11127.rate : CLOCK_22254.rate);
      if (this.recording && !(this.halfRate && edge % 2 === 1)) this.record(input, tick);
    }
    if (fifo.count === (this.recording ? FIFO_HALF : FIFO_HALF - 1)) this.update(tick);
    const busy = playing || listening;
    if (probe.tracing && (!busy || edge % LEVEL_PERIOD === 0)) probe.level(fifo.count, FIFO_SIZE, tick);
    return busy;
  }

  private record(sample: number, tick: number): void {
    const kept = this.fifo.count < FIFO_SIZE;
    if (kept) this.fifo.push(sample);
    else if (!this.overflowing) this.probe.overrun(tick);
    // The overrun lasts until the reader has made real room.
    this.overflowing = !kept || (this.overflowing && this.fifo.count > FIFO_SIZE - FIFO_HALF / 2);
    this.probe.recorded(sample, kept);
  }

  private update(tick: number): void {
    const active = this.recording ? this.fifo.count >= FIFO_HALF : this.fifo.count < FIFO_HALF;
    this.schedule();
    if (active === this.interrupting) return;
    this.interrupting = active;
    this.interrupt(active, tick);
  }

  private schedule(): void {
    const { count } = this.fifo;
    // The microphone's past is not kept for long, so a listener looks in regularly.
    let edges = this.listening ? FIFO_HALF : Infinity;
    if (this.recording && count < FIFO_HALF) edges = FIFO_HALF - count;
    else if (!this.recording && count >= FIFO_HALF) edges = count - FIFO_HALF + 1;
    this.nextEvent = CLOCK_22254.tickOf(this.converter.nextEdge + edges - 1);
  }
}
