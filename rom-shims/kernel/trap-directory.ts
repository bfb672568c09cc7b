import { OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "./low-memory.ts";
import type { Entry } from "./signature.ts";

export const TOOLBOX_BIT = 0x0800;
export const OS_TRAPS = 0x100;
export const TOOLBOX_TRAPS = 0x400;

/** The address of a trap's entry in the dispatch tables. */
export function trapTableEntry(word: number): number {
  return word & TOOLBOX_BIT ? TOOLBOX_TRAP_TABLE + 4 * (word % TOOLBOX_TRAPS) : OS_TRAP_TABLE + 4 * (word % OS_TRAPS);
}

export type NamedEntry = Entry & { readonly name: string };

/** Routines that are installed together, as every machine needs to know them. */
export interface TrapPlan {
  readonly routines: readonly NamedEntry[];
  /** Of each routine, the address in the dispatch tables. */
  readonly entries: readonly number[];
}

export function planFor(routines: readonly NamedEntry[]): TrapPlan {
  const entries = routines.map(({ name, trap }) => {
    if (trap === undefined) throw new TypeError(`${name} has no trap`);
    return trapTableEntry(trap);
  });
  return { routines, entries };
}

/** A routine that has been declared: where it is, or else why it is absent. */
export interface Listed {
  readonly routine: NamedEntry;
  readonly place: number | string;
}

function selects({ selector, selectorMask = 0xffffff }: Entry, d0: number): boolean {
  return selector === undefined || ((selector ^ d0) & selectorMask) === 0;
}

/** Which routines each trap serves. Of about a thousand, a run calls a few, so a trap is looked up when it is needed. */
export class TrapDirectory {
  /** Newest first, and after them those that are absent. */
  private readonly listings: (readonly [plan: TrapPlan, placeOf: (index: number) => number | string])[] = [];
  private byEntry: Map<number, readonly Listed[]> | undefined;

  add(plan: TrapPlan, addressOf: (index: number) => number): void {
    this.listings.unshift([plan, addressOf]);
    this.byEntry = undefined;
  }

  addAbsent(plan: TrapPlan, reason: string): void {
    this.listings.push([plan, () => reason]);
    this.byEntry = undefined;
  }

  routinesOf(word: number): readonly Listed[] {
    const entry = trapTableEntry(word);
    this.byEntry ??= new Map();
    const listed = this.byEntry.get(entry) ?? this.search(entry);
    this.byEntry.set(entry, listed);
    return listed;
  }

  find(word: number, d0: number): Listed | undefined {
    return this.routinesOf(word).find(({ routine }) => selects(routine, d0));
  }

  private search(entry: number): Listed[] {
    const listed: Listed[] = [];
    for (const [{ routines, entries }, placeOf] of this.listings) {
      for (let index = entries.length - 1; index >= 0; index--) {
        if (entries[index] === entry) listed.push({ routine: routines[index], place: placeOf(index) });
      }
    }
    return listed;
  }
}
