import { newIconSuite } from "../icons/suites.ts";
import { costs } from "../kernel/costs.ts";
import { OSErr } from "../kernel/os-errors.ts";
import type { Managers } from "../managers.ts";
import { orNil } from "../result-codes.ts";
import type { ComponentManager } from "./component-manager.ts";
import type { ComponentSource, Label } from "./component-source.ts";
import type { ComponentInstance } from "./instances.ts";
import { ComponentDescription } from "./records.ts";
import { alike } from "./registry.ts";
import { CallComponent, CallComponentFunction, componentRoutines } from "./routines.ts";

/** A name or a description is a Str255, and an icon with its mask has as many bytes. */
const LONGEST_LABEL = 256;

/** A component whose code and labels the caller of RegisterComponent holds. The labels are copied. */
function sourceInMemory({ memory }: Managers, entry: number, handles: Record<Label, number>): ComponentSource {
  const copy = (handle: number): Uint8Array =>
    handle === 0 ? new Uint8Array() : memory.bytesOf(handle).slice(0, LONGEST_LABEL);
  const labels = { name: copy(handles.name), info: copy(handles.info), icon: copy(handles.icon) };
  return { load: () => entry, label: (which) => labels[which] };
}

export function installComponentTraps(toolbox: Managers, manager: ComponentManager): void {
  const { guest, memory, resources } = toolbox;
  const { registry, instances } = manager;
  const withInstance = <T>(id: number, work: (instance: ComponentInstance) => T): T | 0 => {
    const instance = instances.find(id);
    return instance ? work(instance) : 0;
  };
  const fill = (handle: number, bytes: Uint8Array): void => {
    if (handle === 0) return;
    memory.setHandleSize(handle, bytes.length);
    guest.writeBlock(memory.deref(handle), bytes);
  };

  guest.traps.installAll(componentRoutines, {
    RegisterComponent(cd, entry, options, name, info, icon) {
      const description = ComponentDescription.copy(guest.bus, cd.address);
      // The list is searched, at eight components a step.
      guest.pay(costs.step, registry.all.length / 8);
      return orNil(() => manager.register(description, sourceInMemory(toolbox, entry, { name, info, icon }), options));
    },
    RegisterComponentResource: (thing, options) => manager.registerResource(thing, options),
    RegisterComponentResourceFile: (refNum, options) => manager.registerResourceFile(refNum, options),
    UnregisterComponent(id) {
      manager.unregister(id);
      return OSErr.noErr;
    },

    CountComponents: (looking) => manager.findAll(ComponentDescription.copy(guest.bus, looking.address)).length,
    FindNextComponent(after, looking) {
      const search = ComponentDescription.copy(guest.bus, looking.address);
      return orNil(() => registry.find(search, after === 0 ? undefined : manager.component(after)).at(0)?.id ?? 0);
    },
    GetComponentInfo(id, cd, name, info, icon) {
      const { description, source } = manager.component(id);
      if (cd.address !== 0) cd.value = description;
      fill(name, source.label("name"));
      fill(info, source.label("info"));
      fill(icon, source.label("icon"));
      return OSErr.noErr;
    },
    GetComponentListModSeed: () => registry.seed,
    GetComponentTypeModSeed: (type) => registry.seedOf(type),
    CountComponentInstances: (id) => orNil(() => instances.of(manager.component(id)).length),
    GetComponentRefcon: (id) => orNil(() => manager.component(id).refcon),
    SetComponentRefcon: (id, refcon) => orNil(() => Object.assign(manager.component(id), { refcon })),

    CaptureComponent: (id, captor) =>
      orNil(() => {
        const component = manager.component(id);
        if (component.captured || component === manager.component(captor)) return 0;
        registry.setCaptured(component, true);
        return component.id;
      }),
    UncaptureComponent(id) {
      const component = manager.component(id);
      if (!component.captured) return OSErr.componentNotCaptured;
      registry.setCaptured(component, false);
      return OSErr.noErr;
    },
    SetDefaultComponent(id, flags) {
      const component = manager.component(id);
      registry.moveAhead(component, alike(component.description, flags));
      return OSErr.noErr;
    },

    OpenComponent: (id) => manager.open(id),
    OpenDefaultComponent: (type, subType) => manager.openDefault(type, subType),
    OpenAComponent(id, ci) {
      ci.value = 0;
      ci.value = instances.open(manager.component(id)).id;
      return OSErr.noErr;
    },
    OpenADefaultComponent(type, subType, ci) {
      ci.value = manager.openDefault(type, subType);
      return ci.value === 0 ? OSErr.invalidComponentID : OSErr.noErr;
    },
    CloseComponent: (id) => manager.close(id),
    DelegateComponentCall: (params, id) => instances.call(id, params),

    GetComponentInstanceError(id) {
      const instance = instances.find(id);
      if (!instance) return OSErr.invalidComponentID;
      const { error } = instance;
      instance.error = OSErr.noErr;
      return error;
    },
    SetComponentInstanceError: (id, error) => withInstance(id, (instance) => Object.assign(instance, { error })),
    GetComponentInstanceStorage: (id) => withInstance(id, ({ storage }) => storage),
    SetComponentInstanceStorage: (id, storage) => withInstance(id, (instance) => Object.assign(instance, { storage })),
    GetComponentInstanceA5: (id) => withInstance(id, ({ a5 }) => a5),
    SetComponentInstanceA5: (id, a5) => withInstance(id, (instance) => Object.assign(instance, { a5 })),

    OpenComponentResFile: (id) => orNil(() => manager.component(id).source.openResFile?.()) || -1,
    OpenAComponentResFile(id, resRef) {
      resRef.value = manager.component(id).source.openResFile?.() ?? -1;
      return resRef.value < 0 ? OSErr.resFNotFound : OSErr.noErr;
    },
    GetComponentIconSuite(id, iconSuite) {
      const members = manager.component(id).source.iconFamily?.() ?? [];
      const icons = new Map(members.map(({ type, data }) => [type, memory.handleFrom(data)]));
      iconSuite.value = icons.size === 0 ? 0 : newIconSuite(toolbox, (type) => icons.get(type) ?? 0);
      return icons.size === 0 ? OSErr.resNotFound : OSErr.noErr;
    },
    CloseComponentResFile(refNum) {
      resources.close(refNum);
      return OSErr.noErr;
    },
  });

  const raw = [
    [CallComponent, (): void => instances.dispatch()],
    [CallComponentFunction, (): void => instances.callFunction()],
  ] as const;
  for (const [entry, run] of raw) guest.traps.installRaw(entry, run);
}
