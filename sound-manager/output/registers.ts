/** The Apple Sound Chip's registers, as offsets from `ASCBase`. */
export const asc = {
  fifoA: 0x000,
  fifoB: 0x400,
  mode: 0x801,
  control: 0x802,
  fifoControl: 0x803,
  status: 0x804,
  volume: 0x806,
  clock: 0x807,
  playRecord: 0x80a,
  /** Four pairs of longs: phase, increment. */
  voices: 0x810,
} as const;

export const ascMode = { off: 0, fifo: 1, waveTable: 2 } as const;
export const ASC_STEREO = 0x02;
export const ASC_CLEAR_FIFO = 0x80;
/** In the V8's `playRecord`. */
export const [V8_RECORD, V8_RECORD_22KHZ] = [0x01, 0x02];

/** In VIA1's port B; 0 lets the sound through. */
export const vSndEnb = 0x80;
/** The ACR bits that make timer 1 run free and flip that pin at each time-out. */
export const TIMER1_ON_PB7 = 0xc0;

/** Mid-scale in offset binary. */
export const SILENCE = 0x80;

/** The highest speaker volume. */
export const LOUDEST = 7;
/** The sound chip and the DFAC both have it in the top three bits of a byte. */
export const ASC_VOLUME_SHIFT = 5;
