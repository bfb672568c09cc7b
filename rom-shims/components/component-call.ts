import { i16, ptr } from "../../emulator/media/fields.ts";
import { componentResult, type ResultCode } from "../kernel/os-errors.ts";
import { arg, type Parameter } from "../kernel/parameters.ts";
import { type Entry, pascal, type Signature } from "../kernel/signature.ts";

export const ComponentDispatch = 0xa82a;

const instance = arg("ci", ptr);

/** A routine of a component. As a signature it takes the instance first, and reaches it through the trap. */
export interface ComponentCall<P extends readonly Parameter[] = readonly Parameter[]>
  extends Signature<readonly [typeof instance, ...P], ResultCode> {
  /** The selector that the component finds in `ComponentParameters`. */
  readonly what: number;
  /** The parameters after the instance. */
  readonly own: P;
}

export type ComponentCalls = Record<string, ComponentCall>;

export function componentCall<const P extends readonly Parameter[]>(
  name: string,
  what: number,
  own: P,
  entry: Entry = {},
): ComponentCall<P> {
  const paramSize = own.reduce((sum, { size }) => sum + Math.max(size, 2), 0);
  const glue = { ...entry, trap: ComponentDispatch, selector: 0, trailer: (paramSize << 16) | (what & 0xffff) };
  return { ...pascal(name, [instance, ...own], componentResult, glue), what, own };
}

/** What every component is asked, whatever its type. */
export const standardCalls = {
  open: componentCall("ComponentOpen", -1, [arg("self", ptr)]),
  close: componentCall("ComponentClose", -2, [arg("self", ptr)]),
  canDo: componentCall("ComponentFunctionImplemented", -3, [arg("ftnNumber", i16)]),
  version: componentCall("GetComponentVersion", -4, []),
  register: componentCall("ComponentRegister", -5, []),
  target: componentCall("ComponentSetTarget", -6, [arg("target", ptr)]),
  unregister: componentCall("ComponentUnregister", -7, []),
} as const;
