import { basename } from "node:path";
import { MODELS, OSErr, type Steps, ToolboxError } from "../../roms-free/host/entries/machine.ts";
import { GuestError } from "../../roms-free/host/entries/media.ts";
import { newCommand, numberFrom } from "../command.ts";
import { type ChosenSound, chooseSounds } from "../files/choose.ts";
import { type SoundChoice, withSoundChoice } from "../files/sounds.ts";
import { type MachineOptions, withMachineOptions } from "../session/options.ts";
import { runSession, type Session } from "../session/session.ts";
import { note, printAside, printable } from "../terminal.ts";

interface PlayOptions extends MachineOptions, SoundChoice {
  seconds?: number;
}

async function playSound(session: Session, sound: ChosenSound): Promise<object> {
  const playing = session.mac.playStored(sound, { onNote: (text) => note(`${sound.place}: ${text}`) });
  const { played, duration } = playing;
  function* steps(): Steps {
    while (playing.step()) yield;
  }
  await session.follow(steps(), () =>
    played.streamed && duration
      ? `${Math.floor((100 * playing.seconds) / duration)}% of ${duration.toFixed(0)} s`
      : undefined,
  );
  return { converted: played.converted, streamed: played.streamed };
}

function wayOut({ code }: ToolboxError): string {
  return code === OSErr.resProblem
    ? "give the synthesizer or modifier that it names with --with"
    : "try another --model or --sound-manager";
}

async function play(file: string | undefined, options: PlayOptions): Promise<void> {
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
        if (sounds.length > 1 && options.output === undefined) printAside(printable(title));
        try {
          played.push({ id, name, start, ...(await playSound(session, sound)) });
        } catch (error) {
          if (!(error instanceof ToolboxError)) {
            throw error instanceof GuestError ? new GuestError(`${place}: ${error.message}`, error.report) : error;
          }
          const message = `${place}: the ${session.desk.name} cannot play it: ${error.message}; ${wayOut(error)}`;
          if (sounds.length === 1) throw new GuestError(message);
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
