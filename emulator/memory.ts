/** A big-endian address space. Reads are unsigned; writes take the low bits of any integer. */
export interface Memory {
  /** @internal A library user holds it, so records check what is stored through it. */
  readonly checksValues?: true;
  read8(address: number): number;
  read16(address: number): number;
  read32(address: number): number;
  write8(address: number, value: number): void;
  write16(address: number, value: number): void;
  write32(address: number, value: number): void;
}
