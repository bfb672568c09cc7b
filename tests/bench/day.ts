import { boot, freqCmd, makeSnd, sampledSynth, soundCmd } from "../../bin/library.ts";
import { SAMPLE_RATE } from "../../devices/time.ts";

export interface Day {
  /** Samples at the converter that were not the loop's next, or are missing. */
  readonly wrongSamples: number;
  /** From the end of the first hour to the end of the last, in bytes. */
  readonly guestGrowth: number;
  readonly hostGrowth: number;
}

const HOURS = 24;
const HEADER_OFFSET = 20;

/** Loops a sound on a II for an emulated day, and checks every sample. Needs Node's --expose-gc. */
export function loopForADay(): Day {
  const mac = boot({ keep: false });
  const loop = Uint8Array.from({ length: 9973 }, (_, index) => 1 + ((index * 37) % 127));
  let [heard, wrongSamples] = [0, 0];
  mac.machine.taps.dac((samples) => {
    for (const sample of samples)
      if ((heard > 0 || sample === loop[0]) && sample !== loop[heard++ % loop.length]) wrongSamples++;
  });
  const sound = mac.newPtr(makeSnd({ samples: loop, rate: SAMPLE_RATE, loop: { start: 0, end: loop.length } }));
  const channel = mac.sound.SndNewChannel(sampledSynth);
  mac.sound.SndDoCommand(channel, { cmd: soundCmd, param2: sound + HEADER_OFFSET });
  mac.sound.SndDoCommand(channel, { cmd: freqCmd, param2: 60 });

  const after = (hours: number) => {
    mac.idle({ seconds: hours * 3600 });
    mac.machine.taps.flush();
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const lag = mac.seconds * SAMPLE_RATE - heard;
    return { lag, guestFree: mac.toolbox.FreeMem() + mac.toolbox.FreeMemSys(), host: heapUsed + arrayBuffers };
  };
  const [first, last] = [after(1), after(HOURS - 1)];
  return {
    wrongSamples: wrongSamples + Math.floor(Math.abs(last.lag - first.lag)),
    guestGrowth: first.guestFree - last.guestFree,
    hostGrowth: last.host - first.host,
  };
}
