import type { CpuType } from "../cpu/registers.ts";
import type { Board, SerialWiring, SoundHardware } from "./board.ts";

/** The machines that `boot` and `powerOn` can make. */
export type ModelName = "plus" | "se" | "ii" | "lc" | "iici" | "lc3" | "quadra700";

export type SoundChip = "sony" | "asc" | "v8" | "sonora" | "easc";

/** Software asks these, and never which model or chip it runs on. */
export interface Capabilities {
  /** The video circuit plays a buffer in RAM, through a gate on VIA1. Otherwise there is a FIFO at `asc`. */
  readonly soundBuffer: boolean;
  readonly builtInInput: boolean;
  /** The sound chip plays four wave tables by itself. */
  readonly waveTables: boolean;
  /** Something at `via2` interrupts at level 2. */
  readonly via2: boolean;
  /** That is a whole 6522, with timers and direction registers. */
  readonly realVia2: boolean;
  /** There is no tick until software starts VIA2's timer 1. */
  readonly tickFromVia2: boolean;
  readonly instructionCache: boolean;
  /** Can leave 24-bit mode. */
  readonly addressing32: boolean;
  /** The MMU makes the 24-bit map, and no pin of VIA2. */
  readonly mmuAddressing: boolean;
  readonly slots: boolean;
  readonly colorQuickDraw: boolean;
}

/** How programs tell the models apart: Gestalt's answers, and low-memory globals. */
export interface Identity {
  readonly machineType: number;
  readonly romVersion: number;
  readonly processor: number;
  readonly mmu: number;
  readonly globals: Readonly<Record<"BoxFlag" | "ROM85" | "AddrMapFlags" | "CPUFlag", number>>;
}

/** The inner loops in tests/rom-shims/calibration. */
export type MeasuredLoop =
  | `${"copy" | "clear"}Byte`
  | `${"output" | "fetch" | "resample" | "interpolate" | "scale" | "mix" | "clip" | "convert" | "fourTone"}Sample`
  | `expand${"Mace3" | "Mace6" | "Ima" | "Law"}Sample`;

/** A model's column of the cost table, in processor cycles with their RAM accesses. */
export interface CostColumn {
  readonly measured: Readonly<Record<MeasuredLoop, number>>;
  /** Other work was counted for a bare 68000 and for a II. `factor` is typical of how the measured loops differ from that. */
  readonly counted: { readonly on: "mc68000" | "mc68020"; readonly factor: number };
  /** In place of the counted figure, where a real machine has been timed. */
  readonly interruptDispatch?: number;
}

/** All that is known of one Macintosh. Addresses hold in 24- and 32-bit mode, and are 0 for an absent chip. */
export interface Model {
  readonly name: ModelName;
  readonly title: string;

  readonly cpu: CpuType;
  /** Crystal ticks per processor clock. `Bus.cycles` keeps a fraction exact. */
  readonly ticksPerCycle: number;
  /** Bits that RAM and ROM move in one bus cycle. */
  readonly memoryWidth: 16 | 32;
  /** While pixels are drawn, video takes RAM for the first 4 clocks of every so many. */
  readonly videoPeriod?: number;
  readonly screen: { readonly width: number; readonly height: number };

  readonly romBase: number;
  readonly romSize: number;
  /** The default, which is the largest of `ramSizes`. */
  readonly ramSize: number;
  readonly ramSizes: readonly number[];

  /** A key for tables. */
  readonly sound: SoundChip;
  /** At the jack. */
  readonly channels: 1 | 2;

  readonly via1: number;
  /** What start-up puts in VIA1's port A, which ends the overlay where a pin controls it. */
  readonly via1PortA: { readonly output: number; readonly direction: number };
  readonly via2: number;
  readonly asc: number;
  readonly scc: SerialWiring;
  /** For ROMs written against 0.1.0: a byte written here goes to the DFAC. No real LC has this address. */
  readonly egret: number;
  /** The socket for the input card. It reads $FF when empty. */
  readonly inputCard: number;

  readonly has: Capabilities;
  readonly identity: Identity;
  readonly costs: CostColumn;
  readonly wire: (board: Board) => SoundHardware;
}

export const KB = 1024;
export const MB = 1024 * KB;

/** Slot $E of the II and LC. The 68000 sees $E00000, where the compact Macs have nothing. */
export const INPUT_CARD = 0xfee00000;
