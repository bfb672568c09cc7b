import { iici } from "./iici.ts";
import { lc } from "./lc.ts";
import { lc3 } from "./lc-iii.ts";
import { ii } from "./macintosh-ii.ts";
import type { Model, ModelName } from "./model.ts";
import { plus } from "./plus.ts";
import { quadra700 } from "./quadra-700.ts";
import { se } from "./se.ts";

export const MODELS: Readonly<Record<ModelName, Model>> = { plus, se, ii, lc, iici, lc3, quadra700 };

export const MODEL_NAMES: readonly ModelName[] = Object.values(MODELS).map(({ name }) => name);
