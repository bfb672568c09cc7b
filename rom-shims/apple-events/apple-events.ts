// Handlers can be installed, but no other process is there to send an event.

import { bool, i8, i32, osType, ptr } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, out } from "../kernel/parameters.ts";
import { type Entry, pascalTraps, wordSelector } from "../kernel/signature.ts";
import { succeeding } from "../result-codes.ts";

const PACK8 = 0xa816;
const MOST_HANDLERS = 1024;
const kAEInteractWithLocal = 1;
const at = (selector: number): Entry => wordSelector(selector, { interruptSafe: false });
const event = [arg("theAEEventClass", osType), arg("theAEEventID", osType)] as const;
const [handler, isSys] = [arg("handler", ptr), arg("isSysHandler", bool)];

// biome-ignore format: one line for each routine
export const appleEventRoutines = pascalTraps({
  AEInstallEventHandler: [PACK8, [...event, handler, arg("refcon", i32), isSys], osErr, at(0x091f)],
  AEGetEventHandler: [PACK8, [...event, out("handler", ptr), out("refcon", i32), isSys], osErr, at(0x0921)],
  AERemoveEventHandler: [PACK8, [...event, handler, isSys], osErr, at(0x0720)],
  AEProcessAppleEvent: [PACK8, [arg("theEventRecord", ptr)], osErr, at(0x021b)],
  AESetInteractionAllowed: [PACK8, [arg("level", i8)], osErr, at(0x011e)],
  AEGetInteractionAllowed: [PACK8, [out("level", i8)], osErr, at(0x021d)],
  AEInteractWithUser: [PACK8, [arg("timeOutInTicks", i32), arg("nmReqPtr", ptr), arg("idleProc", ptr)], osErr, at(0x061c)],
});

export function installAppleEvents(guest: Guest, onExit: (() => unknown)[]): void {
  guest.traps.installTable(appleEventRoutines, () => {
    const handlers = new Map<string, readonly [handler: number, refcon: number]>();
    let interaction = kAEInteractWithLocal;
    onExit.push(() => handlers.clear());
    return {
      AEInstallEventHandler(eventClass, id, address, refcon, system): number {
        if (address === 0 || address & 1) return OSErr.paramErr;
        if (handlers.size >= MOST_HANDLERS) return OSErr.memFullErr;
        handlers.set(eventClass + id + system, [address, refcon]);
        return OSErr.noErr;
      },
      AEGetEventHandler(eventClass, id, address, refcon, system): number {
        const found = handlers.get(eventClass + id + system);
        if (found) [address.value, refcon.value] = found;
        return found ? OSErr.noErr : OSErr.errAEHandlerNotFound;
      },
      AERemoveEventHandler: (eventClass, id, _, system) =>
        handlers.delete(eventClass + id + system) ? OSErr.noErr : OSErr.errAEHandlerNotFound,
      AEProcessAppleEvent: () => OSErr.errAENotAppleEvent,
      AESetInteractionAllowed: succeeding((level) => (interaction = level)),
      AEGetInteractionAllowed: succeeding((level) => (level.value = interaction)),
      // The application is in front already.
      AEInteractWithUser: () => OSErr.noErr,
    };
  });
}
