// What start-up does with the files given in `with`, as the System does with those in its Extensions folder.
import { InputError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { ResourceComponent } from "../../rom-shims/components/component-resource.ts";
import { RegisterOptions } from "../../rom-shims/components/records.ts";
import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import { openDrivers } from "../../sound-manager/input/open-drivers.ts";
import { providePrivateGlobals } from "./private-globals.ts";
import type { System, SystemOptions } from "./system.ts";

const DAMAGE: Record<number, string | undefined> = {
  [OSErr.paramErr]: "it is cut short",
  [OSErr.resNotFound]: "the code resource that it names is missing or empty",
};

/** Opens the files and their drivers, and registers their components. Returns a line for each part that is not used. */
export function installExtensions(system: System, given: NonNullable<SystemOptions["with"]>): string[] {
  const { toolbox } = system;
  // The loose resources are one file, and each list is another.
  const files = [given.filter((item) => "type" in item), ...given.filter((item) => "length" in item)];
  const unused: string[] = [];
  for (const resources of files.filter(({ length }) => length > 0)) {
    const file = toolbox.resources.open("Extensions", resources);
    openDrivers(toolbox, file, resources);
    for (const { id } of resources.filter(({ type }) => type === "thng")) {
      const reason = register(system, file, id);
      if (reason) unused.push(`'thng' ${id} is not used: ${reason}`);
    }
  }
  if (files.flat().some(({ type }) => type === "snth")) providePrivateGlobals(system);
  return [...unused, ...hiddenSynthesizers(system, files.flat())];
}

/** Returns why the Sound Manager will not use the component, if it will not. */
function register({ toolbox, components, soundManager }: System, file: number, id: number): string | undefined {
  let source: ResourceComponent;
  try {
    source = new ResourceComponent(toolbox, toolbox.resources.get("thng", id, { only: file }), true);
  } catch (error) {
    if (!(error instanceof ToolboxError)) throw error;
    if (error.code === OSErr.componentDontRegister) return "it has no 68k code";
    throw new InputError(`'thng' ${id} is damaged: ${DAMAGE[error.code] ?? error.message}; try macsnd validate`);
  }
  if (components.register(source.description, source, RegisterOptions.registerCmpGlobal) === 0) {
    return "it declined to be registered, or one as new is there";
  }
  return soundManager.profile.components ? undefined : "sound components need Sound Manager 3.0";
}

/** Those under a plain ID, which a built-in one under the mapped ID comes before. */
function hiddenSynthesizers({ soundManager }: System, resources: readonly Resource[]): string[] {
  const { profile } = soundManager;
  if (profile.bugs.plainSynthesizerIDs) return [];
  const offset = profile.synthesizerIDOffset;
  const ids = resources.filter(({ type }) => type === "snth").map(({ id }) => id);
  return ids
    .filter((id) => id in profile.channelLimits && !ids.includes(id + offset))
    .map((id) => `'snth' ${id} is not used: to replace the built-in one, give it the ID ${hex(id + offset, 4)}`);
}
