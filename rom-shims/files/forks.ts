import { someBytes } from "../../emulator/checks.ts";
import type { ByteSource } from "../../emulator/media/byte-source.ts";

/** One fork of a file, wherever the host keeps it. Without `write` and `resize` it is locked. */
export interface Fork extends ByteSource {
  /** May reach beyond the end, which then moves. */
  write?(offset: number, bytes: Uint8Array): void;
  resize?(length: number): void;
}

/** A fork that is kept in the host's memory, and can be written to. */
export class MemoryFork implements Fork {
  length: number;
  private buffer: Uint8Array;

  /** The bytes are copied. */
  constructor(bytes: Uint8Array = new Uint8Array()) {
    if (!Array.isArray(bytes)) someBytes(bytes, "MemoryFork: bytes");
    this.buffer = Uint8Array.from(bytes);
    this.length = bytes.length;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  read(offset: number, length: number): Uint8Array {
    return this.bytes.subarray(offset, offset + length);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.resize(Math.max(this.length, offset + bytes.length));
    this.buffer.set(bytes, offset);
  }

  resize(length: number): void {
    if (length > this.buffer.length || length < this.buffer.length / 4) {
      const buffer = new Uint8Array(Math.ceil(length * 1.5));
      buffer.set(this.read(0, length));
      this.buffer = buffer;
    }
    this.buffer.fill(0, length, this.length);
    this.length = length;
  }
}

/** Reads from a source that must not change, until the first write moves the fork into memory. */
export class CopyOnWriteFork implements Fork {
  private copy: MemoryFork | undefined;

  constructor(private readonly source: ByteSource) {}

  get length(): number {
    return (this.copy ?? this.source).length;
  }

  read(offset: number, length: number): Uint8Array {
    return (this.copy ?? this.source).read(offset, length);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.copied().write(offset, bytes);
  }

  resize(length: number): void {
    this.copied().resize(length);
  }

  private copied(): MemoryFork {
    this.copy ??= new MemoryFork(this.source.read(0, this.source.length));
    return this.copy;
  }
}
