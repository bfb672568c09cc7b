import { createRequire } from "node:module";
import { ADD_ON_PLAYER } from "./add-on.ts";

export interface PlayerCommand {
  readonly program: string;
  readonly args: readonly string[];
  /** It prints something once it has a device. The others can only be seen not to fail. */
  readonly reportsReady?: boolean;
}

function addOn(rate: number, channels: number): PlayerCommand[] {
  try {
    const path = createRequire(import.meta.url).resolve("speaker");
    const args = ["--input-type=commonjs", "-e", ADD_ON_PLAYER, path, String(rate), String(channels)];
    return [{ program: process.execPath, args, reportsReady: true }];
  } catch {
    return []; // it is optional, and npm removes it where it does not build
  }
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

/** The program that comes with the system and plays a finished WAV, where there is one. */
export function filePlayer(path: string): PlayerCommand | undefined {
  if (process.platform === "darwin") return { program: "afplay", args: [path] };
  if (process.platform !== "win32") return undefined;
  const script = `(New-Object Media.SoundPlayer '${path.replaceAll("'", "''")}').PlaySync()`;
  return { program: "powershell", args: ["-NoProfile", "-Command", script] };
}
