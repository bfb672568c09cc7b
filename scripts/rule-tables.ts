// Writes the tables of rules into the manual.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LEFT_OUT, RULES } from "../sound-manager/validator/rules.ts";

export const MANUAL = fileURLToPath(new URL("../docs/rules.md", import.meta.url));
const HEAD = "| Rule | Level | What is expected |\n| --- | --- | --- |\n";

function tableOf(group: string): string {
  const rows = [
    ...Object.entries(RULES).map(([id, { severity, text }]) => [id, severity, text]),
    ...Object.entries(LEFT_OUT).map(([id, text]) => [id, "none", text]),
  ].filter(([id]) => id.startsWith(`${group}-`));
  rows.sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  return HEAD + rows.map((row) => `| ${row.join(" | ")} |\n`).join("");
}

/** Each table follows a comment that names its group. */
export function withRuleTables(manual: string): string {
  return manual.replace(
    /^(<!-- rules: (\w+) -->\n)(\|.*\n)*/gm,
    (_, mark: string, group: string) => mark + tableOf(group),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(MANUAL, withRuleTables(readFileSync(MANUAL, "utf8")));
