import {
  BLANK_LINES,
  LINES_PER_FRAME,
  PIXEL_TICKS,
  TICKS_PER_FRAME,
  TICKS_PER_SAMPLE,
  TICKS_PER_VIA_CYCLE,
} from "../../devices/time.ts";

export interface BusTiming {
  /** Crystal ticks per processor clock: 2 on the Plus and SE, 1 on the II and LC, a fraction at 25 MHz. */
  readonly ticksPerCycle: number;
  /** Bits that RAM and ROM move in one bus cycle. */
  readonly memoryWidth: 16 | 32;
  /** While pixels are drawn, video takes RAM for the first 4 clocks of every so many: 8 on the Plus, 16 on the SE. */
  readonly videoPeriod?: number;
}

/**
 * How long a chip takes to answer: `vpa` is the 68000's 6800-style cycle, `e-clock` is a 6522 behind the glue of a
 * 68020 machine, and a number is processor clocks per byte.
 */
export type PortTiming = "vpa" | "e-clock" | number;

/** Processor clocks in one bus cycle to RAM or ROM, on every model. */
export const MEMORY_CYCLE = 4;

/** When a VPA cycle that starts at `now` ends: as E falls, 10 to 19 clocks later. */
export function endOfVpaCycle(now: number): number {
  return (Math.ceil(now / TICKS_PER_VIA_CYCLE) + 1) * TICKS_PER_VIA_CYCLE;
}

/** When a 68020's access to a 6522 ends: one tick after the middle of the next E cycle, 12 to 31 ticks later. */
export function endOfEClockCycle(now: number): number {
  return (Math.floor(now / TICKS_PER_VIA_CYCLE) + 1.5) * TICKS_PER_VIA_CYCLE + 1;
}

const SLOT_TICKS = 8;
const SOUND_SLOT = TICKS_PER_SAMPLE - SLOT_TICKS;

/** In ticks: a cycle that just misses its turn waits for sound, then for video. */
export const LONGEST_CONTENDED_CYCLE = 4 * SLOT_TICKS;

const contentionTables = new Map<number, Uint8Array>();

/**
 * Ticks that a RAM cycle takes on a compact Mac, by the tick of the frame at which it starts: it waits until it
 * overlaps no slot of video or sound. The table covers two frames, so that a user may run past the end of one.
 */
export function contentionTable(videoPeriod: number): Uint8Array {
  let table = contentionTables.get(videoPeriod);
  if (table) return table;
  const blank = contendedLine(0, videoPeriod * 2);
  const visible = contendedLine(PIXEL_TICKS, videoPeriod * 2);
  table = new Uint8Array(2 * TICKS_PER_FRAME);
  for (let line = 0; line < 2 * LINES_PER_FRAME; line++) {
    const start = line * TICKS_PER_SAMPLE;
    table.set(line % LINES_PER_FRAME < BLANK_LINES ? blank : visible, start);
    // Whoever waits for the sound slot goes on to wait for the first video slot of the next line.
    if ((line + 1) % LINES_PER_FRAME < BLANK_LINES) continue;
    for (let tick = SOUND_SLOT - SLOT_TICKS + 1; tick < TICKS_PER_SAMPLE; tick++) table[start + tick] += SLOT_TICKS;
  }
  contentionTables.set(videoPeriod, table);
  return table;
}

function contendedLine(pixelTicks: number, periodTicks: number): Uint8Array {
  const taken = (tick: number): boolean =>
    tick < pixelTicks ? tick % periodTicks < SLOT_TICKS : tick >= SOUND_SLOT && tick < TICKS_PER_SAMPLE;
  const line = new Uint8Array(TICKS_PER_SAMPLE + 1).fill(SLOT_TICKS);
  for (let tick = TICKS_PER_SAMPLE - 1; tick >= 0; tick--) {
    if (taken(tick) || taken(tick + SLOT_TICKS - 1)) line[tick] = line[tick + 1] + 1;
  }
  return line.subarray(0, TICKS_PER_SAMPLE);
}
