import type { Machine } from "../../../emulator/machine.ts";
import { MODELS } from "../../../emulator/models/models.ts";
import type { Profile } from "../../../sound-manager/profile.ts";
import { profileOf } from "../../../sound-manager/profiles.ts";
import type { Configuration } from "../../../sound-manager/validator/report.ts";
import type { System } from "../../system/system.ts";

/** What can be reached from outside the case. */
export type Jacks = Pick<Machine, "taps" | "microphone" | "lineIn" | "onRecorded">;

export const profileFor = ({ model, soundManager }: Configuration): Profile => profileOf(soundManager, MODELS[model]);

/** Starts a fresh Macintosh. */
export type Boot = (configuration: Configuration) => { readonly system: System; readonly machine: Jacks };
