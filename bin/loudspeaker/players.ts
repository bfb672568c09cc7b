import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { ADD_ON_PLAYER } from "./add-on.ts";

export interface PlayerCommand {
  readonly program: string;
  readonly args: readonly string[];
  /** It prints something once it has a device. The others can only be seen not to fail. */
  readonly reportsReady?: boolean;
}

/** It is optional, and npm removes it where it does not build. Without install scripts it stays, but is not compiled. */
function findAddOn(): { path: string; built: boolean } | undefined {
  try {
    const path = createRequire(import.meta.url).resolve("speaker");
    return { path, built: existsSync(join(dirname(path), "build/Release/binding.node")) };
  } catch {
    return undefined;
  }
}

function addOn(rate: number, channels: number): PlayerCommand[] {
  const found = findAddOn();
  if (!found?.built) return [];
  const args = ["--input-type=commonjs", "-e", ADD_ON_PLAYER, found.path, String(rate), String(channels)];
  return [{ program: process.execPath, args, reportsReady: true }];
}

/** Why nothing could play, and the way out if it is not the device that is missing. */
export function explainNoPlayer(): { cause: string; wayOut?: string } {
  const found = findAddOn();
  if (found?.built) return { cause: "found no sound device" };
  if (found) {
    const wayOut = "npm rebuild speaker compiles it, after npm install-scripts approve speaker under npm 12";
    return { cause: "the speaker add-on was never compiled, and no player of the system's worked", wayOut };
  }
  return {
    cause: "found no player, or no sound device",
    wayOut: "the speaker add-on, paplay, aplay or SoX would play it",
  };
}

/** Programs that play signed 16-bit little-endian samples from standard input, best first. */
export function streamPlayers(rate: number, channels: number): PlayerCommand[] {
  const [hz, count] = [String(rate), String(channels)];
  return [
    ...addOn(rate, channels),
    { program: "paplay", args: ["--raw", "--format=s16le", `--rate=${hz}`, `--channels=${count}`] },
    { program: "aplay", args: ["-q", "-t", "raw", "-f", "S16_LE", "-r", hz, "-c", count] },
    { program: "play", args: ["-q", "-t", "s16", "-L", "-r", hz, "-c", count, "-"] },
  ];
}

/** The program that comes with the system and plays a finished WAV. */
export function filePlayer(path: string): PlayerCommand {
  if (process.platform === "darwin") return { program: "afplay", args: [path] };
  if (process.platform !== "win32") return { program: "pw-play", args: [path] };
  const script = `(New-Object Media.SoundPlayer '${path.replaceAll("'", "''")}').PlaySync()`;
  return { program: "powershell", args: ["-NoProfile", "-Command", script] };
}
