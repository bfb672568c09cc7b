import { closeSync, constants, openSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { blockFor, isStandardInput, readIfReady, STDIN } from "../descriptors.ts";
import { ledger } from "../files/ledger.ts";
import { explaining } from "../files/system-errors.ts";
import { printable } from "../terminal.ts";

const READ_SIZE = 1 << 16;
const POLL_MILLISECONDS = 3;
/** Enough to empty a pipe, and no more, since its writer may go on. */
const LAST_READS = 16;

function openNonBlocking(path: string): number {
  ledger.read(path);
  if (isStandardInput(path)) {
    if (isatty(STDIN)) throw new InputError("standard input is a terminal; pipe a WAV into it, or name a file");
    // Node makes a pipe non-blocking when it first wraps it.
    return process.stdin.fd;
  }
  // The first open waits for a writer, without whom the second would see the end at once.
  const waiting = openSync(path, "r");
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  closeSync(waiting);
  return descriptor;
}

/** A pipe that is polled, because Node cannot see Ctrl-C while it is blocked in a read. */
export class Pipe {
  /** Bytes that have arrived since the start. */
  received = 0;
  ended = false;
  private readonly descriptor: number;
  private readonly scratch = new Uint8Array(READ_SIZE);
  private readonly chunks: Uint8Array[] = [];

  constructor(readonly path: string) {
    this.descriptor = explaining(printable(path), () => openNonBlocking(path));
  }

  /** Waits until `total` bytes have arrived, or no more will. */
  async receive(total: number): Promise<void> {
    while (this.received < total && !this.ended) if (!this.poll()) await setTimeout(POLL_MILLISECONDS);
  }

  /** Blocks only if `receive` has not been asked for enough. Returns 0 at the end. */
  read(into: Uint8Array): number {
    while (this.chunks.length === 0 && !this.ended) if (!this.poll()) blockFor(POLL_MILLISECONDS);
    const chunk = this.chunks.shift();
    if (chunk === undefined) return 0;
    into.set(chunk.subarray(0, into.length));
    if (chunk.length > into.length) this.chunks.unshift(chunk.subarray(into.length));
    return Math.min(chunk.length, into.length);
  }

  /** What has arrived and has not been read. */
  peek(): readonly Uint8Array[] {
    return this.chunks;
  }

  /** Takes what the writer has sent so far for all there is. */
  cut(): void {
    for (let reads = 0; reads < LAST_READS && !this.ended && this.poll(); ) reads++;
    this.ended = true;
  }

  private poll(): boolean {
    const count = explaining(printable(this.path), () => readIfReady(this.descriptor, this.scratch));
    if (count === undefined) return false;
    if (count === 0) this.ended = true;
    else this.chunks.push(this.scratch.slice(0, count));
    this.received += count;
    return true;
  }
}
