// The report for people.

import { MODELS } from "../../roms-free/host/entries/machine.ts";
import { explain, type Finding, type Kind, type Subject } from "../../roms-free/host/entries/validation.ts";
import { plural } from "../../workbench/words.ts";
import { paint, printable, table } from "../terminal.ts";
import type { FileSubject } from "./job.ts";

const KIND_NAMES: Record<Kind, string> = {
  synth: "synthesizer",
  modifier: "modifier",
  driver: "input driver",
  component: "component",
  app: "application",
  snd: "sound",
};
/** The slowest calls are shown; the JSON has all. */
const MOST_TIMINGS = 6;

const indent = (text: string): string => text.replace(/^/gm, "  ");

function describe(found: Finding, { model }: Subject): string[] {
  const machines = [found.model, ...(found.alsoOn ?? [])].map((name) => `a ${MODELS[name].title}`);
  const where = found.model === model ? "" : `on ${machines.join(" and ")}, `;
  const heading = paint(found.severity === "error" ? "red" : "yellow", `${found.severity} ${found.rule}`);
  return [`${heading}: ${where}${printable(found.message)}`, ...explain(found).map(printable)];
}

function describeUnchecked({ notChecked }: Subject): string[] {
  return [...new Set(notChecked.map(({ reason }) => reason))].map((reason) => {
    const ids = notChecked.filter((unchecked) => unchecked.reason === reason).map(({ rule }) => rule);
    return `${paint("dim", "not checked")} ${ids.join(", ")}: ${printable(reason)}`;
  });
}

function describeTimings({ timings }: Subject): string[] {
  if (timings.length === 0) return [];
  const urgentFirst = timings.toSorted((a, b) => (b.deadline ?? 0) - (a.deadline ?? 0) || b.worst - a.worst);
  const rows = urgentFirst.slice(0, MOST_TIMINGS).map(({ call, count, mean, worst, deadline }) => {
    const share = deadline === null ? "task level" : `${((100 * worst) / deadline).toFixed(1)}% of ${deadline}`;
    return [call, count, mean, worst, share];
  });
  return [table(["cycles in", "calls", "mean", "worst", "deadline"], rows)];
}

export function describeSubject(subject: FileSubject): string {
  const { file, name, kind, model, models, soundManager, findings, passed } = subject;
  const others = models.length > 1 ? `, and on ${models.slice(1).join(", ")}` : "";
  const hasRun = kind !== "snd" && models.length > 0;
  const machine = hasRun ? ` on a ${MODELS[model].title} with Sound Manager ${soundManager}${others}` : "";
  const heading = `${paint("bold", printable(`${file}: ${name}`))}: ${KIND_NAMES[kind]}${machine}, ${plural(passed.length, "rule")} passed`;
  const lines = [
    ...findings.flatMap((found) => describe(found, subject)),
    ...describeUnchecked(subject),
    ...describeTimings(subject),
  ];
  return [heading, ...lines.map(indent)].join("\n");
}

export function describeTotals(subjects: readonly Subject[]): string {
  const findings = subjects.flatMap((subject) => subject.findings);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const totals = `${subjects.length} checked: ${plural(errors, "error")}, ${plural(findings.length - errors, "warning")}`;
  return paint(errors > 0 ? "red" : "green", totals);
}
