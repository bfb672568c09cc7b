// What the watches read in the arguments of the Sound Manager's calls.
import { bool } from "../../../../emulator/media/fields.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import type { Channel } from "../../../../sound-manager/channels/channel.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { SndChannel } from "../../../../sound-manager/records.ts";
import type { Watcher } from "./watcher.ts";

/** Commands that only the Sound Manager sends. */
export const MANAGERS_OWN = [c.initCmd, c.freeCmd, c.emptyCmd, c.tickleCmd, c.requestNextCmd];

export const isTrue = (bits: number): boolean => bool.decode(bits);

/** The name of the field that an offset falls in. */
export function fieldAt({ offsets }: { offsets: Readonly<Record<string, number>> }, offset: number): string {
  return Object.keys(offsets).findLast((name) => offsets[name] <= offset) ?? "";
}

/** The private field of a channel record that a write touches, if any. */
export function privateField(chan: number, address: number): string | undefined {
  const offset = address - chan;
  if (offset < 0 || offset >= SndChannel.offsets.queue) return undefined;
  const field = fieldAt(SndChannel, offset);
  return field === "callBack" || field === "userInfo" ? undefined : field;
}

export function channelAt({ system }: Watcher, chan: number): Channel | undefined {
  return system.soundManager.channels.all.find(({ address }) => address === stripAddress(chan));
}
