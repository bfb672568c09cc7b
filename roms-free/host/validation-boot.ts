// The validator's machines. They stand apart from its examiners, which a plain run should not have to load.
import { type Debuggee, debuggeeOf } from "./debug/debuggee.ts";
import { Mac } from "./mac.ts";
import type { Boot } from "./validator/host.ts";

export const bootForValidation: Boot = (configuration) => new Mac({ ...configuration, keep: false });

/** The same for a host that wants a look at each machine, and to hear what its code says to the debugger. */
export function bootObserved(onDebugStr: (text: string) => void, attach?: (target: Debuggee) => void): Boot {
  return (configuration) => {
    const mac = new Mac({ ...configuration, keep: false, onDebugStr });
    attach?.(debuggeeOf(mac));
    return mac;
  };
}
