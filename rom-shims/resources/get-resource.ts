import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import { memoryFailure } from "../memory/heaps.ts";
import { resourceRoutines } from "./routines.ts";

const { GetResource, GetNamedResource, LoadResource, ResError } = resourceRoutines;

export function getResource(guest: Guest, type: string, which: number | string): number {
  const handle =
    typeof which === "number"
      ? guest.call(GetResource, undefined, type, which)
      : guest.call(GetNamedResource, undefined, type, which);
  const isLoaded = (): boolean => handle !== 0 && guest.bus.read32(handle) !== 0;
  // The application may have turned loading off.
  if (handle !== 0 && !isLoaded()) guest.call(LoadResource, undefined, handle);
  if (!isLoaded() && guest.call(ResError, undefined) === OSErr.memFullErr) throw memoryFailure(OSErr.memFullErr);
  return handle;
}
