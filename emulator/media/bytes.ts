import type { Memory } from "../memory.ts";

export type ByteOrder = "big-endian" | "little-endian";

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

class PlainMemory implements Memory {
  constructor(private readonly view: DataView) {}

  read8(address: number): number {
    return this.view.getUint8(address);
  }

  read16(address: number): number {
    return this.view.getUint16(address);
  }

  read32(address: number): number {
    return this.view.getUint32(address);
  }

  write8(address: number, value: number): void {
    this.view.setUint8(address, value);
  }

  write16(address: number, value: number): void {
    this.view.setUint16(address, value);
  }

  write32(address: number, value: number): void {
    this.view.setUint32(address, value);
  }
}

/** Lets record layouts work on bytes, whose first is at address 0. An access outside them throws a `RangeError`. */
export function memoryOf(bytes: Uint8Array): Memory {
  return new PlainMemory(viewOf(bytes));
}

/** Copies each part as it comes, so a generator may reuse its buffer. */
export function concat(parts: Iterable<Uint8Array>): Uint8Array {
  const writer = new ByteWriter();
  for (const part of parts) writer.bytes(part);
  return writer.finish();
}

/** A C string's bytes, or all if there is no zero. */
export function beforeZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Builds a record field by field, in the order in which a format's description lists them. */
export class ByteWriter {
  length = 0;
  private buffer = new Uint8Array(128);
  private readonly littleEndian: boolean;

  constructor(order: ByteOrder = "big-endian") {
    this.littleEndian = order === "little-endian";
  }

  u8(value: number): this {
    this.zeros(1).buffer[this.length - 1] = value;
    return this;
  }

  u16(value: number): this {
    return this.littleEndian ? this.u8(value).u8(value >> 8) : this.u8(value >> 8).u8(value);
  }

  u32(value: number): this {
    return this.littleEndian ? this.u16(value).u16(value >> 16) : this.u16(value >> 16).u16(value);
  }

  bytes(bytes: Uint8Array): this {
    this.zeros(bytes.length).buffer.set(bytes, this.length - bytes.length);
    return this;
  }

  zeros(count: number): this {
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, this.buffer.length * 2));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return this;
  }

  /** Pads with zeros to a multiple of `size`. */
  align(size: number): this {
    return this.zeros(roundUp(this.length, size) - this.length);
  }

  finish(): Uint8Array {
    return this.buffer.slice(0, this.length);
  }
}

/** The bytes of pairs of hex digits, whatever stands between the pairs. */
export function fromHex(text: string): Uint8Array {
  return Uint8Array.from(text.match(/[\da-f]{2}/gi) ?? [], (pair) => Number.parseInt(pair, 16));
}
