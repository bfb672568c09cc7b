import { TICKS_PER_SAMPLE } from "../../devices/time.ts";
import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../rom-shims/kernel/interrupts.ts";
import { type ViaPort, via2, viaInterrupt } from "../../rom-shims/kernel/via.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { setDfacVolume } from "./dfac.ts";
import { ASC_CLEAR_FIFO, ASC_STEREO, ASC_VOLUME_SHIFT, asc, ascMode, SILENCE, V8_RECORD } from "./registers.ts";
import { type OutputDriver, type Refill, RING_MASK, type Ring } from "./ring.ts";

const FIFO_SIZE = 1024;
const FIFO_HALF = 512;
/** The chip interrupts only on its way down through the middle, so a fill that ends below that would be the last. */
const LEAST_FILL = 640;

/** How a chip reports on the FIFO that the driver goes by. */
export interface FifoFlags {
  readonly half: number;
  readonly full: number;
  /** The bits are levels, and "full" also means empty. Otherwise they are events, which reading clears. */
  readonly live: boolean;
}

/**
 * Feeds the FIFOs of the Apple Sound Chip. "Half" says that there is room for 512 bytes; beyond those, the driver asks
 * after each byte whether the FIFO is full. Both flags also set the ring's time line right.
 */
export class FifoDriver implements OutputDriver {
  readonly blockFrames = 512;
  readonly fillFrames = FIFO_SIZE;
  readonly startsAtOnce = true;
  protected readonly flags: FifoFlags = { half: 0x01, full: 0x02, live: false };
  /** Whether FIFO B has to be fed in mono too. */
  protected readonly alwaysStereo: boolean = false;
  private readonly via: ViaPort;
  protected readonly base: number;
  protected readonly guest: Guest;
  private readonly handler: number;
  private previousHandler = 0;
  /** "Half" has been seen, and its interrupt has not been served. */
  private asked = false;
  /** From "half" until "full", or until the interrupt has been served. */
  private filling = false;
  /** Bytes that are known to fit. */
  private room = 0;

  constructor(
    { guest }: Toolbox,
    private readonly ring: Ring,
    private readonly refill: Refill,
  ) {
    this.guest = guest;
    this.via = via2(guest);
    this.base = guest.lowMemory.ASCBase;
    this.handler = guest.addressOf(InterruptHandler, () => this.interrupt());
  }

  get recording(): boolean {
    return false;
  }

  setVolume(level: number): void {
    this.guest.bus.write8(this.base + asc.volume, level << ASC_VOLUME_SHIFT);
  }

  start(): void {
    const { guest, ring, base } = this;
    const { bus, lowMemory } = guest;
    if (lowMemory.Via2DT(viaInterrupt.asc) !== this.handler) this.previousHandler = lowMemory.Via2DT(viaInterrupt.asc);
    lowMemory.Via2DT.set(viaInterrupt.asc, this.handler);
    bus.write8(base + asc.clock, 0);
    bus.write8(base + asc.control, ring.channels === 2 ? ASC_STEREO : 0);
    bus.write8(base + asc.mode, ascMode.fifo);
    this.clear();
    this.filling = true;
    this.room = FIFO_SIZE - 1;
    this.write();
    this.via.acknowledge(viaInterrupt.asc);
    this.via.enable(viaInterrupt.asc);
    this.asked = ring.level(guest.now) < LEAST_FILL;
    // An empty FIFO never crosses the middle, so a chip that reports events has to be asked for its first interrupt.
    if (this.asked && !this.flags.live) bus.write8(base + asc.status, this.flags.half);
  }

  /** An interrupt that has been raised has to wait for the mixing to end. It stays raised. */
  topUp(): void {
    this.listen();
    this.write();
  }

  silence(): void {
    this.clear();
    this.put(SILENCE, SILENCE);
    // Until the converter has taken it, and so holds it.
    this.guest.spend((2 * TICKS_PER_SAMPLE) / this.guest.model.ticksPerCycle);
  }

  stop(): void {
    this.via.disable(viaInterrupt.asc);
    this.guest.bus.write8(this.base + asc.mode, ascMode.off);
    this.guest.lowMemory.Via2DT.set(viaInterrupt.asc, this.previousHandler);
  }

  private interrupt(): void {
    const { guest, ring } = this;
    this.topUp();
    while (this.asked) {
      if (!this.refill(guest.now)) return;
      this.topUp();
      this.asked = this.filling && ring.level(guest.now) < LEAST_FILL;
    }
    this.filling = false;
    // After the writing, because "full" interrupts too, and the count may have crossed the middle again while rising.
    this.via.acknowledge(viaInterrupt.asc);
  }

  private listen(): void {
    if (!(this.status() & this.flags.half)) return;
    this.asked = this.filling = true;
    this.room = FIFO_HALF;
    if (this.ring.level(this.guest.now) > FIFO_HALF) this.ring.setLevel(this.guest.now, FIFO_HALF - 1);
  }

  private write(): void {
    const { guest, ring } = this;
    if (!this.filling || ring.written >= ring.mixed) return;
    const count = Math.min(this.room, ring.mixed - ring.written);
    const sides = this.alwaysStereo ? 2 : ring.channels;
    this.room -= count;
    this.copy(count, sides);
    guest.pay(costs.outputSample, count * sides);
    while (!this.isFull()) {
      if (ring.written >= ring.mixed) return;
      if (sides === 1) this.copyUneventful();
      this.copy(1, sides);
      guest.pay(costs.outputSample, sides + 1);
    }
    this.filling = false;
    if (ring.level(guest.now) < FIFO_SIZE - 2) ring.setLevel(guest.now, FIFO_SIZE - 1);
  }

  private copy(frames: number, sides: number): void {
    const { guest, ring } = this;
    const { left } = ring;
    const right = ring.channels === 2 ? ring.right : left;
    ring.keepAhead(guest.now, 0);
    for (const end = ring.written + frames; ring.written < end; ) {
      const index = ring.written & RING_MASK;
      if (sides === 1) {
        const run = Math.min(end - ring.written, left.length - index);
        guest.bus.writeEach(this.base + asc.fifoA, left, index, index + run);
        ring.written += run;
      } else {
        this.put(left[index], right[index]);
        ring.written++;
      }
    }
  }

  /** The turns of the loop in `write` that the host need not take one by one. At least one frame is left for it. */
  private copyUneventful(): void {
    const { guest, ring } = this;
    const from = ring.written & RING_MASK;
    const to = Math.min(from + ring.mixed - ring.written - 1, ring.left.length);
    ring.keepAhead(guest.now, 0);
    ring.written += guest.feedWhilePolling(this.base + asc.fifoA, ring.left, from, to, costs.outputSample, 2);
  }

  /** In pairs, or an empty FIFO A would start to play before B. */
  private put(left: number, right: number): void {
    this.guest.bus.write8(this.base + asc.fifoA, left);
    if (this.alwaysStereo || this.ring.channels === 2) this.guest.bus.write8(this.base + asc.fifoB, right);
  }

  private isFull(): boolean {
    const { half, full, live } = this.flags;
    return (this.status() & (live ? full | half : full)) === full;
  }

  private status(): number {
    return this.guest.bus.read8(this.base + asc.status);
  }

  private clear(): void {
    const { bus } = this.guest;
    bus.write8(this.base + asc.fifoControl, ASC_CLEAR_FIFO);
    bus.write8(this.base + asc.fifoControl, 0);
    this.status();
  }
}

/** The LC's variant has one FIFO for playing and recording, and leaves the volume to the DFAC. */
export class V8Driver extends FifoDriver {
  protected override readonly flags: FifoFlags = { half: 0x01, full: 0x02, live: true };

  override get recording(): boolean {
    return (this.guest.bus.read8(this.base + asc.playRecord) & V8_RECORD) !== 0;
  }

  override setVolume(level: number): void {
    setDfacVolume(this.guest, level);
  }
}
