import type { Memory } from "../../emulator/memory.ts";
import { type Field, readBytes, writeBytes } from "./fields.ts";

type AnyField = Field<unknown, unknown, unknown>;
type Fields = Record<string, AnyField>;

type LiveFields<F extends Fields> = { -readonly [K in keyof F]: ReturnType<F[K]["read"]> };
type PutFields<F extends Fields> = { readonly [K in keyof F]?: Parameters<F[K]["write"]>[2] };
type PlainFields<F extends Fields> = { -readonly [K in keyof F]: ReturnType<F[K]["copy"]> };
type ViewFields<F extends Fields> = LiveFields<F> & { readonly address: number };

/** A record's declaration. `write` stores only the fields that it is given. */
export interface Layout<F extends Fields> extends Field<ViewFields<F>, PutFields<F> | ViewFields<F>, PlainFields<F>> {
  readonly offsets: { readonly [K in keyof F]: number };
  at(memory: Memory, address: number): ViewFields<F>;
}

/** A record in guest memory: `View<typeof SndChannel>`. Reading or assigning a field is a bus access. */
export type View<L extends AnyField> = ReturnType<L["read"]>;

/** A copy of a record's fields: `Values<typeof SndCommand>`. */
export type Values<L extends AnyField> = ReturnType<L["copy"]>;

/** A view holds only an address, so 68k code and TypeScript see the same bytes. */
export class RecordView {
  constructor(
    readonly memory: Memory,
    readonly address: number,
  ) {}
}

type Placed = readonly [name: string, offset: number, field: AnyField];

function viewClass(placed: readonly Placed[]): typeof RecordView {
  const View = class extends RecordView {};
  for (const [name, offset, field] of placed) {
    Object.defineProperty(View.prototype, name, {
      get(this: RecordView): unknown {
        return field.read(this.memory, this.address + offset);
      },
      set(this: RecordView, value: unknown): void {
        field.write(this.memory, this.address + offset, value);
      },
    });
  }
  return View;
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
  const View = viewClass(placed);
  const at = (memory: Memory, address: number): ViewFields<F> => new View(memory, address) as unknown as ViewFields<F>;

  return {
    size,
    aligned: true,
    offsets: Object.fromEntries(placed.map(([name, offset]) => [name, offset])) as Layout<F>["offsets"],
    at,
    read: at,
    write(memory: Memory, address: number, values: PutFields<F> | ViewFields<F>): void {
      if (values instanceof RecordView) {
        writeBytes(memory, address, readBytes(values.memory, values.address, size));
        return;
      }
      for (const [name, offset, field] of placed) {
        if (values[name] !== undefined) field.write(memory, address + offset, values[name]);
      }
    },
    copy: (memory, address) =>
      Object.fromEntries(
        placed.map(([name, offset, field]) => [name, field.copy(memory, address + offset)]),
      ) as PlainFields<F>,
    format: (values) => `{${placed.map(([name, , field]) => `${name}: ${field.format(values[name])}`).join(", ")}}`,
  };
}

type Globals = Record<string, readonly [address: number, field: AnyField]>;
type GlobalsView<G extends Globals> = { -readonly [K in keyof G]: ReturnType<G[K][1]["read"]> };

export interface GlobalsLayout<G extends Globals> {
  readonly addresses: { readonly [K in keyof G]: number };
  in(memory: Memory): GlobalsView<G>;
}

/** Declares variables at fixed addresses. */
export function globals<G extends Globals>(variables: G): GlobalsLayout<G> {
  const placed = Object.entries(variables).map(([name, [address, field]]): Placed => [name, address, field]);
  const View = viewClass(placed);
  return {
    addresses: Object.fromEntries(placed.map(([name, address]) => [name, address])) as GlobalsLayout<G>["addresses"],
    in: (memory) => new View(memory, 0) as unknown as GlobalsView<G>,
  };
}
