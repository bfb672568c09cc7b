import { basename } from "node:path";
import { InputError } from "../../emulator/errors.ts";
import { type ByteSource, EMPTY, fromBytes } from "../../emulator/media/byte-source.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { isWav } from "../../emulator/media/wav.ts";
import { ALERT_SOUNDS } from "../../roms-free/system/alert-sounds.ts";
import { type FoundSound, placeOf, soundEntries } from "../../sound-manager/files/find-sounds.ts";
import { parseSnd } from "../../sound-manager/files/snd-resource.ts";
import { didYouMean } from "../command.ts";
import { openInput } from "../files/input.ts";
import { type SoundChoice, soundsIn } from "../files/sounds.ts";
import { resourcesIn } from "../session/session.ts";
import { note } from "../terminal.ts";
import { leaveToGuest } from "./guest-formats.ts";

const USUAL_SOUND = "Chime";

type Choice = SoundChoice & { readonly with?: readonly string[] };

export interface ChosenSound extends Omit<FoundSound, "file"> {
  /** For messages: `disks/Sounds.rsrc #128 "Boing"`. */
  readonly place: string;
  /** The same without the folders. */
  readonly title: string;
  readonly wav: boolean;
  /** The data fork of the file that it is in. */
  readonly data: ByteSource;
}

/** The sounds of a file, or without one a sound of the System file, ahead of which `--with` puts its own. */
export function chooseSounds(path: string | undefined, choice: Choice): ChosenSound[] {
  if (path === undefined) return [systemSound(choice)];
  const input = openInput(path);
  const extensions = (choice.with ?? []).flatMap(resourcesIn);
  const entries = soundEntries(input).map((entry) => leaveToGuest(entry, extensions));
  const { sounds, problems } = soundsIn(input, choice, entries);
  for (const problem of problems) note(problem);
  return sounds.map((sound) => ({
    ...sound,
    place: placeOf(sound),
    title: placeOf({ ...sound, file: { ...sound.file, path: basename(sound.file.path) } }),
    wav: sound.resource === null && isWav(sound.file.data),
    data: sound.file.data,
  }));
}

function systemSound({ id, name = id === undefined ? USUAL_SOUND : undefined, with: paths = [] }: Choice): ChosenSound {
  const sounds = [...paths.flatMap(resourcesIn), ...ALERT_SOUNDS].filter(({ type }) => type === "snd ");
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
  const resource = fromBytes(found.data);
  const { sampled, warnings } = parseSnd(resource);
  const place = `sound ${label(found)}`;
  return {
    id: found.id,
    name: found.name,
    sampled,
    resource,
    warnings,
    place,
    title: found.name ?? place,
    wav: false,
    data: EMPTY,
  };
}
