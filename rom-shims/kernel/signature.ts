import type { Field, Scalar } from "../../emulator/media/fields.ts";
import type { ResultCode } from "./os-errors.ts";
import type { Parameter } from "./parameters.ts";
import type { Waiting } from "./waiting.ts";

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7;
export type Register = `d${Digit}` | `a${Digit}`;

/** A register's index in the processor's register file. */
export function registerIndex(register: Register): number {
  return (register[0] === "a" ? 8 : 0) + Number(register[1]);
}

export interface Entry {
  /** The line-A word, flag bits included. A callback has none. */
  readonly trap?: number;
  /** What the glue puts in D0 for a trap that serves several routines. */
  readonly selector?: number;
  /** The bits of D0 that count. By default all but the top byte, which holds an unreliable argument count. */
  readonly selectorMask?: number;
  /** A long that the glue pushes after the arguments and the callee removes, as a component call's header. */
  readonly trailer?: number;
  /** False if the books forbid a call at interrupt time. */
  readonly interruptSafe?: boolean;
  /** It is on Inside Macintosh's list of routines that may move or purge memory. */
  readonly movesMemory?: boolean;
  /** Emulated seconds that 68k code may take before it counts as hung, if not the guest's usual limit. */
  readonly patience?: number;
}

type Result = Scalar<unknown> | undefined;

/** A routine's one declaration. The typed function, the trap glue and the trace line all follow from it. */
export interface Signature<P extends readonly Parameter[] = readonly Parameter[], R extends Result = Result>
  extends Entry {
  readonly name: string;
  readonly parameters: P;
  readonly result: R;
  /** Where each parameter and the `result` travel. Absent for the Pascal convention. */
  readonly registers?: Readonly<Record<string, Register | undefined>>;
  /** @internal The same as indices into the register file: one for each parameter, and then the result's. */
  readonly places?: readonly number[];
}

/** Every signature has the same fields in the same order, which keeps the glue's reads of them fast. */
function signature<P extends readonly Parameter[], R extends Result>(
  name: string,
  parameters: P,
  result: R,
  registers: Signature["registers"],
  { trap, selector, selectorMask, trailer, interruptSafe, movesMemory, patience }: Entry,
): Signature<P, R> {
  return {
    name,
    parameters,
    result,
    registers,
    places: registers && [...parameters, { name: "result" }].map(({ name }) => registerIndex(registers[name] ?? "d0")),
    trap,
    selector,
    selectorMask,
    trailer,
    interruptSafe,
    movesMemory,
    patience,
  };
}

/** A routine that takes its arguments on the stack and removes them. */
export function pascal<const P extends readonly Parameter[], R extends Result = undefined>(
  name: string,
  parameters: P,
  result?: R,
  entry: Entry = {},
): Signature<P, R> {
  return signature(name, parameters, result as R, undefined, entry);
}

/** A routine that takes its arguments in registers. A VAR parameter is then the register itself. */
export function inRegisters<const P extends readonly Parameter[], R extends Result = undefined>(
  name: string,
  parameters: P,
  result: R,
  registers: { readonly [Name in P[number]["name"]]: Register } & { readonly result?: Register },
  entry: Entry = {},
): Signature<P, R> {
  return signature(name, parameters, result, { result: "d0", ...registers }, entry);
}

type Row = readonly [trap: number, parameters: readonly Parameter[], result?: Result, entry?: Entry];

/** A table of Pascal signatures, a line each, named by their keys. */
export function pascalTraps<const T extends Record<string, Row>>(
  rows: T,
): { [Name in keyof T]: Signature<T[Name][1], T[Name][2] extends Scalar<unknown> ? T[Name][2] : undefined> } {
  const signatures = Object.entries(rows).map(([name, [trap, parameters, result, entry]]) => [
    name,
    pascal(name, parameters, result, { trap, ...entry }),
  ]);
  return Object.fromEntries(signatures);
}

export const MOVES: Entry = { movesMemory: true, interruptSafe: false };

/** For a trap that looks only at the low word of D0. */
export const wordSelector = (selector: number, more?: Entry): Entry => ({ selector, selectorMask: 0xffff, ...more });
/** For one that looks only at its low byte. The byte above it may count the arguments. */
export const byteSelector = (selector: number, more?: Entry): Entry => ({ selector, selectorMask: 0xff, ...more });

/** The same table, with every routine marked as one that may move memory. */
export function moving<T extends Record<string, Signature>>(signatures: T): T {
  return Object.fromEntries(Object.entries(signatures).map(([key, each]) => [key, { ...each, ...MOVES }])) as T;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a procedure's function returns void
export type ResultOf<S extends Signature> = S["result"] extends Scalar<infer T> ? T : void;

type Given<P extends Parameter> = Parameters<P["pass"]>[0];
type AllGiven<P extends readonly Parameter[]> = { -readonly [K in keyof P]: Given<P[K]> };
type AllReceived<P extends readonly Parameter[]> = { -readonly [K in keyof P]: ReturnType<P[K]["receive"]> };

/** The arguments exactly as the books list them. A VAR parameter is an address or a `Box`. */
export type ExactArguments<S extends Signature> = AllGiven<S["parameters"]>;

export type Implementation<S extends Signature> = (...received: AllReceived<S["parameters"]>) => ResultOf<S>;

/** The same for the system's own routines, which may wait. */
export type Body<S extends Signature> = Implementation<S> | WaitingBody<S>;
type WaitingBody<S extends Signature> = (
  ...received: AllReceived<S["parameters"]>
) => ResultOf<S> | Waiting<ResultOf<S>>;

type Inputs<P> = P extends readonly [infer First extends Parameter, ...infer Rest]
  ? First["mode"] extends "out"
    ? Inputs<Rest>
    : First["target"] extends Field<unknown, infer Put, unknown>
      ? [Put, ...Inputs<Rest>]
      : First["mode"] extends "optional"
        ? [Given<First>?, ...Inputs<Rest>]
        : [Given<First>, ...Inputs<Rest>]
  : [];

type VarParameters<P> = P extends readonly [infer First extends Parameter, ...infer Rest]
  ? First["target"] extends undefined
    ? VarParameters<Rest>
    : [First, ...VarParameters<Rest>]
  : [];

type Copied<P extends Parameter> = P["target"] extends Field<unknown, never, infer Plain> ? Plain : never;
type ByName<V extends readonly Parameter[]> = { [P in V[number] as P["name"]]: Copied<P> };

type Outputs<S extends Signature, V = VarParameters<S["parameters"]>> = V extends readonly []
  ? ResultOf<S>
  : V extends readonly Parameter[]
    ? S["result"] extends ResultCode | undefined
      ? V extends readonly [infer Only extends Parameter]
        ? Copied<Only>
        : ByName<V>
      : ByName<V> & { result: ResultOf<S> }
    : never;

/**
 * A routine as TypeScript calls it. Without VAR parameters it returns what the book says, result code included.
 * With them it returns their values (one alone, several by name) and throws a `ToolboxError` for a result code.
 */
export type Routine<S extends Signature> = ((...inputs: Inputs<S["parameters"]>) => Outputs<S>) & {
  /** The routine with the book's own parameter list and result. It throws no `ToolboxError`. */
  exact(...parameters: ExactArguments<S>): ResultOf<S>;
};

export type Routines<T extends Record<string, Signature>> = { readonly [Name in keyof T]: Routine<T[Name]> };

export function returnsResultCode(signature: Signature): boolean {
  return signature.result !== undefined && "isResultCode" in signature.result;
}
