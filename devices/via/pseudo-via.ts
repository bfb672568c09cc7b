import type { Chip } from "../chip.ts";
import { InterruptFlags, type RequestListener } from "./interrupt-flags.ts";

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
const DECODED_LINES = 0x13;
const REGISTER_NAMES = new Map<number, string>(Object.entries(R).map(([name, at]) => [at, name.replace("_", " ")]));

/**
 * What the LC's V8 has in place of a second VIA: no timers, no shift register and no direction registers. Its sound
 * flag is no latch but the sound chip's line itself, so writing to IFR cannot clear it.
 */
export class PseudoVia implements Chip {
  readonly nextEvent = Infinity;
  readonly interrupts: InterruptFlags;
  private readonly stored = new Uint8Array(DECODED_LINES + 1);

  constructor(
    requests: RequestListener,
    private readonly driveB: (pins: number) => void,
  ) {
    this.interrupts = new InterruptFlags(requests);
  }

  registerName(address: number): string {
    return REGISTER_NAMES.get(address & DECODED_LINES) ?? "";
  }

  catchUp(): void {
    // Nothing in it depends on time.
  }

  peek(address: number): number {
    const register = address & DECODED_LINES;
    if (register === R.IFR) return this.interrupts.ifr;
    if (register === R.IER) return this.interrupts.enabled;
    return register === R.SLOT_IFR ? 0xff : this.stored[register]; // slot lines are active low
  }

  read(address: number): number {
    return this.peek(address);
  }

  write(address: number, value: number, now: number): void {
    const register = address & DECODED_LINES;
    const old = this.stored[register];
    if (register === R.IER) this.interrupts.writeIer(value, now);
    else if (register === R.SLOT_IER) this.stored[register] = value & 0x80 ? old | (value & 0x7f) : old & ~value;
    else this.stored[register] = value;
    if (register === R.PORT_B) this.driveB(value);
  }

  setSoundLine(active: boolean, tick: number): void {
    if (active) this.interrupts.set(SOUND_FLAG, tick);
    else this.interrupts.clear(SOUND_FLAG, tick);
  }
}
