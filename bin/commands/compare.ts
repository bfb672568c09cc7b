import {
  type CompareOptions,
  describeComparison,
  type Overlay,
  overlay,
  takeOfSound,
  USUAL_LIMITS,
} from "../../roms-free/host/entries/compare.ts";
import { InputError, type SampledSound } from "../../roms-free/host/entries/media.ts";
import { type CommonOptions, choiceFrom, newCommand, numberFrom } from "../command.ts";
import { checkOutput, writeOutput } from "../files/output.ts";
import { noteWarnings, openSounds } from "../files/sounds.ts";
import { FAILED, paint, print, printable, printJson } from "../terminal.ts";

interface Options extends CommonOptions, Pick<CompareOptions, "channel"> {
  tolerance: number;
  speed: number;
  gain?: number;
  offset?: number;
  settle: number;
  missing: number;
  png?: string;
}

function recordingIn(path: string): SampledSound {
  const chosen = openSounds(path);
  const [{ sampled }, another] = chosen.sounds;
  if (sampled === null || another !== undefined) {
    throw new InputError(`${printable(path)}: not one recording; macsnd extract makes a WAV of each of its sounds`);
  }
  noteWarnings(chosen);
  return sampled;
}

async function draw(path: string, title: string, { comparison, a, b, rate }: Overlay): Promise<void> {
  const [{ drawComparison }, { encodePng }] = await Promise.all([
    import("../chart/comparison.ts"),
    import("../png.ts"),
  ]);
  const [first] = comparison.differences;
  const verdict = first ? `They part at ${first.seconds.toFixed(3)} s: ${first.message}.` : "They agree.";
  const labels = { names: ["A", "B"], subtitle: `${verdict} B has ${describeComparison(comparison)}.`, reach: 0.04 };
  writeOutput(path, encodePng(drawComparison(title, a, b, rate, first && Math.round(first.seconds * rate), labels)));
}

async function compareFiles(pathA: string, pathB: string, options: Options): Promise<void> {
  if (pathA === "-" && pathB === "-") throw new InputError("only one of the recordings can come from standard input");
  const [a, b] = [pathA, pathB].map((path) => takeOfSound(recordingIn(path)));
  if (options.png !== undefined) checkOutput(options.png);
  const result = overlay(a, b, {
    toleranceDb: options.tolerance,
    speedPercent: options.speed,
    gainDb: options.gain,
    offsetSeconds: options.offset,
    settleSeconds: options.settle,
    missingSeconds: options.missing,
    channel: options.channel,
  });
  if (options.png !== undefined) await draw(options.png, `${printable(pathA)} and ${printable(pathB)}`, result);

  const { comparison } = result;
  if (!comparison.ok) process.exitCode = FAILED;
  if (options.json) return printJson(comparison);
  print(`${comparison.ok ? "They agree" : paint("red", "They differ")}. B has ${describeComparison(comparison)}.`);
  for (const { seconds, message } of comparison.differences) print(`at ${seconds.toFixed(3)} s of A: ${message}`);
}

const { toleranceDb, speedPercent, settleSeconds, missingSeconds } = USUAL_LIMITS;
const seconds = numberFrom(0, 3600);

export const command = newCommand("compare", "align two recordings, and say whether and where they part", [
  "compare roms/plus-tone.wav mine.wav",
  "compare a.wav b.aiff --channel left --speed 0.05 --png difference.png",
])
  .argument("<a>", "a recording, at any rate and level")
  .argument("<b>", "another")
  .option("--tolerance <dB>", "the most by which any 85 ms may differ", numberFrom(-100, -1), toleranceDb)
  .option("--speed <percent>", "the most by which the speeds may differ", numberFrom(0, 12), speedPercent)
  .option("--gain <dB>", "the most by which the levels may differ", numberFrom(0, 200))
  .option("--offset <seconds>", "the most by which the starts may differ", seconds)
  .option("--settle <seconds>", "leave out so much of the first sound", seconds, settleSeconds)
  .option("--missing <seconds>", "the most sound that may lie beyond the other's ends", seconds, missingSeconds)
  .option("--channel <name>", "compare only left, right or mix", choiceFrom(["left", "right", "mix"]))
  .option("--png <file>", "draw both, aligned")
  .action(compareFiles);
