import { type CommonOptions, newCommand } from "../command.ts";
import {
  describeSound,
  noteWarnings,
  openSounds,
  type SoundChoice,
  type SoundDescription,
  withSoundChoice,
} from "../files/sounds.ts";
import { print, printJson, table } from "../terminal.ts";

const CODEC_NAMES: Readonly<Record<string, string>> = {
  MAC3: "MACE 3:1",
  MAC6: "MACE 6:1",
  ima4: "IMA 4:1",
  ulaw: "µ-law",
  alaw: "A-law",
};

function row({ id, name, codec, bits, rate, channels, frames, loop }: SoundDescription): (string | number)[] {
  const start = [id ?? "", name ?? ""];
  if (codec === null || rate === null || channels === null || frames === null) {
    return [...start, "sequence", "", "", "", "", ""];
  }
  const seconds = (frames / rate).toFixed(2).padStart(7);
  const looped = loop ? `${loop.start}-${loop.end}` : "";
  return [...start, CODEC_NAMES[codec] ?? `${bits}-bit`, Number(rate.toFixed(3)), channels, frames, seconds, looped];
}

export const command = withSoundChoice(
  newCommand("list", "list the sounds in a file", ["list Sounds.rsrc", "list Game.hqx --json", "list Disk.dsk"]),
)
  .argument("<file>", "a file in any format or container, a folder, or - for standard input")
  .action((file: string, options: CommonOptions & SoundChoice): void => {
    const chosen = openSounds(file, options);
    const sounds = chosen.sounds.map(describeSound);
    if (options.json) {
      printJson({ sounds, problems: chosen.problems });
    } else {
      const heading = ["ID", "Name", "Format", "Hz", "Channels", "Frames", "Seconds", "Loop"];
      const nested = sounds.some(({ source }) => source !== sounds[0].source || source.startsWith(`${file}:`));
      const place = ({ source }: SoundDescription): string[] =>
        nested ? [source.startsWith(`${file}:`) ? source.slice(file.length + 1) : source] : [];
      print(
        table(
          nested ? [...heading, "File"] : heading,
          sounds.map((sound) => [...row(sound), ...place(sound)]),
        ),
      );
    }
    noteWarnings(chosen);
  });
