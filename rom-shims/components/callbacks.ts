// The routine that a component supplies. tests/api/agreement.ts holds its type to the signature.

import type { Callback } from "../kernel/api-types.ts";
import * as signatures from "./records.ts";

/** A component's one entry point. `params` is the address of a `ComponentParameters`. */
export const ComponentRoutine: Callback<(params: number, storage: number) => number> = signatures.ComponentRoutine;
