// What there is to choose from, for a host that offers a choice.
import { writeResourceFork } from "../../emulator/media/resource-fork.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import { MODELS } from "../../emulator/models/models.ts";
import { type SoundInFile, soundsOf } from "../../sound-manager/files/library.ts";
import { defaultVersionFor, type SoundManagerVersion, versionsFor } from "../../sound-manager/profiles.ts";
import { ALERT_SOUNDS } from "../system/alert-sounds.ts";

/** A machine, and the Sound Managers that it can run. */
export interface ModelChoice {
  readonly name: ModelName;
  readonly title: string;
  /** The version that it starts up with, unless told. */
  readonly soundManager: SoundManagerVersion;
  readonly soundManagers: readonly SoundManagerVersion[];
}

/** The machines that `boot` can start, and the Sound Managers that each can run. */
export function listModels(): ModelChoice[] {
  return Object.values(MODELS).map(({ name, title }) => ({
    name,
    title,
    soundManager: defaultVersionFor(name),
    soundManagers: versionsFor(name),
  }));
}

/** The alert sounds of the System file, for `mac.play`. */
export function builtInSounds(): SoundInFile[] {
  return soundsOf(writeResourceFork(ALERT_SOUNDS));
}
