// What the Device Manager and the File Manager both do with a parameter block.

import type { View } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { QueueType } from "../tasks/records.ts";
import { IOCompletion, type IOParam, IOTrapBits, ioInProgress } from "./records.ts";

export type Request = View<typeof IOParam>;

export const isAsynchronous = (trap: number): boolean => (trap & IOTrapBits.async) !== 0;

/** The rest of `ioPosMode` is flags. */
export const positionModeOf = (pb: Request): number => pb.ioPosMode & 3;

export function beginRequest(pb: Request, trap: number): void {
  pb.qType = QueueType.ioQType;
  pb.ioTrap = trap;
  pb.ioResult = ioInProgress;
  if (!isAsynchronous(trap)) pb.ioCompletion = 0;
}

export function completeRequest(guest: Guest, pb: Request, result: number): void {
  const { ioCompletion } = pb;
  pb.ioResult = result;
  if (ioCompletion !== 0) guest.call(IOCompletion, ioCompletion, pb.address, result);
}
