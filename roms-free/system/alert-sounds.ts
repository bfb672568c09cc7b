import { SAMPLE_RATE } from "../../devices/time.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { RAW8 } from "../../sound-manager/codecs/codecs.ts";
import { sndCommand } from "../../sound-manager/commands.ts";
import { ampCmd, freqCmd, squareWaveSynth, timbreCmd, waitCmd } from "../../sound-manager/constants.ts";
import { buildSequence, buildSnd } from "../../sound-manager/files/snd-resource.ts";
import { sampledSound } from "../../sound-manager/files/sound.ts";
import { bytesOf } from "../68k/image.ts";
import { bar, chime, twoBars } from "./struck-bars.image.ts";

const PURGEABLE_IN_SYSTEM_HEAP = 0x60;

/** The Simple Beep as Inside Macintosh: Sound specifies it: an A that dies away in steps of 20 ms. */
function simpleBeep(): Uint8Array {
  const steps = [200, 192, 184, 176, 168, 160, 144, 128, 96, 64, 32, 0].flatMap((amplitude) => [
    sndCommand(waitCmd, 40),
    sndCommand(ampCmd, amplitude),
  ]);
  const start = [sndCommand(timbreCmd, 90), sndCommand(ampCmd, 224), sndCommand(freqCmd, 0, 69)];
  return buildSequence(squareWaveSynth, [...start, ...steps]);
}

function sampled(image: string): Uint8Array {
  return buildSnd(sampledSound({ codec: RAW8, channels: 1, rate: SAMPLE_RATE }, bytesOf(image)));
}

function alert(id: number, name: string, make: () => Uint8Array): Resource {
  let data: Uint8Array | undefined;
  return {
    type: "snd ",
    id,
    name,
    attributes: PURGEABLE_IN_SYSTEM_HEAP,
    // Made on first use, since most machines never beep.
    get data(): Uint8Array {
      data ??= make();
      return data;
    },
  };
}

/** The System file's sounds. But for the Simple Beep, they are of our own making. */
export const ALERT_SOUNDS: readonly Resource[] = [
  alert(1, "Simple Beep", simpleBeep),
  alert(2, "Bar", () => sampled(bar)),
  alert(3, "Chime", () => sampled(chime)),
  alert(4, "Two Bars", () => sampled(twoBars)),
];
