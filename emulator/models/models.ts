import { lc } from "./lc.ts";
import { ii } from "./macintosh-ii.ts";
import type { Model, ModelName } from "./model.ts";
import { plus } from "./plus.ts";
import { se } from "./se.ts";

export const MODELS: Readonly<Record<ModelName, Model>> = { plus, se, ii, lc };

export const MODEL_NAMES: readonly ModelName[] = Object.values(MODELS).map(({ name }) => name);
