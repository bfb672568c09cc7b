import { anything, type Check, options } from "../checks.ts";
import type { Memory } from "../memory.ts";
import { type Field, readBytes, trailingBytes, writeBytes } from "./fields.ts";

type AnyField = Field<unknown, unknown, unknown>;
type Fields = Record<string, AnyField>;

/** An editor shows this as its fields, where it would show `T` as the declarations that they follow from. */
type Spelt<T> = { [K in keyof T]: T[K] } & {};

type LiveFields<F extends Fields> = { -readonly [K in keyof F]: ReturnType<F[K]["read"]> };
type PutFields<F extends Fields> = Spelt<{ readonly [K in keyof F]?: Parameters<F[K]["write"]>[2] }>;
type PlainFields<F extends Fields> = Spelt<{
  -readonly [K in keyof F as F[K] extends typeof trailingBytes ? never : K]: ReturnType<F[K]["copy"]>;
}>;
type ViewFields<F extends Fields> = Spelt<LiveFields<F> & { readonly address: number }>;

/** A record's declaration. `write` stores only the fields that it is given. */
export interface Layout<F extends Fields> extends Field<ViewFields<F>, PutFields<F> | ViewFields<F>, PlainFields<F>> {
  /** Each field's distance from the record's start, in bytes. */
  readonly offsets: { readonly [K in keyof F]: number };
  /** A live view of the record at an address: its fields read and write guest memory. */
  at(memory: Memory, address: number): ViewFields<F>;
}

/** A record in guest memory: `View<typeof SndChannel>`. Reading or assigning a field is a bus access. */
export type View<L extends AnyField> = ReturnType<L["read"]>;

/** A copy of a record's fields: `Values<typeof SndCommand>`. */
export type Values<L extends AnyField> = ReturnType<L["copy"]>;

/** A view holds only an address, so 68k code and TypeScript see the same bytes. */
export class RecordView {
  // Only declared: defining fields in a class with so many subclasses would make every new view slow.
  declare readonly memory: Memory;
  declare readonly address: number;

  constructor(memory: Memory, address: number) {
    this.memory = memory;
    this.address = address;
  }
}

type Placed = readonly [name: string, offset: number, field: AnyField];

/** What makes a view. Its class is made on first use: of some two hundred layouts, a run needs a few. */
function viewMaker<T>(placed: readonly Placed[]): (memory: Memory, address: number) => T {
  let View: typeof RecordView | undefined;
  return (memory, address) => {
    View ??= viewClass(placed);
    return new View(memory, address) as T;
  };
}

function viewClass(placed: readonly Placed[]): typeof RecordView {
  const View = class extends RecordView {};
  for (const [name, offset, field] of placed) {
    Object.defineProperty(View.prototype, name, {
      get(this: RecordView): unknown {
        return field.read(this.memory, this.address + offset);
      },
      set(this: RecordView, value: unknown): void {
        if (this.memory.checksValues) field.check?.(value, name);
        field.write(this.memory, this.address + offset, value);
      },
    });
  }
  return View;
}

type Compiled = (memory: Memory, address: number, values?: unknown) => unknown;

/**
 * One statement for each field. A loop over the fields is several times slower, since no call in it is inlined, so it
 * serves only where the host forbids generated code.
 */
function compile(
  placed: readonly Placed[],
  loop: Compiled,
  statement: (name: string, field: string, where: string) => string,
  before: string = "",
  after: string = "",
): Compiled {
  const fields = placed.map((_, index) => `field${index}`);
  const body = placed.map(([name, offset], index) => statement(name, fields[index], `memory, address + ${offset}`));
  const source = `return (memory, address, values) => { ${before} ${body.join("\n")} ${after} }`;
  try {
    return new Function(...fields, source)(...placed.map(([, , field]) => field));
  } catch (error) {
    if (error instanceof EvalError) return loop;
    throw error;
  }
}

function writerOf(placed: readonly Placed[]): Compiled {
  const loop: Compiled = (memory, address, values) => {
    for (const [name, offset, field] of placed) {
      const value = (values as Record<string, unknown>)[name];
      if (value !== undefined) field.write(memory, address + offset, value);
    }
  };
  return compile(
    placed,
    loop,
    (name, field, where) => `if (values.${name} !== undefined) ${field}.write(${where}, values.${name});`,
  );
}

function copierOf(placed: readonly Placed[]): Compiled {
  const loop: Compiled = (memory, address) =>
    Object.fromEntries(placed.map(([name, offset, field]) => [name, field.copy(memory, address + offset)]));
  return compile(placed, loop, (name, field, where) => `${name}: ${field}.copy(${where}),`, "return {", "}");
}

const even = (offset: number): number => offset + (offset & 1);

/** Lays fields out in order, as 68k Pascal and C do: bytes packed, everything else at even offsets. */
export function record<F extends Fields>(fields: F): Layout<F> {
  let end = 0;
  const placed = Object.entries(fields).map(([name, field]): Placed => {
    const offset = field.aligned ? even(end) : end;
    end = offset + field.size;
    return [name, offset, field];
  });
  const size = even(end);
  const copied = placed.filter(([, , field]) => field !== trailingBytes);
  const at = viewMaker<ViewFields<F>>(placed);
  let write: Compiled | undefined;
  let copy: Compiled | undefined;
  let checkFields: Check | undefined;
  const check: Check = (values, name) => {
    checkFields ??= options(Object.fromEntries(placed.map(([key, , field]) => [key, field.check ?? anything])));
    if (!(values instanceof RecordView)) checkFields(values, name);
  };

  return {
    size,
    aligned: true,
    fields,
    offsets: Object.fromEntries(placed.map(([name, offset]) => [name, offset])) as Layout<F>["offsets"],
    at,
    read: at,
    check,
    write(memory: Memory, address: number, values: PutFields<F> | ViewFields<F>): void {
      if (values instanceof RecordView) {
        writeBytes(memory, address, readBytes(values.memory, values.address, size));
        return;
      }
      if (memory.checksValues) check(values, "write: values");
      write ??= writerOf(placed);
      write(memory, address, values);
    },
    copy(memory: Memory, address: number): PlainFields<F> {
      copy ??= copierOf(copied);
      return copy(memory, address) as PlainFields<F>;
    },
    format: (values) =>
      `{${copied.map(([name, , field]) => `${name}: ${field.format(Object(values)[name])}`).join(", ")}}`,
  };
}

type Globals = Record<string, readonly [address: number, field: AnyField]>;
type GlobalsView<G extends Globals> = { -readonly [K in keyof G]: ReturnType<G[K][1]["read"]> };

export interface GlobalsLayout<G extends Globals> {
  readonly addresses: { readonly [K in keyof G]: number };
  /** @internal */
  readonly variables: G;
  in(memory: Memory): GlobalsView<G>;
}

/** Declares variables at fixed addresses. */
export function globals<G extends Globals>(variables: G): GlobalsLayout<G> {
  const placed = Object.entries(variables).map(([name, [address, field]]): Placed => [name, address, field]);
  const at = viewMaker<GlobalsView<G>>(placed);
  return {
    addresses: Object.fromEntries(placed.map(([name, address]) => [name, address])) as GlobalsLayout<G>["addresses"],
    variables,
    in: (memory) => at(memory, 0),
  };
}
