// What the api.ts and callbacks.ts files are made of. A type that is derived from a signature can have no parameter
// names, so they spell the public routines out, and the type checker holds the two equal.

import type { Field } from "../../emulator/media/fields.ts";
import type { Values, View } from "../../emulator/media/record.ts";
import type { Implementation, Signature } from "./signature.ts";

interface AnyLayout extends Field<unknown, unknown, unknown> {
  readonly offsets: object;
}

type Put<L extends AnyLayout> = Exclude<Parameters<L["write"]>[2], { readonly address: number }>;

// An alias of one of these keeps its own name in hovers and errors, as one of `View` or `Values` does not.
export type FieldsOf<L extends AnyLayout> = { [K in keyof Put<L>]: Put<L>[K] };
export type ViewOf<L extends AnyLayout> = { [K in keyof View<L>]: View<L>[K] };
export type CopyOf<L extends AnyLayout> = { [K in keyof Values<L>]: Values<L>[K] };

type AllGiven<F> = F extends (...inputs: infer P) => infer R ? (...parameters: Required<P>) => R : never;

/** `Calls`, each with `.exact`. `Exact` need list only those whose parameters differ. */
export type WithExact<Calls, Exact> = Calls & {
  readonly [Name in keyof Calls]: {
    /** The routine with the book's own parameter list and result. It throws no `ToolboxError`. */
    exact: Name extends keyof Exact ? Exact[Name] : AllGiven<Calls[Name]>;
  };
};

/** The signature of a routine that an application supplies, for `mac.procPtr`. `F` is that routine in TypeScript. */
export interface Callback<F> extends Signature {
  /** Never there: it only carries the type. */
  readonly implementedBy?: F;
}

export type FunctionOf<S extends Signature> = "implementedBy" extends keyof S
  ? NonNullable<S["implementedBy" & keyof S]>
  : Implementation<S>;
