import { boot, type Mac, ToolboxError } from "macsnd";
import { describe, expect, test } from "vitest";
import { bool, i16, i32, osType } from "../../../emulator/media/fields.ts";
import type { Resource } from "../../../emulator/media/resource-fork.ts";
import { componentCall } from "../../../rom-shims/components/component-call.ts";
import { ComponentDescription, ComponentResource, kAnyComponent } from "../../../rom-shims/components/records.ts";
import { componentRoutines } from "../../../rom-shims/components/routines.ts";
import { type ComponentObject, DELEGATE } from "../../../rom-shims/components/typescript-component.ts";
import { OSErr } from "../../../rom-shims/kernel/os-errors.ts";
import { arg, out } from "../../../rom-shims/kernel/parameters.ts";
import { pascal } from "../../../rom-shims/kernel/signature.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { joined, longs, words } from "../../bytes.ts";
import { image, variants } from "./probe.image.ts";

const calls = {
  weigh: componentCall("Weigh", 1, [arg("a", i32), arg("b", i16), arg("negate", bool)]),
  getA5: componentCall("GetA5", 2, []),
  swap: componentCall("Swap", 3, [arg("a", i32)]),
  halve: componentCall("Halve", 0x101, [arg("value", i16), out("half", i16)]),
};

const GLOBAL = 1;
const TEST = { componentType: "test" };
const ascii = (text: string) => new Uint8Array(Buffer.from(text, "latin1"));

function start(model: "plus" | "ii" = "ii", extensions: Resource[] = []) {
  const mac = boot({ model, soundManager: "2.0", keep: false, with: extensions });
  return { mac, cm: mac.components, call: mac.system.guest.bindAll(calls) };
}

function install(
  mac: Mac,
  componentSubType: string,
  make: () => ComponentObject<typeof calls> = () => ({}),
  more = {},
) {
  const description = { ...TEST, componentSubType, ...more };
  return mac.system.components.install({ description, name: "Scales", version: 0x30002, calls, open: make });
}

function search({ components }: Mac, looking: Parameters<Mac["components"]["CountComponents"]>[0] = TEST) {
  const found: number[] = [];
  const after = (component: number) => components.FindNextComponent(component, looking);
  for (let next = after(0); next !== 0; next = after(next)) found.push(next);
  expect(components.CountComponents(looking)).toBe(found.length);
  return found;
}

/** The probe's file, with more bytes behind its 'thng'. */
function extended(...more: Uint8Array[]) {
  return resourcesInImage(image).map((it) => (it.type === "thng" ? { ...it, data: joined(it.data, ...more) } : it));
}

function registerFile({ system }: Mac, resources: Resource[], options = GLOBAL) {
  const refNum = system.toolbox.resources.open("Probe", resources);
  return { refNum, count: system.guest.bind(componentRoutines.RegisterComponentResourceFile)(refNum, options) };
}

test("records and call headers are as Apple's interfaces have them", () => {
  expect([ComponentDescription.size, ComponentResource.size, ComponentResource.offsets.componentIcon]).toEqual([
    20, 44, 38,
  ]);
  expect([calls.weigh.trailer, calls.halve.trailer]).toEqual([0x00080001, 0x00060101]);
});

describe.each(["plus", "ii"] as const)("calls on a %s", (model) => {
  const weigh = (a: number, b: number, negate: boolean) => (negate ? -1 : 1) * (a - b + 1000);

  test("TypeScript calls 68k, whose routines get their arguments and storage from CallComponentFunction", () => {
    const { cm, call } = start(model, resourcesInImage(image));
    const ci = cm.OpenDefaultComponent("test", "prob");
    expect([call.weigh(ci, 70_000, -3, false), call.weigh(ci, 5, 2, true)]).toEqual([71_003, -1003]);
    expect(call.swap(ci, 0x12345678)).toBe(0x56781234);
    expect(cm.GetComponentVersion(ci)).toBe(0x00020001);
  });

  test.each(["68k", "TypeScript"])("68k code calls %s and gets the same answer", (kind) => {
    const { mac } = start(model, resourcesInImage(image));
    if (kind === "TypeScript") install(mac, "host", () => ({ weigh }));
    const caller = mac.newPtr(resourcesInImage(image).find(({ type }) => type === "CALL")?.data ?? 0);
    expect(mac.system.guest.call(pascal("Call", [arg("type", osType)], i32), caller, "test")).toBe(-1058);
    expect(search(mac).map((id) => mac.components.CountComponentInstances(id))[0]).toBe(1);
  });

  test("a call is delegated from TypeScript through 68k to TypeScript, VAR parameter and all", () => {
    const { mac, cm, call } = start(model, resourcesInImage(image));
    const halve: ComponentObject<typeof calls>["halve"] = (value, half) => {
      if (value % 2) throw new ToolboxError(OSErr.paramErr);
      half.value = value / 2;
    };
    const last = cm.OpenComponent(install(mac, "last", () => ({ halve, weigh })));
    const middle = cm.OpenDefaultComponent("test", "prob");
    cm.ComponentSetTarget(middle, last);
    const silent = cm.OpenComponent(install(mac, "none", () => ({ source: middle })));
    const choosy = cm.OpenComponent(
      install(mac, "some", () => ({ source: silent, halve: (value) => (value ? DELEGATE : 9) })),
    );

    expect(call.halve(choosy, -84)).toBe(-42);
    expect([1, 0].map((value) => call.halve.exact(choosy, value, { value: 0 }))).toEqual([OSErr.paramErr, 9]);
    expect(call.weigh(silent, 1, 1, false)).toBe(OSErr.badComponentSelector);
  });
});

test("the standard selectors are answered for a TypeScript component", () => {
  const { mac, cm, call } = start();
  const source = cm.OpenComponent(install(mac, "last", () => ({ halve: () => 0, swap: () => 0 })));
  const [alone, linked] = [0, source].map((it) =>
    cm.OpenComponent(install(mac, "host", () => ({ source: it, weigh: () => 0 }))),
  );
  const canDo = (ci: number) =>
    [-1, -4, -6, 1, 3, 0x101, 0x102].map((what) => cm.ComponentFunctionImplemented(ci, what));
  expect(canDo(alone)).toEqual([1, 1, 0, 1, 0, 0, 0]);
  expect(canDo(linked)).toEqual([1, 1, 0, 1, 0, 1, 0]);
  expect(cm.GetComponentVersion(alone)).toBe(0x30002);
  expect(call.halve.exact(alone, 2, { value: 0 })).toBe(OSErr.badComponentSelector);
});

test("instances have storage, an error and an A5 of their own, and are invalid once closed", () => {
  const { mac, cm, call } = start("ii", resourcesInImage(image));
  const [one, other] = [0, 0].map(() => cm.OpenDefaultComponent("test"));
  mac.memory.write32(mac.memory.read32(cm.GetComponentInstanceStorage(one)), 7);
  expect([one, other].map((ci) => call.weigh(ci, 0, 0, false))).toEqual([7, 1000]);

  cm.SetComponentInstanceError(one, -205);
  expect([other, one, one].map((ci) => cm.GetComponentInstanceError(ci))).toEqual([0, -205, 0]);

  const a5 = mac.machine.cpu.r[13];
  cm.SetComponentInstanceA5(one, 0x123456);
  expect([one, other].map((ci) => [cm.GetComponentInstanceA5(ci), call.getA5(ci)])).toEqual([
    [0x123456, 0x123456],
    [0, a5],
  ]);

  expect([cm.CloseComponent(one), cm.CloseComponent(one)]).toEqual([0, OSErr.invalidComponentID]);
  expect([one, 0].map((ci) => call.getA5(ci))).toEqual([OSErr.badComponentInstance, OSErr.badComponentInstance]);
  expect(cm.CountComponentInstances(other)).toBe(1);
});

test("a search goes from the newest, and matches codes, zeros and masked flags", () => {
  const { mac } = start();
  const a = install(mac, "aaaa", undefined, { componentManufacturer: "ours", componentFlags: 5 });
  const b = install(mac, "bb", undefined, { componentFlags: 6 });
  expect(search(mac)).toEqual([b, a]);
  expect(search(mac, { componentSubType: "bb  " })).toEqual([b]);
  expect(search(mac, { componentType: kAnyComponent, componentManufacturer: "ours" })).toEqual([a]);
  expect(search(mac, { ...TEST, componentFlags: 0xf1, componentFlagsMask: 3 })).toEqual([a]);
  expect(search(mac, { componentType: "none" })).toEqual([]);
});

test("SetDefaultComponent puts a component ahead of those that are like it", () => {
  const { mac, cm } = start();
  const [a, b, c] = ["same", "same", "else"].map((subType) => install(mac, subType));
  cm.SetDefaultComponent(a, 0);
  expect(search(mac)).toEqual([c, a, b]);
  cm.SetDefaultComponent(b, 4);
  expect(search(mac)).toEqual([b, c, a]);
});

test("a captured component is hidden from searches, but its captor can open it", () => {
  const { mac, cm } = start();
  const [captor, captive] = [install(mac, "aaaa"), install(mac, "bbbb")];
  const seed = cm.GetComponentListModSeed();
  expect([cm.CaptureComponent(captive, captor), cm.CaptureComponent(captive, captor)]).toEqual([captive, 0]);
  expect(search(mac)).toEqual([captor]);
  expect(cm.GetComponentListModSeed()).not.toBe(seed);
  expect(cm.OpenComponent(captive)).not.toBe(0);
  expect([cm.UncaptureComponent(captive), cm.UncaptureComponent(captive)]).toEqual([0, OSErr.componentNotCaptured]);
  expect(search(mac)).toEqual([captive, captor]);
});

test("RegisterComponent takes an entry point and copies its labels; UnregisterComponent waits for the last Close", () => {
  const { mac, cm } = start();
  const asked: number[] = [];
  const entry = (params: number) => asked.push(mac.memory.read32(params)) * 0;
  const cd = {
    ...TEST,
    componentSubType: "bare",
    componentManufacturer: "ours",
    componentFlags: 3,
    componentFlagsMask: 0,
  };
  const component = cm.RegisterComponent(cd, entry, GLOBAL, mac.newHandle(ascii("\x04Bare")));
  expect(cm.RegisterComponent(cd, entry, GLOBAL | 2)).toBe(0);
  const after = cm.RegisterComponent(cd, entry, GLOBAL | 4);
  expect(search(mac)).toEqual([component, after]);

  const [name, icon] = [mac.newHandle(new Uint8Array()), mac.newHandle(new Uint8Array(9))];
  expect(cm.GetComponentInfo(component, name, 0, icon)).toEqual(cd);
  expect([name, icon].map((handle) => mac.system.toolbox.memory.bytesOf(handle))).toEqual([
    ascii("\x04Bare"),
    ascii(""),
  ]);

  const ci = cm.OpenComponent(component);
  cm.SetComponentRefcon(ci, -9);
  expect([component, after].map((id) => cm.GetComponentRefcon(id))).toEqual([-9, 0]);
  expect(cm.UnregisterComponent(component)).toBe(OSErr.validInstancesExist);
  cm.CloseComponent(ci);
  expect([cm.UnregisterComponent(component), cm.UnregisterComponent(component)]).toEqual([0, OSErr.invalidComponentID]);
  expect(asked).toEqual([0x0004ffff, 0x0004fffe]);
});

describe("'thng' resources", () => {
  test.each([
    ["declines", resourcesInImage(variants.declines)],
    ["cannot be opened to be asked", resourcesInImage(variants.failsToOpen)],
    ["has no code", resourcesInImage(image).filter(({ type }) => type !== "sift")],
    ["is cut short", resourcesInImage(image).map((it) => ({ ...it, data: it.data.subarray(0, 43) }))],
    ["is for PowerPC only", extended(longs(1, 8), words(0), longs(1, 0), ascii("sift"), words(200, 2))],
    ["claims more platforms than it lists", extended(longs(1, 8), words(0), longs(0x7fffffff))],
  ])("one that %s is not registered", (_, resources) => {
    const { mac } = start();
    expect(registerFile(mac, resources).count).toBe(0);
    expect(search(mac)).toEqual([]);
  });

  test("one that a full list has no room for gives NIL", () => {
    const { mac, cm } = start();
    while (cm.RegisterComponent(TEST, mac.newPtr(2)) !== 0);
    mac.system.toolbox.resources.open("Probe", resourcesInImage(image));
    expect(cm.RegisterComponentResource(mac.toolbox.Get1IndResource("thng", 1))).toBe(0);
  });

  test("of several platforms, the 68k one gives the flags and the code", () => {
    const { mac, cm } = start();
    const [powerPC, m68k] = [
      joined(longs(7), ascii("none"), words(1, 2)),
      joined(longs(9), ascii("sift"), words(200, 1)),
    ];
    registerFile(mac, extended(longs(1, 8), words(0), longs(2), powerPC, m68k));
    expect(cm.GetComponentInfo(cm.OpenDefaultComponent("test")).componentFlags).toBe(9);
  });

  test("with automatic version control, only the newest version stays", () => {
    const { mac } = start("ii", resourcesInImage(image));
    const offer = (version: number) => registerFile(mac, extended(longs(version, 1), words(0))).count;
    // The one that is there already has no version in its 'thng', and answers 2.1 when asked.
    expect([0x20001, 0x20002, 0x20002, 0x10009, 0x30000].map(offer)).toEqual([0, 1, 0, 0, 1]);
    expect(search(mac)).toHaveLength(1);
  });

  test("a component outlives its file, open or not, and gives its memory back", () => {
    const { mac, cm, call } = start();
    const { memory, resources } = mac.system.toolbox;
    const inUse = () => [...memory.blocks()].filter(({ kind }) => kind === "handle").length;
    const before = inUse();
    const { refNum } = registerFile(mac, resourcesInImage(image));
    for (const closeFile of [true, false]) {
      const ci = cm.OpenDefaultComponent("test");
      if (closeFile) resources.close(refNum);
      expect(inUse()).toBe(before + 2);
      expect(call.weigh(ci, 1, 0, false)).toBe(1001);
      cm.CloseComponent(ci);
      expect(inUse()).toBe(before);
    }
    const [component] = search(mac);
    const reopened = cm.OpenComponentResFile(component);
    expect(memory.bytesOf(resources.get("STR ", 200))).toEqual(ascii("\x05Probe"));
    expect([cm.CloseComponentResFile(reopened), resources.get("STR ", 200)]).toEqual([0, 0]);
    expect(cm.OpenComponentResFile(install(mac, "host"))).toBe(-1);
  });

  test("a component that is not global runs with the application's A5, and ends with the application", () => {
    const { mac, cm, call } = start();
    // CODE 1 is BRA.S to itself for as long as the long at $A78 is 0: TST.L $A78; BEQ.S *-4; RTS
    const code = [
      joined(longs(40, 0, 8, 32), words(0, 0x3f3c, 1, 0xa9f0)),
      words(0, 1, 0x4ab8, 0x0a78, 0x67fa, 0x4e75),
    ];
    const application = mac.start(
      "Host",
      code.map((data, id) => ({ type: "CODE", id, name: null, attributes: 0, data })),
    );
    mac.idle({ seconds: 0.01 });
    registerFile(mac, resourcesInImage(image), 0);
    expect(call.getA5(cm.OpenDefaultComponent("test"))).toBe(mac.system.guest.lowMemory.CurrentA5);
    mac.memory.write32(0xa78, 1);
    expect(mac.idle({ seconds: 0.1, until: () => application.hasQuit })).toBe(true);
    expect(search(mac)).toEqual([]);
  });
});
