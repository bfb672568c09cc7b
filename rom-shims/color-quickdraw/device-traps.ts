import { bool, i32, ptr } from "../../emulator/media/fields.ts";
import { arg } from "../kernel/parameters.ts";
import { MOVES, pascal, pascalTraps } from "../kernel/signature.ts";
import type { Waiting } from "../kernel/waiting.ts";
import { pointer, rect, rgn, word } from "../quickdraw/arguments.ts";
import { isEmpty, offset, overlap } from "../quickdraw/geometry.ts";
import { dispose, type Ground } from "../quickdraw/handles.ts";
import { colorTraps } from "../quickdraw/screen.ts";
import type { ColorPorts } from "./color-ports.ts";
import { depthOf } from "./devices.ts";

const gdh = pointer("gdh");
const [refNum, mode] = [word("refNum"), arg("mode", i32)];
const DrawingProc = pascal("a DeviceLoop drawing procedure", [
  word("depth"),
  word("deviceFlags"),
  gdh,
  arg("userData", i32),
]);

const routines = pascalTraps({
  GetMaxDevice: [0xaa27, [rect], ptr],
  GetDeviceList: [0xaa29, [], ptr],
  GetMainDevice: [0xaa2a, [], ptr],
  GetNextDevice: [0xaa2b, [gdh], ptr],
  TestDeviceAttribute: [0xaa2c, [gdh, word("attribute")], bool],
  SetDeviceAttribute: [0xaa2d, [gdh, word("attribute"), arg("value", bool)]],
  InitGDevice: [0xaa2e, [refNum, mode, gdh], undefined, MOVES],
  NewGDevice: [0xaa2f, [refNum, mode], ptr, MOVES],
  DisposeGDevice: [0xaa30, [gdh], undefined, MOVES],
  SetGDevice: [0xaa31, [gdh]],
  GetGDevice: [0xaa32, [], ptr],
  DeviceLoop: [0xabca, [rgn, pointer("drawingProc"), arg("userData", i32), arg("flags", i32)], undefined, MOVES],
});

export function installGDeviceTraps({ guest, memory }: Ground, color: () => ColorPorts): void {
  colorTraps(guest).installTable(routines, () => {
    const { devices, ports } = color();
    const { main, globals } = devices;
    return {
      GetMaxDevice: (r) => (isEmpty(overlap(r, ports.screen)) ? 0 : main),
      GetDeviceList: () => globals.DeviceList,
      GetMainDevice: () => globals.MainDevice,
      GetNextDevice: (device) => devices.at(device).gdNextGD,
      TestDeviceAttribute: (device, bit) => ((devices.at(device).gdFlags >> bit) & 1) === 1,
      SetDeviceAttribute(device, bit, value): void {
        const record = devices.at(device);
        record.gdFlags = (record.gdFlags & ~(1 << bit)) | (Number(value) << bit);
      },
      InitGDevice(gdRefNum, gdMode, device): void {
        const depth = depthOf(gdMode);
        if (device !== main) Object.assign(devices.at(device), { gdRefNum, gdMode });
        else if (devices.hasDepth(depth)) color().setDepth(depth, devices.inColor);
      },
      NewGDevice(gdRefNum, gdMode): number {
        const device = memory.inSystemZone(() => devices.create(color().newPixMap()));
        Object.assign(devices.at(device), { gdRefNum, gdMode });
        return device;
      },
      DisposeGDevice(device): void {
        if (device === main) return;
        devices.disposePixMap(devices.at(device).gdPMap);
        dispose(memory, devices.at(device).gdITable, device);
      },
      SetGDevice: (TheGDevice) => void Object.assign(globals, { TheGDevice }),
      GetGDevice: () => devices.current,
      *DeviceLoop(region, proc, userData): Waiting {
        const { left, top } = ports.bitsOf(ports.current.address).bounds;
        if (isEmpty(overlap(offset(ports.boundsOf(region), -left, -top), ports.screen))) return;
        yield* guest.calling(DrawingProc, proc, devices.screenDepth, devices.at(main).gdFlags, main, userData);
      },
    };
  });
}
