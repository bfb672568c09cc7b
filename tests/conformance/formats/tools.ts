import { execFileSync } from "node:child_process";

/** Runs a shell line in `cwd`, which is also the home folder where hfsutils keeps its state. Throws if it fails. */
export function shell(cwd: string, line: string): Buffer {
  return execFileSync("sh", ["-ec", line], {
    cwd,
    env: { ...process.env, HOME: cwd },
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
}

export const bytesOf = (samples: Int16Array) => Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength);
