import { type ChildProcessByStdio, spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { type PlayerCommand, streamPlayers } from "./players.ts";

/** A player that has not failed after this many milliseconds has found a device. */
const PROBATION = 300;
/** A player that should say so, and has not after this many, hangs on its device. */
const PATIENCE = 10_000;

/** A player in a process of its own, which ends with this one at the latest. */
export class PlayerProcess {
  /** Whether it did its job. */
  readonly ended: Promise<boolean>;
  readonly child: ChildProcessByStdio<Writable, Readable, null>;

  constructor({ program, args }: PlayerCommand) {
    const child = spawn(program, args, { stdio: ["pipe", "pipe", "ignore"], windowsHide: true });
    this.child = child;
    this.ended = new Promise((resolve) => {
      child.on("error", () => resolve(false)).on("exit", (status) => resolve(status === 0));
    });
    child.stdin.on("error", () => {}); // `ended` tells
    process.once("exit", () => child.kill("SIGKILL"));
  }
}

/** The host's sound device. It sets the pace of a run, since `write` waits while the device has enough. */
export class Loudspeaker {
  private constructor(private readonly player: PlayerProcess) {
    // The machine never returns to the event loop, and Node has no public way to write to a child synchronously.
    const { _handle } = player.child.stdin as { _handle?: { setBlocking?(blocking: boolean): void } };
    _handle?.setBlocking?.(true);
  }

  /** The first player that finds a device, if any does. */
  static async open(rate: number, channels: number): Promise<Loudspeaker | undefined> {
    for (const player of streamPlayers(rate, channels)) {
      const running = new PlayerProcess(player);
      const ready = await Promise.race([
        running.ended.then(() => false),
        new Promise((resolve) => running.child.stdout.once("data", () => resolve(true))),
        setTimeout(player.reportsReady ? PATIENCE : PROBATION, !player.reportsReady, { ref: false }),
      ]);
      if (ready) return new Loudspeaker(running);
      running.child.kill("SIGKILL");
    }
    return undefined;
  }

  write(samples: Int16Array): void {
    const { stdin } = this.player.child;
    if (stdin.writable) stdin.write(new Uint8Array(samples.slice().buffer));
    if (!stdin.writable) throw lost();
  }

  /** Resolves when the last sample has been played. */
  async close(): Promise<void> {
    this.player.child.stdin.end();
    if (!(await this.player.ended)) throw lost();
  }
}

function lost(): InputError {
  return new InputError("the sound device went away while playing; -o FILE writes the sound to a file instead");
}
