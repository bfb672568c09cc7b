import { InputError } from "../../emulator/errors.ts";
import type { SampledSound } from "../../sound-manager/files/sound.ts";

export function renderSequence(_resource: Uint8Array, _warnings: string[]): SampledSound {
  throw new InputError("rendering a sequence of commands is not implemented");
}
