// The C types of declared fields and parameters.
import * as f from "../../emulator/media/fields.ts";
import { componentResult, osErr } from "../../rom-shims/kernel/os-errors.ts";
import type { Parameter } from "../../rom-shims/kernel/parameters.ts";
import type { Signature } from "../../rom-shims/kernel/signature.ts";
import { numVersion } from "../../sound-manager/records.ts";

export type AnyField = f.Field<unknown, never, unknown>;

/** The names of records and callbacks, and of what some untyped pointers point at. */
export interface Names {
  readonly records: ReadonlyMap<AnyField, string>;
  readonly callbacks: ReadonlyMap<Signature, string>;
  readonly pointees: Readonly<Record<string, string>>;
}

const SCALARS: readonly (readonly [AnyField, string])[] = [
  [f.u8, "UInt8"],
  [f.i8, "SInt8"],
  [f.u16, "UInt16"],
  [f.i16, "SInt16"],
  [f.u32, "UInt32"],
  [f.i32, "SInt32"],
  [f.ptr, "void *"],
  [f.fixed, "Fixed"],
  [f.unsignedFixed, "UnsignedFixed"],
  [f.bool, "Boolean"],
  [f.osType, "OSType"],
  [osErr, "OSErr"],
  [componentResult, "ComponentResult"],
  [numVersion, "NumVersion"],
];

/** A scalar that only prints differently shares its original's `read`. */
export function typeOf(field: AnyField, names: Names): string {
  if (field.element) return typeOf(field.element, names);
  const scalar = SCALARS.find(([known]) => known === field) ?? SCALARS.find(([known]) => known.read === field.read);
  const type = names.records.get(field) ?? scalar?.[1] ?? (field.aligned ? undefined : "UInt8");
  if (type === undefined) throw new Error(`no C type for a field of ${field.size} bytes`);
  return type;
}

/** `[4]` for an array or a string. */
export function dimensionOf(field: AnyField): string {
  if (field.element) return `[${field.size / field.element.size}]`;
  return field.aligned || field.size === 1 ? "" : `[${field.size}]`;
}

export const declare = (type: string, name: string): string => `${type}${type.endsWith("*") ? "" : " "}${name}`;

export function parameterType({ name, target, declared }: Parameter, names: Names): string {
  const named = (field: AnyField): string =>
    field === f.ptr && name in names.pointees ? `${names.pointees[name]} *` : typeOf(field, names);
  if (target) return declare(named(target), "*");
  if (declared === undefined) throw new Error(`no C type for the parameter ${name}`);
  if ("value" in declared) return named(declared.value);
  if ("routine" in declared)
    return names.callbacks.has(declared.routine) ? `${names.callbacks.get(declared.routine)}UPP` : "void *";
  return declare(`${declared.pointee === f.str255 ? "const " : ""}${named(declared.pointee)}`, "*");
}

export function structOf(name: string, record: AnyField & { readonly offsets: object }, names: Names): string {
  const fields = Object.entries(record.fields ?? {});
  return [
    `typedef struct ${name} {`,
    ...fields.map(([key, field]) => `  ${declare(typeOf(field, names), key)}${dimensionOf(field)};`),
    `} ${name};`,
    `MACSND_SIZE(${name}, ${record.size});`,
    ...Object.entries(record.offsets).map(([key, offset]) => `MACSND_OFFSET(${name}, ${key}, ${offset});`),
  ].join("\n");
}
