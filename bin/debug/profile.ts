import type { ProfileRow } from "../../roms-free/host/entries/debugging.ts";
import { table } from "../terminal.ts";

/** The JSON has them all. */
const MOST_ROWS = 20;

export function describeProfile(rows: readonly ProfileRow[]): string {
  const total = rows.reduce((sum, { cycles }) => sum + cycles, 0);
  const lines = rows
    .slice(0, MOST_ROWS)
    .map(({ name, resource, cycles }) => [
      cycles,
      `${((100 * cycles) / total).toFixed(1)}%`.padStart(6),
      name,
      resource ?? "",
    ]);
  return table(["cycles", " share", "function", "resource"], lines);
}
