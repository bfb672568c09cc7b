/** Told of the flags that are both set and enabled, whenever those change. The IRQ pin is active while any is. */
export type RequestListener = (requests: number, tick: number) => void;

/** Bit 7 is no source. In IFR it is the IRQ pin; in a write to IER it says whether the other ones set or clear. */
const BIT_7 = 0x80;
export const ALL_SOURCES = 0x7f;

export function afterEnableWrite(enabled: number, value: number): number {
  return value & BIT_7 ? enabled | (value & ALL_SOURCES) : enabled & ~value;
}

/** A VIA's interrupt flag and enable registers. Flags rise whether or not they are enabled. */
export class InterruptFlags {
  flags = 0;
  enabled = 0;
  /** For explaining a silent run. */
  everEnabled = 0;
  private requests = 0;

  constructor(private readonly listener: RequestListener) {}

  get ifr(): number {
    return this.requests === 0 ? this.flags : this.flags | BIT_7;
  }

  /** Whether the rise of a flag would change the requests. */
  awaits(flag: number): boolean {
    return (this.enabled & ~this.flags & flag) !== 0;
  }

  set(flags: number, tick: number): void {
    this.flags |= flags;
    this.update(tick);
  }

  clear(flags: number, tick: number): void {
    this.flags &= ~flags;
    this.update(tick);
  }

  writeIer(value: number, tick: number): void {
    this.enabled = afterEnableWrite(this.enabled, value);
    this.everEnabled |= this.enabled;
    this.update(tick);
  }

  private update(tick: number): void {
    const requests = this.flags & this.enabled;
    if (requests === this.requests) return;
    this.requests = requests;
    this.listener(requests, tick);
  }
}
