import { CntrlParam, DCtlEntry, IOCompletion, IOParam, OSErr } from "macsnd";
import { describe, expect, test } from "vitest";
import { type Driver, driverImage } from "../../../rom-shims/devices/driver.ts";
import { DriverHeader, ioInProgress } from "../../../rom-shims/devices/records.ts";
import { resourcesInImage } from "../../../roms-free/68k/image.ts";
import { machine, resource } from "../fixtures.ts";
import { image } from "./tally.image.ts";

const UTableBase = 0x11c;
const ADD = 100;

test("the records have the sizes and offsets of Apple's interfaces", () => {
  expect([IOParam.size, CntrlParam.size, DCtlEntry.size]).toEqual([50, 50, 40]);
  expect(IOParam.offsets).toMatchObject({ ioResult: 16, ioRefNum: 24, ioMisc: 28, ioActCount: 40, ioPosOffset: 46 });
  expect([CntrlParam.offsets.csParam, DCtlEntry.offsets.dCtlRefNum, DriverHeader.offsets.drvrName]).toEqual([
    28, 24, 18,
  ]);
});

/** tally.s, in TypeScript. */
function typeScriptTally({ guest, managers: { devices } }: ReturnType<typeof machine>) {
  const driver: Driver = {
    name: ".Tally",
    flags: 0x4e00,
    open(_pb, dce) {
      dce.dCtlStorage = 100;
      return 0;
    },
    prime: () => ioInProgress,
    control(pb, dce) {
      if (pb.csCode === 1) return 0;
      dce.dCtlStorage += pb.csParam[1];
      if (pb.ioTrap & 0x200 && devices.currentRequest(dce)) devices.ioDone(dce.address, 0);
      return 0;
    },
    status(pb, dce) {
      guest.bus.write32(pb.address + 28, dce.dCtlStorage);
      return 0;
    },
  };
  return [resource("DRVR", 40, driverImage(guest, driver), 0x40, ".Tally")];
}

describe.each([
  ["68k", () => resourcesInImage(image)],
  ["TypeScript", typeScriptTally],
])("a driver in %s", (_, resources) => {
  function opened() {
    const parts = machine();
    const { mac, toolbox, memory, managers } = parts;
    managers.resources.open("Extension", resources(parts));
    const refNum = toolbox.OpenDriver(".tally");
    const completed: [pb: number, result: number][] = [];
    const ioCompletion = mac.procPtr(IOCompletion, (pb, result) => completed.push([pb.address, result]));
    const block = () => {
      const pb = IOParam.at(memory, mac.newPtr(IOParam.size));
      return Object.assign(pb, { ioRefNum: refNum, ioCompletion });
    };
    const endWrite = () => toolbox.PBControlImmed({ ioCRefNum: refNum, csCode: ADD });
    return { ...parts, refNum, completed, block, endWrite, sum: () => toolbox.Status(refNum, 2)[3] };
  }

  test("opens by name, once, in the unit of its resource ID", () => {
    const { toolbox, memory, refNum, sum } = opened();
    const handle = memory.read32(memory.read32(UTableBase) + 4 * 40);
    expect([refNum, toolbox.GetDCtlEntry(refNum)]).toEqual([-41, handle]);
    expect(DCtlEntry.copy(memory, memory.read32(handle))).toMatchObject({ dCtlFlags: 0x4e60, dCtlRefNum: -41 });
    expect(toolbox.Control(refNum, ADD, Uint8Array.of(0, 7))).toBe(0);
    expect([toolbox.OpenDriver(".Tally"), sum()]).toEqual([refNum, 107]);
  });

  test("gets queued requests in order, and immediate ones at once", () => {
    const { toolbox, completed, block, endWrite, memory, sum } = opened();
    const [write, add] = [block(), block()];
    CntrlParam.write(memory, add.address, { csCode: ADD, csParam: Uint8Array.of(0, 5) });
    expect([toolbox.PBWriteAsync(write), toolbox.PBControlAsync(add.address)]).toEqual([0, 0]);
    expect([write.ioResult, add.ioResult, write.ioTrap, write.qLink]).toEqual([1, 1, 0xa403, add.address]);
    endWrite();
    expect(completed).toEqual([write, add].map(({ address }) => [address, 0]));
    expect([write.ioResult, add.ioResult, sum()]).toEqual([0, 0, 105]);
  });

  test("KillIO aborts all that is queued, and the driver works afterwards", () => {
    const { toolbox, refNum, completed, block, sum } = opened();
    const writes = [block(), block()];
    for (const write of writes) toolbox.PBWriteAsync(write);
    expect(toolbox.KillIO(refNum)).toBe(0);
    expect(completed).toEqual(writes.map(({ address }) => [address, OSErr.abortErr]));
    expect(sum()).toBe(100);
  });

  test("a synchronous request that never ends is a hang that names the driver", () => {
    const { toolbox, block } = opened();
    expect(() => toolbox.PBWrite(block())).toThrow(/hang: .* the driver "\.Tally" to reach IODone/);
  });

  test("is spared what it has not enabled, and everything once it is closed", () => {
    const { toolbox, refNum, block } = opened();
    expect([toolbox.PBRead(block()), toolbox.DriverRemove(refNum)]).toEqual([OSErr.readErr, OSErr.dRemovErr]);
    expect([toolbox.CloseDriver(refNum), toolbox.Control(refNum, ADD)]).toEqual([0, OSErr.notOpenErr]);
    expect([toolbox.DriverRemove(refNum), toolbox.Control(refNum, ADD)]).toEqual([0, OSErr.unitEmptyErr]);
    expect(toolbox.Control(-1000, ADD)).toBe(OSErr.badUnitErr);
  });
});

test.each(["handle", "master pointer", "pointer"])("DrvrInstall takes a %s", (kind) => {
  const { mac, toolbox, memory } = machine();
  const [{ data }] = resourcesInImage(image);
  const handle = mac.newHandle(data);
  const driver = kind === "pointer" ? mac.newPtr(data) : kind === "handle" ? handle : memory.read32(handle);
  expect([toolbox.DriverInstall(driver, -50), toolbox.OpenDriver(".Tally")]).toEqual([0, -50]);
  expect(toolbox.Status(-50, 2)[3]).toBe(100);
});

test("a driver that is missing, or refuses to open, is not open", () => {
  const { guest, managers, toolbox } = machine();
  const refNum = managers.devices.install(
    driverImage(guest, { name: ".Shy", flags: 0x400, open: () => OSErr.openErr }),
  );
  expect(() => toolbox.OpenDriver(".Shy")).toThrow("openErr");
  expect(toolbox.Control(refNum, ADD)).toBe(OSErr.notOpenErr);
  expect(() => toolbox.OpenDriver(".Nobody")).toThrow("dInstErr");
});
