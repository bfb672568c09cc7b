import { SAMPLE_RATE } from "../../devices/time.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { command } from "../../sound-manager/channels/modifier-chain.ts";
import { RAW8 } from "../../sound-manager/codecs/codecs.ts";
import { ampCmd, freqCmd, squareWaveSynth, timbreCmd, waitCmd } from "../../sound-manager/constants.ts";
import { buildSequence, buildSnd } from "../../sound-manager/files/snd-resource.ts";
import { sampledSound } from "../../sound-manager/files/sound.ts";

const PURGEABLE_IN_SYSTEM_HEAP = 0x60;

/** The Simple Beep as Inside Macintosh: Sound specifies it: an A that dies away in steps of 20 ms. */
function simpleBeep(): Uint8Array {
  const steps = [200, 192, 184, 176, 168, 160, 144, 128, 96, 64, 32, 0].flatMap((amplitude) => [
    command(waitCmd, 40),
    command(ampCmd, amplitude),
  ]);
  const start = [command(timbreCmd, 90), command(ampCmd, 224), command(freqCmd, 0, 69)];
  return buildSequence(squareWaveSynth, [...start, ...steps]);
}

/** A struck bar: each note has three partials, of which the higher die sooner. It ends in silence. */
function strikes(seconds: number, notes: readonly (readonly [start: number, hertz: number])[]): Uint8Array {
  const partials = [
    { ratio: 1, level: 1, decay: 3.5 },
    { ratio: 2, level: 0.35, decay: 7 },
    { ratio: 4, level: 0.15, decay: 14 },
  ];
  const peak = 88 / Math.sqrt(notes.length);
  const samples = Uint8Array.from({ length: Math.round(seconds * SAMPLE_RATE) }, (_, index) => {
    const time = index / SAMPLE_RATE;
    let sum = 0;
    for (const [start, hertz] of notes) {
      const age = time - start;
      if (age <= 0) continue;
      for (const { ratio, level, decay } of partials) {
        sum += level * Math.min(1, age / 0.004) * Math.exp(-decay * age) * Math.sin(2 * Math.PI * ratio * hertz * age);
      }
    }
    return 0x80 + Math.round(peak * sum * Math.min(1, (seconds - time) / 0.15));
  });
  return buildSnd(sampledSound({ codec: RAW8, channels: 1, rate: SAMPLE_RATE }, samples));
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
  alert(2, "Bar", () => strikes(0.5, [[0, 880]])),
  alert(3, "Chime", () =>
    strikes(1.6, [
      [0, 349.23],
      [0.14, 440],
      [0.28, 523.25],
      [0.42, 783.99],
    ]),
  ),
  alert(4, "Two Bars", () =>
    strikes(0.7, [
      [0, 659.26],
      [0.18, 523.25],
    ]),
  ),
];
