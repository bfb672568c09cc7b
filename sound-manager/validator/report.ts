import { hex } from "../../emulator/hex.ts";
import type { ModelName } from "../../emulator/models/model.ts";
import type { SoundManagerVersion } from "../profiles.ts";
import { RULES, type RuleID, type Severity } from "./rules.ts";

export interface Configuration {
  readonly model: ModelName;
  readonly soundManager: SoundManagerVersion;
  readonly inputCard?: boolean;
}

export const KINDS = ["synth", "modifier", "driver", "component", "app", "snd"] as const;
export type Kind = (typeof KINDS)[number];

export interface Place {
  /** The guest address of the instruction, or null if the finding is about none. */
  readonly pc: number | null;
  /** Such as `'snth' 256`. */
  readonly resource: string | null;
  readonly offset: number | null;
  /** Where there are symbols, from an ELF file or for MacsBug. */
  readonly function: string | null;
  /** Such as `modifier.c:12`. */
  readonly line: string | null;
  /** D0 to A7, and SR, when it was found. Null if no code ran. */
  readonly registers: Readonly<Record<string, number>> | null;
  /** The instructions around `pc`, which is marked with `>`. */
  readonly code: readonly string[];
}

export interface Violation extends Place {
  readonly rule: RuleID;
  readonly severity: Severity;
  /** `doing` and `actual` as one line. */
  readonly message: string;
  readonly doing: string;
  readonly expected: string;
  readonly actual: string;
  /** The book, chapter and section. */
  readonly source: string;
}

/** A rule that was broken, with where and how. */
export interface Finding extends Violation {
  /** The first model on which it was found. */
  readonly model: ModelName;
  /** The other models on which the rule was broken, if there are any. */
  readonly alsoOn?: readonly ModelName[];
}

/** Processor cycles of one kind of call, less the interrupts and the other guests' routines within it. */
export interface Timing {
  readonly call: string;
  readonly count: number;
  readonly worst: number;
  readonly mean: number;
  /** The cycles between two refills of the sound hardware; null for a call that comes at task level. */
  readonly deadline: number | null;
}

export interface Unchecked {
  readonly rule: RuleID;
  readonly reason: string;
}

/** The verdict on one resource, or one application. A rule that does not apply to it is in none of the lists. */
export interface Subject {
  readonly name: string;
  readonly kind: Kind;
  /** The first machine that it was tried on, whose `timings` these are. */
  readonly model: ModelName;
  readonly soundManager: SoundManagerVersion;
  /** All that it was tried on. */
  readonly models: readonly ModelName[];
  readonly findings: readonly Finding[];
  readonly passed: readonly RuleID[];
  readonly notChecked: readonly Unchecked[];
  readonly timings: readonly Timing[];
}

/** What `validate` found. */
export interface Validation {
  /** True if no finding is an error. */
  readonly ok: boolean;
  /** Those of all subjects. */
  readonly findings: readonly (Finding & { readonly subject: string })[];
  readonly subjects: readonly Subject[];
}

export const NOWHERE: Place = {
  pc: null,
  resource: null,
  offset: null,
  function: null,
  line: null,
  registers: null,
  code: [],
};

export function finding(rule: RuleID, doing: string, actual: string, place: Place, severity?: Severity): Violation {
  const { text: expected, source, severity: usual } = RULES[rule];
  return {
    rule,
    severity: severity ?? usual,
    message: `${doing}: ${actual}`,
    doing,
    expected,
    actual,
    ...place,
    source,
  };
}

export function resourceLabel({ type, id }: { readonly type: string; readonly id: number }): string {
  return `'${type}' ${id}`;
}

/** The lines that follow a finding's message. */
export function explain({
  expected,
  resource,
  offset,
  pc,
  code,
  source,
  function: name,
  line,
  registers,
}: Finding): string[] {
  const symbols = [name && `in ${name}`, line && `at ${line}`].filter(Boolean).join(" ");
  const named = Object.entries(registers ?? {}).map(
    ([register, value]) => `${register} ${hex(value, register === "SR" ? 4 : 8)}`,
  );
  const rows = named.length > 0 ? [named.slice(0, 6), named.slice(6, 12), named.slice(12)] : [];
  const inResource = resource && (offset === null ? resource : `${resource} + ${hex(offset, offset > 0xffff ? 6 : 4)}`);
  const place = [inResource, symbols, pc !== null && `PC ${hex(pc)}`].filter(Boolean).join(", ");
  return [
    `  expected  ${expected}`,
    ...(place ? [`  at        ${place}`] : []),
    ...code.map((instruction) => `          ${instruction}`),
    ...rows.map((row, index) => `  ${index === 0 ? "registers" : "         "} ${row.join("  ")}`),
    `  see       ${source}`,
  ];
}

export function describeFinding(found: Finding): string[] {
  return [`${found.severity} ${found.rule}: ${found.message}`, ...explain(found)];
}
