import { A0, A1, A2, D0, D1, D2 } from "../../emulator/cpu/registers.ts";
import type { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { RoutineCode } from "./calls.ts";
import { costs } from "./costs.ts";
import type { Kernel } from "./kernel.ts";
import { lazy } from "./lazy.ts";
import { OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "./low-memory.ts";
import type { TrapCall } from "./observer.ts";
import { ToolboxError } from "./os-errors.ts";
import type { HostCode } from "./routine-table.ts";
import type { Body, Entry, Signature } from "./signature.ts";
import {
  type NamedEntry,
  OS_TRAPS,
  planFor,
  TOOLBOX_BIT,
  TOOLBOX_TRAPS,
  TrapDirectory,
  type TrapPlan,
  trapTableEntry,
} from "./trap-directory.ts";
import { TRAP_WORDS } from "./trap-names.ts";

const LINE_A_VECTOR = 0x28;
/** In a Toolbox trap: return to the caller's caller. */
const AUTO_POP_BIT = 0x0400;
/** In an OS trap: A0 is a result, so the dispatcher does not restore it. */
const RETURNS_A0_BIT = 0x0100;
const HISTORY_LENGTH = 8;
/** Condition codes. */
const [N, Z, NZVC] = [0x8, 0x4, 0xf];

const SAVED_BY_OS_TRAPS = [D1, D2, A1, A2, A0];

function publishedName(word: number): string | undefined {
  return Object.keys(TRAP_WORDS).find((name) => trapTableEntry(TRAP_WORDS[name]) === trapTableEntry(word));
}

function callTo({ trap = 0 }: Entry, call: TrapCall | undefined): TrapCall | undefined {
  return call && trapTableEntry(call.word) === trapTableEntry(trap) ? call : undefined;
}

type Table = Record<string, Signature>;
export type Bodies<T extends Table> = { readonly [Name in keyof T]: Body<T[Name]> };

export type TableInstaller = Pick<Traps, "installTable" | "installUnseen">;

const plans = new WeakMap<Table, TrapPlan>();

function planOf(table: Table): TrapPlan {
  const plan = plans.get(table) ?? planFor(Object.values(table));
  plans.set(table, plan);
  return plan;
}

/** The line-A dispatcher, and its two tables in low memory, which 68k code may patch. */
export class Traps {
  /** The latest calls, oldest first. */
  readonly history: TrapCall[] = [];
  /** Where every unused entry leads. Programs compare against it to see whether a trap exists. */
  readonly unimplemented: number;

  /** How often each trap that would only have changed pixels was called. */
  readonly unseenCalls = new Map<string, number>();

  private readonly directory = new TrapDirectory();
  /** The entries of the dispatch tables that lead to a dispatcher of selectors. */
  private readonly dispatching = new Set<number>();
  private readonly osReturn: readonly [restoringA0: number, keepingA0: number];

  constructor(private readonly guest: Kernel) {
    const { routines } = guest;
    this.unimplemented = routines.add({
      name: "Unimplemented",
      run: () => {
        throw this.missing(this.latest);
      },
    });
    const osReturn = (count: number): number =>
      routines.add({ name: "OS trap return", run: () => this.returnFromOSTrap(count) });
    this.osReturn = [osReturn(SAVED_BY_OS_TRAPS.length), osReturn(SAVED_BY_OS_TRAPS.length - 1)];
  }

  get latest(): TrapCall | undefined {
    return this.history.at(-1);
  }

  /** Fills the tables and the line-A vector. RAM must be at address 0. */
  start(): void {
    const { bus, routines } = this.guest;
    const table = new DataView(new ArrayBuffer(4 * TOOLBOX_TRAPS));
    for (let index = 0; index < TOOLBOX_TRAPS; index++) table.setUint32(4 * index, this.unimplemented);
    bus.store(OS_TRAP_TABLE, new Uint8Array(table.buffer, 0, 4 * OS_TRAPS));
    bus.store(TOOLBOX_TRAP_TABLE, new Uint8Array(table.buffer));
    bus.write32(LINE_A_VECTOR, routines.add({ name: "trap dispatcher", run: () => this.takeLineA() }));
  }

  install<S extends Signature>(signature: S, implementation: Body<S>): void {
    this.installAddress(signature, this.guest.routines.add(new RoutineCode(this.guest, signature, implementation)));
  }

  /** For a trap that no signature describes. `work` finds its own arguments, and leaves the PC somewhere else. */
  installRaw(entry: NamedEntry, work: () => void): void {
    const run = (): void => {
      const call = this.latest;
      try {
        work();
      } catch (error) {
        throw this.escaping(error, entry, call);
      }
    };
    this.installAddress(entry, this.guest.routines.add({ name: entry.name, run }));
  }

  installAll<T extends Table>(table: T, bodies: Bodies<T>): void {
    const { guest } = this;
    const addresses: number[] = [];
    for (const key in table) {
      const address = guest.routines.add(new RoutineCode(guest, table[key], bodies[key]));
      addresses.push(address);
      this.route(table[key], address);
    }
    this.directory.add(planOf(table), (index) => addresses[index]);
  }

  /** The same at almost no cost, for a table that is a constant: `makeBodies` runs when one of them is first called. */
  installTable<T extends Table>(table: T, makeBodies: () => Bodies<T>): void {
    const bodies = lazy(makeBodies);
    this.reserve(table, (key) => bodies()[key] as Body<Signature>);
  }

  /** Procedures whose whole effect would be pixels. They are counted, and need a body only to take time. */
  installUnseen<T extends Table>(table: T, makeBodies: () => Partial<Bodies<T>> = () => ({})): void {
    const bodies = lazy(makeBodies);
    this.reserve(table, (key) => (...received) => {
      this.countUnseen(table[key].name);
      return (bodies()[key] as Body<Signature> | undefined)?.(...received);
    });
  }

  countUnseen(name: string): void {
    this.unseenCalls.set(name, (this.unseenCalls.get(name) ?? 0) + 1);
  }

  /** Routes a trap, or one selector of it, to any code. The stack is as if that code had been called directly. */
  installAddress(entry: NamedEntry, address: number): void {
    this.directory.add(planFor([entry]), () => address);
    this.route(entry, address);
  }

  /** Names routines that this system lacks, so that a call fails with `reason`, as in "needs Sound Manager 2.0". */
  withhold(table: Table, reason: string): void {
    this.directory.addAbsent(planOf(table), reason);
  }

  /** Installs tables if this machine `has` what they need, and otherwise withholds them. */
  given(has: boolean, reason: string): TableInstaller {
    const withhold = (table: Table): void => this.withhold(table, reason);
    return has ? this : { installTable: withhold, installUnseen: withhold };
  }

  /** The routine that a call asked for, if anyone has declared it. */
  entryOf({ word, d0 }: TrapCall): NamedEntry | undefined {
    return this.directory.find(word, d0)?.routine;
  }

  nameOf(call: TrapCall): string | undefined {
    return this.entryOf(call)?.name;
  }

  /** `SndPlay ($A805) at $00012344`. */
  describe(call: TrapCall): string {
    const hasSelector = this.directory.routinesOf(call.word).some(({ routine }) => routine.selector !== undefined);
    const number = `${hex(call.word, 4)}${hasSelector ? `, selector ${hex(call.d0)}` : ""}`;
    const name = this.nameOf(call) ?? publishedName(call.word);
    return `${name ? `${name} (${number})` : `trap ${number}`}${call.pc === undefined ? "" : ` at ${hex(call.pc)}`}`;
  }

  /** Whose code made the call that has just been dispatched, if 68k code did. */
  callerOf(entry: Entry): string | undefined {
    const pc = callTo(entry, this.latest)?.pc;
    return pc === undefined ? undefined : this.guest.loop.diagnosis.placeOf(pc);
  }

  /** Has a result code that a routine cannot return say which call it was. `latest` is as it was on entry. */
  escaping(error: unknown, entry: NamedEntry, latest: TrapCall | undefined): unknown {
    if (!(error instanceof ToolboxError) || entry.trap === undefined) return error;
    // A patch may have called other traps before it came here.
    const call = callTo(entry, latest);
    error.leaves(call ? this.describe(call) : entry.name, call?.pc !== undefined);
    return error;
  }

  describeHistory(): string[] {
    return this.history.length > 0
      ? ["Last traps, oldest first:", ...this.history.map((call) => `  ${this.describe(call)}`)]
      : [];
  }

  /** Does for a TypeScript caller what the trap word does for 68k code. */
  dispatchCall(signature: Signature): void {
    if (signature.trap === undefined) throw new TypeError(`${signature.name} has no trap: call it by address`);
    this.dispatch(signature.trap, undefined, this.guest.returnAddress);
  }

  private route({ trap = 0, selector }: Entry, address: number): void {
    const { bus, routines } = this.guest;
    const entry = trapTableEntry(trap);
    if (selector === undefined) bus.write32(entry, address);
    else if (!this.dispatching.has(entry)) {
      this.dispatching.add(entry);
      bus.write32(entry, routines.add(this.dispatcherOf(trap)));
    }
  }

  private dispatcherOf(trap: number): HostCode {
    return { name: `${hex(trap, 4)} dispatcher`, run: () => this.select(trap) };
  }

  /** Each routine gets two addresses: its own, and one that looks at the selector first. */
  private reserve(table: Table, bodyOf: (key: string) => Body<Signature>): void {
    const { guest } = this;
    const plan = planOf(table);
    const { routines, entries } = plan;
    const addressOf = guest.routines.addRange(2 * routines.length, (index) => {
      const [key, signature] = Object.entries(table)[index >> 1];
      if (index & 1) return this.dispatcherOf(signature.trap ?? 0);
      const body = lazy(() => bodyOf(key));
      return new RoutineCode<Signature>(guest, signature, (...received) => body()(...received));
    });
    const { ramView } = guest.bus;
    for (let index = 0; index < routines.length; index++) {
      ramView.setUint32(entries[index], addressOf(2 * index + Number(routines[index].selector !== undefined)));
    }
    this.directory.add(plan, (index) => addressOf(2 * index));
  }

  private takeLineA(): void {
    const { cpu, bus } = this.guest;
    cpu.returnFromException();
    const { pc } = cpu;
    this.dispatch(bus.read16(pc), pc, pc + 2);
  }

  private dispatch(word: number, pc: number | undefined, returnAddress: number): void {
    const { guest } = this;
    const { cpu, bus } = guest;
    guest.pay(costs.trapDispatch);
    const call: TrapCall = { word, pc, d0: cpu.r[D0] };
    if (this.history.push(call) > HISTORY_LENGTH) this.history.shift();
    for (const observer of guest.observers) observer.trap?.(call);

    if (!(word & TOOLBOX_BIT)) {
      const keepsA0 = word & RETURNS_A0_BIT ? 1 : 0;
      guest.push32(returnAddress);
      for (let index = 0; index < SAVED_BY_OS_TRAPS.length - keepsA0; index++) {
        guest.push32(cpu.r[SAVED_BY_OS_TRAPS[index]]);
      }
      guest.push32(this.osReturn[keepsA0]);
      cpu.r[D1] = word;
    } else if (!(word & AUTO_POP_BIT)) {
      guest.push32(returnAddress);
    }
    cpu.jump(bus.read32(trapTableEntry(word)));
  }

  private returnFromOSTrap(savedCount: number): void {
    const { guest } = this;
    const { cpu } = guest;
    for (let index = savedCount - 1; index >= 0; index--) cpu.r[SAVED_BY_OS_TRAPS[index]] = guest.pop32();
    // TST.W D0, so that the caller can branch on the result code.
    const result = (cpu.r[D0] << 16) >> 16;
    cpu.sr = (cpu.sr & ~NZVC) | (result < 0 ? N : 0) | (result === 0 ? Z : 0);
    cpu.jump(guest.pop32());
  }

  private select(word: number): void {
    const d0 = this.guest.cpu.r[D0];
    const place = this.directory.find(word, d0)?.place;
    if (typeof place !== "number") throw this.missing({ word, pc: this.latest?.pc, d0 });
    this.guest.cpu.jump(place);
  }

  private missing(call: TrapCall | undefined): GuestError {
    if (!call) return this.guest.crash("a jump to the Unimplemented routine");
    const place = this.directory.find(call.word, call.d0)?.place;
    return this.guest.crash(`${this.describe(call)} ${typeof place === "string" ? place : "is not implemented"}`);
  }
}
