import { InputError } from "../../emulator/errors.ts";
import { Machine } from "../../emulator/machine.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import { MODELS } from "../../emulator/models/models.ts";
import { ComponentManager } from "../../rom-shims/components/component-manager.ts";
import { Interrupts } from "../../rom-shims/kernel/interrupts.ts";
import { Kernel } from "../../rom-shims/kernel/kernel.ts";
import { Loop } from "../../rom-shims/kernel/loop.ts";
import { escapeRom } from "../../rom-shims/kernel/routine-table.ts";
import { Toolbox } from "../../rom-shims/toolbox.ts";
import { SoundManager } from "../../sound-manager/manager/sound-manager.ts";
import { LOUDEST } from "../../sound-manager/output/registers.ts";
import { defaultVersionFor, profileOf, type SoundManagerVersion, versionsFor } from "../../sound-manager/profiles.ts";
import { ALERT_SOUNDS } from "./alert-sounds.ts";
import { startUp } from "./start-up.ts";

export interface SystemOptions {
  /** Default `"ii"`. */
  readonly model?: ModelName;
  /** Default `"3.0"`, or `"2.0"` where the model did not run that. */
  readonly soundManager?: SoundManagerVersion;
  /** The speaker volume, 0 to 7. Default 7. */
  readonly volume?: number;
  /** The ID of the 'snd ' that SysBeep plays. Default 1, the Simple Beep. */
  readonly alertSound?: number;
  /**
   * Resources that go ahead of the built-in ones. Their drivers are opened and their components registered.
   * A list among them is a file of its own, so that two components may use the same IDs; later files go ahead.
   */
  readonly with?: readonly (Resource | readonly Resource[])[];
  /** Fits the stereo input card. */
  readonly inputCard?: boolean;
  /** In bytes. Default: the most that the model takes. */
  readonly ramSize?: number;
}

/** The guest software of a machine that has started up. */
export interface System {
  /** For the host and for debuggers; guest software never sees it. */
  readonly loop: Loop;
  readonly guest: Kernel;
  readonly toolbox: Toolbox;
  readonly components: ComponentManager;
  readonly soundManager: SoundManager;
}

export function checkVersion(model: ModelName, version: SoundManagerVersion): void {
  const versions = versionsFor(model);
  if (versions.includes(version)) return;
  throw new InputError(
    `a ${MODELS[model].title} did not run Sound Manager ${version}: choose ${versions.join(" or ")}`,
  );
}

/** Powers a machine on and brings it as far as a working Sound Manager. */
export function startSystem(options: SystemOptions): { machine: Machine; system: System } {
  const { model: name = "ii", volume = LOUDEST, inputCard, ramSize } = options;
  if (!(Number.isInteger(volume) && volume >= 0 && volume <= LOUDEST)) {
    throw new InputError(`the volume must be a whole number from 0 to ${LOUDEST}, not ${volume}`);
  }
  const machine = new Machine({
    model: name,
    rom: escapeRom(MODELS[name] ?? MODELS.ii),
    sharedRom: true,
    inputCard,
    ramSize,
  });
  const { model } = machine;
  const version = options.soundManager ?? defaultVersionFor(name);
  checkVersion(name, version);
  const profile = profileOf(version, model);

  const loop = new Loop(machine, true);
  const guest = new Kernel(machine, loop);
  startUp(guest);
  const toolbox = new Toolbox(guest, new Interrupts(guest), {
    systemVersion: profile.systemVersion,
    resources: [...ALERT_SOUNDS],
  });
  const components = new ComponentManager(toolbox);
  const soundManager = new SoundManager(toolbox, components, profile);
  soundManager.alert.id = options.alertSound ?? soundManager.alert.id;
  soundManager.context.onStarved = machine.reportUnderrun.bind(machine, "double buffer");
  soundManager.stream.setVolume(volume);
  guest.lowMemory.SPVolCtl = volume;
  guest.mask = 0;
  return { machine, system: { loop, guest, toolbox, components, soundManager } };
}
