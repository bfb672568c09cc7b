// From resources to subjects, and from each subject to its checks.

import { InputError } from "../../../emulator/errors.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import type { Model } from "../../../emulator/models/model.ts";
import { MODELS } from "../../../emulator/models/models.ts";
import type { Fork } from "../../../rom-shims/files/forks.ts";
import { ELF_TYPE } from "../../../rom-shims/resources/locator.ts";
import { SYNTHESIZER_ID_OFFSETS } from "../../../sound-manager/profiles.ts";
import { combine, Ledger } from "../../../sound-manager/validator/ledger.ts";
import {
  KINDS,
  type Kind,
  resourceLabel,
  type Subject,
  type Validation,
} from "../../../sound-manager/validator/report.ts";
import { rules } from "../../../sound-manager/validator/rules.ts";
import { MACE_SYNTHS } from "../../../sound-manager/validator/sound-headers.ts";
import { examineSound } from "../../../sound-manager/validator/sounds.ts";
import { examineApplication, USUAL_SECONDS } from "./application.ts";
import { examineComponent } from "./component/examine.ts";
import { checkThing, guessThing, obstacleTo } from "./component/thing.ts";
import { examineDriver } from "./driver/examine.ts";
import { checkDriverHeader, isDeskAccessory, isInputDriver } from "./driver/header.ts";
import { installer } from "./driver/lifetime.ts";
import { type BenchSetting, blockedBy, Examination } from "./examination.ts";
import type { Boot } from "./host.ts";
import { profileFor } from "./host.ts";
import { type Material, TYPES } from "./materials.ts";
import { configurations, type MachineChoice, type Needs, onEach } from "./models.ts";
import { examineSynthesizer, isAvailable, roleOf } from "./snth/examine.ts";
import type { Role } from "./snth/link.ts";

/** What `validate` checks, and on which machines. */
export interface ValidateOptions extends MachineChoice {
  /** Only subjects of this kind. Bare code needs it. */
  readonly as?: Kind;
  /** Only the resources with this ID. */
  readonly id?: number;
  /** Emulated seconds that an application is followed for. Default 60. */
  readonly seconds?: number;
}

/** What a synthesizer's ID is raised by for each kind of hardware. */
const { asc: FOR_ASC, sony: FOR_SONY } = SYNTHESIZER_ID_OFFSETS;
/** So many IDs at the start of each range are Apple's. */
const APPLES_SYNTHS = 0x100;
const BEYOND_THE_THING = rules("COMP").filter((rule) => !rules("COMP", 1, 2).includes(rule));

class Validator {
  private readonly resources: readonly Resource[];
  private readonly isBare: boolean;
  /** What a subject is called that has no resource of its own. */
  private readonly bareName: string;

  constructor(
    private readonly boot: Boot,
    private readonly options: ValidateOptions,
    private readonly material: Material,
  ) {
    this.resources = material.resources;
    this.isBare = material.isBare ?? false;
    this.bareName = this.resources.some(({ type }) => type === ELF_TYPE) ? "ELF file" : "bare code";
  }

  sound(resource: Resource): Subject {
    const machines = configurations(this.options).slice(0, this.options.model ? undefined : 1);
    const file = this.isBare ? undefined : this.resources;
    return machines.map((machine) => examineSound(this.nameOf(resource), resource, file, machine)).reduce(combine);
  }

  synthesizer(resource: Resource): Subject {
    const { id } = resource;
    if (MACE_SYNTHS.includes(id) && this.options.as === undefined) {
      return this.unchecked(
        resource,
        "synth",
        "SNTH",
        "this is the ID of a MACE expander, whose protocol no book gives",
      );
    }
    const offsetFor = ({ has }: Model): number => (has.soundBuffer ? FOR_SONY : FOR_ASC);
    const isMapped = id >= FOR_ASC && id < FOR_SONY + FOR_ASC;
    const settings = this.settings({
      model: (model) => !isMapped || (id >= offsetFor(model) && id < offsetFor(model) + FOR_ASC),
      profile: ({ supportsModifiers }) => supportsModifiers,
    });
    let role = this.options.as as Role | undefined;
    return onEach(settings, this.options, (setting) => {
      // The Sound Manager would rather load the resource that has the ID for this hardware, or one of its own.
      const offset = offsetFor(MODELS[setting.model]);
      const linkedID = id >= 0 && id < APPLES_SYNTHS ? id + offset : id;
      const others = this.resources.filter(
        (other) => other.type !== "snth" || (other.id !== linkedID && other.id !== linkedID + offset),
      );
      const alone = { ...setting, resources: [{ ...resource, id: linkedID }, ...others] };
      role ??= roleOf(alone, linkedID);
      if (setting.novelty && role === "synth" && !isAvailable(alone, linkedID)) return undefined;

      const examination = new Examination(alone, "snth");
      if (!this.isBare) examination.pass(["SNTH-22"]);
      if ([0, FOR_ASC, FOR_SONY].some((first) => id >= first && id < first + APPLES_SYNTHS)) {
        examination.flag("SNTH-22", "reading the ID", `it is ${id}`, resource);
      }
      examineSynthesizer(examination, role, linkedID);
      return examination.conclude(this.nameOf(resource), role);
    });
  }

  driver(resource: Resource): Subject {
    const settings = this.settings({ first: "lc", profile: ({ soundInput }) => soundInput !== undefined });
    if (this.options.as === undefined && !isInputDriver(resource)) {
      return this.unchecked(
        resource,
        "driver",
        "DRVR",
        "it does not look like a sound input driver; --as driver insists",
      );
    }
    let chip: Model["sound"] | undefined;
    return onEach(settings, this.options, (setting) => {
      const { sound } = MODELS[setting.model];
      if (chip && chip !== sound && !this.options.model) return undefined;
      const examination = new Examination({ ...setting, inputCard: true }, "driver");
      checkDriverHeader(examination, resource);
      const { declines, usesSoundChip } = examineDriver(examination, installer(resource));
      // A driver for a model's own input goes with that model.
      if (usesSoundChip) chip ??= sound;
      return declines && setting.novelty ? undefined : examination.conclude(this.nameOf(resource), "driver");
    });
  }

  component(resource: Resource): Subject {
    const settings = this.settings({ profile: ({ components }) => components });
    if (!settings.every((setting) => profileFor(setting).components)) {
      throw new InputError(`${this.nameOf(resource)} is a component, and needs Sound Manager 3.0 on a II or an LC`);
    }
    const obstacle = this.isBare
      ? undefined
      : obstacleTo(resource, this.material.unreadable, this.options.as !== undefined);
    if (obstacle) return this.unchecked(resource, "component", "COMP", obstacle);
    const thing = this.isBare ? guessThing(settings[0], resource) : resource;
    return onEach(settings, this.options, (setting) => {
      const examination = new Examination(
        this.isBare ? { ...setting, resources: [...this.resources, thing] } : setting,
        "component",
      );
      const specimen = checkThing(examination, thing);
      if (!specimen) examination.skip(BEYOND_THE_THING, blockedBy("COMP-1"));
      else if (!examineComponent(examination, specimen) && setting.novelty) return undefined;
      if (this.isBare) examination.skip(rules("COMP", 1, 2, 10, 27), "it has no 'thng'");
      return examination.conclude(this.nameOf(resource), "component");
    });
  }

  application(name: string, data?: Fork): Subject {
    const { model, seconds = USUAL_SECONDS } = this.options;
    return onEach(this.settings({}), this.options, (setting) => {
      // Following an application is slow, so unless asked it gets one model of each kind of processor.
      if (setting.novelty === "hardware" && !model) return undefined;
      const examination = new Examination({ ...setting, novelty: undefined, inputCard: true }, "app");
      examineApplication(examination, { name, resources: this.resources, data }, seconds);
      const verdict = examination.conclude(this.isBare ? this.bareName : "'CODE'", "app");
      if (model || !setting.novelty) return verdict;
      // Its box may well have said that it needs a II.
      return { ...verdict, findings: verdict.findings.map((found) => ({ ...found, severity: "warning" })) };
    });
  }

  private settings(needs: Needs): BenchSetting[] {
    return configurations(this.options, needs).map((machine) => ({
      ...machine,
      boot: this.boot,
      resources: this.resources,
    }));
  }

  private unchecked(resource: Resource, kind: Kind, group: "SNTH" | "DRVR" | "COMP", reason: string): Subject {
    const ledger = new Ledger();
    ledger.skip(rules(group), reason);
    return { ...ledger.verdict(this.nameOf(resource), kind, configurations(this.options)[0]), models: [] };
  }

  private nameOf(resource: Resource): string {
    if (this.isBare) return resource.type === "snd " ? "'snd '" : this.bareName;
    return resourceLabel(resource) + (resource.name ? ` "${resource.name}"` : "");
  }
}

/** Examines all that the options choose, which may be nothing. */
export function examine(boot: Boot, material: Material, options: ValidateOptions = {}): Subject[] {
  const { as, id } = options;
  if (as !== undefined && !KINDS.includes(as))
    throw new InputError(`there is no kind "${as}": choose ${KINDS.join(", ")}`);
  const { resources, name = "Application", data, isBare = false } = material;
  const validator = new Validator(boot, { ...options, as: as ?? material.kind }, material);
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
