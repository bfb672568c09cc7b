import { AnalogStage, COMPACT_CIRCUIT, sonyGain } from "./analog.ts";
import { type BufferProbe, LEVEL_PERIOD, NO_PROBE } from "./chip.ts";
import { Converter, MID_SCALE } from "./converter.ts";
import type { SoundSource } from "./sound-source.ts";
import { LINES_PER_FRAME, TICKS_PER_SAMPLE } from "./time.ts";

const WORDS = LINES_PER_FRAME;

/** One of the two places in RAM from which the circuit can play. */
export class SoundBuffer {
  readonly end: number;
  /** 1 for each sample that has been written since it was last fetched. */
  readonly fresh = new Uint8Array(WORDS);
  freshCount = 0;

  constructor(readonly start: number) {
    this.end = start + 2 * WORDS;
  }
}

/**
 * The sound circuit of the Plus and SE. At the end of every scan line the video logic fetches one of 370 words from
 * RAM, and the word's high byte sets the pulse width for the next line. Word 0 is the first after the vertical
 * blanking interrupt. There are no registers: VIA pins choose the buffer, set the volume and close the gate.
 */
export class SonySound implements SoundSource {
  readonly analog = new AnalogStage(COMPACT_CIRCUIT, new Converter());
  readonly main: SoundBuffer;
  readonly alternate: SoundBuffer;
  readonly running = true;
  readonly capacity = WORDS;
  samplesWritten = 0;

  private buffer: SoundBuffer;
  private word = 0;
  private nextFetchAt = TICKS_PER_SAMPLE;
  private readonly stalls: StallDetector;

  constructor(
    private readonly ram: Uint8Array,
    private readonly probe: BufferProbe = NO_PROBE,
  ) {
    this.main = this.buffer = new SoundBuffer(ram.length - 0x300);
    this.alternate = new SoundBuffer(ram.length - 0x5f00);
    this.stalls = new StallDetector(probe, () => this.bufferVaries());
    this.analog.setVolume(7, sonyGain(7), 0); // undriven pins are high
  }

  get level(): number {
    return this.buffer.freshCount;
  }

  catchUp(now: number): void {
    const { ram, buffer, stalls, probe } = this;
    const converter = this.analog.converter;
    const tracing = probe.tracing;
    let { word, nextFetchAt: tick } = this;
    for (; tick <= now; tick += TICKS_PER_SAMPLE) {
      const sample = ram[buffer.start + 2 * word];
      converter.put(sample, sample);
      if (buffer.fresh[word] === 0) stalls.stale(sample, tick);
      else {
        buffer.fresh[word] = 0;
        buffer.freshCount--;
        stalls.fresh();
      }
      if (tracing && word % LEVEL_PERIOD === 0) probe.level(buffer.freshCount, WORDS, tick);
      if (++word === WORDS) word = 0;
    }
    this.word = word;
    this.nextFetchAt = tick;
  }

  /** To be called before bytes of a buffer change, so that the lines gone by play what was there. */
  beforeWrite(buffer: SoundBuffer, address: number, length: number, now: number): void {
    if (now >= this.nextFetchAt) this.catchUp(now);
    // Only even bytes are samples. The odd ones set the speed of a 400K disk drive.
    const end = Math.min(WORDS, (address + length + 1 - buffer.start) >> 1);
    for (let word = Math.max(0, (address + 1 - buffer.start) >> 1); word < end; word++) {
      buffer.freshCount += 1 - buffer.fresh[word];
      buffer.fresh[word] = 1;
      this.samplesWritten++;
    }
  }

  selectBuffer(buffer: SoundBuffer, now: number): void {
    this.catchUp(now);
    this.buffer = buffer;
  }

  setVolume(volume: number, now: number): void {
    this.catchUp(now);
    this.analog.setVolume(volume, sonyGain(volume), now);
  }

  setGate(open: boolean, now: number): void {
    this.catchUp(now);
    if (open !== this.analog.gateOpen) this.stalls.reset();
    this.stalls.enabled = open;
    this.analog.setGate(open, now);
  }

  private bufferVaries(): boolean {
    const { start, end } = this.buffer;
    for (let address = start + 2; address < end; address += 2) {
      if (this.ram[address] !== this.ram[start]) return true;
    }
    return false;
  }
}

/**
 * The hardware cannot tell an underrun from a waveform that is meant to repeat. Here it is one if the buffer was being
 * refilled, then replayed old sound, and then was refilled again.
 */
class StallDetector {
  enabled = false;
  /** Fresh samples still to come in a row before the buffer counts as being refilled. One fill is not enough. */
  private needed = WORDS + 1;
  private state: "playing" | "stalled" | "replaying" = "playing";
  private stalledAt = 0;

  constructor(
    private readonly probe: BufferProbe,
    private readonly bufferVaries: () => boolean,
  ) {}

  fresh(): void {
    if (this.state === "playing") {
      if (this.needed > 0 && this.enabled) this.needed--;
      return;
    }
    if (this.state === "replaying") this.probe.underrun(this.stalledAt);
    // The writer is known to stream by now. It has only to get clear of the beam, so that one stall counts once.
    this.needed = WORDS / 2;
    this.state = "playing";
  }

  stale(sample: number, tick: number): void {
    if (this.state === "playing") {
      if (this.needed > 0 || !this.bufferVaries()) {
        this.reset();
        return;
      }
      this.state = "stalled";
      this.stalledAt = tick;
    }
    if (sample !== MID_SCALE) this.state = "replaying";
  }

  reset(): void {
    this.needed = WORDS + 1;
    this.state = "playing";
  }
}
