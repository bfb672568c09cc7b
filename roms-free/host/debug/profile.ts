import { hex } from "../../../emulator/hex.ts";
import type { Debuggee } from "./debuggee.ts";

export interface ProfileRow {
  /** A function; else a resource or, outside any, 256 bytes of memory; or a routine of the system. */
  readonly name: string;
  /** Null for the system's own routines and for code outside resources. */
  readonly resource: string | null;
  /** Its own, without those of what it calls or is interrupted by. */
  readonly cycles: number;
}

const PAGE = 0x100;

/** Counts where the processor's time goes from now on. Returns the way to ask, which gives the busiest first. */
export function startProfile({ machine: { clock, cpu, model }, loop, system }: Debuggee): () => ProfileRow[] {
  type Row = Omit<ProfileRow, "cycles"> & { ticks: number };
  const rows = new Map<string, Row>();
  const byPlace = new Map<unknown, Row>();
  let current: Row | undefined;
  let since = clock.now - cpu.idleTicks;

  function turnTo(row: Row | undefined): void {
    const now = clock.now - cpu.idleTicks;
    if (current) current.ticks += now - since;
    [current, since] = [row, now];
  }

  function rowFor(place: unknown, name: string, resource: string | null): Row {
    const row = rows.get(`${resource} ${name}`) ?? { name, resource, ticks: 0 };
    rows.set(`${resource} ${name}`, row);
    byPlace.set(place, row);
    return row;
  }

  current = rowFor("start-up", "system: start-up", null);
  loop.onInstruction((address) => {
    const location = system?.toolbox.locator.locate(address);
    const page = address - (address % PAGE);
    const place = location ?? page;
    turnTo(
      byPlace.get(place) ??
        rowFor(place, location ? (location.function ?? "(no symbol)") : hex(page), location?.resource ?? null),
    );
  });
  loop.onRoutine = (name): void =>
    turnTo(name === undefined ? undefined : (byPlace.get(name) ?? rowFor(name, `system: ${name}`, null)));

  return () => {
    turnTo(current);
    const all = [...rows.values()].map(({ name, resource, ticks }) => ({
      name,
      resource,
      cycles: Math.round(ticks / model.ticksPerCycle),
    }));
    return all.filter(({ cycles }) => cycles > 0).sort((a, b) => b.cycles - a.cycles);
  };
}
