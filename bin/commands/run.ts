import { basename } from "node:path";
import { parseStep } from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError } from "../../roms-free/host/entries/media.ts";
import { aPort, encodingOption, newCommand, numberFrom, repeated } from "../command.ts";
import { describeProfile } from "../debug/profile.ts";
import { type Dump, parseDump, prepareDump } from "../run/dump.ts";
import type { MidiOptions } from "../run/midi.ts";
import { type ApplicationOptions, openProgram } from "../run/program.ts";
import { type MachineFlags, withMachineOptions } from "../session/options.ts";
import { print, printAside, printableLines } from "../terminal.ts";

interface RunOptions extends MachineFlags, MidiOptions, ApplicationOptions {
  seconds?: number;
  dump?: Dump[];
  expect?: string;
  update?: boolean;
  input?: string;
  inputCard?: boolean;
  gdb?: number;
  profile?: boolean;
}

/** The JSON keeps no more of a program's text than this. */
const LONGEST_TEXT = 1 << 24;

async function runProgram(path: string, options: RunOptions): Promise<void> {
  const { dump: dumps = [], expect: golden, update = false, input, inputCard } = options;
  if (update && golden === undefined) throw new InputError("--update rewrites a golden; name one with --expect");
  const launch = await openProgram(path, options.model, options);
  const expectation =
    golden === undefined ? undefined : new (await import("../run/expectation.ts")).Expectation(golden, update, options);
  const outputs = [...dumps.map((dump) => dump.path), ...(expectation?.files ?? [])];
  const settings = { outputs, title: basename(path), loudspeaker: !expectation, boot: { inputCard } };
  const { run, execute } = launch(options, settings);
  if (input !== undefined) {
    const { fileMicrophone } = await import("../record/microphone.ts");
    run.desk.microphone.connect(fileMicrophone(input).source, { cue: true });
  }
  const usesMidi = (options.midiIn ?? options.midiOut) !== undefined;
  const endMidi = usesMidi ? (await import("../run/midi.ts")).connectMidi(run.desk, options) : undefined;
  const writeDumps = dumps.map((dump) => prepareDump(run.desk, dump));
  const judge = expectation?.follow(run);

  const gdb = options.gdb === undefined ? undefined : await (await import("../debug/gdb.ts")).listenForGdb(options.gdb);
  const profile = options.profile
    ? (await import("../../roms-free/host/entries/debugging.ts")).startProfile(run.desk.debuggee)
    : undefined;

  let text = "";
  const draw = (line: string): void => {
    if (!options.json) print(printableLines(line));
    else if (text.length < LONGEST_TEXT) text += `${line}\n`;
  };
  await run.perform(async () => {
    let outcome: object | undefined;
    try {
      gdb?.attach(run.desk.debuggee);
      outcome = (await execute(options.seconds, draw)) ?? undefined;
    } catch (error) {
      if (!(error instanceof GuestError)) throw error;
      for (const write of writeDumps) write();
      throw new GuestError(`${path}: ${error.message}`, error.report);
    }
    for (const write of writeDumps) write();
    endMidi?.();
    const rows = profile?.();
    if (rows && !options.json) printAside(describeProfile(rows));
    return { text, ...outcome, profile: rows, golden: judge?.() };
  });
}

const description = "run a ROM image, a 68k application or a guest script";
const usages = [
  "run Tune.bin --model se -o tune.wav",
  'run Glider.zip --app "Glider 4.06" --do "menu New Game" --seconds 30 -o glider.wav',
  "run tone.rom --model plus --seconds 3 --dump 0x1000:256:ram.bin",
  "run scale.ts --expect scale.wav --update",
];

export const command = withMachineOptions(
  newCommand("run", description, usages)
    .argument("<program>", "a .rom, an application in any container or as an ELF file, or a .js, .mjs or .ts script")
    .option("--app <name>", "which application of an archive, disk or folder")
    .addOption(encodingOption())
    .option(
      "--do <step>",
      "wait S, menu ITEM, button TITLE, key NAME, click H,V, type TEXT or file NAME; repeatable",
      repeated((step) => parseStep(step).text),
    )
    .option("--explore", "look for sounds, and print the steps taken")
    .option("--depth <bits>", "of a colour screen: 1, 2, 4 or 8", numberFrom(1, 8))
    .option("--seconds <seconds>", "stop after this long, if the program has not quit", numberFrom(0.001, 1e7))
    .option("--dump <addr:len:file>", "write guest memory to a file at the end", repeated(parseDump))
    .option("--input <file>", "what the microphone hears, from when the program first listens")
    .option("--input-card", "fit the stereo, 16-bit input card")
    .option("--midi-in <file>", "send a MIDI file to the serial ports, from when the program first listens")
    .option("--midi-out <file>", "write what leaves the serial ports as a MIDI file")
    .option("--gdb <port>", "wait for GDB on this port of the loopback address", aPort)
    .option("--profile", "count the processor's cycles by function")
    .option("--expect <golden>", "compare the sound with a golden, and exit 1 if it differs")
    .option("--update", "write the golden instead"),
).action(runProgram);
