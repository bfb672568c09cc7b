export type ModelName = "plus" | "se" | "ii" | "lc";

/** What software has to know about a Macintosh. Addresses hold in 24- and 32-bit mode, and are 0 for an absent chip. */
export interface Model {
  readonly name: ModelName;
  readonly title: string;

  readonly cpu: "68000" | "68020";
  /** Crystal ticks per processor clock. */
  readonly ticksPerCycle: number;
  /** Bits that RAM and ROM move in one bus cycle. */
  readonly memoryWidth: 16 | 32;
  /** While pixels are drawn, video takes RAM for the first 4 clocks of every so many. */
  readonly videoPeriod?: number;

  readonly romBase: number;
  readonly romSize: number;
  /** The default, which is the largest of `ramSizes`. */
  readonly ramSize: number;
  readonly ramSizes: readonly number[];

  readonly sound: "sony" | "asc" | "v8";
  /** At the jack. */
  readonly channels: 1 | 2;

  readonly via1: number;
  readonly via2: number;
  readonly via2Kind: "none" | "6522" | "pseudo";
  readonly asc: number;
  /** Stands in for the Egret microcontroller: a byte written here goes to the DFAC. No real LC has this address. */
  readonly egret: number;
  /** The socket for the input card. It reads $FF when empty. */
  readonly inputCard: number;
}
