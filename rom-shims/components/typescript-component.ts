import { readBits } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Parameter } from "../kernel/parameters.ts";
import type { Managers } from "../managers.ts";
import { type ComponentCall, type ComponentCalls, standardCalls } from "./component-call.ts";
import type { ComponentSource, Label } from "./component-source.ts";
import { ComponentParameters, ComponentRoutine, type Description } from "./records.ts";
import { componentRoutines } from "./routines.ts";

/** Selectors from here up travel along a chain until a component answers. */
const FIRST_DELEGATED = 0x100;

/** A method's answer that passes the call, as it came, to the instance's `source`. */
export const DELEGATE: unique symbol = Symbol("delegate");

/** A method may also return nothing, for noErr, or throw a `ToolboxError`. */
// biome-ignore lint/suspicious/noConfusingVoidType: most methods have nothing to say
export type ComponentReply = number | typeof DELEGATE | void;

type Received<P extends readonly Parameter[]> = { -readonly [K in keyof P]: ReturnType<P[K]["receive"]> };

interface StandardMethods {
  /** The instance that calls are delegated to, or 0. */
  readonly source?: number;
  close?(): void;
  /** Whether the component wants to stay registered. Asked only if its flags have `cmpWantsRegisterMessage`. */
  register?(): boolean;
  target?(instance: number): void;
}

/** One instance: a method for each call that it implements, under that call's key. */
export type ComponentObject<Calls extends ComponentCalls> = StandardMethods & {
  [Key in keyof Calls]?: (...received: Received<Calls[Key]["own"]>) => ComponentReply;
};

export interface ComponentDefinition<Calls extends ComponentCalls> {
  readonly description: Pick<Description, "componentType" | "componentSubType"> & Partial<Description>;
  readonly name: string;
  readonly info?: string;
  /** The version of the interface in the high word, and of the code in the low word. */
  readonly version: number;
  readonly calls: Calls;
  /** Each instance gets this many zeroed bytes of the system heap, which do not move and are freed at Close. */
  readonly storageSize?: number;
  open(self: number, storage: number): ComponentObject<Calls>;
}

type AnyObject = StandardMethods & Record<string, ((...received: unknown[]) => ComponentReply) | undefined>;

/** The entry point of a component written in TypeScript. It takes real `ComponentParameters`, as 68k code would. */
export class TypeScriptComponent<Calls extends ComponentCalls> implements ComponentSource {
  private readonly byStorage = new Map<number, AnyObject>();
  private readonly bySelector: Map<number, readonly [key: string, call: ComponentCall]>;
  private readonly entry = this.enter.bind(this);

  constructor(
    private readonly toolbox: Managers,
    private readonly definition: ComponentDefinition<Calls>,
  ) {
    this.bySelector = new Map(Object.entries(definition.calls).map((entry) => [entry[1].what, entry]));
  }

  load(): number {
    return this.toolbox.guest.addressOf(ComponentRoutine, this.entry);
  }

  label(which: Label): Uint8Array {
    const text = which === "icon" ? undefined : this.definition[which];
    return text === undefined ? new Uint8Array() : pascalBytes(text);
  }

  private enter(params: number, storage: number): number {
    const { guest } = this.toolbox;
    const { what } = ComponentParameters.at(guest.bus, params);
    if (what < 0) return this.standard(what, params, storage);
    const object = this.byStorage.get(storage);
    if (!object) return OSErr.badComponentInstance;

    const [key, call] = this.bySelector.get(what) ?? [];
    const method = key === undefined ? undefined : object[key];
    if (call && method) {
      const reply = method.apply(object, this.argumentsOf(call, params));
      if (reply !== DELEGATE) return reply ?? OSErr.noErr;
    } else if (what < FIRST_DELEGATED) {
      return OSErr.badComponentSelector;
    }
    if (!object.source) return OSErr.badComponentSelector;
    return guest.bind(componentRoutines.DelegateComponentCall)(params, object.source);
  }

  private argumentsOf({ own }: ComponentCall, params: number): unknown[] {
    const { bus } = this.toolbox.guest;
    const received = new Array<unknown>(own.length);
    let address = params + ComponentParameters.size;
    for (let index = own.length - 1; index >= 0; index--) {
      const parameter = own[index];
      received[index] = parameter.receive(readBits(bus, address, parameter.size), bus);
      address += Math.max(parameter.size, 2);
    }
    return received;
  }

  private standard(what: number, params: number, storage: number): number {
    const object = this.byStorage.get(storage);
    const argument = (call: ComponentCall): number => this.argumentsOf(call, params)[0] as number;
    switch (what) {
      case standardCalls.open.what:
        this.open(argument(standardCalls.open));
        return OSErr.noErr;
      case standardCalls.close.what:
        object?.close?.();
        this.byStorage.delete(storage);
        if (storage !== 0) this.toolbox.memory.disposePtr(storage);
        return OSErr.noErr;
      case standardCalls.canDo.what:
        return Number(this.canDo(object, argument(standardCalls.canDo)));
      case standardCalls.version.what:
        return this.definition.version;
      case standardCalls.register.what:
        return Number(object?.register?.() === false);
      case standardCalls.target.what:
        if (!object?.target) return OSErr.badComponentSelector;
        object.target(argument(standardCalls.target));
        return OSErr.noErr;
      default:
        return OSErr.badComponentSelector;
    }
  }

  private open(self: number): void {
    const { guest, memory } = this.toolbox;
    const storage = memory.newPtr(this.definition.storageSize ?? 0, { system: true, clear: true });
    guest.bind(componentRoutines.SetComponentInstanceStorage)(self, storage);
    this.byStorage.set(storage, this.definition.open(self, storage) as AnyObject);
  }

  /** A call that is only delegated counts as implemented, once there is a source that implements it. */
  private canDo(object: AnyObject | undefined, what: number): boolean {
    if (what === standardCalls.target.what) return object?.target !== undefined;
    if (what < 0) return what >= standardCalls.register.what;
    const key = this.bySelector.get(what)?.[0];
    if (key !== undefined && object?.[key]) return true;
    if (what < FIRST_DELEGATED || !object?.source) return false;
    return this.toolbox.guest.bind(standardCalls.canDo)(object.source, what) === 1;
  }
}
