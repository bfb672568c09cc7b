import { InputError } from "../errors.ts";
import { viewOf } from "./bytes.ts";

/** Bytes that can be read at any place without being in memory: a file, a fork in a disk image, an array. */
export interface ByteSource {
  readonly length: number;
  /**
   * Returns fewer bytes only at the end. The result is for reading: it may be a view of the source, or of
   * `scratch`, which a streaming caller lends (at least `length` long) to save an allocation.
   */
  read(offset: number, length: number, scratch?: Uint8Array): Uint8Array;
}

export function fromBytes(bytes: Uint8Array): ByteSource {
  return {
    length: bytes.length,
    read: (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length),
  };
}

export const EMPTY: ByteSource = fromBytes(new Uint8Array(0));

export function toSource(input: Uint8Array | ByteSource): ByteSource {
  return "read" in input ? input : fromBytes(input);
}

/** How much of a range lies within the first `size` bytes. */
export function available(size: number, offset: number, length: number): number {
  return Math.max(0, Math.min(length, size - offset));
}

/** The part of a range that is present. */
export function slice(source: ByteSource, start: number, wanted: number = source.length): ByteSource {
  const size = available(source.length, start, wanted);
  return {
    length: size,
    read: (offset: number, length: number, scratch?: Uint8Array): Uint8Array =>
      source.read(start + offset, available(size, offset, length), scratch),
  };
}

/** Several sources end to end, such as the extents of a fork. */
export function join(parts: readonly ByteSource[]): ByteSource {
  if (parts.length === 1) return parts[0];
  const starts = [0];
  for (const part of parts) starts.push(starts[starts.length - 1] + part.length);
  const size = starts[parts.length];
  return {
    length: size,
    read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
      const count = available(size, offset, length);
      const out = scratch?.subarray(0, count) ?? new Uint8Array(count);
      let index = 0;
      for (let above = parts.length; above - index > 1; ) {
        const middle = (index + above) >> 1;
        if (starts[middle] <= offset) index = middle;
        else above = middle;
      }
      for (let filled = 0; filled < count; index++) {
        const piece = parts[index].read(offset + filled - starts[index], count - filled, out.subarray(filled));
        out.set(piece, filled);
        filled += piece.length;
      }
      return out;
    },
  };
}

/** How far back a `sequential` source can be read without starting again. */
const LOOK_BEHIND = 1 << 20;

/**
 * Random access to bytes that can only be made in order, as by a decompressor. Memory stays bounded: only the
 * latest blocks are kept, and a read before them calls `start` again.
 */
export function sequential(size: number, start: () => Iterator<Uint8Array>): ByteSource {
  let blocks: Iterator<Uint8Array> | null = null;
  let window = new Uint8Array(0);
  let windowStart = 0;
  let windowEnd = 0;

  function append(block: Uint8Array, keepFrom: number): void {
    if (windowEnd - windowStart + block.length > window.length) {
      const from = Math.max(windowStart, Math.min(keepFrom, windowEnd - LOOK_BEHIND));
      const kept = window.subarray(from - windowStart, windowEnd - windowStart);
      const needed = kept.length + block.length;
      if (needed * 1.5 > window.length) window = new Uint8Array(Math.max(needed, Math.min(size, needed * 2)));
      window.set(kept);
      windowStart = from;
    }
    window.set(block, windowEnd - windowStart);
    windowEnd += block.length;
  }

  return {
    length: size,
    read(offset: number, length: number, scratch?: Uint8Array): Uint8Array {
      const count = available(size, offset, length);
      const out = scratch?.subarray(0, count) ?? new Uint8Array(count);
      if (count === 0) return out;
      if (blocks === null || offset < windowStart) {
        blocks = start();
        windowStart = windowEnd = 0;
      }
      while (windowEnd < offset + count) {
        const next = blocks.next();
        if (next.done) throw cutOff("the data");
        append(next.value, offset);
      }
      out.set(window.subarray(offset - windowStart, offset - windowStart + count));
      return out;
    },
  };
}

export function readAll(source: ByteSource): Uint8Array {
  return source.read(0, source.length);
}

/** The source in order, in blocks that share one buffer. */
export function* blocksOf(source: ByteSource, size: number = 1 << 16): Generator<Uint8Array> {
  const scratch = new Uint8Array(Math.min(size, source.length));
  for (let offset = 0; offset < source.length; offset += size) {
    yield source.read(offset, available(source.length, offset, size), scratch);
  }
}

export function cutOff(what: string): InputError {
  return new InputError(`${what} is cut off; the file is truncated or damaged, so look for a complete copy`);
}

export function damaged(what: string): InputError {
  return new InputError(`${what}; the file is damaged, so look for another copy`);
}

/** A range that must be there whole; `what` names it in the error. */
export function sliceExactly(source: ByteSource, offset: number, length: number, what: string): ByteSource {
  if (length > 0 && offset + length > source.length) throw cutOff(what);
  return slice(source, offset, length);
}

export function readExactly(source: ByteSource, offset: number, length: number, what: string): Uint8Array {
  return readAll(sliceExactly(source, offset, length, what));
}

/** A record that must be there whole, ready for reading its fields. */
export function readRecord(source: ByteSource, offset: number, length: number, what: string): DataView {
  return viewOf(readExactly(source, offset, length, what));
}

/** Whether the ASCII or Latin-1 `text` stands at `offset`. */
export function hasMagic(source: ByteSource, offset: number, text: string): boolean {
  return String.fromCharCode(...source.read(offset, text.length)) === text;
}
