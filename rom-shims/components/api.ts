// The Component Manager as an editor shows it. tests/api/agreement.ts holds these types to the signatures.

import type { CopyOf, FieldsOf, ViewOf, WithExact } from "../kernel/api-types.ts";
import type { Box } from "../kernel/parameters.ts";
import type { ComponentDescription } from "./records.ts";

type ComponentDescriptionFields = FieldsOf<typeof ComponentDescription>;
type ComponentDescriptionValues = CopyOf<typeof ComponentDescription>;
type ComponentDescriptionView = ViewOf<typeof ComponentDescription>;

/** The Component Manager, as `mac.components` has it. */
export type ComponentManagerRoutines = WithExact<Calls, ExactCalls>;

interface Calls {
  /** Registers a function or 68k code as a component, and returns it; 0 if that fails. */
  RegisterComponent(
    cd: number | ComponentDescriptionFields | ComponentDescriptionView,
    componentEntryPoint: ((params: number, storage: number) => number) | number,
    global?: number,
    componentName?: number,
    componentInfo?: number,
    componentIcon?: number,
  ): number;
  /** Takes a component out of the registry. Returns an OSErr. */
  UnregisterComponent(aComponent: number): number;
  /** How many components fit a description. A field of zeros fits all. */
  CountComponents(looking: number | ComponentDescriptionFields | ComponentDescriptionView): number;
  /** The next component that fits a description, or with 0 the first; 0 after the last. */
  FindNextComponent(
    aComponent: number,
    looking: number | ComponentDescriptionFields | ComponentDescriptionView,
  ): number;
  /** A component's description. Its name, text and icon go into any handles given. May throw a `ToolboxError`. */
  GetComponentInfo(
    aComponent: number,
    componentName?: number,
    componentInfo?: number,
    componentIcon?: number,
  ): ComponentDescriptionValues;
  /** A number that changes whenever a component comes or goes. */
  GetComponentListModSeed(): number;
  /** Opens a component, and returns the instance; 0 if that fails. */
  OpenComponent(aComponent: number): number;
  /** Closes an instance. Returns an OSErr. */
  CloseComponent(aComponentInstance: number): number;
  /** Takes the error that an instance last set, and clears it. */
  GetComponentInstanceError(aComponentInstance: number): number;
  /** Leaves an error for `GetComponentInstanceError`. */
  SetComponentInstanceError(aComponentInstance: number, theError: number): void;
  /** The handle in which an instance keeps its state. */
  GetComponentInstanceStorage(aComponentInstance: number): number;
  /** Sets the handle that an instance is given with every call. */
  SetComponentInstanceStorage(aComponentInstance: number, theStorage: number): void;
  /** The A5 that an instance is called with. */
  GetComponentInstanceA5(aComponentInstance: number): number;
  /** Sets the A5 that an instance is called with. */
  SetComponentInstanceA5(aComponentInstance: number, theA5: number): void;
  /** The long that all of a component's instances share. */
  GetComponentRefcon(aComponent: number): number;
  /** Sets the long that all of a component's instances share. */
  SetComponentRefcon(aComponent: number, theRefcon: number): void;
  /** Registers the component of a 'thng' handle, and returns it; 0 if that fails. */
  RegisterComponentResource(tr: number, global?: number): number;
  /** How many instances of a component are open. */
  CountComponentInstances(aComponent: number): number;
  /** Registers every 'thng' of an open resource file, and returns how many, or an error. */
  RegisterComponentResourceFile(resRefNum: number, global?: number): number;
  /** Opens the resource file that a component came from, and returns its reference number; -1 if it has none. */
  OpenComponentResFile(aComponent: number): number;
  /** Closes a file that `OpenComponentResFile` opened. Returns an OSErr. */
  CloseComponentResFile(refnum: number): number;
  /** Hides a component from searches, and returns a reference by which it still opens; 0 if that fails. */
  CaptureComponent(capturedComponent: number, capturingComponent: number): number;
  /** Lets searches find a captured component again. Returns an OSErr. */
  UncaptureComponent(aComponent: number): number;
  /** Moves a component ahead of those described like it. `flags` says what may differ. Returns an OSErr. */
  SetDefaultComponent(aComponent: number, flags?: number): number;
  /** Opens the first component of a type, and returns the instance; 0 if that fails. */
  OpenDefaultComponent(componentType: string, componentSubType?: string): number;
  /** Passes a call that a component received on to instance `ci`, and returns its result. */
  DelegateComponentCall(originalParams: number, ci: number): number;
  /** The handle of a component's icon suite. May throw a `ToolboxError`. */
  GetComponentIconSuite(aComponent: number): number;
  /** A number that changes whenever a component of one type comes or goes. */
  GetComponentTypeModSeed(componentType: string): number;
  /** Opens a component, and returns the instance. May throw a `ToolboxError`. */
  OpenAComponent(aComponent: number): number;
  /** Opens the first component of a type, and returns the instance. May throw a `ToolboxError`. */
  OpenADefaultComponent(componentType: string, componentSubType?: string): number;
  /** Opens a component's resource file, and returns its reference number. May throw a `ToolboxError`. */
  OpenAComponentResFile(aComponent: number): number;
  /** Whether an instance takes a selector: 1 or 0. */
  ComponentFunctionImplemented(ci: number, ftnNumber: number): number;
  /** An instance's version: of its interface in the high word, of its code in the low. */
  GetComponentVersion(ci: number): number;
  /** Tells an instance to send the calls that it makes to itself to `target`. Returns an OSErr. */
  ComponentSetTarget(ci: number, target: number): number;
}

interface ExactCalls {
  GetComponentInfo(
    aComponent: number,
    cd: number | Box<ComponentDescriptionFields | ComponentDescriptionView | undefined>,
    componentName: number,
    componentInfo: number,
    componentIcon: number,
  ): number;
  GetComponentIconSuite(aComponent: number, iconSuite: number | Box<number | undefined>): number;
  OpenAComponent(aComponent: number, ci: number | Box<number | undefined>): number;
  OpenADefaultComponent(componentType: string, componentSubType: string, ci: number | Box<number | undefined>): number;
  OpenAComponentResFile(aComponent: number, resRef: number | Box<number | undefined>): number;
}
