import { bool, i32, ptr } from "../../emulator/media/fields.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, type Variable } from "../kernel/parameters.ts";
import { MOVES, pascalTraps, wordSelector } from "../kernel/signature.ts";
import { HandleState } from "../memory/records.ts";
import { pointer, port, rect, word } from "../quickdraw/arguments.ts";
import { heightOf, widthOf } from "../quickdraw/geometry.ts";
import { forgiving, type Ground } from "../quickdraw/handles.ts";
import { BASE_IS_HANDLE, BASE_IS_POINTER, type Rectangle } from "../quickdraw/records.ts";
import { resultOf } from "../result-codes.ts";
import type { Worlds } from "./worlds.ts";

const [pixPurge, noNewDevice] = [1 << 0, 1 << 1];
const [pixelsPurgeable, pixelsLocked] = [1 << 6, 1 << 7];
const [newDepth, newRowBytes, reallocPix] = [1 << 17, 1 << 19, 1 << 20];
const VERSION = 0x0130;

const [pm, gdh] = [pointer("pm"), pointer("gdh")];
const request = [word("pixelDepth"), rect, pointer("cTable"), gdh, arg("flags", i32)] as const;
const buffer = [rect, arg("purgeable", bool), out("gdh", ptr), out("pixMap", ptr)] as const;
const QD_EXTENSIONS = 0xab1d;

const routines = pascalTraps({
  NewGWorld: [QD_EXTENSIONS, [out("world", ptr), ...request], osErr, wordSelector(0, MOVES)],
  LockPixels: [QD_EXTENSIONS, [pm], bool, wordSelector(1)],
  UnlockPixels: [QD_EXTENSIONS, [pm], undefined, wordSelector(2)],
  UpdateGWorld: [QD_EXTENSIONS, [inOut("world", ptr), ...request], i32, wordSelector(3, MOVES)],
  DisposeGWorld: [QD_EXTENSIONS, [port], undefined, wordSelector(4, MOVES)],
  GetGWorld: [QD_EXTENSIONS, [out("port", ptr), out("gdh", ptr)], undefined, wordSelector(5)],
  SetGWorld: [QD_EXTENSIONS, [port, gdh], undefined, wordSelector(6)],
  CTabChanged: [QD_EXTENSIONS, [pointer("ctab")], undefined, wordSelector(7)],
  PixPatChanged: [QD_EXTENSIONS, [pointer("ppat")], undefined, wordSelector(8)],
  AllowPurgePixels: [QD_EXTENSIONS, [pm], undefined, wordSelector(11)],
  NoPurgePixels: [QD_EXTENSIONS, [pm], undefined, wordSelector(12)],
  GetPixelsState: [QD_EXTENSIONS, [pm], i32, wordSelector(13)],
  SetPixelsState: [QD_EXTENSIONS, [pm, arg("state", i32)], undefined, wordSelector(14)],
  GetPixBaseAddr: [QD_EXTENSIONS, [pm], ptr, wordSelector(15)],
  NewScreenBuffer: [QD_EXTENSIONS, buffer, osErr, wordSelector(16, MOVES)],
  DisposeScreenBuffer: [QD_EXTENSIONS, [pm], undefined, wordSelector(17, MOVES)],
  GetGWorldDevice: [QD_EXTENSIONS, [port], ptr, wordSelector(18)],
  QDDone: [QD_EXTENSIONS, [port], bool, wordSelector(19)],
  OffscreenVersion: [QD_EXTENSIONS, [], i32, wordSelector(20)],
  NewTempScreenBuffer: [QD_EXTENSIONS, buffer, osErr, wordSelector(21, MOVES)],
  PixMap32Bit: [QD_EXTENSIONS, [pm], bool, wordSelector(22)],
  GetGWorldPixMap: [QD_EXTENSIONS, [port], ptr, wordSelector(23)],
});
const unseen = pascalTraps({
  PortChanged: [QD_EXTENSIONS, [port], undefined, wordSelector(9)],
  GDeviceChanged: [QD_EXTENSIONS, [gdh], undefined, wordSelector(10)],
});

export function installOffscreenTraps({ guest, memory }: Ground, getWorlds: () => Worlds): void {
  guest.traps.installUnseen(unseen);
  guest.traps.installTable(routines, () => {
    const worlds = getWorlds();
    const { ports, color } = worlds;
    const devices = color?.devices;
    const pixMapOf = (world: number): number =>
      ports.isColor(world) && color ? color.at(world).portPixMap : (worlds.open.get(world)?.pixMap ?? 0);
    const deviceOf = (world: number): number => worlds.open.get(world)?.device ?? devices?.current ?? 0;

    function allowPurge(pixMap: number, allowed: boolean): void {
      const state = allowed ? HandleState.purgeable : 0;
      forgiving(memory, () => memory.setState(worlds.pixelsOf(pixMap), state, HandleState.purgeable));
    }
    function newBuffer(
      bounds: Rectangle,
      purgeable: boolean,
      device: Variable<number>,
      result: Variable<number>,
    ): number {
      result.value = worlds.newBuffer({ depth: 0, bounds, table: 0, device: 0 });
      device.value = devices?.main ?? 0;
      allowPurge(result.value, purgeable);
      return OSErr.noErr;
    }

    return {
      NewGWorld(result, depth, bounds, table, device, flags): number {
        const shared = depth !== 0 && device !== 0 ? device : (devices?.main ?? 0);
        const world = worlds.create({ depth, bounds, table, device: flags & noNewDevice ? shared : 0 });
        if (flags & pixPurge) allowPurge(pixMapOf(world), true);
        result.value = world;
        return OSErr.noErr;
      },
      UpdateGWorld({ value: world }, depth, bounds, table, device): number {
        const before = ports.bitsOf(world);
        const bits = devices && (device || !depth) ? devices.mapOf(device || devices.main).pixelSize : depth || 1;
        const resized = widthOf(bounds) !== widthOf(before.bounds) || heightOf(bounds) !== heightOf(before.bounds);
        const moved = depth !== 0 && (bounds.top !== before.bounds.top || bounds.left !== before.bounds.left);
        if (!resized && !moved && bits === before.depth && table === 0 && before.baseAddr !== 0) return 0;
        const result = resultOf(() => worlds.update(world, { depth, bounds, table, device }));
        if (result !== OSErr.noErr) return result;
        const after = ports.bitsOf(world);
        return (
          reallocPix |
          (after.depth === before.depth ? 0 : newDepth) |
          (after.rowBytes === before.rowBytes ? 0 : newRowBytes)
        );
      },
      DisposeGWorld: (world) => worlds.dispose(world),
      LockPixels: (pixMap) => worlds.lock(pixMap, true),
      UnlockPixels: (pixMap) => void worlds.lock(pixMap, false),
      GetGWorld(world, device): void {
        world.value = ports.current.address;
        device.value = devices?.current ?? 0;
      },
      SetGWorld(world, device): void {
        ports.setPort(world);
        if (devices) devices.globals.TheGDevice = worlds.open.get(world)?.device ?? (device || devices.main);
      },
      CTabChanged: (table) => devices?.tables.touch(table),
      PixPatChanged(pattern): void {
        if (color) color.pixPat(pattern).patXValid = -1;
      },
      AllowPurgePixels: (pixMap) => allowPurge(pixMap, true),
      NoPurgePixels: (pixMap) => allowPurge(pixMap, false),
      GetPixelsState(pixMap): number {
        const state = forgiving(memory, () => memory.getState(worlds.pixelsOf(pixMap))) ?? 0;
        const locked = worlds.map(pixMap).pmVersion === BASE_IS_POINTER;
        return (state & HandleState.purgeable ? pixelsPurgeable : 0) | (locked ? pixelsLocked : 0);
      },
      SetPixelsState(pixMap, state): void {
        allowPurge(pixMap, (state & pixelsPurgeable) !== 0);
        worlds.lock(pixMap, (state & pixelsLocked) !== 0);
      },
      GetPixBaseAddr(pixMap): number {
        const { pmVersion, baseAddr } = worlds.map(pixMap);
        return pmVersion === BASE_IS_HANDLE ? memory.deref(baseAddr) : baseAddr;
      },
      NewScreenBuffer: newBuffer,
      NewTempScreenBuffer: newBuffer,
      DisposeScreenBuffer: (pixMap) => worlds.disposeBuffer(pixMap),
      GetGWorldDevice: deviceOf,
      GetGWorldPixMap: pixMapOf,
      QDDone: () => true,
      OffscreenVersion: () => VERSION,
      PixMap32Bit: () => false,
    };
  });
}
