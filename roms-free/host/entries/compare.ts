// For the command: comparing two recordings.
export { type CompareOptions, describeComparison, type Overlay, overlay, USUAL_LIMITS } from "../compare/compare.ts";
export { takeOfSound } from "../compare/sounds.ts";
