export { type ComponentCall, componentCall } from "./component-call.ts";
export type { ComponentManagerRoutines } from "./component-manager.ts";
export { ComponentDescription, ComponentParameters, ComponentResource, ComponentRoutine } from "./records.ts";
export { type ComponentDefinition, type ComponentObject, DELEGATE, type Reply } from "./typescript-component.ts";
