import { basename } from "node:path";
import type { ModelName } from "../../index.ts";
import { MODELS, ToolboxError } from "../../roms-free/host/entries/machine.ts";
import { GuestError, InputError } from "../../roms-free/host/entries/media.ts";
import { integerFrom, newCommand, numberFrom } from "../command.ts";
import { type ChosenSound, chooseSounds } from "../files/choose.ts";
import { type SoundChoice, withSoundChoice } from "../files/sounds.ts";
import { explainRefusal, type PlayChoices, stepsOf } from "../play/sound.ts";
import { type MachineFlags, withMachineOptions } from "../session/options.ts";
import { runSession, type Session } from "../session/session.ts";
import { FAILED, note, printAside, printable } from "../terminal.ts";

interface PlayOptions extends Omit<MachineFlags, "model">, SoundChoice, PlayChoices {
  model: ModelName[];
  dir?: string;
  force?: boolean;
}

async function playSound(session: Session, sound: ChosenSound, choices: PlayChoices): Promise<object> {
  const playing = session.mac.playStored(sound, {
    note: choices.note,
    onNote: (text) => note(`${sound.place}: ${text}`),
  });
  const { played, duration } = playing;
  await session.follow(stepsOf(playing), () =>
    played.streamed && duration
      ? `${Math.floor((100 * playing.seconds) / duration)}% of ${duration.toFixed(0)} s`
      : undefined,
  );
  return { converted: played.converted, streamed: played.streamed };
}

async function play(files: string[], { model: models, dir, ...rest }: PlayOptions): Promise<void> {
  const options = { ...rest, model: models[0] };
  if (dir !== undefined) return (await import("../play-many.ts")).playIntoFolder(files, dir, models, options);
  if (files.length > 1 || models.length > 1)
    throw new InputError("several files or models need -d DIR, a folder for their sounds");
  const file = files.at(0);
  const sounds = chooseSounds(file, options);
  const stereo = sounds.some(({ sampled }) => sampled !== null && sampled.channels > 1);
  const settings = {
    title: sounds.length === 1 ? sounds[0].title : basename(file ?? ""),
    channels: stereo && sounds.length > 1 ? MODELS[options.model].channels : undefined,
  };
  await runSession(options, settings, async (session) => {
    const played: object[] = [];
    await session.desk.within(options.seconds ?? Number.POSITIVE_INFINITY, async () => {
      for (const sound of sounds) {
        const { id, name, place, title } = sound;
        const start = session.desk.summary().seconds;
        session.label(name || (id === null ? title : `#${id}`));
        if (sounds.length > 1 && options.output === undefined) printAside(printable(title));
        try {
          played.push({ id, name, start, ...(await playSound(session, sound, options)) });
        } catch (error) {
          if (!(error instanceof ToolboxError)) {
            throw error instanceof GuestError ? new GuestError(`${place}: ${error.message}`, error.report) : error;
          }
          const message = `${place}: ${explainRefusal(session.desk, error)}`;
          if (sounds.length === 1) throw new GuestError(message);
          // One sound that the machine refuses does not cost the others.
          note(message);
          process.exitCode = FAILED;
        }
      }
    });
    return { sounds: played };
  });
}

const description = "play sounds through an emulated Macintosh";
const usages = [
  "play",
  "play Sounds.rsrc --id 128 --model plus",
  "play boom.aif -o boom.wav --png boom.png",
  "play Flute.rsrc --note 72",
  "play disks/ -d heard --model plus,ii",
];

export const command = withMachineOptions(
  withSoundChoice(newCommand("play", description, usages))
    .argument(
      "[file...]",
      "a sound file or any container of sounds; with -d, files and folders (default: a built-in sound)",
    )
    .option("--note <1-127>", "play it as an instrument, at this MIDI note", integerFrom(1, 127))
    .option("-d, --dir <dir>", "write a WAV for each sound and model into this folder")
    .option("-f, --force", "with -d, replace files that are already there")
    .option("--seconds <seconds>", "stop after this long", numberFrom(0.001, 1e7)),
  { several: true },
).action(play);
