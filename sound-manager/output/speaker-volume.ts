import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { via, via1 } from "../../rom-shims/kernel/via.ts";
import { asc } from "./registers.ts";

export const LOUDEST = 7;

/** Sets the speaker volume, 0 to 7, in `SdVolume` and in whichever chip has it on this model. */
export function setSpeakerVolume(guest: Guest, level: number): void {
  const { bus, model, lowMemory } = guest;
  lowMemory.SdVolume = level;
  if (model.sound === "sony") via1(guest).update(via.vBufA, LOUDEST, level);
  else if (model.sound === "asc") bus.write8(lowMemory.ASCBase + asc.volume, level << 5);
  else bus.write8(model.egret, (bus.read8(model.egret) & 0x1f) | (level << 5));
}
