export { DeferredTaskProc, GrowZoneProc, IOCompletion, TimerProc, VBLProc } from "./callbacks.ts";
export { DriverFlags, PositionMode } from "./devices/records.ts";
export { type Fork, MemoryFork } from "./files/forks.ts";
export { Permission } from "./files/requests.ts";
export type { FileContents, FolderFile } from "./files/volume.ts";
export type { ToolboxRoutines } from "./library.ts";
export { ResourceAttributes } from "./resources/resource-file.ts";
export { QueueType } from "./tasks/records.ts";
