import { D1 } from "../../emulator/cpu/registers.ts";
import { str255 } from "../../emulator/media/fields.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Waiting } from "../kernel/waiting.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { resultAfter, resultOf, succeeding, valueOrCode } from "../result-codes.ts";
import type { DeviceManager } from "./device-manager.ts";
import { IOParam } from "./records.ts";
import { beginRequest, completeRequest, type Request } from "./requests.ts";
import { deviceRoutines } from "./routines.ts";

/** The File Manager's half of the traps that the two share. */
interface FileCalls extends Record<"close" | "read" | "write", (pb: Request) => Waiting<number>> {
  open(pb: Request, fork: "data"): Waiting<number>;
}

/** A driver's name starts with a period, and its reference number is negative. Anything else is a file. */
export function installDeviceTraps(
  guest: Guest,
  memory: MemoryManager,
  devices: DeviceManager,
  files: FileCalls,
): void {
  const { traps, bus } = guest;
  const routines = deviceRoutines;
  const trap = (): number => guest.cpu.r[D1] & 0xffff;
  const toDriver = ({ address }: { address: number }): Waiting<number> =>
    devices.request(IOParam.at(bus, address), trap());

  function* atOnce(pb: Request, work: Waiting<unknown>): Waiting<number> {
    beginRequest(pb, trap());
    const result = yield* resultAfter(work);
    completeRequest(guest, pb, result);
    return result;
  }

  traps.install(routines.PBOpen, (pb) => {
    const name = pb.ioNamePtr === 0 ? "" : str255.read(bus, pb.ioNamePtr);
    return name.startsWith(".") ? atOnce(pb, devices.opening(name, pb)) : files.open(pb, "data");
  });
  traps.install(routines.PBClose, (pb) =>
    pb.ioRefNum < 0 ? atOnce(pb, devices.closing(pb.ioRefNum, pb)) : files.close(pb),
  );
  traps.install(routines.PBRead, (pb) => (pb.ioRefNum < 0 ? toDriver(pb) : files.read(pb)));
  traps.install(routines.PBWrite, (pb) => (pb.ioRefNum < 0 ? toDriver(pb) : files.write(pb)));
  traps.install(routines.PBControl, toDriver);
  traps.install(routines.PBStatus, toDriver);
  traps.install(routines.PBKillIO, toDriver);

  // Installers pass a handle, its master pointer or a plain pointer.
  traps.install(
    routines.DriverInstall,
    succeeding((driver, refNum) => {
      const isHandle = resultOf(() => memory.handleBlock(driver)) === OSErr.noErr;
      const handle = isHandle ? driver : valueOrCode(() => memory.recoverHandle(driver));
      devices.units.install(refNum, handle > 0 ? handle : driver, handle > 0);
    }),
  );
  traps.install(
    routines.DriverRemove,
    succeeding((refNum) => devices.units.remove(refNum)),
  );
}
