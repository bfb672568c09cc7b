import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import { costs } from "../kernel/costs.ts";
import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import { orNil } from "../result-codes.ts";
import type { Toolbox } from "../toolbox.ts";
import { type ComponentCalls, standardCalls } from "./component-call.ts";
import { ResourceComponent } from "./component-resource.ts";
import type { ComponentSource } from "./component-source.ts";
import { installComponentTraps } from "./component-traps.ts";
import { Instances } from "./instances.ts";
import {
  ComponentRegisterFlags,
  cmpWantsRegisterMessage,
  DefaultComponentFlags,
  type Description,
  kAnyComponent,
  RegisterOptions,
} from "./records.ts";
import { alike, type Component, type ComponentSearch, Registry } from "./registry.ts";
import { componentRoutines } from "./routines.ts";
import { type ComponentDefinition, TypeScriptComponent } from "./typescript-component.ts";

/** What Gestalt 'cpnt' answers: the version that reads extended 'thng' resources. */
const VERSION = 3;
const FIRST_COMPONENT = 0x0001_0001;

export const publicComponentRoutines = {
  ...componentRoutines,
  ComponentFunctionImplemented: standardCalls.canDo,
  GetComponentVersion: standardCalls.version,
  ComponentSetTarget: standardCalls.target,
} as const;

/** Registers, finds and opens components. The newest is found first, so a user's component hides a built-in one. */
export class ComponentManager {
  readonly registry: Registry = new Registry();
  readonly instances: Instances;
  private nextID = FIRST_COMPONENT;

  constructor(private readonly toolbox: Toolbox) {
    this.instances = new Instances(toolbox.guest);
    installComponentTraps(toolbox, this);
    toolbox.gestalt.define("cpnt", VERSION);
    toolbox.processes.onExit.push(() => this.unregisterLocal());
    toolbox.resources.beforeClose.push((refNum) => {
      for (const { source } of this.registry.all) if (source instanceof ResourceComponent) source.letGoOf(refNum);
    });
  }

  /** Registers a component written in TypeScript. Like the other two, it gives 0 if the component declines. */
  install<Calls extends ComponentCalls>(definition: ComponentDefinition<Calls>): number {
    const { componentType, componentSubType, componentManufacturer, componentFlags } = definition.description;
    const description = {
      componentType: componentType.padEnd(4),
      componentSubType: componentSubType.padEnd(4),
      componentManufacturer: componentManufacturer?.padEnd(4) ?? kAnyComponent,
      componentFlags: (componentFlags ?? 0) >>> 0,
      componentFlagsMask: 0,
    };
    this.instances.callsByType.set(description.componentType, definition.calls);
    const source = new TypeScriptComponent(this.toolbox, definition);
    return this.register(description, source, RegisterOptions.registerCmpGlobal);
  }

  /** Registers the component that a 'thng' resource describes. `options` is true, false or `RegisterOptions`. */
  registerResource(thing: number, options: number | boolean = true): number {
    const global = (Number(options) & RegisterOptions.registerCmpGlobal) !== 0;
    return orNil(() => {
      const source = new ResourceComponent(this.toolbox, thing, global);
      return this.register(source.description, source, Number(options));
    });
  }

  /** Registers every 'thng' of an open file, and counts those that stayed. */
  registerResourceFile(refNum: number, options: number | boolean = true): number {
    const { resources } = this.toolbox;
    const things = resources.contents(refNum).resources.filter(({ type }) => type === "thng");
    const registered = things.map(({ id }) =>
      this.registerResource(resources.get("thng", id, { only: refNum }), options),
    );
    return registered.filter((component) => component !== 0).length;
  }

  register(description: Description, source: ComponentSource, options: number): number {
    const { registerCmpGlobal, registerCmpNoDuplicates, registerCompAfter } = RegisterOptions;
    const { registry } = this;
    if (options & registerCmpNoDuplicates && registry.find(alike(description, 0)).length > 0) return 0;
    const outdated = this.outdatedBy(description, source);
    if (!outdated) return 0;

    const global = (options & registerCmpGlobal) !== 0;
    const component: Component = { id: this.nextID, description, source, global, refcon: 0, captured: false };
    this.nextID += 2;
    registry.add(component, options & registerCompAfter ? "last" : "first");
    if (description.componentFlags & cmpWantsRegisterMessage && this.ask(component, "register") !== 0) {
      registry.remove(component);
      return 0;
    }
    for (const older of outdated) if (this.instances.of(older).length === 0) this.unregister(older.id);
    return component.id;
  }

  unregister(id: number): void {
    const component = this.component(id);
    if (this.instances.of(component).length > 0) {
      throw new ToolboxError(OSErr.validInstancesExist, "UnregisterComponent");
    }
    if ((component.source.registerFlags ?? 0) & ComponentRegisterFlags.componentWantsUnregister) {
      this.ask(component, "unregister");
    }
    this.registry.remove(component);
  }

  findAll(search: ComponentSearch): number[] {
    this.toolbox.guest.pay(costs.step);
    return this.registry.find(search).map(({ id }) => id);
  }

  /** Takes a component or one of its instances, as do `describe` and `nameOf`. */
  component(id: number): Component {
    return this.instances.find(id)?.component ?? this.registry.withID(id);
  }

  describe(id: number): Description {
    return { ...this.component(id).description };
  }

  nameOf(id: number): string {
    const name = this.component(id).source.label("name");
    return decodeMacRoman(name.subarray(1, 1 + (name.at(0) ?? 0)));
  }

  /** A new instance, or 0 if there is no such component or it cannot be opened. */
  open(id: number): number {
    return orNil(() => this.instances.open(this.component(id)).id);
  }

  /** Opens the first component of the kind that can be opened. */
  openDefault(componentType: string, componentSubType: string = kAnyComponent): number {
    for (const component of this.findAll({ componentType, componentSubType })) {
      const instance = this.open(component);
      if (instance !== 0) return instance;
    }
    return 0;
  }

  close(id: number): number {
    const instance = this.instances.find(id);
    return instance ? this.instances.close(instance) : OSErr.invalidComponentID;
  }

  /** Opens a component for one question. Undefined if it cannot be opened. */
  private ask(component: Component, call: "register" | "unregister" | "version"): number | undefined {
    const instance = this.open(component.id);
    if (instance === 0) return undefined;
    const answer = this.toolbox.guest.bind(standardCalls[call])(instance);
    this.close(instance);
    return answer;
  }

  /** With automatic version control, the components that this one replaces; undefined if one is as new. */
  private outdatedBy(description: Description, source: ComponentSource): Component[] | undefined {
    const { componentDoAutoVersion, componentAutoVersionIncludeFlags } = ComponentRegisterFlags;
    const { registerFlags = 0, version = 0 } = source;
    if (!(registerFlags & componentDoAutoVersion)) return [];
    const except = registerFlags & componentAutoVersionIncludeFlags ? 0 : DefaultComponentFlags.anyFlags;
    const rivals = this.registry.find(alike(description, except));
    const isOlder = (rival: Component): boolean => (rival.source.version ?? this.ask(rival, "version") ?? 0) < version;
    return rivals.every(isOlder) ? rivals : undefined;
  }

  private unregisterLocal(): void {
    for (const component of this.registry.all.filter(({ global }) => !global)) {
      for (const { id } of this.instances.of(component)) this.close(id);
      this.unregister(component.id);
    }
  }
}
