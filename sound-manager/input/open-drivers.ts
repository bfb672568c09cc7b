import { InputError } from "../../emulator/errors.ts";
import { viewOf } from "../../emulator/media/bytes.ts";
import { readPascalString } from "../../emulator/media/mac-roman.ts";
import type { Resource } from "../../emulator/media/resource-fork.ts";
import { DriverFlags, DriverHeader } from "../../rom-shims/devices/records.ts";
import type { Toolbox } from "../../rom-shims/toolbox.ts";

const { drvrFlags, drvrOpen, drvrPrime, drvrCtl, drvrStatus, drvrClose, drvrName } = DriverHeader.offsets;

/** A desk accessory is a 'DRVR' too, but its name has no leading period and it cannot be read from. */
function isDeviceDriver({ data, name }: Resource): boolean {
  if (data.length <= drvrName) return true;
  const readable = (viewOf(data).getUint16(drvrFlags) & DriverFlags.dReadEnable) !== 0;
  return readable || [name, readPascalString(data, drvrName)].some((text) => text?.startsWith("."));
}

function checkHeader({ data, id }: Resource): void {
  const leadsToCode = (entry: number): boolean => {
    const offset = viewOf(data).getUint16(entry);
    return offset % 2 === 0 && offset < data.length;
  };
  if (data.length <= drvrName || ![drvrOpen, drvrPrime, drvrCtl, drvrStatus, drvrClose].every(leadsToCode)) {
    throw new InputError(`'DRVR' ${id} is damaged: its header does not lead to five routines; try macsnd validate`);
  }
}

/** Does for each driver in an open resource file what its installer would. One of the same name has to make way. */
export function openDrivers({ devices, resources }: Toolbox, file: number, contents: readonly Resource[]): void {
  for (const resource of contents.filter((found) => found.type === "DRVR" && isDeviceDriver(found))) {
    checkHeader(resource);
    const name = readPascalString(resource.data, drvrName);
    const namesake = devices.units.named(name);
    if (namesake !== undefined) {
      devices.close(namesake);
      devices.units.remove(namesake);
    }
    const handle = resources.get("DRVR", resource.id, { system: true, only: file });
    devices.open(devices.units.nameOf(devices.installResource(handle)));
  }
}
