// Puts checks in front of an object's functions. The object's own calls, and the system's, do not pass them.

import { anything, type Check, classOf, mistake, must, only } from "../../../emulator/checks.ts";
import { InputError } from "../../../emulator/errors.ts";
import { bool, ptr, u8, u16, u32 } from "../../../emulator/media/fields.ts";
import type { Parameter } from "../../../rom-shims/kernel/parameters.ts";
import type { Signature } from "../../../rom-shims/kernel/signature.ts";

type AnyFunction = ((...values: unknown[]) => unknown) & { signature?: Signature; exact?: AnyFunction };

/** Checks a call's arguments. `name` is the function's. */
export type CallCheck = (values: readonly unknown[], name: string) => void;

/** By member: the check of a function that has no `Signature`, or the rules of an object. `true` is a mark that the guarded object gains. */
export interface Rules {
  readonly [member: string]: CallCheck | Rules | true | undefined;
}

/** The parameters in order, by name. */
export function takes(parameters: Readonly<Record<string, Check>>): CallCheck {
  return (values, name) => {
    for (const [index, key] of Object.keys(parameters).entries()) parameters[key](values[index], `${name}: ${key}`);
  };
}

const anAddressOr = (check: Check): Check => {
  return (value, name) => (typeof value === "number" ? ptr.check : check)?.(value, name);
};

function checkOf({ check = anything, target }: Parameter, exact: boolean): Check {
  if (!target) return check;
  const contents = target.check ?? anything;
  if (!exact) return contents;
  const box = only({ value: (value, name) => (value === undefined ? undefined : contents(value, name)) });
  return anAddressOr((value, name) => {
    if (classOf(value) !== "Object") throw mistake(name, "an address or a { value }", value);
    box(value, name);
  });
}

function following({ parameters }: Signature, exact: boolean): CallCheck {
  const taken = parameters.filter(({ mode }) => exact || mode !== "out");
  const wrongCount = (name: string, count: number): InputError =>
    new InputError(`${name} takes (${taken.map((each) => each.name).join(", ")}), and was given ${count} of them`);
  return (values, name) => {
    // Zeros and what `forEach` adds do no harm.
    if (values.slice(taken.length).some(Boolean) && !Array.isArray(values.at(-1)))
      throw wrongCount(name, values.length);
    for (const [index, parameter] of taken.entries()) {
      if (values[index] !== undefined) checkOf(parameter, exact)(values[index], `${name}: ${parameter.name}`);
      else if (index >= values.length && parameter.mode === "in" && !isPlain(parameter))
        throw wrongCount(name, values.length);
    }
  };
}

/** A number or a flag that is left out is 0. An address, a record or a text that is left out is a slip. */
const isPlain = ({ check }: Parameter): boolean => [u8, u16, u32, bool].some((type) => type.check === check);

const notNaN = must("a number", (value) => !Number.isNaN(value));
const noneNaN: CallCheck = (values, name) => {
  for (const [index, value] of values.entries()) notNaN(value, `${name}: argument ${index + 1}`);
};

function guardFunction(original: AnyFunction, self: object, name: string, check: CallCheck): AnyFunction {
  const guarded: AnyFunction = (...values) => {
    check(values, name);
    return original.apply(self, values);
  };
  const { exact } = original;
  if (exact?.signature) guarded.exact = guardFunction(exact, self, `${name}.exact`, following(exact.signature, true));
  return guarded;
}

/** A member is wrapped when it is first used, so that starting a machine costs nothing more. */
export function guard<T extends object>(target: T, rules: Rules): T {
  const made = new Map<string, readonly [original: unknown, guarded: unknown]>();
  const wrap = (member: unknown, name: string): unknown => {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (typeof member !== "function") return typeof rule === "object" && member ? guard(member, rule) : member;
    const { signature } = member as AnyFunction;
    const check = signature ? following(signature, false) : typeof rule === "function" ? rule : noneNaN;
    return guardFunction(member as AnyFunction, target, name, check);
  };
  return new Proxy(target, {
    get(_, name): unknown {
      const member: unknown = Reflect.get(target, name);
      if (typeof name !== "string" || name in Object.prototype) return member;
      if (rules[name] === true) return true;
      if (made.get(name)?.[0] !== member) made.set(name, [member, wrap(member, name)]);
      return made.get(name)?.[1];
    },
  });
}
