// For the command: compiled code, and the tools that look into it.

export { ELF_TYPE } from "../../../rom-shims/resources/locator.ts";
export { resourcesOfCode } from "../compiled.ts";
export type { GdbLine } from "../debug/gdb-packets.ts";
export { GdbStub } from "../debug/gdb-stub.ts";
export { type ProfileRow, startProfile } from "../debug/profile.ts";
