// From resources to subjects, and from each subject to its checks.

import { InputError } from "../../../emulator/errors.ts";
import { viewOf } from "../../../emulator/media/bytes.ts";
import { readPascalString } from "../../../emulator/media/mac-roman.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import type { ModelName } from "../../../emulator/models/model.ts";
import { MODEL_NAMES, MODELS } from "../../../emulator/models/models.ts";
import { DriverFlags, DriverHeader } from "../../../rom-shims/devices/records.ts";
import type { Fork } from "../../../rom-shims/files/volume.ts";
import { defaultVersionFor, type SoundManagerVersion, versionsFor } from "../../../sound-manager/profiles.ts";
import type { Configuration } from "../../../sound-manager/validator/report.ts";
import {
  finding,
  KINDS,
  type Kind,
  NOWHERE,
  resourceLabel,
  type Subject,
  type Validation,
} from "../../../sound-manager/validator/report.ts";
import { rules } from "../../../sound-manager/validator/rules.ts";
import { examineSound } from "../../../sound-manager/validator/sounds.ts";
import { examineApplication, USUAL_SECONDS } from "./application.ts";
import { examineComponent } from "./component/examine.ts";
import { checkThing, guessThing } from "./component/thing.ts";
import { checkDriverHeader, examineDriver, installer } from "./driver/examine.ts";
import { Examination, type Setting } from "./examination.ts";
import type { Boot } from "./host.ts";
import { profileFor } from "./host.ts";
import { type Material, TYPES } from "./materials.ts";
import { examineSynthesizer, type Role, roleOf } from "./synthesizers.ts";

export interface ValidateOptions {
  /** Only subjects of this kind. Bare code needs it. */
  readonly as?: Kind;
  /** Only the resources with this ID. */
  readonly id?: number;
  /** Default: `"ii"`; `"lc"` for a driver, and `"plus"` for a 'snth' whose ID is that of a Plus or SE. */
  readonly model?: ModelName;
  /** Default: the newest that the model ran. */
  readonly soundManager?: SoundManagerVersion;
  /** Emulated seconds that an application is followed for. Default 60. */
  readonly seconds?: number;
}

/** What a synthesizer's ID is raised by for each kind of hardware. */
const [FOR_ASC, FOR_SONY] = [0x800, 0x1000];
const APPLES_SYNTHS = 0x100;

function configure(options: ValidateOptions, usual: ModelName): Configuration {
  const { soundManager: wanted } = options;
  const runs = (name: ModelName): boolean => wanted === undefined || versionsFor(name).includes(wanted);
  const model = options.model ?? (runs(usual) ? usual : "ii");
  if (!MODEL_NAMES.includes(model))
    throw new InputError(`there is no model "${model}": choose ${MODEL_NAMES.join(", ")}`);
  const versions = versionsFor(model);
  if (!runs(model))
    throw new InputError(
      `a ${MODELS[model].title} did not run Sound Manager ${wanted}: choose ${versions.join(" or ")}`,
    );
  return { model, soundManager: wanted ?? defaultVersionFor(model) };
}

/** A desk accessory is a 'DRVR' too, but its name has no leading period and it cannot be read from. */
function isDeskAccessory({ type, data, name }: Resource): boolean {
  const { drvrFlags, drvrName } = DriverHeader.offsets;
  if (type !== "DRVR" || data.length <= drvrName || viewOf(data).getUint16(drvrFlags) & DriverFlags.dReadEnable)
    return false;
  return name?.startsWith("\0") === true && !readPascalString(data, drvrName).startsWith(".");
}

class Validator {
  constructor(
    private readonly boot: Boot,
    private readonly options: ValidateOptions,
    private readonly resources: readonly Resource[],
    private readonly isBare: boolean,
  ) {}

  sound(resource: Resource): Subject {
    return examineSound(
      this.nameOf(resource),
      resource,
      this.isBare ? undefined : this.resources,
      configure(this.options, "ii"),
    );
  }

  synthesizer(resource: Resource): Subject {
    const { id } = resource;
    const setting = this.setting(id >= FOR_SONY && id < FOR_SONY + FOR_ASC ? "plus" : "ii");
    // The Sound Manager would rather load the resource that has the ID for this hardware, or one of its own.
    const offset = MODELS[setting.model].has.soundBuffer ? FOR_SONY : FOR_ASC;
    const linkedID = id >= 0 && id < APPLES_SYNTHS ? id + offset : id;
    const others = this.resources.filter(
      (other) => other.type !== "snth" || (other.id !== linkedID && other.id !== linkedID + offset),
    );
    const alone = { ...setting, resources: [{ ...resource, id: linkedID }, ...others] };

    const role = (this.options.as as Role | undefined) ?? roleOf(alone, linkedID);
    const examination = new Examination(alone, "snth");
    if (!this.isBare) examination.pass(["SNTH-22"]);
    if ([0, FOR_ASC, FOR_SONY].some((first) => id >= first && id < first + APPLES_SYNTHS)) {
      examination.add(
        finding("SNTH-22", "reading the ID", `it is ${id}`, { ...NOWHERE, resource: resourceLabel(resource) }),
      );
    }
    examineSynthesizer(examination, role, linkedID);
    return examination.conclude(this.nameOf(resource), role);
  }

  driver(resource: Resource): Subject {
    const examination = new Examination({ ...this.setting("lc"), inputCard: true }, "driver");
    checkDriverHeader(examination, resource);
    examineDriver(examination, installer(resource));
    return examination.conclude(this.nameOf(resource), "driver");
  }

  component(resource: Resource): Subject {
    const setting = this.setting("ii");
    if (!profileFor(setting).components) {
      throw new InputError(`${this.nameOf(resource)} is a component, and needs Sound Manager 3.0 on a II or an LC`);
    }
    const thing = this.isBare ? guessThing(setting, resource) : resource;
    const examination = new Examination(
      this.isBare ? { ...setting, resources: [...this.resources, thing] } : setting,
      "component",
    );
    const specimen = checkThing(examination, thing);
    if (specimen) examineComponent(examination, specimen);
    else examination.skip(rules("COMP").slice(2), "COMP-1 has to be put right first");
    if (this.isBare) examination.skip(rules("COMP", 1, 2, 10, 27), "bare code has no 'thng'");
    return examination.conclude(this.nameOf(resource), "component");
  }

  application(name: string, data?: Fork): Subject {
    const examination = new Examination({ ...this.setting("ii"), inputCard: true }, "app");
    examineApplication(examination, { name, resources: this.resources, data }, this.options.seconds ?? USUAL_SECONDS);
    return examination.conclude(this.isBare ? "bare code" : "'CODE'", "app");
  }

  private setting(usualModel: ModelName): Setting {
    return { ...configure(this.options, usualModel), boot: this.boot, resources: this.resources };
  }

  private nameOf(resource: Resource): string {
    if (this.isBare) return resource.type === "snd " ? "'snd '" : "bare code";
    return resourceLabel(resource) + (resource.name ? ` "${resource.name}"` : "");
  }
}

/** Examines all that the options choose, which may be nothing. */
export function examine(boot: Boot, material: Material, options: ValidateOptions = {}): Subject[] {
  const { as, id } = options;
  if (as !== undefined && !KINDS.includes(as))
    throw new InputError(`there is no kind "${as}": choose ${KINDS.join(", ")}`);
  const { resources, name = "Application", data, isBare = false } = material;
  const validator = new Validator(boot, { ...options, as: as ?? material.kind }, resources, isBare);
  const isChosen = (resource: Resource): boolean =>
    isBare ||
    ((id === undefined || resource.id === id) &&
      (as === undefined ? !isDeskAccessory(resource) : resource.type === TYPES[as]));

  return resources.filter(isChosen).flatMap((resource) => {
    const { type } = resource;
    if (type === "snd ") return validator.sound(resource);
    if (type === "snth") return validator.synthesizer(resource);
    if (type === "DRVR") return validator.driver(resource);
    if (type === "thng" || (isBare && type === "sift")) return validator.component(resource);
    return type === "CODE" && resource.id === 0 ? validator.application(name, data) : [];
  });
}

export function summarize(subjects: readonly Subject[]): Validation {
  const findings = subjects.flatMap(({ name, findings: own }) => own.map((found) => ({ ...found, subject: name })));
  return { ok: findings.every(({ severity }) => severity !== "error"), findings, subjects };
}

/** Why nothing was chosen, and the way out. */
export function explainNothing(materials: readonly Material[], { as, id }: ValidateOptions): string {
  if (materials.length === 1 && materials[0].resources.length === 0 && as === undefined) {
    return `holds no resources; if it is bare code, say what kind with --as: ${KINDS.join(", ")}`;
  }
  const wanted = as === undefined ? "'snth', 'DRVR', 'thng', 'CODE' or 'snd '" : `'${TYPES[as]}'`;
  return `holds no ${wanted} resource${id === undefined ? "" : ` with the ID ${id}`}`;
}
