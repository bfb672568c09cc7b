import type { Model } from "../../emulator/models/model.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import type { ViaPort } from "../../rom-shims/kernel/via.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import { FifoDriver, V8Driver } from "./fifo-driver.ts";
import type { OutputDriver, Refill, Ring } from "./ring.ts";
import { SonyDriver } from "./sony-driver.ts";
import { EnhancedAscDriver, SonoraDriver } from "./stereo-fifo-driver.ts";

interface OutputDriverClass {
  new (toolbox: Toolbox, ring: Ring, refill: Refill): OutputDriver;
  /** What the hardware needs at start-up, before there is a heap. */
  powerOn?(guest: Guest, via1: ViaPort): void;
}

export const OUTPUT_DRIVERS: Record<Model["sound"], OutputDriverClass> = {
  sony: SonyDriver,
  asc: FifoDriver,
  v8: V8Driver,
  sonora: SonoraDriver,
  easc: EnhancedAscDriver,
};
