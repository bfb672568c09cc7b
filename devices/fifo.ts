/** A ring of bytes whose length is a power of two. The caller sees to it that there is room, or a byte to take. */
export class Fifo {
  count = 0;
  private head = 0;
  private readonly mask: number;

  constructor(readonly bytes: Uint8Array) {
    this.mask = bytes.length - 1;
  }

  get oldest(): number {
    return this.bytes[this.head];
  }

  push(byte: number): void {
    this.bytes[(this.head + this.count++) & this.mask] = byte;
  }

  take(): number {
    const byte = this.bytes[this.head];
    this.head = (this.head + 1) & this.mask;
    this.count--;
    return byte;
  }

  clear(): void {
    this.head = this.count = 0;
  }
}
