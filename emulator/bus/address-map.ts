import { GuestError } from "../errors.ts";
import { hex } from "../hex.ts";
import type { PortTiming } from "./timing.ts";

/** A chip with an 8-bit port. `offset` counts from the start of its region. */
export interface BusDevice {
  /** Called with the clock at the end of the bus cycle. */
  read(offset: number): number;
  write(offset: number, byte: number): void;
  /** How many of the writes that come next, `ticksEach` or more apart, `append` could take in their place. */
  room?(offset: number, ticksEach: number): number;
  append?(bytes: Uint8Array, from: number, count: number): void;
  /** What `read` would give, with no side effects. */
  peek(offset: number): number;
}

export interface Port {
  readonly device: BusDevice;
  readonly timing: PortTiming;
}

/** One output of the address decoder. RAM and ROM repeat through a region that is larger than they are. */
export interface AddressRegion {
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
  /** Address lines that the decoder does not look at, which makes mirrors. */
  readonly ignored?: number;
  readonly target: "ram" | "rom" | Port;
  /** Called before each timed access: how an overlay ends by itself. The access still goes to `target`. */
  readonly onAccess?: () => void;
}

export interface AddressMap {
  /** The address lines that reach the decoder: `0xffffff` in 24-bit mode. */
  readonly addressMask: number;
  /** They must not overlap. */
  readonly regions: readonly AddressRegion[];
  /** What answers everywhere else. Without it, such an access is a bus error. */
  readonly otherwise?: Port;
}

/** Nothing answered. A processor turns this into an exception; from TypeScript it is a crash. */
export class BusError extends GuestError {
  override readonly name: string = "BusError";

  constructor(
    readonly address: number,
    readonly write: boolean,
  ) {
    super(`bus error: nothing answers a ${write ? "write to" : "read of"} ${hex(address)}`);
  }
}

/** A region, ready for decoding. */
export class AddressWindow {
  readonly start: number;
  readonly length: number;
  readonly mask: number;
  readonly memory: "ram" | "rom" | undefined;
  readonly port: Port | undefined;
  readonly onAccess: (() => void) | undefined;

  constructor({ start, end, ignored = 0, target, onAccess }: AddressRegion, addressMask: number) {
    this.mask = addressMask & ~ignored;
    this.start = start & this.mask;
    this.length = end - start;
    this.memory = typeof target === "string" ? target : undefined;
    this.port = typeof target === "string" ? undefined : target;
    this.onAccess = onAccess;
  }

  holds(address: number): boolean {
    return this.offsetOf(address) < this.length;
  }

  offsetOf(address: number): number {
    return ((address & this.mask) - this.start) >>> 0;
  }
}

export class AddressDecoder {
  readonly addressMask: number;
  readonly windows: readonly AddressWindow[];
  private readonly otherwise: AddressWindow | undefined;
  private recent: AddressWindow | undefined = undefined;

  constructor({ addressMask, regions, otherwise }: AddressMap) {
    this.addressMask = addressMask | 0;
    this.windows = regions.map((region) => new AddressWindow(region, addressMask));
    this.otherwise = otherwise && new AddressWindow({ start: 0, end: 2 ** 32, target: otherwise }, addressMask);
  }

  find(address: number): AddressWindow | undefined {
    return this.recent?.holds(address) ? this.recent : this.search(address);
  }

  private search(address: number): AddressWindow | undefined {
    for (const window of this.windows) {
      if (!window.holds(address)) continue;
      this.recent = window;
      return window;
    }
    return this.otherwise;
  }
}
