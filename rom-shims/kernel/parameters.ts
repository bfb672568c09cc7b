import { aNumber, type Check, unless } from "../../emulator/checks.ts";
import { hex } from "../../emulator/hex.ts";
import { type Field, ptr, type Scalar, str255 } from "../../emulator/media/fields.ts";
import { RecordView } from "../../emulator/media/record.ts";
import type { Memory } from "../../emulator/memory.ts";
import type { Implementation, Signature } from "./signature.ts";

/** What a parameter may use while a call is set up. */
export interface CallFrame {
  readonly bus: Memory;
  /** Zeroed stack space that lasts as long as the call. */
  reserve(size: number): number;
  addressOf<S extends Signature>(signature: S, implementation: Implementation<S>): number;
}

/** How a value travels as an argument: a caller gives a `Given`, and the routine receives a `Received`. */
export interface ArgumentType<Given, Received> {
  readonly size: 1 | 2 | 4;
  pass(value: Given, frame: CallFrame): number;
  receive(bits: number, memory: Memory): Received;
  describe(bits: number, memory: Memory): string;
  /** @internal Of what a library user gives for it. */
  readonly check?: Check;
  /** @internal What it was made from, for declaring it in another language. */
  readonly declared?: { value: AnyField } | { pointee: AnyField } | { routine: Signature };
}

type AnyField = Field<unknown, unknown, unknown>;

export interface Parameter<
  Name extends string = string,
  Given = unknown,
  Received = unknown,
  Mode = "in" | "optional" | "out" | "inOut",
  Target = AnyField | undefined,
> extends ArgumentType<Given, Received> {
  readonly name: Name;
  readonly mode: Mode;
  /** What a VAR parameter points at. */
  readonly target: Target;
}

/** A caller's variable, copied to the guest before a call and back after it. */
export interface Box<T> {
  value: T;
}

/** A VAR parameter as its routine sees it. */
export interface Variable<Live, Put = Live> {
  readonly address: number;
  get value(): Live;
  set value(value: Put);
}

class GuestVariable<Live, Put> implements Variable<Live, Put> {
  constructor(
    private readonly field: Field<Live, Put, unknown>,
    private readonly memory: Memory,
    readonly address: number,
  ) {}

  get value(): Live {
    return this.field.read(this.memory, this.address);
  }

  set value(value: Put) {
    this.field.write(this.memory, this.address, value);
  }
}

function byValue<T>(type: Scalar<T>): ArgumentType<T, T> {
  return {
    size: type.size,
    check: type.check,
    declared: { value: type },
    pass: (value) => type.encode(value),
    receive: (bits) => type.decode(bits),
    describe: (bits) => type.format(type.decode(bits)),
  };
}

/** A record or string passed by address. A caller gives the address, a view, or values to be put on the stack. */
export function ref<Live, Put, Plain>(field: Field<Live, Put, Plain>): ArgumentType<Put | number, Live> {
  return {
    size: 4,
    declared: { pointee: field },
    check: (value, name) => (typeof value === "number" ? ptr : field).check?.(value, name),
    pass(value: Put | number, frame: CallFrame): number {
      if (typeof value === "number") return value;
      if (value instanceof RecordView) return value.address;
      const address = frame.reserve(field.size);
      field.write(frame.bus, address, value);
      return address;
    },
    receive: (bits, memory) => field.read(memory, bits >>> 0),
    describe: (bits, memory) => (bits === 0 || field.size > 256 ? hex(bits) : field.format(field.copy(memory, bits))),
  };
}

/** A Str255. NIL arrives as the empty string. */
export const text: ArgumentType<string | number, string> = {
  ...ref(str255),
  receive: (bits, memory) => (bits === 0 ? "" : str255.read(memory, bits >>> 0)),
};

const aProcPtr: Check = unless("function", aNumber(-(2 ** 31), 2 ** 32 - 1));

/** A ProcPtr. A caller gives the address of 68k code, or a function, which is then given an address. */
export function proc<S extends Signature>(signature: S): ArgumentType<Implementation<S> | number, number> {
  return {
    ...byValue(ptr),
    check: aProcPtr,
    declared: { routine: signature },
    pass: (value, frame) => (typeof value === "number" ? value : frame.addressOf(signature, value)),
  };
}

type InType<Given, Received> = ArgumentType<Given, Received> | (Scalar<Given> & Scalar<Received>);

function byMode<Name extends string, Given, Received, Mode>(
  name: Name,
  type: InType<Given, Received>,
  mode: Mode,
): Parameter<Name, Given, Received, Mode, undefined> {
  const passing = "pass" in type ? type : (byValue<Given>(type) as unknown as ArgumentType<Given, Received>);
  const { size, pass, receive, describe, check, declared } = passing;
  return { name, mode, target: undefined, size, pass, receive, describe, check, declared };
}

export function arg<const Name extends string, T>(name: Name, type: Scalar<T>): Parameter<Name, T, T, "in", undefined>;
export function arg<const Name extends string, Given, Received>(
  name: Name,
  type: ArgumentType<Given, Received>,
): Parameter<Name, Given, Received, "in", undefined>;
export function arg(name: string, type: InType<unknown, unknown>): Parameter {
  return byMode(name, type, "in" as const);
}

/** An argument that a TypeScript caller may leave out, to pass 0, NIL or false. */
export function optional<const Name extends string, T>(
  name: Name,
  type: Scalar<T>,
): Parameter<Name, T, T, "optional", undefined>;
export function optional<const Name extends string, Given, Received>(
  name: Name,
  type: ArgumentType<Given, Received>,
): Parameter<Name, Given, Received, "optional", undefined>;
export function optional(name: string, type: InType<unknown, unknown>): Parameter {
  return byMode(name, type, "optional" as const);
}

type VarParameter<Name extends string, Live, Put, Plain, Mode> = Parameter<
  Name,
  Box<Put | undefined> | number,
  Variable<Live, Put>,
  Mode,
  Field<Live, Put, Plain>
>;

function variable<Name extends string, Live, Put, Plain, Mode>(
  name: Name,
  target: Field<Live, Put, Plain>,
  mode: Mode,
): VarParameter<Name, Live, Put, Plain, Mode> {
  return {
    name,
    mode,
    target,
    size: 4,
    pass(box: Box<Put | undefined> | number, frame: CallFrame): number {
      if (typeof box === "number") return box;
      const address = frame.reserve(target.size);
      if (box.value !== undefined) target.write(frame.bus, address, box.value);
      return address;
    },
    receive: (bits, memory) => new GuestVariable(target, memory, bits >>> 0),
    describe: mode === "out" ? (bits) => `@${hex(bits)}` : ref(target).describe,
  };
}

/** A VAR parameter that a TypeScript caller does not give, but gets as a result. It starts out as zeros. */
export function out<const Name extends string, Live, Put, Plain>(
  name: Name,
  target: Field<Live, Put, Plain>,
): VarParameter<Name, Live, Put, Plain, "out"> {
  return variable(name, target, "out" as const);
}

/** A VAR parameter that a TypeScript caller gives by value and gets back as a result. */
export function inOut<const Name extends string, Live, Put, Plain>(
  name: Name,
  target: Field<Live, Put, Plain>,
): VarParameter<Name, Live, Put, Plain, "inOut"> {
  return variable(name, target, "inOut" as const);
}
