import type { ModelName } from "../../emulator/models/model.ts";
import type { RecordingListener } from "../../emulator/monitor.ts";
import type { Taps } from "../../emulator/taps/taps.ts";
import type { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import type { Guest } from "../../rom-shims/guest/guest.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";
import type { SoundManagerVersion } from "../profiles.ts";
import type { SoundManager } from "../sound-manager.ts";

export interface System {
  readonly guest: Guest;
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

export interface Configuration {
  readonly model: ModelName;
  readonly soundManager: SoundManagerVersion;
  readonly inputCard?: boolean;
}

/** Starts a fresh Macintosh. */
export type Boot = (configuration: Configuration) => { readonly system: System; readonly machine: Jacks };
