import type { Converter, SampleBlock } from "../../devices/converter.ts";
import type { SampleClock } from "../../devices/sample-clock.ts";

export interface DacFormat {
  /** Exact: 22254.5454... and not 22255. */
  readonly rate: number;
  readonly channels: 1 | 2;
}

/** Takes interleaved unsigned bytes, in an array that is reused. The format is the same in every call. */
export type DacSink = (samples: Uint8Array, format: DacFormat) => void;

export interface DacOptions {
  /** In place of the chip's own count. */
  readonly channels?: 1 | 2;
}

const BUFFER_LENGTH = 8192;

/**
 * The bytes that entered the converter, one frame for each edge of its clock; a chip that is off or dry repeats the
 * last. A stream keeps one format, so that it can go straight to a file. As the ASC can change its own, the stream
 * takes the one in which the first sound is played, and holds back the silence until then.
 */
export class DacTap {
  /** Undefined until it is known. */
  format: DacFormat | undefined = undefined;
  /** Delivered so far. */
  frames = 0;
  /** False once a sound did not fit the format: its right channel was lost, or it was sampled at another rate. */
  exact = true;

  private clock: SampleClock;
  private stereo = false;
  private nextEdge = 0;
  private left: number;
  private right: number;
  private readonly buffer = new Uint8Array(BUFFER_LENGTH);
  private length = 0;
  private closed = false;

  /** @internal */
  constructor(
    private readonly converter: Converter,
    hardwareChannels: 1 | 2,
    private readonly start: number,
    private readonly sink: DacSink,
    private readonly options: DacOptions,
    private readonly detach: () => number,
  ) {
    this.clock = converter.clock;
    this.left = converter.left;
    this.right = converter.right;
    // The mono circuits have only one format.
    if (hardwareChannels === 1) this.adoptFormat(converter);
  }

  /** Delivers everything up to now, and ends the stream. */
  close(): void {
    if (this.closed) return;
    this.closed = true;
    const now = this.detach();
    if (this.format === undefined) this.adoptFormat(this.converter);
    this.repeatThrough(this.clock.edgeAt(now));
    this.flush();
  }

  /** @internal */
  convert(block: SampleBlock): void {
    const { clock, firstEdge, length, lefts, rights } = block;
    for (let i = 0; i < length; i++) {
      const changed = lefts[i] !== this.left || rights[i] !== this.right;
      if (this.format === undefined) {
        if (!changed) continue;
        this.adoptFormat(block);
      }
      const foreign = clock !== this.clock;
      if ((foreign && changed) || (!this.stereo && lefts[i] !== rights[i])) this.exact = false;
      const edge = foreign ? this.clock.edgeAt(clock.tickOf(firstEdge + i)) : firstEdge + i;
      this.repeatThrough(edge - 1);
      this.left = lefts[i];
      this.right = rights[i];
      this.repeatThrough(edge);
    }
  }

  /** @internal */
  flush(): void {
    const { format, length } = this;
    if (format === undefined || length === 0) return;
    this.frames += length / format.channels;
    this.length = 0;
    this.sink(this.buffer.subarray(0, length), format);
  }

  private adoptFormat({ clock, stereo }: SampleBlock): void {
    this.format = { rate: clock.rate, channels: this.options.channels ?? (stereo ? 2 : 1) };
    this.clock = clock;
    this.stereo = this.format.channels === 2;
    this.nextEdge = clock.edgeAt(this.start) + 1;
  }

  private repeatThrough(edge: number): void {
    for (; this.nextEdge <= edge; this.nextEdge++) {
      this.buffer[this.length++] = this.left;
      if (this.stereo) this.buffer[this.length++] = this.right;
      if (this.length === BUFFER_LENGTH) this.flush();
    }
  }
}
