import { guard } from "./edge/guard.ts";
import { bootOptions, MAC_RULES } from "./edge/rules.ts";
import { type BootOptions, Mac } from "./mac.ts";

export type { BootOptions };

/** Starts a Macintosh. */
export function boot(options: BootOptions = {}): Mac {
  bootOptions(options, "boot: options");
  return guard(new Mac(options), MAC_RULES);
}
