// Runs a list of jobs on all cores. Every thread, this one included, takes the next job that nobody has, so a short
// list is done before the workers have started and never waits for them.
import { availableParallelism } from "node:os";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { ledger } from "../files/ledger.ts";
import { onMainThread } from "../main-thread.ts";
import { nextTurn } from "../steps.ts";
import { type JobOf, TASKS, type TaskName, type TaskResult } from "./tasks.ts";

interface Order {
  readonly macsndTask: TaskName;
  readonly jobs: readonly unknown[];
  /** Shared: how many jobs have been taken. */
  readonly taken: Int32Array;
}

export interface PoolOptions<Result> {
  /** Called in the order of the jobs. */
  onResult?(result: Result, index: number): void;
  /** Called about when a job ends, in any order. */
  onProgress?(done: number): void;
  /** Stops the workers, and makes the run fail with the signal's reason once they have stopped. */
  readonly signal?: AbortSignal;
  readonly threads?: number;
}

async function work(
  { macsndTask, jobs, taken }: Order,
  deliver: (index: number, result: unknown) => void,
  signal?: AbortSignal,
): Promise<void> {
  const run = (await TASKS[macsndTask]()) as (job: unknown, signal?: AbortSignal) => unknown;
  for (let index = Atomics.add(taken, 0, 1); index < jobs.length; index = Atomics.add(taken, 0, 1)) {
    deliver(index, await run(jobs[index], signal));
    await nextTurn(); // lets the workers' results and Ctrl-C in
    signal?.throwIfAborted();
  }
}

/** A worker runs this very module: in the bundle by way of the launcher, and from source it needs tsx's loader again. */
function startWorker(order: Order): Worker {
  const url = import.meta.url;
  if (!new URL(url).pathname.endsWith(".ts")) return new Worker(new URL(url), { workerData: order });
  const [tsx, self] = [import.meta.resolve("tsx/esm/api"), url].map((text) => JSON.stringify(text));
  const source = `import(${tsx}).then((tsx) => { tsx.register(); return import(${self}); })`;
  return new Worker(source, { eval: true, execArgv: [], workerData: order });
}

/** Jobs and results cross threads by structured clone. If a job throws, so does the whole run. */
export async function runJobs<Name extends TaskName>(
  task: Name,
  jobs: readonly JobOf<Name>[],
  options: PoolOptions<TaskResult<Name>> = {},
): Promise<TaskResult<Name>[]> {
  const { onResult, onProgress, signal, threads = availableParallelism() } = options;
  // Each thread has a ledger of its own, and it is this one's that outputs are held to.
  for (const { path } of jobs) ledger.read(path);
  const order: Order = { macsndTask: task, jobs, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const results: TaskResult<Name>[] = [];
  const workers = Array.from({ length: Math.min(threads, jobs.length) - 1 }, () => startWorker(order));
  try {
    await new Promise<void>((resolve, reject) => {
      let done = 0;
      let reported = 0;
      const deliver = (index: number, result: unknown): void => {
        results[index] = result as TaskResult<Name>;
        try {
          for (; reported in results && !signal?.aborted; reported++) onResult?.(results[reported], reported);
          onProgress?.(done + 1);
        } catch (error) {
          reject(error);
        }
        if (++done === jobs.length) resolve();
      };
      if (jobs.length === 0) resolve();
      signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
      for (const worker of workers)
        worker.on("message", ([index, result]) => deliver(index, result)).on("error", reject);
      work(order, deliver, signal).catch(reject);
    });
  } finally {
    Atomics.store(order.taken, 0, jobs.length);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  return results;
}

if (!onMainThread && workerData?.macsndTask in TASKS) {
  void work(workerData, (index, result) => parentPort?.postMessage([index, result]));
}
