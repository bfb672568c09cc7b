export { DeferredTaskProc, GrowZoneProc, IOCompletion, TimerProc, VBLProc } from "./callbacks.ts";
export { CntrlParam, DCtlEntry, DriverFlags, IOParam, PositionMode } from "./devices/records.ts";
export { FSSpec } from "./files/records.ts";
export { Permission } from "./files/requests.ts";
export { type FileContents, type FolderFile, type Fork, MemoryFork } from "./files/volume.ts";
export type { ToolboxRoutines } from "./library.ts";
export { ResourceAttributes } from "./resources/resource-file.ts";
export { DeferredTask, QueueType, TMTask, VBLTask } from "./tasks/records.ts";
