import { OSErr, ToolboxError } from "../../rom-shims/kernel/os-errors.ts";
import type { ComponentKit } from "./component-kit.ts";
import * as k from "./constants.ts";
import { soundComponentUtilities } from "./routines.ts";

const MOST_PREFERENCES = 64;
/** Bytes for all of them. */
const PREFERENCES_ROOM = 1 << 20;

/** The routines that sound components call: for a mixer, and for their preferences. */
export function installUtilityRoutines(kit: ComponentKit): void {
  const { components, guest, toolbox } = kit;
  const { heap } = toolbox;
  const mixers = new Set<number>();
  const preferences = new Map<string, Uint8Array>();

  guest.traps.installAll(soundComponentUtilities, {
    OpenMixerSoundComponent(outputDescription, outputFlags, mixerComponent): number {
      const wanted = { ...kit.samplesAt(outputDescription.address), flags: outputFlags };
      const mixer = kit.open(k.kMixerType, wanted.sampleSize === 16 ? k.kMixer16SubType : k.kMixer8SubType);
      const result = kit.call.SoundComponentSetOutput.exact(mixer, wanted, { value: 0 });
      if (result !== OSErr.noErr) {
        components.close(mixer);
        return result;
      }
      mixers.add(mixer);
      mixerComponent.value = mixer;
      return OSErr.noErr;
    },

    CloseMixerSoundComponent(mixer): number {
      if (!mixers.delete(mixer)) return OSErr.invalidComponentID;
      components.close(mixer);
      return OSErr.noErr;
    },

    SetSoundPreference(type, name, settings): number {
      const data = heap.bytesOf(settings);
      const others = [...preferences].filter(([key]) => key !== type + name);
      const size = others.reduce((sum, [, other]) => sum + other.length, data.length);
      if (others.length >= MOST_PREFERENCES || size > PREFERENCES_ROOM) return OSErr.dskFulErr;
      preferences.set(type + name, data.slice());
      return OSErr.noErr;
    },

    // There is no Preferences folder, so a resource of that type and name stands for what an earlier start-up saved.
    GetSoundPreference(type, name, settings): number {
      const saved = (): Uint8Array => {
        const resource = toolbox.getResource(type, name);
        if (resource === 0) throw new ToolboxError(OSErr.resNotFound);
        return heap.bytesOf(resource).slice();
      };
      const data = preferences.get(type + name) ?? saved();
      heap.setHandleSize(settings, data.length);
      guest.writeBlock(heap.deref(settings), data);
      return OSErr.noErr;
    },
  });
}
