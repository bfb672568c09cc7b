import { A5 } from "../../emulator/cpu/registers.ts";
import { hex } from "../../emulator/hex.ts";
import { i16 } from "../../emulator/media/fields.ts";
import { costs } from "../kernel/costs.ts";
import type { Guest } from "../kernel/guest.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { type ComponentCalls, standardCalls } from "./component-call.ts";
import { ComponentParameters, ComponentRoutine } from "./records.ts";
import type { Component } from "./registry.ts";

/** Instances and components are opaque numbers. Odd ones make a 68000 fault if a program takes one for a pointer. */
const FIRST_INSTANCE = 0x0081_0001;

export interface ComponentInstance {
  readonly id: number;
  readonly component: Component;
  readonly entry: number;
  storage: number;
  /** Loaded into A5 for every call, unless it is 0. */
  a5: number;
  error: number;
}

const MOST_INSTANCES = 1024;

/** The open connections to components, and the way that a call takes through one. */
export class Instances {
  private readonly byID = new Map<number, ComponentInstance>();
  private nextID = FIRST_INSTANCE;
  /** What the selectors mean to each type of component, for the trace. */
  readonly callsByType = new Map<string, ComponentCalls>();

  constructor(private readonly guest: Guest) {}

  find(id: number): ComponentInstance | undefined {
    return this.byID.get(id);
  }

  of(component: Component): ComponentInstance[] {
    return [...this.byID.values()].filter((instance) => instance.component === component);
  }

  /** Throws what the component answers, if it refuses. */
  open(component: Component): ComponentInstance {
    const { guest } = this;
    guest.pay(costs.step);
    if (this.byID.size >= MOST_INSTANCES) throw new ToolboxError(OSErr.memFullErr, "OpenComponent");
    const entry = this.of(component).at(0)?.entry ?? component.source.load();
    const a5 = component.global ? 0 : guest.lowMemory.CurrentA5;
    const instance: ComponentInstance = { id: this.nextID, component, entry, storage: 0, a5, error: OSErr.noErr };
    this.nextID += 2;
    this.byID.set(instance.id, instance);

    const result = guest.bind(standardCalls.open)(instance.id, instance.id);
    if (result === OSErr.noErr) return instance;
    // Close follows even a failed Open, so that the component can free what it had got.
    this.close(instance);
    throw new ToolboxError(result, "a component's Open");
  }

  close(instance: ComponentInstance): number {
    const result = this.guest.bind(standardCalls.close)(instance.id, instance.id);
    this.byID.delete(instance.id);
    if (this.of(instance.component).length === 0) instance.component.source.unload?.();
    return result;
  }

  /** Hands a `ComponentParameters` record to an instance. */
  call(id: number, params: number): number {
    const { guest } = this;
    const { r } = guest.cpu;
    const instance = this.byID.get(id);
    if (!instance) return OSErr.badComponentInstance;
    const callersA5 = r[A5];
    if (instance.a5 !== 0) r[A5] = instance.a5;
    const result = guest.call(ComponentRoutine, instance.entry, params, instance.storage);
    r[A5] = callersA5;
    return result;
  }

  /** The trap with D0 = 0. Above the return address lie the record, the instance and room for the result. */
  dispatch(): void {
    const { guest } = this;
    const { bus } = guest;
    const params = guest.sp + 4;
    const header = bus.read32(params);
    const paramSize = (header >> 16) & 0xff;
    const idSlot = params + ComponentParameters.size + paramSize;
    const id = bus.read32(idSlot);
    if (guest.trace.on) this.trace(id, i16.decode(header));
    guest.pay(costs.routine);
    bus.write32(idSlot + 4, this.call(id, params));
    const returnAddress = guest.pop32();
    guest.sp = idSlot + 4;
    guest.cpu.jump(returnAddress);
  }

  /**
   * The trap with D0 = -1: the record's arguments take the place of `params` and `func`, and `func` goes on from there.
   * A storage handle that the caller pushed before them so becomes the first argument.
   */
  callFunction(): void {
    const { guest } = this;
    const { bus } = guest;
    guest.pay(costs.routine);
    const [returnAddress, func, params] = [guest.pop32(), guest.pop32(), guest.pop32()];
    for (let offset = ComponentParameters.at(bus, params).paramSize - 2; offset >= 0; offset -= 2) {
      guest.sp -= 2;
      bus.write16(guest.sp, bus.read16(params + ComponentParameters.size + offset));
    }
    guest.push32(returnAddress);
    guest.cpu.jump(func);
  }

  private trace(id: number, what: number): void {
    const { componentType = "", componentSubType = "" } = this.byID.get(id)?.component.description ?? {};
    const calls = Object.values(what < 0 ? standardCalls : (this.callsByType.get(componentType) ?? {}));
    const known = calls.find((call) => call.what === what)?.name;
    const name = known ?? "CallComponent";
    const instance = `${hex(id)} ${JSON.stringify(`${componentType}/${componentSubType}`)}`;
    const text = `${name}(ci: ${instance}${known ? "" : `, what: ${hex(what, 4)}`})`;
    this.guest.trace.emit({ kind: "trap", name, text, level: this.guest.mask });
  }
}
