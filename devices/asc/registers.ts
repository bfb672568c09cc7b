/** The address space of the Apple Sound Chip, of which the V8 implements a part. */
export const AscRegister = {
  FIFO_A: 0x000,
  FIFO_B: 0x400,
  VERSION: 0x800,
  MODE: 0x801,
  CONTROL: 0x802,
  FIFO_CONTROL: 0x803,
  STATUS: 0x804,
  WAVE_CONTROL: 0x805,
  VOLUME: 0x806,
  CLOCK: 0x807,
  PLAY_RECORD_A: 0x80a,
  PLAY_RECORD_B: 0x80b,
  TEST: 0x80f,
} as const;

/** Four voices of eight bytes each: a phase and an increment. */
export const VOICES_START = 0x810;
export const VOICES_END = 0x830;

/** The later chips have a block of registers for each side. */
export const EXTENSION_A = 0xf00;
export const EXTENSION_B = 0xf20;
export const EXTENSION_END = 0xf40;
export const Extension = { STEP: 4, LEFT_VOLUME: 6, RIGHT_VOLUME: 7, CONTROL: 8, INTERRUPT_MASK: 9 } as const;

/** The values of the `MODE` register. */
export const AscMode = { OFF: 0, FIFO: 1, WAVETABLE: 2 } as const;
/** The bits of the `STATUS` register. */
export const AscStatus = { HALF_A: 1, FULL_A: 2, HALF_B: 4, FULL_B: 8 } as const;
export const CONTROL_STEREO = 0x02;
/** `VOLUME` keeps its setting, 0 to 7, in its top bits. */
export const VOLUME_SHIFT = 5;
export const FIFO_CONTROL_CLEAR = 0x80;
export const PLAY_RECORD_RECORD = 0x01;

export const FIFO_SIZE = 1024;
export const FIFO_HALF = 512;

const NAMES = new Map<number, string>(Object.entries(AscRegister).map(([name, at]) => [at, name.replaceAll("_", " ")]));
for (const [name, offset] of Object.entries(Extension)) {
  NAMES.set(EXTENSION_A + offset, `${name.replace("_", " ")} A`);
  NAMES.set(EXTENSION_B + offset, `${name.replace("_", " ")} B`);
}

export function ascRegisterName(address: number): string {
  if (address < AscRegister.VERSION) return address < AscRegister.FIFO_B ? "FIFO A" : "FIFO B";
  if (address >= VOICES_START && address < VOICES_END) {
    return `${address & 4 ? "INCREMENT" : "PHASE"} ${(address - VOICES_START) >> 3}`;
  }
  return NAMES.get(address) ?? `$${address.toString(16).toUpperCase()}`;
}
