/** In samples: about twenty seconds of stereo. */
const SIZE = 1 << 21;
/** The shared counters. Those of samples wrap round. */
const [WRITTEN, READ, REELS_PLAYED, STATE] = [0, 1, 2, 3];
const COUNTERS = 4;
const STATES = ["starting", "ready", "failed"] as const;
/** Milliseconds. A wake-up can be missed, and a failure gives none, so the reader looks this often. */
const NAP = 1;

/** Carries the line tap's samples from the thread that filters them to the main one. Neither needs its event loop. */
export class SampleRing {
  private readonly counters: Int32Array;
  private readonly samples: Int16Array;

  constructor(readonly shared: SharedArrayBuffer = new SharedArrayBuffer(4 * COUNTERS + 2 * SIZE)) {
    this.counters = new Int32Array(shared, 0, COUNTERS);
    this.samples = new Int16Array(shared, this.counters.byteLength);
  }

  /** Of the writing thread. */
  get state(): (typeof STATES)[number] {
    return STATES[Atomics.load(this.counters, STATE)];
  }

  set state(state: (typeof STATES)[number]) {
    Atomics.store(this.counters, STATE, STATES.indexOf(state));
  }

  get reelsPlayed(): number {
    return Atomics.load(this.counters, REELS_PLAYED);
  }

  countReel(): void {
    Atomics.add(this.counters, REELS_PLAYED, 1);
    Atomics.notify(this.counters, WRITTEN);
  }

  /** Waits for room if need be. */
  write(block: Int16Array): void {
    const { counters, samples } = this;
    const written = counters[WRITTEN];
    for (let read = Atomics.load(counters, READ); ((written - read) | 0) + block.length > SIZE; ) {
      Atomics.notify(counters, WRITTEN);
      Atomics.wait(counters, READ, read);
      read = Atomics.load(counters, READ);
    }
    const at = written & (SIZE - 1);
    samples.set(block.subarray(0, SIZE - at), at);
    samples.set(block.subarray(SIZE - at));
    Atomics.add(counters, WRITTEN, block.length);
  }

  /** Hands `sink` all that there is, and counts it. With `patient`, it first waits a moment if there is nothing. */
  read(sink: (samples: Int16Array) => void, patient: boolean): number {
    const { counters, samples } = this;
    const read = counters[READ];
    if (patient) Atomics.wait(counters, WRITTEN, read, NAP);
    const count = (Atomics.load(counters, WRITTEN) - read) | 0;
    const at = read & (SIZE - 1);
    if (count > 0) sink(samples.subarray(at, at + count));
    if (at + count > SIZE) sink(samples.subarray(0, at + count - SIZE));
    Atomics.add(counters, READ, count);
    Atomics.notify(counters, READ);
    return count;
  }
}
