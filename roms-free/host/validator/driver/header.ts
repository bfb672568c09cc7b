// What a 'DRVR' shows without being run.

import { hex } from "../../../../emulator/hex.ts";
import { viewOf } from "../../../../emulator/media/bytes.ts";
import { osType } from "../../../../emulator/media/fields.ts";
import { readPascalString } from "../../../../emulator/media/mac-roman.ts";
import type { Resource } from "../../../../emulator/media/resource-fork.ts";
import { DriverFlags, DriverHeader } from "../../../../rom-shims/devices/records.ts";
import { inputRoutines } from "../../../../sound-manager/input/routines.ts";
import type { RuleID } from "../../../../sound-manager/validator/rules.ts";
import type { Examination } from "../examination.ts";
import { blockedBy } from "../examination.ts";

const { dReadEnable, dCtlEnable, dStatEnable, dNeedLock } = DriverFlags;
export const NEEDED_FLAGS = dReadEnable | dCtlEnable | dStatEnable | dNeedLock;
const ENTRIES = ["drvrOpen", "drvrPrime", "drvrCtl", "drvrStatus", "drvrClose"] as const;

/** A desk accessory is a 'DRVR' too, but its name has no leading period and it cannot be read from. */
export function isDeskAccessory({ type, data, name }: Resource): boolean {
  const { drvrFlags, drvrName } = DriverHeader.offsets;
  if (type !== "DRVR" || data.length <= drvrName || viewOf(data).getUint16(drvrFlags) & dReadEnable) return false;
  return name?.startsWith("\0") === true && !readPascalString(data, drvrName).startsWith(".");
}

/** Whether the code names a selector that every input driver answers, or signs in. Printers and networks have drivers too. */
export function isInputDriver({ data }: Resource): boolean {
  const signs = [osType.encode("srat"), osType.encode("ssiz"), inputRoutines.SPBSignInDevice.selector];
  const view = viewOf(data);
  for (let at = 0; at + 4 <= data.length; at += 2) if (signs.includes(view.getUint32(at))) return true;
  return false;
}

export function checkDriverHeader(examination: Examination, resource: Resource): void {
  const { data } = resource;
  const { offsets } = DriverHeader;
  const flag = (rule: RuleID, offset: number, actual: string): void =>
    examination.flag(rule, "reading the header", actual, resource, offset);

  examination.pass(["DRVR-2"]);
  if (data.length <= offsets.drvrName) {
    flag("DRVR-2", 0, `the resource has only ${data.length} bytes`);
  } else {
    examination.pass(["DRVR-1"]);
    const flags = viewOf(data).getUint16(offsets.drvrFlags);
    if (~flags & NEEDED_FLAGS)
      flag("DRVR-1", offsets.drvrFlags, `drvrFlags is ${hex(flags, 4)}, and lacks ${hex(~flags & NEEDED_FLAGS, 4)}`);
    for (const entry of ENTRIES) {
      const offset = viewOf(data).getUint16(offsets[entry]);
      if (offset % 2 === 0 && offset > offsets.drvrName && offset < data.length) continue;
      flag("DRVR-2", offsets[entry], `${entry} is ${hex(offset, 4)}, in a resource of ${data.length} bytes`);
    }
  }
  if (examination.hasError("DRVR-2")) examination.giveUp(blockedBy("DRVR-2"));
}
