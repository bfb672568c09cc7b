import { type CommonOptions, newCommand } from "../command.ts";
import type { SoundDescription } from "../files/sound-description.ts";
import { describeSound } from "../files/sound-description.ts";
import { noteWarnings, openSounds, type SoundChoice, withSoundChoice } from "../files/sounds.ts";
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

/** Where a sound is gets a column only if that is not simply `file`. */
function tableOf(sounds: readonly SoundDescription[], file: string): string {
  const heading = ["ID", "Name", "Format", "Hz", "Channels", "Frames", "Seconds", "Loop"];
  const within = `${file}:`;
  const nested = sounds.some(({ source }) => source !== sounds[0].source || source.startsWith(within));
  if (!nested) return table(heading, sounds.map(row));
  const place = ({ source }: SoundDescription): string =>
    source.startsWith(within) ? source.slice(within.length) : source;
  const rows = sounds.map((sound) => [...row(sound), place(sound)]);
  return table([...heading, "File"], rows);
}

function list(file: string, options: CommonOptions & SoundChoice): void {
  const chosen = openSounds(file, options);
  const sounds = chosen.sounds.map(describeSound);
  if (options.json) printJson({ sounds, problems: chosen.problems });
  else print(tableOf(sounds, file));
  noteWarnings(chosen);
}

export const command = withSoundChoice(
  newCommand("list", "list the sounds in a file", ["list Sounds.rsrc", "list Game.hqx --json", "list Disk.dsk"]),
)
  .argument("<file>", "a file in any format or container, a folder, or - for standard input")
  .action(list);
