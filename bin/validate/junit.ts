// The report as JUnit XML: a suite for each subject, and a case for each rule.
import { describeFinding, RULES, type RuleID } from "../../roms-free/host/entries/validation.ts";
import { printable } from "../terminal.ts";
import type { FileSubject } from "./job.ts";

/** XML 1.0 has no way at all to write control characters, lone surrogates or U+FFFE. */
function xml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function suite({ file, name, findings, passed, notChecked }: FileSubject): string[] {
  const title = xml(`${file}: ${name}`);
  const testCase = (rule: RuleID, body: string = ""): string =>
    `    <testcase classname="${title}" name="${xml(`${rule}: ${RULES[rule].text}`)}"${body ? `>${body}</testcase>` : "/>"}`;
  const cases = [
    ...findings.map((found) => {
      const text = describeFinding(found).map(xml).join("\n");
      const failure = `<failure type="${found.rule}" message="${xml(found.message)}">${text}</failure>`;
      return testCase(found.rule, found.severity === "error" ? failure : `<system-out>${text}</system-out>`);
    }),
    ...notChecked.map(({ rule, reason }) => testCase(rule, `<skipped message="${xml(reason)}"/>`)),
    ...passed.map((rule) => testCase(rule)),
  ];
  const failures = findings.filter(({ severity }) => severity === "error").length;
  const counts = `tests="${cases.length}" failures="${failures}" errors="0" skipped="${notChecked.length}"`;
  return [`  <testsuite name="${title}" ${counts}>`, ...cases, "  </testsuite>"];
}

/** An input that could not be read must not look like one that passed. */
function unreadable(failure: string): string[] {
  return [
    '  <testsuite name="input" tests="1" failures="0" errors="1" skipped="0">',
    `    <testcase classname="input" name="can be read"><error message="${xml(failure)}"/></testcase>`,
    "  </testsuite>",
  ];
}

export function junit(subjects: readonly FileSubject[], failures: readonly string[]): string {
  const suites = [...subjects.flatMap(suite), ...failures.flatMap(unreadable)];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<testsuites name="macsnd validate">',
    ...suites,
    "</testsuites>",
    "",
  ].join("\n");
}
