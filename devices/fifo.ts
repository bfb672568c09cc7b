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

  pushAll(source: Uint8Array, from: number, count: number): void {
    const tail = (this.head + this.count) & this.mask;
    const beforeWrap = Math.min(count, this.bytes.length - tail);
    this.bytes.set(source.subarray(from, from + beforeWrap), tail);
    if (beforeWrap < count) this.bytes.set(source.subarray(from + beforeWrap, from + count));
    this.count += count;
  }

  /** Takes `count` bytes, or as many as there are before the ring wraps. */
  takeSome(count: number): Uint8Array {
    const taken = this.bytes.subarray(this.head, this.head + count);
    this.head = (this.head + taken.length) & this.mask;
    this.count -= taken.length;
    return taken;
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
