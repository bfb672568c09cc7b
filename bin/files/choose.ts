import { basename } from "node:path";
import { ALERT_SOUNDS, leaveToGuest, type StoredSound, storedSound } from "../../roms-free/host/entries/machine.ts";
import {
  type FoundSound,
  InputError,
  placeOf,
  type Resource,
  soundEntries,
} from "../../roms-free/host/entries/media.ts";
import { didYouMean } from "../command.ts";
import { note } from "../terminal.ts";
import { extensionsOf } from "./code.ts";
import { openInput } from "./input.ts";
import { type SoundChoice, soundsIn } from "./sounds.ts";

const USUAL_SOUND = "Chime";

type Choice = SoundChoice & Parameters<typeof extensionsOf>[0];

export interface ChosenSound extends StoredSound, Pick<FoundSound, "id" | "name"> {
  /** For messages: `disks/Sounds.rsrc #128 "Boing"`. */
  readonly place: string;
  /** The same without the folders. */
  readonly title: string;
}

/** The sounds of a file, or without one a sound of the System file, ahead of which `--with` puts its own. */
export function chooseSounds(path: string | undefined, choice: Choice): ChosenSound[] {
  if (path === undefined) {
    const { id: ids = [undefined], name: names = [undefined] } = choice;
    return ids.flatMap((id) => names.map((name) => systemSound(extensionsOf(choice).flat(), id, name)));
  }
  const input = openInput(path, choice.encoding);
  const extensions = extensionsOf(choice).flat();
  const entries = soundEntries(input).map((entry) => leaveToGuest(entry, extensions));
  const { sounds, problems } = soundsIn(input, choice, entries);
  for (const problem of problems) note(problem);
  return sounds.map((sound) => ({
    ...sound,
    place: placeOf(sound),
    title: placeOf({ ...sound, file: { ...sound.file, path: basename(sound.file.path) } }),
  }));
}

function systemSound(
  extensions: readonly Resource[],
  id?: number,
  name: string | undefined = id === undefined ? USUAL_SOUND : undefined,
): ChosenSound {
  const sounds = [...extensions, ...ALERT_SOUNDS].filter(({ type }) => type === "snd ");
  const label = (sound: Resource): string => `#${sound.id}${sound.name === null ? "" : ` "${sound.name}"`}`;
  const found = sounds.find(
    (sound) =>
      (id ?? sound.id) === sound.id && (name === undefined || name.toLowerCase() === sound.name?.toLowerCase()),
  );
  if (found === undefined) {
    const names = sounds.map((sound) => sound.name ?? "");
    const wanted = name === undefined ? `#${id}` : `"${name}"`;
    const wayOut = didYouMean(name ?? "", names) || ` Name a file, or choose ${ALERT_SOUNDS.map(label).join(", ")}.`;
    throw new InputError(`there is no built-in sound ${wanted}.${wayOut}`);
  }
  const place = `sound ${label(found)}`;
  return { ...storedSound(found.data, []), id: found.id, name: found.name, place, title: found.name ?? place };
}
