// The package's entry under Node.
import { supplyPrograms } from "../roms-free/host/entries/machine.ts";
import { HostPrograms } from "./files/programs.ts";

supplyPrograms(() => new HostPrograms());

export * from "../index.ts";
export { bootWithDictionary as boot } from "./boot.ts";
