import { type BootOptions, Mac } from "./mac.ts";

export type { BootOptions };

/** Starts a Macintosh. */
export function boot(options: BootOptions = {}): Mac {
  return new Mac(options);
}
