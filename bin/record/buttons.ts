// Who presses the buttons of the recording dialog: a script from the command line, or the user's keys.

import { closeSync, constants, openSync } from "node:fs";
import { ReadStream } from "node:tty";
import { InvalidArgumentError } from "commander";
import type { DialogButton, DialogDisplay, DialogScript, DialogStep } from "../../index.ts";
import { DIALOG_BUTTONS } from "../../roms-free/host/entries/machine.ts";
import { InputError } from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { blockFor, readIfReady } from "../descriptors.ts";
import { Progress, printAside } from "../terminal.ts";
import { describeMeter } from "./meter.ts";

const LONGEST_WAIT = 3600;
const KEY_SECONDS = 0.02;
const CONTROL_C = "\x03";

const KEYS: Readonly<Record<string, DialogButton | undefined>> = {
  r: "record",
  " ": "pause",
  s: "stop",
  p: "play",
  "\r": "save",
  [CONTROL_C]: "save",
  q: "cancel",
};

/** `keys`, or buttons and seconds such as `record 2 pause 1 record 2 save`. */
export function parseDialogScript(text: string): DialogScript {
  if (text === "keys") return pressedKeys;
  return text
    .trim()
    .split(/[\s,]+/)
    .map((word): DialogStep => {
      const button = DIALOG_BUTTONS.find((name) => name === word);
      if (button !== undefined) return button;
      if (/^\d*\.?\d+$/.test(word) && Number(word) <= LONGEST_WAIT) return Number(word);
      const advice = `Give keys, or a list of seconds (to ${LONGEST_WAIT}) and ${DIALOG_BUTTONS.join(", ")}.`;
      throw new InvalidArgumentError(advice + didYouMean(word, DIALOG_BUTTONS));
    });
}

/** Not standard input, which may be the microphone. */
function openTerminal(): number {
  try {
    return openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
  } catch {
    throw new InputError('--dialog keys needs a terminal; give a script, such as "record 3 save"');
  }
}

/** Keeps the machine to the wall clock, so that the user's timing means something. */
function* pressedKeys(look: () => DialogDisplay): Generator<DialogStep> {
  const descriptor = openTerminal();
  const terminal = new ReadStream(openTerminal()).setRawMode(true);
  const meter = new Progress();
  const key = new Uint8Array(1);
  printAside("r record, space pause, s stop, p play, return save, q cancel");
  try {
    for (let due = Date.now(); ; due += 1000 * KEY_SECONDS) {
      const count = readIfReady(descriptor, key);
      if (count === 0) yield "save";
      const button = count ? KEYS[String.fromCharCode(key[0])] : undefined;
      if (button !== undefined) yield button;
      yield KEY_SECONDS;
      const { state, seconds, level } = look();
      meter.show(`${state.padEnd(9)} ${describeMeter(seconds, level)}`);
      blockFor(Math.max(0, due - Date.now()));
    }
  } finally {
    meter.clear();
    terminal.setRawMode(false).destroy();
    closeSync(descriptor);
  }
}
