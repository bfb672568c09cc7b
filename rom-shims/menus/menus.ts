import { concat } from "../../emulator/media/bytes.ts";
import { i16 } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import type { Managers } from "../managers.ts";
import { MenuInfo } from "../quickdraw/records.ts";
import { menuRoutines, unseenMenus } from "./routines.ts";

/** What follows an item's text: icon, key, mark and style. */
const ITEM_TRAILER = 4;

/** Enough of the Menu Manager for a program to set up menus, which nobody then pulls down. */
export function installMenuTraps({ guest, memory, resources }: Managers): void {
  const { bus } = guest;
  const info = (handle: number) => MenuInfo.at(bus, memory.deref(handle));
  /** The menu bar, by menu ID. */
  let bar = new Map<number, number>();

  function append(handle: number, items: readonly string[]): void {
    const old = memory.bytesOf(handle).slice(0, -1);
    const added = items.flatMap((name) => [pascalBytes(name), new Uint8Array(ITEM_TRAILER)]);
    const bytes = concat([old, ...added, Uint8Array.of(0)]);
    memory.setHandleSize(handle, bytes.length);
    guest.writeBlock(memory.deref(handle), bytes);
  }

  function enable(handle: number, index: number, enabled: boolean): void {
    const bit = index < 32 ? 1 << index : 0;
    info(handle).enableFlags = enabled ? info(handle).enableFlags | bit : info(handle).enableFlags & ~bit;
  }

  guest.traps.installUnseen(unseenMenus);
  guest.traps.installAll(menuRoutines, {
    InitMenus: () => bar.clear(),
    ClearMenuBar: () => bar.clear(),
    NewMenu: (id, title) => {
      const handle = memory.handleFrom(concat([new Uint8Array(MenuInfo.size), pascalBytes(title), Uint8Array.of(0)]));
      MenuInfo.write(bus, memory.deref(handle), { menuID: id, enableFlags: -1 });
      return handle;
    },
    GetMenu: (id) => resources.get("MENU", id),
    DisposeMenu: (handle) => memory.disposeHandle(handle),
    AppendMenu: (handle, data) => {
      append(handle, data.replace(/[!<^/].|\(/g, "").split(/[;\r]/));
    },
    AppendResMenu: (handle, type) => {
      append(
        handle,
        resources.list(type).flatMap(({ name }) => (name && !/^[.%]/.test(name) ? name : [])),
      );
    },
    InsertMenu: (handle) => {
      bar.set(info(handle).menuID, handle);
    },
    DeleteMenu: (id) => {
      bar.delete(id);
    },
    GetMenuHandle: (id) => bar.get(id) ?? 0,

    // A menu list here is a copy of the 'MBAR': a count, and that many resource IDs.
    GetNewMBar: (id) => {
      const list = resources.get("MBAR", id);
      return list && memory.handleFrom(memory.bytesOf(list));
    },
    SetMenuBar: (list) => {
      const count = Math.min(bus.read16(memory.deref(list)), memory.getHandleSize(list) / 2 - 1);
      const ids = Array.from({ length: count }, (_, index) => i16.read(bus, memory.deref(list) + 2 + 2 * index));
      const menus = ids.map((id) => resources.get("MENU", id)).filter((handle) => handle !== 0);
      bar = new Map(menus.map((handle) => [info(handle).menuID, handle]));
    },

    EnableItem: (handle, index) => enable(handle, index, true),
    DisableItem: (handle, index) => enable(handle, index, false),
    // The button is up, so nothing is chosen.
    MenuSelect: () => 0,
  });
}
