import { MODELS, type Model, versionsFor } from "../../roms-free/host/entries/machine.ts";
import { TICKS_PER_SECOND } from "../../roms-free/host/entries/media.ts";
import { type CommonOptions, newCommand } from "../command.ts";
import { print, printJson, table } from "../terminal.ts";

const SOUND: Record<Model["sound"], string> = {
  sony: "PWM from RAM, mono",
  asc: "Apple Sound Chip, stereo",
  v8: "V8 and DFAC, mono, input",
  sonora: "Sonora and DFAC, stereo",
  easc: "enhanced ASC, stereo",
};

function listModels({ json }: CommonOptions): void {
  const models = Object.values(MODELS).map(({ name, title, cpu, ticksPerCycle, ramSize, sound, channels }) => ({
    name,
    title,
    cpu,
    clock: Math.round(TICKS_PER_SECOND / ticksPerCycle),
    ramSize,
    sound: SOUND[sound],
    channels,
    soundManagers: versionsFor(name),
  }));
  const rows = models.map((model) => [
    model.name,
    model.title,
    `${model.cpu}, ${(model.clock / 1e6).toFixed(2)} MHz`,
    `${model.ramSize / 2 ** 20} MB`,
    model.sound,
    model.soundManagers.join(", "),
  ]);
  if (json) printJson({ models });
  else print(table(["model", "machine", "processor", "RAM", "sound", "Sound Managers"], rows));
}

export const command = newCommand("models", "list the machines and the Sound Managers that each can run", [
  "models",
  "models --json",
]).action(listModels);
