import { OSErr, ToolboxError } from "../kernel/os-errors.ts";
import type { ComponentSource } from "./component-source.ts";
import { DefaultComponentFlags, type Description, kAnyComponent } from "./records.ts";

export interface Component {
  readonly id: number;
  readonly description: Description;
  readonly source: ComponentSource;
  /** A component that is not global lives in the application's heap, and ends with the application. */
  readonly global: boolean;
  refcon: number;
  /** A captured component is left out of searches, so that only its captor opens it. */
  captured: boolean;
}

/** Fields that are left out, or 0, match anything. Of the flags, only those in the mask count. */
export type ComponentSearch = Partial<Description>;

function matches(description: Description, search: ComponentSearch): boolean {
  const same = (code: string, wanted = kAnyComponent): boolean => wanted === kAnyComponent || wanted.padEnd(4) === code;
  return (
    same(description.componentType, search.componentType) &&
    same(description.componentSubType, search.componentSubType) &&
    same(description.componentManufacturer, search.componentManufacturer) &&
    ((description.componentFlags ^ (search.componentFlags ?? 0)) & (search.componentFlagsMask ?? 0)) === 0
  );
}

/** The search for components described like this one, apart from what `DefaultComponentFlags` excuses. */
export function alike(description: Description, except: number): ComponentSearch {
  const { anyFlags, anyManufacturer, anySubType } = DefaultComponentFlags;
  return {
    ...description,
    componentFlagsMask: except & anyFlags ? 0 : 0xffffffff,
    ...(except & anyManufacturer && { componentManufacturer: kAnyComponent }),
    ...(except & anySubType && { componentSubType: kAnyComponent }),
  };
}

/** A real list ends when the system heap does. */
const MOST_COMPONENTS = 256;

/** The registered components, in the order in which a search finds them. */
export class Registry {
  /** Changes whenever the list does. */
  seed = 1;
  private readonly seeds = new Map<string, number>();
  private list: Component[] = [];

  get all(): readonly Component[] {
    return this.list;
  }

  /** Changes whenever a component of that type does. */
  seedOf(componentType: string): number {
    return this.seeds.get(componentType) ?? 0;
  }

  withID(id: number): Component {
    const component = this.list.find((candidate) => candidate.id === id);
    if (!component) throw new ToolboxError(OSErr.invalidComponentID, "the Component Manager");
    return component;
  }

  /** `after` continues a search. */
  find(search: ComponentSearch, after?: Component): Component[] {
    const rest = after ? this.list.slice(this.list.indexOf(after) + 1) : this.list;
    return rest.filter(({ description, captured }) => !captured && matches(description, search));
  }

  add(component: Component, place: "first" | "last"): void {
    if (this.list.length >= MOST_COMPONENTS) throw new ToolboxError(OSErr.memFullErr, "the Component Manager");
    this.change(component, place === "first" ? [component, ...this.list] : [...this.list, component]);
  }

  remove(component: Component): void {
    this.change(component, this.without(component));
  }

  moveAhead(component: Component, of: ComponentSearch): void {
    const index = this.list.findIndex((other) => other === component || matches(other.description, of));
    this.change(component, this.without(component).toSpliced(index, 0, component));
  }

  setCaptured(component: Component, captured: boolean): void {
    component.captured = captured;
    this.change(component, this.list);
  }

  private without(component: Component): Component[] {
    return this.list.filter((other) => other !== component);
  }

  private change({ description }: Component, list: Component[]): void {
    this.list = list;
    this.seed++;
    this.seeds.set(description.componentType, this.seed);
  }
}
