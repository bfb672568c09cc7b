// What the Lempel-Ziv formats share: input that must not run out, and output that is repeated from further back.
import { cutOff, damaged } from "./byte-source.ts";

export class LzStream {
  readonly out: Uint8Array;
  written = 0;
  private bitsRead = 0;

  /** `what` names the input in errors. */
  constructor(
    private readonly input: Uint8Array,
    size: number,
    private readonly what: string,
  ) {
    this.out = new Uint8Array(size);
  }

  get full(): boolean {
    return this.written >= this.out.length;
  }

  /** Up to 24 bits, high bit first. */
  bits(count: number): number {
    const { input, bitsRead } = this;
    this.bitsRead += count;
    if (this.bitsRead > input.length * 8) throw cutOff(this.what);
    let value = 0;
    for (let at = Math.floor(bitsRead / 8); at * 8 < this.bitsRead; at++) value = (value << 8) | input[at];
    return (value >>> (-this.bitsRead & 7)) & ((1 << count) - 1);
  }

  put(byte: number): void {
    this.out[this.written++] = byte;
  }

  literals(count: number): void {
    for (let left = count; left > 0 && !this.full; left--) this.put(this.bits(8));
  }

  /** A match may overlap its own end, which makes a run. */
  match(distance: number, count: number): void {
    if (distance > this.written) throw damaged(`${this.what} repeats bytes that it never had`);
    for (let left = count; left > 0 && !this.full; left--) this.put(this.out[this.written - distance]);
  }
}
