import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Leader, type LineReel, ReelPlayer } from "../../roms-free/host/entries/line.ts";
import { SampleRing } from "./sample-ring.ts";

/** Reels. A shorter run would be over before a thread had started. */
const WORTH_A_THREAD = 3;
/** No more than these wait, for a thread to start or for it to play them. */
const MOST_WAITING = 32;
/** A thread that runs out of memory ends without a word. This is a minute or more of none. */
const MOST_NAPS = 60_000;

interface Thread {
  readonly worker: Worker;
  readonly ring: SampleRing;
}

/**
 * Filters the line tap's reels on a second core, and hands `sink` the samples on this one. They are the same samples
 * whichever thread makes them, so this one does if the run is short, or if the other is not there in time.
 */
export class ThreadedLine {
  /** Which thread plays the reels. Undefined while they wait. */
  where: "here" | "there" | undefined;
  thread: Thread | undefined;
  private readonly waiting: LineReel[] = [];
  private sent = 0;
  private readonly player: ReelPlayer;

  constructor(
    private readonly leader: Leader,
    private readonly rate: number,
    private readonly sink: (samples: Int16Array) => void,
    private readonly script: URL = new URL("line-worker.cjs", import.meta.url),
  ) {
    this.player = new ReelPlayer(leader, rate, sink);
  }

  add(reel: LineReel): void {
    const count = this.waiting.push(reel);
    if (this.where === undefined && count === WORTH_A_THREAD) this.thread = this.start();
    this.pass(count === MOST_WAITING, MOST_WAITING);
  }

  /** Returns when `sink` has had the last sample. */
  finish(): void {
    this.pass(true, 0);
    void this.thread?.worker.terminate();
  }

  /** Passes on the reels that wait, until the other thread is at most `behind`. With `now`, none may wait longer. */
  private pass(now: boolean, behind: number): void {
    const { thread } = this;
    if (thread?.ring.state === "ready") this.where ??= "there";
    else if (now) this.where ??= "here";
    if (this.where === "here") for (const reel of this.waiting.splice(0)) this.player.play(reel);
    if (this.where !== "there" || thread === undefined) return;

    const { worker, ring } = thread;
    this.sent += this.waiting.length;
    for (const reel of this.waiting.splice(0)) worker.postMessage(reel);
    for (let naps = 0; this.sent - ring.reelsPlayed > behind; naps++) {
      if (ring.state === "failed" || naps === MOST_NAPS) throw new Error("the thread that filters the sound has ended");
      if (ring.read(this.sink, true) > 0) naps = 0;
    }
    ring.read(this.sink, false);
  }

  private start(): Thread | undefined {
    if (availableParallelism() < 2) return undefined;
    try {
      const { leader, rate } = this;
      const ring = new SampleRing();
      const worker = new Worker(this.script, { workerData: { leader, rate, shared: ring.shared } });
      // The ring's state tells of a failure.
      worker.on("error", () => {}).unref();
      return { worker, ring };
    } catch {
      return undefined; // The host allows no more threads.
    }
  }
}
