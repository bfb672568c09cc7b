import type { Converter } from "../converter.ts";

const TABLE_SIZE = 512;
const FRACTION_BITS = 15;
const PHASE_MASK = 0xffffff;

/** The Apple Sound Chip's four voices, each stepping through its own quarter of the chip's RAM in 9.15 fixed point. */
export class Wavetable {
  /** Phase and increment of voice 0, then of voice 1, and so on. */
  private readonly registers = new Int32Array(8);

  constructor(private readonly ram: Uint8Array) {}

  /** `offset` counts bytes from the first phase register. */
  read(offset: number): number {
    return (this.registers[offset >> 2] >> shiftOf(offset)) & 0xff;
  }

  write(offset: number, value: number): void {
    const others = this.registers[offset >> 2] & ~(0xff << shiftOf(offset));
    this.registers[offset >> 2] = (others | (value << shiftOf(offset))) & PHASE_MASK;
  }

  /** Voices are summed, and Apple's software scales its tables for that. An overflow clips here; the chip may wrap. */
  play(converter: Converter, samples: number): void {
    for (; samples > 0; samples--) {
      const left = this.step(0) + this.step(1);
      const right = this.step(2) + this.step(3);
      if (converter.stereo) converter.put(Math.min(left, 255), Math.min(right, 255));
      else converter.put(Math.min(left + right, 255), Math.min(left + right, 255));
    }
  }

  private step(voice: number): number {
    const phase = (this.registers[2 * voice] + this.registers[2 * voice + 1]) & PHASE_MASK;
    this.registers[2 * voice] = phase;
    return this.ram[voice * TABLE_SIZE + (phase >> FRACTION_BITS)];
  }
}

function shiftOf(offset: number): number {
  return 8 * (3 - (offset & 3));
}
