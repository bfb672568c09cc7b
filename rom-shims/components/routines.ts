import { i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { componentResult, osErr } from "../kernel/os-errors.ts";
import { arg, optional, out, proc, ref } from "../kernel/parameters.ts";
import { type Entry, pascal } from "../kernel/signature.ts";
import { ComponentDispatch } from "./component-call.ts";
import { ComponentDescription, ComponentRoutine } from "./records.ts";

const anyTime = (selector: number): Entry => ({ trap: ComponentDispatch, selector });
const taskTime = (selector: number): Entry => ({ ...anyTime(selector), interruptSafe: false });

const component = arg("aComponent", ptr);
const instance = arg("aComponentInstance", ptr);
const looking = arg("looking", ref(ComponentDescription));
const global = optional("global", i16);
const labels = [
  optional("componentName", ptr),
  optional("componentInfo", ptr),
  optional("componentIcon", ptr),
] as const;

/** The Component Manager's own routines. Wherever one takes a component, an instance of it will do. */
export const componentRoutines = {
  RegisterComponent: pascal(
    "RegisterComponent",
    [arg("cd", ref(ComponentDescription)), arg("componentEntryPoint", proc(ComponentRoutine)), global, ...labels],
    ptr,
    taskTime(0x01),
  ),
  UnregisterComponent: pascal("UnregisterComponent", [component], osErr, taskTime(0x02)),
  CountComponents: pascal("CountComponents", [looking], i32, anyTime(0x03)),
  FindNextComponent: pascal("FindNextComponent", [component, looking], ptr, anyTime(0x04)),
  GetComponentInfo: pascal(
    "GetComponentInfo",
    [component, out("cd", ComponentDescription), ...labels],
    osErr,
    anyTime(0x05),
  ),
  GetComponentListModSeed: pascal("GetComponentListModSeed", [], i32, anyTime(0x06)),
  OpenComponent: pascal("OpenComponent", [component], ptr, taskTime(0x07)),
  CloseComponent: pascal("CloseComponent", [instance], osErr, taskTime(0x08)),
  GetComponentInstanceError: pascal("GetComponentInstanceError", [instance], osErr, anyTime(0x0a)),
  SetComponentInstanceError: pascal(
    "SetComponentInstanceError",
    [instance, arg("theError", i16)],
    undefined,
    anyTime(0x0b),
  ),
  GetComponentInstanceStorage: pascal("GetComponentInstanceStorage", [instance], ptr, anyTime(0x0c)),
  SetComponentInstanceStorage: pascal(
    "SetComponentInstanceStorage",
    [instance, arg("theStorage", ptr)],
    undefined,
    anyTime(0x0d),
  ),
  GetComponentInstanceA5: pascal("GetComponentInstanceA5", [instance], ptr, anyTime(0x0e)),
  SetComponentInstanceA5: pascal("SetComponentInstanceA5", [instance, arg("theA5", ptr)], undefined, anyTime(0x0f)),
  GetComponentRefcon: pascal("GetComponentRefcon", [component], i32, anyTime(0x10)),
  SetComponentRefcon: pascal("SetComponentRefcon", [component, arg("theRefcon", i32)], undefined, anyTime(0x11)),
  RegisterComponentResource: pascal("RegisterComponentResource", [arg("tr", ptr), global], ptr, taskTime(0x12)),
  CountComponentInstances: pascal("CountComponentInstances", [component], i32, anyTime(0x13)),
  RegisterComponentResourceFile: pascal(
    "RegisterComponentResourceFile",
    [arg("resRefNum", i16), global],
    componentResult,
    taskTime(0x14),
  ),
  OpenComponentResFile: pascal("OpenComponentResFile", [component], i16, taskTime(0x15)),
  CloseComponentResFile: pascal("CloseComponentResFile", [arg("refnum", i16)], osErr, taskTime(0x18)),
  CaptureComponent: pascal(
    "CaptureComponent",
    [arg("capturedComponent", ptr), arg("capturingComponent", ptr)],
    ptr,
    anyTime(0x1c),
  ),
  UncaptureComponent: pascal("UncaptureComponent", [component], osErr, anyTime(0x1d)),
  SetDefaultComponent: pascal("SetDefaultComponent", [component, optional("flags", i16)], osErr, anyTime(0x1e)),
  OpenDefaultComponent: pascal(
    "OpenDefaultComponent",
    [arg("componentType", osType), optional("componentSubType", osType)],
    ptr,
    taskTime(0x21),
  ),
  DelegateComponentCall: pascal(
    "DelegateComponentCall",
    [arg("originalParams", ptr), arg("ci", ptr)],
    componentResult,
    anyTime(0x24),
  ),
  GetComponentIconSuite: pascal("GetComponentIconSuite", [component, out("iconSuite", ptr)], osErr, taskTime(0x29)),
  GetComponentTypeModSeed: pascal("GetComponentTypeModSeed", [arg("componentType", osType)], i32, anyTime(0x2c)),
  OpenAComponent: pascal("OpenAComponent", [component, out("ci", ptr)], osErr, taskTime(0x2d)),
  OpenADefaultComponent: pascal(
    "OpenADefaultComponent",
    [arg("componentType", osType), optional("componentSubType", osType), out("ci", ptr)],
    osErr,
    taskTime(0x2e),
  ),
  OpenAComponentResFile: pascal("OpenAComponentResFile", [component, out("resRef", i16)], osErr, taskTime(0x2f)),
} as const;

/** The two selectors whose arguments depend on the call, and which so have no signature. */
export const CallComponent = { name: "CallComponent", ...anyTime(0) } as const;
export const CallComponentFunction = { name: "CallComponentFunction", ...anyTime(-1) } as const;
