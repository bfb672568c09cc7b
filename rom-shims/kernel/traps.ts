import { A0, A1, A2, D0, D1, D2 } from "../../emulator/cpu/registers.ts";
import type { GuestError } from "../../emulator/errors.ts";
import { hex } from "../../emulator/hex.ts";
import { enterRoutine } from "./calls.ts";
import { costs } from "./costs.ts";
import type { Kernel } from "./kernel.ts";
import { lazy } from "./lazy.ts";
import { OS_TRAP_TABLE, TOOLBOX_TRAP_TABLE } from "./low-memory.ts";
import type { TrapCall } from "./observer.ts";
import type { Body, Entry, Signature } from "./signature.ts";
import { TRAP_WORDS } from "./trap-names.ts";

const LINE_A_VECTOR = 0x28;
const TOOLBOX_BIT = 0x0800;
/** In a Toolbox trap: return to the caller's caller. */
const AUTO_POP_BIT = 0x0400;
/** In an OS trap: A0 is a result, so the dispatcher does not restore it. */
const RETURNS_A0_BIT = 0x0100;
const OS_TRAPS = 0x100;
const TOOLBOX_TRAPS = 0x400;
const HISTORY_LENGTH = 8;
/** Condition codes. */
const [N, Z, NZVC] = [0x8, 0x4, 0xf];

const SAVED_BY_OS_TRAPS = [D1, D2, A1, A2, A0];

/** The address of a trap's entry in the dispatch tables. */
export function trapTableEntry(word: number): number {
  return word & TOOLBOX_BIT ? TOOLBOX_TRAP_TABLE + 4 * (word % TOOLBOX_TRAPS) : OS_TRAP_TABLE + 4 * (word % OS_TRAPS);
}

function publishedName(word: number): string | undefined {
  return Object.keys(TRAP_WORDS).find((name) => trapTableEntry(TRAP_WORDS[name]) === trapTableEntry(word));
}

type Named = Entry & { readonly name: string };

interface Known {
  readonly entry: Named;
  readonly address: number | undefined;
  /** Why there is no address. */
  readonly absence: string | undefined;
}

type Table = Record<string, Signature>;
export type Bodies<T extends Table> = { readonly [Name in keyof T]: Body<T[Name]> };

export type TableInstaller = Pick<Traps, "installTable" | "installUnseen">;

/** What every machine needs to know of a table of signatures. */
interface Plan {
  readonly keys: readonly string[];
  /** Of each routine, the address in the dispatch tables. */
  readonly entries: readonly number[];
  readonly selected: readonly boolean[];
}

const plans = new WeakMap<Table, Plan>();

function planOf(table: Table): Plan {
  let plan = plans.get(table);
  if (!plan) {
    const signatures = Object.values(table);
    plan = {
      keys: Object.keys(table),
      entries: signatures.map(({ trap }) => trapTableEntry(trap ?? 0)),
      selected: signatures.map(({ selector }) => selector !== undefined),
    };
    plans.set(table, plan);
  }
  return plan;
}

function selects({ selector, selectorMask = 0xffffff }: Entry, d0: number): boolean {
  return selector === undefined || ((selector ^ d0) & selectorMask) === 0;
}

/** The line-A dispatcher, and its two tables in low memory, which 68k code may patch. */
export class Traps {
  /** The latest calls, oldest first. */
  readonly history: TrapCall[] = [];
  /** Where every unused entry leads. Programs compare against it to see whether a trap exists. */
  readonly unimplemented: number;

  /** How often each trap that would only have changed pixels was called. */
  readonly unseenCalls = new Map<string, number>();

  private readonly known = new Map<number, Known[]>();
  /** Installed or withheld, but not yet entered in `known`. */
  private unlisted: [table: Table, addressOf?: (index: number) => number, absence?: string][] = [];
  private readonly osReturn: readonly [restoringA0: number, keepingA0: number];

  constructor(private readonly guest: Kernel) {
    const { routines } = guest;
    this.unimplemented = routines.add({
      name: "Unimplemented",
      run: () => {
        throw this.missing(this.history.at(-1));
      },
    });
    const osReturn = (count: number): number =>
      routines.add({ name: "OS trap return", run: () => this.returnFromOSTrap(count) });
    this.osReturn = [osReturn(SAVED_BY_OS_TRAPS.length), osReturn(SAVED_BY_OS_TRAPS.length - 1)];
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
    const { guest } = this;
    const run = (): void => enterRoutine(guest, signature, implementation);
    this.installAddress(signature, guest.routines.add({ name: signature.name, run }));
  }

  installAll<T extends Table>(signatures: T, implementations: Bodies<T>): void {
    for (const name in signatures) this.install(signatures[name], implementations[name]);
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
  installAddress(entry: Named, address: number): void {
    const siblings = this.siblings(entry);
    const dispatching = siblings.some((sibling) => sibling.address !== undefined);
    siblings.unshift({ entry, address, absence: undefined });
    const tableEntry = trapTableEntry(entry.trap ?? 0);
    if (entry.selector === undefined) {
      this.guest.bus.write32(tableEntry, address);
    } else if (!dispatching) {
      const dispatcher = { name: `${hex(entry.trap ?? 0, 4)} dispatcher`, run: (): void => this.select(siblings) };
      this.guest.bus.write32(tableEntry, this.guest.routines.add(dispatcher));
    }
  }

  /** Names a routine that this system lacks, so that a call fails with `reason`, as in "needs Sound Manager 2.0". */
  withhold(entry: Named, reason: string): void {
    this.siblings(entry).push({ entry, address: undefined, absence: reason });
  }

  /** Installs tables if this machine `has` what they need, and otherwise withholds them. */
  given(has: boolean, reason: string): TableInstaller {
    const withhold = (table: Table): void => void this.unlisted.push([table, undefined, reason]);
    return has ? this : { installTable: withhold, installUnseen: withhold };
  }

  /** The routine that a call asked for, if anyone has declared it. */
  entryOf({ word, d0 }: TrapCall): Named | undefined {
    return this.find(word, d0)?.entry;
  }

  nameOf(call: TrapCall): string | undefined {
    return this.entryOf(call)?.name;
  }

  /** `SndPlay ($A805) at $00012344`. */
  describe(call: TrapCall): string {
    const hasSelector = this.listed(call.word).some(({ entry }) => entry.selector !== undefined);
    const number = `${hex(call.word, 4)}${hasSelector ? `, selector ${hex(call.d0)}` : ""}`;
    const name = this.nameOf(call) ?? publishedName(call.word);
    return `${name ? `${name} (${number})` : `trap ${number}`}${call.pc === undefined ? "" : ` at ${hex(call.pc)}`}`;
  }

  /** Whose code made the call that has just been dispatched, if 68k code did. */
  callerOf({ trap = 0 }: Entry): string | undefined {
    const { word = 0, pc } = this.history.at(-1) ?? {};
    return pc !== undefined && trapTableEntry(word) === trapTableEntry(trap)
      ? this.guest.loop.diagnosis.placeOf(pc)
      : undefined;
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

  /** Each routine gets two addresses: its own, and one that looks at the selector first. */
  private reserve(table: Table, bodyOf: (key: string) => Body<Signature>): void {
    const { guest } = this;
    const { keys, entries, selected } = planOf(table);
    const addressOf = guest.routines.addRange(2 * keys.length, (index) => {
      const key = keys[index >> 1];
      const signature = table[key];
      const { name, trap = 0 } = signature;
      if (index & 1) return { name: `${hex(trap, 4)} dispatcher`, run: () => this.select(this.listed(trap)) };
      const body = lazy(() => bodyOf(key));
      const enter: Body<Signature> = (...received) => body()(...received);
      return { name, run: () => enterRoutine(guest, signature, enter) };
    });
    const { ramView } = guest.bus;
    for (let index = 0; index < keys.length; index++) {
      ramView.setUint32(entries[index], addressOf(2 * index + Number(selected[index])));
    }
    this.unlisted.push([table, addressOf]);
  }

  private listed(word: number): readonly Known[] {
    if (this.unlisted.length > 0) {
      for (const [table, addressOf, absence] of this.unlisted) {
        for (const [index, entry] of Object.values(table).entries()) {
          this.siblings(entry).unshift({ entry, address: addressOf?.(2 * index), absence });
        }
      }
      this.unlisted = [];
    }
    return this.known.get(trapTableEntry(word)) ?? [];
  }

  private siblings({ trap, name }: Named): Known[] {
    if (trap === undefined) throw new TypeError(`${name} has no trap`);
    const siblings = this.known.get(trapTableEntry(trap)) ?? [];
    this.known.set(trapTableEntry(trap), siblings);
    return siblings;
  }

  private find(word: number, d0: number): Known | undefined {
    return this.listed(word).find(({ entry }) => selects(entry, d0));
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

  private select(siblings: readonly Known[]): void {
    const d0 = this.guest.cpu.r[D0];
    const address = siblings.find(({ entry }) => selects(entry, d0))?.address;
    if (address === undefined) {
      throw this.missing({ word: siblings[0].entry.trap ?? 0, pc: this.history.at(-1)?.pc, d0 });
    }
    this.guest.cpu.jump(address);
  }

  private missing(call: TrapCall | undefined): GuestError {
    if (!call) return this.guest.crash("a jump to the Unimplemented routine");
    return this.guest.crash(`${this.describe(call)} ${this.find(call.word, call.d0)?.absence ?? "is not implemented"}`);
  }
}
