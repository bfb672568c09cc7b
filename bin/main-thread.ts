import { isMainThread } from "node:worker_threads";

/** The pool's threads are given no arguments, so a run that has some need not load node:worker_threads to know. */
export const onMainThread: boolean = process.argv.length > 2 || isMainThread;
