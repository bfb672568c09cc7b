export { GuestError, InputError } from "./emulator/errors.ts";
export type { Memory } from "./emulator/memory.ts";
export type { ModelName } from "./emulator/models/model.ts";
export { OSErr, ToolboxError } from "./rom-shims/guest/os-errors.ts";
export { boot } from "./roms-free/boot.ts";
export type { Heard, Recording } from "./roms-free/heard.ts";
export type { BootOptions, Mac, RunOptions } from "./roms-free/mac.ts";
export * from "./sound-manager/public.ts";
