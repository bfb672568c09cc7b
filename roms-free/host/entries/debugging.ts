// For the command: the tools that look into code.
export type { GdbLine } from "../debug/gdb-packets.ts";
export { GdbStub } from "../debug/gdb-stub.ts";
export { type ProfileRow, startProfile } from "../debug/profile.ts";
