import type { Gesture, Job, Report, Results } from "../protocol.ts";

/** A job that gave way to another, or to the Stop button. */
export class Stopped extends Error {}

export type RunnerListener = (report: Extract<Report, { kind: "heard" | "note" }>) => void;

/** One worker, for one job at a time. Stopping ends the thread, which works however the guest has hung. */
export class Runner {
  private worker = startWorker();
  private abandon: (() => void) | undefined;

  get busy(): boolean {
    return this.abandon !== undefined;
  }

  run<J extends Job>(job: J, listener?: RunnerListener, audio?: MessagePort): Promise<Results[J["kind"]]> {
    this.stop();
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        this.abandon = undefined;
        reject(error);
      };
      this.abandon = (): void => fail(new Stopped("stopped"));
      this.worker.onerror = ({ message }): void => fail(new Error(message ?? "the emulator could not be loaded"));
      this.worker.onmessage = ({ data }: MessageEvent<Report>): void => {
        if (data.kind === "failed") fail(new Error(data.message));
        else if (data.kind !== "done") listener?.(data);
        else {
          this.abandon = undefined;
          resolve(data.result as Results[J["kind"]]);
        }
      };
      this.worker.postMessage(job, audio ? [audio] : []);
    });
  }

  tell(gesture: Gesture): void {
    this.worker.postMessage(gesture);
  }

  stop(): void {
    if (!this.abandon) return;
    this.worker.terminate();
    this.worker.onmessage = null;
    this.worker = startWorker();
    this.abandon();
  }
}

const startWorker = (): Worker => new Worker("worker.js");
