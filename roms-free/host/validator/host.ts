import { MODELS } from "../../../emulator/models/models.ts";
import type { RecordingListener } from "../../../emulator/monitor.ts";
import type { Taps } from "../../../emulator/taps/taps.ts";
import type { ComponentManager } from "../../../rom-shims/components/component-manager.ts";
import type { Kernel } from "../../../rom-shims/kernel/kernel.ts";
import type { Loop } from "../../../rom-shims/kernel/loop.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import type { SoundManager } from "../../../sound-manager/manager/sound-manager.ts";
import { type Profile, profileOf } from "../../../sound-manager/profiles.ts";
import type { Configuration } from "../../../sound-manager/validator/report.ts";

export interface System {
  readonly loop: Loop;
  readonly guest: Kernel;
  readonly toolbox: Toolbox;
  readonly components: ComponentManager;
  readonly soundManager: SoundManager;
}

interface Jack {
  connect(source: { rate: number; channels: number; read(into: Float32Array): number }): void;
}

/** What can be reached from outside the case. */
export interface Jacks {
  readonly taps: Taps;
  readonly microphone: Jack;
  readonly lineIn: Jack;
  onRecorded(listener: RecordingListener): () => void;
}

export const profileFor = ({ model, soundManager }: Configuration): Profile => profileOf(soundManager, MODELS[model]);

/** Starts a fresh Macintosh. */
export type Boot = (configuration: Configuration) => { readonly system: System; readonly machine: Jacks };
