export { CntrlParam, DCtlEntry, DriverFlags, IOCompletion, IOParam, PositionMode } from "./devices/records.ts";
export { FSSpec } from "./files/records.ts";
export { Permission } from "./files/requests.ts";
export { type FileContents, type FolderFile, type Fork, MemoryFork } from "./files/volume.ts";
export type { ToolboxRoutines } from "./library.ts";
export { GrowZoneProc } from "./memory/records.ts";
export { ResourceAttributes } from "./resources/resource-file.ts";
export { DeferredTask, DeferredTaskProc, QueueType, TimerProc, TMTask, VBLProc, VBLTask } from "./tasks/records.ts";
