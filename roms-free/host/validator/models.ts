// Which machines a subject is tried on.

import { InputError } from "../../../emulator/errors.ts";
import type { Model, ModelName } from "../../../emulator/models/model.ts";
import { MODEL_NAMES, MODELS } from "../../../emulator/models/models.ts";
import type { Profile } from "../../../sound-manager/profile.ts";
import { defaultVersionFor, type SoundManagerVersion, versionsFor } from "../../../sound-manager/profiles.ts";
import { combine } from "../../../sound-manager/validator/ledger.ts";
import type { Configuration, Subject } from "../../../sound-manager/validator/report.ts";
import type { RuleID } from "../../../sound-manager/validator/rules.ts";
import { checkVersion } from "../../system/system.ts";
import type { BenchSetting } from "./examination.ts";
import { profileFor } from "./host.ts";

const SLOW: readonly RuleID[] = ["CODE-8", "SNTH-23"];

export interface MachineChoice {
  /** One model or several. Default: every one that the code could meet, until one shows an error. */
  readonly model?: ModelName | readonly ModelName[];
  /** Default: 3.0, or 2.0 on a Plus or SE and for a 'snth'. */
  readonly soundManager?: SoundManagerVersion;
}

/** What a subject could meet. */
export interface Needs {
  readonly first?: ModelName;
  readonly model?: (model: Model) => boolean;
  readonly profile?: (profile: Profile) => boolean;
}

/** The machines to try, in order. There is at least one. */
export function configurations(choice: MachineChoice, needs: Needs = {}): Configuration[] {
  const { soundManager: wanted } = choice;
  const suits = (configuration: Configuration): boolean => needs.profile?.(profileFor(configuration)) ?? true;
  const configure = (model: ModelName): Configuration => {
    if (!MODEL_NAMES.includes(model))
      throw new InputError(`there is no model "${model}": choose ${MODEL_NAMES.join(", ")}`);
    if (wanted !== undefined) checkVersion(model, wanted);
    const candidates = wanted ? [wanted] : [defaultVersionFor(model), ...versionsFor(model).toReversed()];
    const all = candidates.map((soundManager) => ({ model, soundManager }));
    return all.find(suits) ?? all[0];
  };
  const chosen = [choice.model ?? []].flat();
  if (chosen.length > 0) return [...new Set(chosen)].map(configure);
  const usual = [...new Set<ModelName>([needs.first ?? "ii", "ii", ...MODEL_NAMES])]
    .filter((name) => needs.model?.(MODELS[name]) !== false && (!wanted || versionsFor(name).includes(wanted)))
    .map(configure)
    .filter(suits);
  return usual.length > 0 ? usual : [configure("ii")];
}

/** Examines a subject on each machine, and makes one verdict of them. `examineOn` gives none for one that it cannot meet. */
export function onEach(
  settings: readonly BenchSetting[],
  { model }: MachineChoice,
  examineOn: (setting: BenchSetting) => Subject | undefined,
): Subject {
  const verdicts: Subject[] = [];
  const processors = new Set<boolean>();
  for (const setting of settings) {
    // The 68020 and its successors forgive the same things.
    const processor = MODELS[setting.model].has.instructionCache;
    const novelty = verdicts.length === 0 ? undefined : processors.has(processor) ? "hardware" : "processor";
    const known = verdicts.flatMap(({ findings }) => findings.map(({ rule }) => rule));
    // Finding out again that it is too slow would take the longest of all.
    if (model === undefined && novelty === "hardware" && !processor && known.some((rule) => SLOW.includes(rule)))
      continue;
    const verdict = examineOn({ ...setting, novelty, known });
    if (!verdict) continue;
    verdicts.push(verdict);
    processors.add(processor);
    if (model === undefined && verdict.findings.some(({ severity }) => severity === "error")) break;
  }
  return verdicts.reduce(combine);
}
