import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { setDfacVolume } from "./dfac.ts";
import { FifoDriver, type FifoFlags } from "./fifo-driver.ts";
import { asc, ascMode } from "./registers.ts";

/** Offsets in each side's block of registers. */
const SIDES = [0xf00, 0xf20];
const [STEP, VOLUMES, CONTROL] = [4, 6, 8];
const MASK_B = 0xf29;
const SIDE_VOLUME = 0x7f;
const CONVERTER_ON = 0x80;
/** The nearest to the Macintosh's own rate: 22254.565 Hz. */
const STEP_22KHZ = 0x812f;

/** The later chips always play both FIFOs, and B's interrupt serves for both. */
abstract class StereoFifoDriver extends FifoDriver {
  protected override readonly alwaysStereo: boolean = true;
  protected override readonly flags: FifoFlags = { half: 0x04, full: 0x08, live: true };

  override stop(): void {
    this.guest.bus.write8(this.base + MASK_B, 1);
    super.stop();
  }

  /** Unmasking makes a new edge if the FIFO is still below half. */
  override start(): void {
    this.guest.bus.write8(this.base + MASK_B, 1);
    super.start();
    this.guest.bus.write8(this.base + MASK_B, 0);
  }
}

export class SonoraDriver extends StereoFifoDriver {
  override setVolume(level: number): void {
    setDfacVolume(this.guest, level);
  }
}

export class EnhancedAscDriver extends StereoFifoDriver {
  /** As a Quadra's ROM leaves the chip. */
  static powerOn({ bus, model }: Guest): void {
    for (const [index, side] of SIDES.entries()) {
      bus.write16(model.asc + side + STEP, STEP_22KHZ);
      bus.write8(model.asc + side + VOLUMES + index, SIDE_VOLUME);
      bus.write8(model.asc + side + CONTROL, CONVERTER_ON);
    }
    bus.write8(model.asc + asc.mode, ascMode.fifo);
  }
}
