export type { ComponentManagerRoutines } from "./api.ts";
export { ComponentRoutine } from "./callbacks.ts";
