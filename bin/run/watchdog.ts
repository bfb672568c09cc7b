import { closeSync } from "node:fs";
import { Worker } from "node:worker_threads";

/** Seconds of the host's processor that a script may use while the machine stands still. */
const PATIENCE = 10;
const CHECK = "macsnd.watchdog";

/** Only the inspector can break into a loop on another thread. It is reached in-process, and opens no port. */
const WATCHDOG = `
setTimeout(() => {
  const session = new (require("node:inspector").Session)();
  session.connectToMainThread();
  const check = () => session.post("Runtime.evaluate", { expression: 'globalThis[Symbol.for("${CHECK}")]()' });
  setInterval(check, 500);
}, 1000);
`;

/** Calls `onHang` from within a script that spins without letting emulated time pass. Returns what ends the watch. */
export function watchForSpinning(
  clock: { readonly now: number },
  onHang: (seconds: number) => void,
): () => Promise<unknown> {
  let tick = clock.now;
  let since = process.cpuUsage();
  const check = (): void => {
    if (clock.now !== tick) [tick, since] = [clock.now, process.cpuUsage()];
    const { user, system } = process.cpuUsage(since);
    if (user + system < PATIENCE * 1e6) return;
    // Node would follow the message with a line about a debugger that the user never started.
    process.once("exit", () => closeSync(process.stderr.fd));
    onHang(PATIENCE);
  };
  Object.assign(globalThis, { [Symbol.for(CHECK)]: check });
  const worker = new Worker(WATCHDOG, { eval: true, execArgv: [] });
  worker.on("error", () => {}).unref(); // Node can be built without an inspector
  return () => worker.terminate();
}
