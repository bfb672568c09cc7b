/** Chips are not ticked. Each works out the present when asked, and says when it next has to be asked. */
export interface Timed {
  /** No pin changes before this tick unless the chip is touched. It may be early, never late. */
  readonly nextEvent: number;
  /** `now` never runs backwards. Afterwards `nextEvent` lies beyond it. */
  catchUp(now: number): void;
}

/** A chip with an 8-bit port. Every access catches up first. */
export interface Chip extends Timed {
  read(address: number, now: number): number;
  /** What `read` would give, with no side effects. */
  peek(address: number, now: number): number;
  write(address: number, value: number, now: number): void;
  /** How many writes to `address` would do nothing but lengthen a FIFO, at whatever times before `nextEvent`. */
  room?(address: number): number;
  /** Takes that many at once, or fewer. */
  append?(bytes: Uint8Array, from: number, count: number): void;
  /** The data sheet's name for the register at an address. */
  registerName(address: number): string;
}

/** An interrupt output. It is told of changes only. */
export type InterruptPin = (active: boolean, tick: number) => void;

/** While tracing, a buffer's level is reported once in so many samples. */
export const LEVEL_PERIOD = 16;

/** A logic analyser's clip on a sample buffer. Nothing that it sees is visible to the guest. */
export interface BufferProbe {
  readonly tracing: boolean;
  level(level: number, capacity: number, tick: number): void;
  /** `tick` is when the samples ran out, which is known to be an underrun only once they come again. */
  underrun(tick: number): void;
  overrun(tick: number): void;
  /** A byte was written to a full FIFO, and lost. */
  dropped(): void;
  /** A byte left an analog-to-digital converter. It is not `kept` if the FIFO was full. */
  recorded(byte: number, kept: boolean): void;
}

/** For a chip by itself. */
export const UNWIRED = (): void => {};
export const NO_PROBE: BufferProbe = {
  tracing: false,
  level: UNWIRED,
  underrun: UNWIRED,
  overrun: UNWIRED,
  dropped: UNWIRED,
  recorded: UNWIRED,
};
