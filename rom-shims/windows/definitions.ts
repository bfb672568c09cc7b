// How a window or a control names its definition function.

/** A `procID` is 16 times a resource ID, plus a variation code. */
export const definitionID = (procID: number): number => procID >> 4;

/** In the record, the variation code rides in the top byte of the function's handle. */
export const withVariant = (handle: number, procID: number): number => (((procID & 15) << 24) | handle) >>> 0;
export const variantIn = (defProc: number): number => defProc >>> 24;
