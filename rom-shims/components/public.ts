export type { ComponentManagerRoutines } from "./component-manager.ts";
export { ComponentDescription, ComponentParameters, ComponentResource, ComponentRoutine } from "./records.ts";
