import { i16, i32, osType, ptr, u8, u32 } from "../../emulator/media/fields.ts";
import { record, type Values } from "../../emulator/media/record.ts";
import { componentResult } from "../kernel/os-errors.ts";
import { arg } from "../kernel/parameters.ts";
import { pascal } from "../kernel/signature.ts";

export const ComponentDescription = record({
  componentType: osType,
  componentSubType: osType,
  componentManufacturer: osType,
  componentFlags: u32,
  componentFlagsMask: u32,
});
export type Description = Values<typeof ComponentDescription>;

/** A code of 0, which in a search matches every code. */
export const kAnyComponent = "\0\0\0\0";

/** In `componentFlags`. */
export const cmpWantsRegisterMessage = 0x8000_0000;

export const ResourceSpec = record({ resType: osType, resID: i16 });

/** A 'thng' resource. */
export const ComponentResource = record({
  cd: ComponentDescription,
  component: ResourceSpec,
  componentName: ResourceSpec,
  componentInfo: ResourceSpec,
  componentIcon: ResourceSpec,
});

/** What may follow it. With `componentHasMultiplePlatforms`, a count and a `ComponentPlatformInfo` each come next. */
export const ComponentResourceExtension = record({
  componentVersion: i32,
  componentRegisterFlags: u32,
  componentIconFamily: i16,
});

export const ComponentRegisterFlags = {
  componentDoAutoVersion: 1 << 0,
  componentWantsUnregister: 1 << 1,
  componentAutoVersionIncludeFlags: 1 << 2,
  componentHasMultiplePlatforms: 1 << 3,
} as const;

export const ComponentPlatformInfo = record({ componentFlags: u32, component: ResourceSpec, platformType: i16 });
export const platform68k = 1;

/** The `global` parameter of the routines that register. */
export const RegisterOptions = { registerCmpGlobal: 1, registerCmpNoDuplicates: 2, registerCompAfter: 4 } as const;

/** The `flags` of SetDefaultComponent: what may differ among the components that it is put ahead of. */
export const DefaultComponentFlags = { anyFlags: 1, anyManufacturer: 2, anySubType: 4 } as const;

/** The head of a call. The caller's stack follows it: `paramSize` bytes, last argument first, then the instance. */
export const ComponentParameters = record({ flags: u8, paramSize: u8, what: i16 });

/** A component's one entry point. */
export const ComponentRoutine = pascal("component", [arg("params", ptr), arg("storage", ptr)], componentResult);
