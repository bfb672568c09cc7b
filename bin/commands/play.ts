import { basename } from "node:path";
import { GuestError } from "../../emulator/errors.ts";
import { MODELS } from "../../emulator/models/models.ts";
import { newCommand, numberFrom } from "../command.ts";
import { type SoundChoice, withSoundChoice } from "../files/sounds.ts";
import { chooseSounds } from "../play/choose.ts";
import { playSound, RefusedSound } from "../play/play-sound.ts";
import { type MachineOptions, withMachineOptions } from "../session/options.ts";
import { runSession } from "../session/session.ts";
import { note, printAside, printable } from "../terminal.ts";

interface PlayOptions extends MachineOptions, SoundChoice {
  seconds?: number;
}

async function play(file: string | undefined, options: PlayOptions): Promise<void> {
  const sounds = chooseSounds(file, options);
  const stereo = sounds.some(({ sampled }) => sampled !== null && sampled.channels > 1);
  const settings = {
    inputs: file === undefined ? [] : [file],
    title: sounds.length === 1 ? sounds[0].title : basename(file ?? ""),
    channels: stereo && sounds.length > 1 ? MODELS[options.model].channels : undefined,
  };
  await runSession(options, settings, async (session) => {
    const played: object[] = [];
    await session.within(options.seconds ?? Number.POSITIVE_INFINITY, async () => {
      for (const sound of sounds) {
        const { id, name, place, title } = sound;
        const start = session.summary().seconds;
        if (sounds.length > 1 && options.output === undefined) printAside(printable(title));
        try {
          played.push({ id, name, start, ...(await playSound(session, sound)) });
        } catch (error) {
          if (!(error instanceof GuestError)) throw error;
          const message = `${place}: ${error.message}`;
          if (sounds.length === 1 || !(error instanceof RefusedSound)) throw new GuestError(message, error.report);
          // One sound that the machine refuses does not cost the others.
          note(message);
          process.exitCode = 1;
        }
      }
    });
    return { sounds: played };
  });
}

const description = "play sounds through an emulated Macintosh";
const usages = ["play", "play Sounds.rsrc --id 128 --model plus", "play boom.aif -o boom.wav --png boom.png"];

export const command = withMachineOptions(
  withSoundChoice(newCommand("play", description, usages))
    .argument("[file]", "a sound file or any container of sounds (default: a built-in sound)")
    .option("--seconds <seconds>", "stop after this long", numberFrom(0.001, 1e7)),
).action(play);
