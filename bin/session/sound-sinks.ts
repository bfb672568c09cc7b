// Where the sound of a run goes: a file, the loudspeaker, or a file for want of a loudspeaker.

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Desk } from "../../roms-free/host/entries/machine.ts";
import { InputError, SAMPLE_RATE } from "../../roms-free/host/entries/media.ts";
import { isStandardOutput } from "../files/output.ts";
import { statIfAny } from "../files/source.ts";
import { ThreadedLine } from "../line/threaded-line.ts";
import { note } from "../terminal.ts";
import { SoundFile } from "./sound-file.ts";

/** Follows a run from the moment when it is made. Nothing that it writes appears before `finish`. */
export interface SoundSink {
  finish(): void | Promise<void>;
}

/** Starts handing `sink` the line tap's samples. Closing delivers the last. */
type Follow = (desk: Desk, rate: number, sink: (samples: Int16Array) => void) => { close(): void };

const onThisThread: Follow = ({ taps }, rate, sink) => taps.line(rate, sink);

const onASecondThread: Follow = ({ taps }, rate, sink) => {
  const recorder = taps.reels((reel) => line.add(reel));
  const line = new ThreadedLine(recorder.leader, rate, sink);
  return {
    close(): void {
      recorder.close();
      line.finish();
    },
  };
};

export function lineToFile(desk: Desk, path: string, rate: number, follow: Follow = onThisThread): SoundSink {
  const file = new SoundFile(path, 16);
  const format = { rate, channels: desk.model.channels };
  const tap = follow(desk, rate, (samples) => file.write(samples, format));
  return {
    finish(): void {
      tap.close();
      file.commit(format);
    },
  };
}

/** The same for the one run of a command, which may have a second core. A pipe's reader is not kept waiting for it. */
export function lineToOutput(desk: Desk, path: string, rate: number): SoundSink {
  const isPipe = isStandardOutput(path) || statIfAny(path)?.isFile() === false;
  return lineToFile(desk, path, rate, isPipe ? onThisThread : onASecondThread);
}

export function dacToFile({ taps }: Desk, path: string, channels?: 1 | 2): SoundSink {
  const file = new SoundFile(path, 8);
  const tap = taps.dac((samples, format) => file.write(samples, format), { channels });
  return {
    finish(): void {
      tap.close();
      file.commit(tap.format ?? { rate: SAMPLE_RATE, channels: 1 });
      if (!tap.exact) note("the chip changed its rate or its channels during the run; the file keeps to the first");
    },
  };
}

export async function lineToLoudspeaker(desk: Desk, rate: number): Promise<SoundSink> {
  const { Loudspeaker, PlayerProcess } = await import("../loudspeaker/loudspeaker.ts");
  const { explainNoPlayer, filePlayer } = await import("../loudspeaker/players.ts");
  const loudspeaker = await Loudspeaker.open(rate, desk.model.channels);
  if (loudspeaker !== undefined) {
    const tap = desk.taps.line(rate, (samples) => loudspeaker.write(samples));
    return {
      finish(): Promise<void> {
        tap.close();
        return loudspeaker.close();
      },
    };
  }

  const { path, sink } = lineToSpareFile(desk, rate);
  return {
    async finish(): Promise<void> {
      await sink.finish();
      if (await new PlayerProcess(filePlayer(path)).ended) return rmSync(path);
      const { cause, wayOut = "-o FILE chooses the name" } = explainNoPlayer();
      note(`${cause}, so the sound is in ${path}; ${wayOut}`);
    },
  };
}

/** A file that replaces no other, in this folder if that can be written to. */
function lineToSpareFile(desk: Desk, rate: number): { path: string; sink: SoundSink } {
  let path = "macsnd.wav";
  for (let number = 2; existsSync(path); number++) path = `macsnd-${number}.wav`;
  try {
    return { path, sink: lineToFile(desk, path, rate) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    path = join(mkdtempSync(join(tmpdir(), "macsnd-")), "macsnd.wav");
    return { path, sink: lineToFile(desk, path, rate) };
  }
}
