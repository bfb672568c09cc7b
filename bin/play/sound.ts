import type { Playing } from "../../index.ts";
import { type Desk, OSErr, type Steps, type ToolboxError } from "../../roms-free/host/entries/machine.ts";

export interface PlayChoices {
  seconds?: number;
  note?: number;
}

/** Emulated seconds between looks at the host's clock. */
const STRIDE = 0.05;

export function* stepsOf(playing: Playing): Steps {
  while (playing.step(STRIDE)) yield;
}

export function explainRefusal({ name }: Desk, { code, message }: ToolboxError): string {
  // Sound Manager 3.0 answers paramErr for a missing synthesizer.
  const wayOut =
    code === OSErr.resProblem || (code === OSErr.paramErr && message.startsWith("SndPlay "))
      ? "give the synthesizer or modifier that it names with --with"
      : "try another --model or --sound-manager";
  return `the ${name} cannot play it: ${message}; ${wayOut}`;
}
