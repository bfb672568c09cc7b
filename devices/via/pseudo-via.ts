import { type Chip, UNWIRED } from "../chip.ts";
import { afterEnableWrite, InterruptFlags, type RequestListener } from "./interrupt-flags.ts";

const PseudoViaRegister = {
  PORT_B: 0x00,
  RAM_CONFIG: 0x01,
  SLOT_IFR: 0x02,
  IFR: 0x03,
  VIDEO: 0x10,
  TEST: 0x11,
  SLOT_IER: 0x12,
  IER: 0x13,
} as const;

/** The sound chip's bit of IFR and IER. */
export const SOUND_FLAG = 0x10;

const R = PseudoViaRegister;
const REGISTER_NAMES = new Map<number, string>(Object.entries(R).map(([name, at]) => [at, name.replace("_", " ")]));

/** How the pseudo-VIAs differ. */
export interface PseudoViaKind {
  /** The address lines that it looks at. */
  readonly decodedLines: number;
  /** The sound flag latches as the line becomes active. Otherwise it is the line itself, and IFR cannot clear it. */
  readonly latches: boolean;
  /** The bits of IER that always read 1. */
  readonly ierOnes: number;
}

/** By the chip that each is a part of: the IIci's RBV, the LC's V8 and the LC III's Sonora. */
export const PSEUDO_VIAS: Readonly<Record<"rbv" | "v8" | "sonora", PseudoViaKind>> = {
  rbv: { decodedLines: 0x13, latches: true, ierOnes: 0x80 },
  v8: { decodedLines: 0x13, latches: false, ierOnes: 0 },
  sonora: { decodedLines: 0x1f, latches: false, ierOnes: 0 },
};

/** What stands in place of a second VIA: no timers, no shift register and no direction registers. */
export class PseudoVia implements Chip {
  readonly nextEvent = Infinity;
  readonly interrupts: InterruptFlags;
  private readonly stored = new Uint8Array(0x20);

  constructor(
    requests: RequestListener = UNWIRED,
    private readonly driveB: (pins: number) => void = UNWIRED,
    private readonly kind: PseudoViaKind = PSEUDO_VIAS.v8,
  ) {
    this.interrupts = new InterruptFlags(requests);
  }

  registerName(address: number): string {
    return REGISTER_NAMES.get(address & this.kind.decodedLines) ?? "";
  }

  catchUp(): void {
    // Nothing in it depends on time.
  }

  peek(address: number): number {
    const register = address & this.kind.decodedLines;
    if (register === R.IFR) return this.interrupts.ifr;
    if (register === R.IER) return this.interrupts.enabled | this.kind.ierOnes;
    return register === R.SLOT_IFR ? 0xff : this.stored[register]; // slot lines are active low
  }

  read(address: number): number {
    return this.peek(address);
  }

  write(address: number, value: number, now: number): void {
    const register = address & this.kind.decodedLines;
    if (register === R.IER) this.interrupts.writeIer(value, now);
    else if (register === R.IFR && this.kind.latches) this.interrupts.clear(value, now);
    else if (register === R.SLOT_IER) this.stored[register] = afterEnableWrite(this.stored[register], value);
    else this.stored[register] = value;
    if (register === R.PORT_B) this.driveB(value);
  }

  setSoundLine(active: boolean, tick: number): void {
    if (active) this.interrupts.set(SOUND_FLAG, tick);
    else if (!this.kind.latches) this.interrupts.clear(SOUND_FLAG, tick);
  }
}
