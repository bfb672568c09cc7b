import { costs } from "../../rom-shims/kernel/costs.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { InterruptHandler } from "../../rom-shims/kernel/interrupts.ts";
import { type ViaPort, via2, viaInterrupt } from "../../rom-shims/kernel/via.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { setDfacVolume } from "./dfac.ts";
import { ASC_CLEAR_FIFO, ASC_STEREO, asc, ascMode } from "./registers.ts";
import { FILL_FRAMES, LEAST_FILL, type OutputDriver, type Refill, RING_MASK, type Ring } from "./ring.ts";

const RUNNING_LOW = 400;

/** Feeds the FIFOs of the Apple Sound Chip from the half-empty interrupt. */
export class FifoDriver implements OutputDriver {
  readonly blockFrames = 512;
  /** Mono sound has to be written to both FIFOs. */
  protected readonly alwaysStereo: boolean = false;
  private readonly via: ViaPort;
  protected readonly base: number;
  private readonly handler: number;
  protected readonly guest: Guest;
  private previousHandler = 0;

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
    this.guest.bus.write8(this.base + asc.volume, level << 5);
  }

  start(): void {
    const { guest, ring, base } = this;
    const { bus, lowMemory } = guest;
    if (lowMemory.Via2DT(viaInterrupt.asc) !== this.handler) this.previousHandler = lowMemory.Via2DT(viaInterrupt.asc);
    lowMemory.Via2DT.set(viaInterrupt.asc, this.handler);
    bus.write8(base + asc.clock, 0);
    bus.write8(base + asc.control, ring.channels === 2 ? ASC_STEREO : 0);
    bus.write8(base + asc.mode, ascMode.fifo);
    bus.write8(base + asc.fifoControl, ASC_CLEAR_FIFO);
    bus.write8(base + asc.fifoControl, 0);
    this.write();
    this.acknowledge();
    this.via.enable(viaInterrupt.asc);
  }

  /** The interrupt has been raised by now, but has to wait for the mixing to end. It stays raised. */
  topUp(): void {
    if (this.ring.written - this.ring.playing(this.guest.now) < RUNNING_LOW) this.write();
  }

  stop(): void {
    this.via.disable(viaInterrupt.asc);
    this.guest.bus.write8(this.base + asc.mode, ascMode.off);
    this.guest.lowMemory.Via2DT.set(viaInterrupt.asc, this.previousHandler);
  }

  private interrupt(): void {
    const { guest, ring } = this;
    this.topUp();
    do {
      if (!this.refill()) return;
    } while (ring.mixed - ring.playing(guest.now) < LEAST_FILL);
    this.write();
    this.acknowledge();
  }

  private write(): void {
    const { guest, ring, base } = this;
    const { bus } = guest;
    const { left } = ring;
    const right = ring.channels === 2 ? ring.right : left;
    const channels = this.alwaysStereo ? 2 : ring.channels;
    const room = Math.min(ring.mixed, ring.playing(guest.now) + FILL_FRAMES) - ring.written;
    guest.pay(costs.outputSample, Math.max(0, room) * channels);
    ring.keepAhead(guest.now, 0);
    for (const end = ring.written + room; ring.written < end; ) {
      const index = ring.written & RING_MASK;
      if (channels === 1) {
        const run = left.subarray(index, index + end - ring.written);
        bus.writeEach(base + asc.fifoA, run);
        ring.written += run.length;
      } else {
        // In pairs, or an empty FIFO A would start to play before B.
        bus.write8(base + asc.fifoA, left[index]);
        bus.write8(base + asc.fifoB, right[index]);
        ring.written++;
      }
    }
  }

  /** After the writing, because the count may have crossed the middle again while it was rising. */
  protected acknowledge(): void {
    this.guest.bus.read8(this.base + asc.status);
    this.via.acknowledge(viaInterrupt.asc);
  }
}

/** The LC's variant has one FIFO for playing and recording, and leaves the volume to the DFAC. */
export class V8Driver extends FifoDriver {
  override get recording(): boolean {
    return (this.guest.bus.read8(this.base + asc.playRecord) & 1) !== 0;
  }

  override setVolume(level: number): void {
    setDfacVolume(this.guest, level);
  }
}
