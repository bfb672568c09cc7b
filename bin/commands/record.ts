import { Option } from "commander";
import type { DialogScript, Mac, SoundManagerVersion } from "../../index.ts";
import {
  defaultDevice,
  describeOSErr,
  type MacDesk,
  MODELS,
  OSErr,
  openForRecording,
  profileOf,
  siWritePermission,
  take,
  versionsFor,
} from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError, readAudioFile, type SampledSound } from "../../roms-free/host/entries/media.ts";
import { choiceFrom, integerFrom, newCommand, numberFrom } from "../command.ts";
import { STOP_SIGNALS } from "../files/output.ts";
import { isStream } from "../files/source.ts";
import { parseDialogScript } from "../record/buttons.ts";
import { describeMeter } from "../record/meter.ts";
import { fileMicrophone, liveMicrophone, type Microphone } from "../record/microphone.ts";
import { Pipe } from "../record/pipe.ts";
import { Reel } from "../record/reel.ts";
import { configure, type DeviceOptions, QUALITIES, VOX_STOP_SECONDS } from "../record/settings.ts";
import { type MachineFlags, withMachineOptions } from "../session/options.ts";
import { runSession } from "../session/session.ts";
import { nextTurn } from "../steps.ts";
import { note, Progress, printAside, printable } from "../terminal.ts";

interface RecordOptions extends MachineFlags, DeviceOptions {
  input?: string;
  seconds?: number;
  inputCard?: boolean;
  dialog?: DialogScript;
}

const examples = [
  "record take.aiff --input tune.wav",
  "record memo.aifc --input - --quality good < speech.wav",
  "record test.wav --with MyDriver.rsrc --seconds 2 --model se",
];

/** The dialog sets the device up for itself. */
const NOT_WITH_DIALOG = ["seconds", "channels", "bits", "sampleRate", "agc", "playThrough", "voxStart", "voxStop"];

export const command = withMachineOptions(newCommand("record", "record through the Sound Input Manager", examples), {
  model: "lc",
})
  .argument("<out>", "an .aiff, .aifc or .wav, or a 'snd ' in an .rsrc, .bin, .hqx...")
  .option("--input <file>", "what the microphone hears; - is a WAV on standard input (default: silence)")
  .option("--seconds <s>", "how long to record (default: as long as the input)", numberFrom(0, 1e7))
  .option(
    "--quality <q>",
    "good is MACE 6:1, better is MACE 3:1 (default: best)",
    choiceFrom(["good", "better", "best"]),
  )
  .option("--input-card", "fit the stereo, 16-bit input card, and record from it")
  .option("--channels <n>", "channels to record", integerFrom(1, 8))
  .option("--bits <n>", "bits in a sample", integerFrom(1, 32))
  .option("--sample-rate <hz>", "sample rate to record at", numberFrom(1, 65_535))
  .option("--agc", "leave automatic gain control on")
  .option("--play-through <1-7>", "pass the input on to the output, for -o", integerFrom(1, 7))
  .option("--vox-start <0-255>", "start when the level reaches this", integerFrom(0, 255))
  .option("--vox-stop <0-255>", `stop after ${VOX_STOP_SECONDS} s at or below this level`, integerFrom(0, 255))
  .addOption(
    new Option("--dialog <script>", 'press the buttons of SndRecordToFile: "record 2 stop play 2 save", or keys')
      .argParser(parseDialogScript)
      .conflicts(NOT_WITH_DIALOG),
  )
  .action(recordTo);

async function recordTo(out: string, options: RecordOptions): Promise<void> {
  const { input, inputCard, dialog } = options;
  // Before a driver is opened, which would crash as it signs in.
  checkForInput(options);
  const reel = new Reel(out);
  const pipe = input !== undefined && isStream(input) ? new Pipe(input) : undefined;
  const file = input !== undefined && !pipe ? fileMicrophone(input) : undefined;
  const loudspeaker = typeof dialog === "function";

  await runSession(options, { boot: { inputCard }, outputs: [out], loudspeaker }, async ({ desk, mac }) => {
    const device = chooseDevice(desk, options);
    const sound = dialog
      ? throughDialog(mac, reel, dialog, options, pipe ? await liveMicrophone(pipe) : file)
      : await directly(mac, reel, JSON.stringify(device), options, pipe ?? file);
    const { codec, rate, channels, frames } = reel.save(sound);
    if (desk.summary().overruns > 0) note("samples were lost: the driver did not empty its FIFO in time");
    if (!options.json) printAside(printable(`${out}: ${(frames / rate).toFixed(2)} s from ${device}`));
    return { file: out, device, codec: codec.format.trimEnd(), rate, channels, frames };
  });
}

function checkForInput({ model, soundManager }: RecordOptions): void {
  const records = (version: SoundManagerVersion): boolean => profileOf(version, MODELS[model]).soundInput !== undefined;
  if (soundManager === undefined || records(soundManager)) return;
  const wayOut = `use --sound-manager ${versionsFor(model).find(records)}`;
  throw new InputError(`Sound Manager ${soundManager} has no sound input; ${wayOut}`);
}

/** The name of the device that will be recorded from. */
function chooseDevice({ mac, model }: MacDesk, options: RecordOptions): string {
  const device = defaultDevice(mac);
  if (!device) {
    const advice = options.with
      ? "no driver given with --with signed in"
      : "use --model lc, --input-card, or --with a driver";
    throw new InputError(`a ${model.title} has no sound input device; ${advice}`);
  }
  if (options.with && device.builtIn) {
    note(`no driver given with --with signed in; recording from ${device.name}`);
  }
  return device.name;
}

/** Ctrl-C ends the recording and keeps it, with all that a pipe had delivered. */
async function directly(
  mac: Mac,
  reel: Reel,
  device: string,
  options: RecordOptions,
  input: Pipe | Microphone | undefined,
): Promise<SampledSound> {
  if (input === undefined && options.seconds === undefined) {
    throw new InputError("nothing says how long to record; give --input, --seconds or both");
  }
  const inRefNum = mac.input.SPBOpenDevice("", siWritePermission);
  const format = configure(mac, inRefNum, device, options);
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    if (input instanceof Pipe) input.cut();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);

  const microphone = input instanceof Pipe ? await liveMicrophone(input) : input;
  if (microphone) mac.microphone.connect(microphone.source, { cue: true });
  const capacity = reel.capacity(format);
  const steps = take(mac, reel, {
    inRefNum,
    device,
    format,
    capacity,
    waitsForVoice: options.voxStart !== undefined,
    stopped: () => interrupted && !(input instanceof Pipe),
    seconds(): number {
      const length = microphone?.length() ?? Infinity;
      return Math.min(options.seconds ?? length, interrupted ? length : Infinity);
    },
  });
  const meter = new Progress();
  let step = steps.next();
  for (; !step.done; step = steps.next()) {
    meter.show(describeMeter(step.value.seconds, step.value.level));
    await nextTurn(); // Ctrl-C arrives only in a turn of the event loop
    await microphone?.prepare(step.value.listensTo);
  }
  meter.clear();
  if (reel.length >= capacity) note("the recording was stopped at the most that this kind of file holds");
  mac.input.SPBCloseDevice(inRefNum);
  return step.value;
}

function throughDialog(
  mac: Mac,
  reel: Reel,
  script: DialogScript,
  { quality = "best" }: RecordOptions,
  microphone: Microphone | undefined,
): SampledSound {
  if (microphone) mac.microphone.connect(microphone.source, { cue: typeof script !== "function" });
  mac.input.scriptDialog(script);
  const result = mac.input.SndRecordToFile(0, 0, QUALITIES[quality], openForRecording(mac, reel));
  if (result !== OSErr.noErr)
    throw new GuestError(`nothing was saved: SndRecordToFile returned ${describeOSErr(result)}`);
  return readAudioFile(reel).sound;
}
