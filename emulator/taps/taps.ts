import type { AnalogStage } from "../../devices/analog.ts";
import type { SampleBlock } from "../../devices/converter.ts";
import { type DacOptions, type DacSink, DacTap } from "./dac-tap.ts";
import { type LineReel, ReelRecorder } from "./line-reel.ts";
import { type LineInput, type LineOptions, type LineSink, LineTap } from "./line-tap.ts";

/** The two places at which sound leaves the machine. A stream starts when it is attached. */
export class Taps {
  private dacs: readonly DacTap[] = [];
  private lines: readonly LineInput[] = [];

  /** `present` brings the converter up to the present, and returns that tick. */
  constructor(
    private readonly analog: AnalogStage,
    private readonly channels: 1 | 2,
    private readonly present: () => number,
  ) {}

  /** The bytes that enter the converter, before gate, volume and filter. */
  dac(sink: DacSink, options: DacOptions = {}): DacTap {
    const tap: DacTap = new DacTap(this.analog.converter, this.channels, this.drain(), sink, options, () => {
      const now = this.drain();
      this.connect(without(this.dacs, tap), this.lines);
      return now;
    });
    this.connect([...this.dacs, tap], this.lines);
    return tap;
  }

  /** The headphone jack, in 16 bits at `rate`. It starts at rest. */
  line(rate: number, sink: LineSink, options: LineOptions = {}): LineTap {
    return this.follow((start, detach) => new LineTap(this.analog, rate, this.channels, start, sink, options, detach));
  }

  /** @internal What drives the jack, for a `ReelPlayer` to filter. */
  reels(sink: (reel: LineReel) => void): ReelRecorder {
    return this.follow((start, detach) => new ReelRecorder(this.analog, this.channels, start, sink, detach));
  }

  /** Delivers everything up to now. When and how often this is called changes no sample. */
  flush(): void {
    const now = this.drain();
    for (const tap of this.dacs) tap.flush();
    for (const tap of this.lines) tap.flush(now);
  }

  /** Declares that the machine has long been on, so that what start-up did to the circuit has died away. */
  settle(): void {
    this.drain();
    this.analog.forget();
    for (const tap of this.lines) tap.settle();
  }

  private follow<T extends LineInput>(make: (start: number, detach: () => number) => T): T {
    const input: T = make(this.drain(), () => {
      const now = this.drain();
      this.connect(this.dacs, without(this.lines, input));
      return now;
    });
    this.connect(this.dacs, [...this.lines, input]);
    return input;
  }

  private drain(): number {
    const now = this.present();
    this.analog.converter.flush();
    return now;
  }

  private connect(dacs: readonly DacTap[], lines: readonly LineInput[]): void {
    this.dacs = dacs;
    this.lines = lines;
    const convert = (block: SampleBlock): void => {
      for (const tap of dacs) tap.convert(block);
      for (const tap of lines) tap.convert(block);
    };
    const controlMoved = (tick: number): void => {
      for (const tap of lines) tap.controlMoved(tick);
    };
    this.analog.converter.listener = dacs.length + lines.length > 0 ? convert : undefined;
    this.analog.listener = lines.length > 0 ? controlMoved : undefined;
  }
}

function without<T>(taps: readonly T[], tap: T): T[] {
  return taps.filter((other) => other !== tap);
}
