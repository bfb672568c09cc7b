import { TICKS_PER_FRAME, TICKS_PER_VIA_CYCLE } from "../../devices/time.ts";
import { catchExceptions } from "../../rom-shims/kernel/crashes.ts";
import type { Kernel } from "../../rom-shims/kernel/kernel.ts";
import { ViaPort, via } from "../../rom-shims/kernel/via.ts";
import { startScreen } from "../../rom-shims/quickdraw/screen.ts";
import { OUTPUT_DRIVERS } from "../../sound-manager/output/drivers.ts";
import { setProgramGlobals } from "./globals.ts";

/** Room at the top of RAM for the sound buffers and the screen between them. */
const TOP_RESERVED = 0x6000;
export const SOUND_BUFFER_FROM_TOP = 0x300;

const ADDRESSING_32_BIT = 0x08;
const FREE_RUN_ON_PB7 = 0xc0;
const ENABLE_CACHE = 1;

/** What the ROM does after reset, before there is a heap: chips, vectors, low memory, stack. Interrupts stay masked. */
export function startUp(guest: Kernel): void {
  const { model, bus, cpu, lowMemory, ramSize } = guest;
  // The first access to the ROM at its own address ends the overlay on an SE and an LC.
  bus.read16(model.romBase);
  const via1 = new ViaPort(guest, model.via1, false);
  via1.disableAll();
  via1.write(via.vBufA, model.via1PortA.output);
  via1.write(via.vDirA, model.via1PortA.direction);
  if (model.has.via2) startVia2(guest);
  cpu.setAddressMode?.(false);
  if (model.has.instructionCache) cpu.cacr = ENABLE_CACHE;

  guest.sp = startScreen(guest, ramSize - TOP_RESERVED);
  Object.assign(lowMemory, model.identity.globals, {
    MemTop: ramSize,
    BufPtr: guest.sp,
    CurStackBase: guest.sp,
    ROMBase: model.romBase,
    Lo3Bytes: 0x00ffffff,
    VIA: model.via1,
    VIA2: model.via2,
    ASCBase: model.asc,
    SoundBase: ramSize - SOUND_BUFFER_FROM_TOP,
    SdEnable: 0xff,
  });
  setProgramGlobals(guest);
  catchExceptions(guest);
  guest.traps.start();
  OUTPUT_DRIVERS[model.sound].powerOn?.(guest, via1);
}

function startVia2(guest: Kernel): void {
  const { model } = guest;
  const via2 = new ViaPort(guest, model.via2, true);
  via2.disableAll();
  if (!model.has.realVia2) return;
  via2.write(via.vBufB, ~ADDRESSING_32_BIT);
  via2.write(via.vDirB, ADDRESSING_32_BIT | 0x80);
  if (!model.has.tickFromVia2) return;
  // The II has no video circuit of its own to give the tick. PB7 flips twice a frame, each time after latch + 2 cycles.
  const latch = TICKS_PER_FRAME / TICKS_PER_VIA_CYCLE / 2 - 2;
  via2.write(via.vACR, FREE_RUN_ON_PB7);
  via2.write(via.vT1C, latch & 0xff);
  via2.write(via.vT1CH, latch >> 8);
}
