import { concat } from "../../emulator/media/bytes.ts";
import { bool, i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { pascalBytes } from "../../emulator/media/mac-roman.ts";
import { Definer } from "../kernel/definer.ts";
import { arg, text } from "../kernel/parameters.ts";
import { MenuInfo, point } from "../quickdraw/records.ts";
import type { Toolbox } from "../toolbox.ts";

/** What follows an item's text: icon, key, mark and style. */
const ITEM_TRAILER = 4;

/** Enough of the Menu Manager for a program to set up menus, which nobody then pulls down. */
export function installMenuTraps({ guest, memory, resources }: Toolbox): void {
  const { bus } = guest;
  const define = new Definer(guest);
  const [menu, menuID, item] = [arg("theMenu", ptr), arg("menuID", i16), arg("item", i16)];
  const info = (handle: number) => MenuInfo.at(bus, memory.deref(handle));
  /** The menu bar, by menu ID. */
  let bar = new Map<number, number>();

  function append(handle: number, items: readonly string[]): void {
    const old = memory.bytesOf(handle).slice(0, -1);
    const added = items.flatMap((name) => [pascalBytes(name), new Uint8Array(ITEM_TRAILER)]);
    const bytes = concat([old, ...added, Uint8Array.of(0)]);
    memory.setHandleSize(handle, bytes.length);
    bus.store(memory.deref(handle), bytes);
  }

  function enable(handle: number, index: number, enabled: boolean): void {
    const bit = index < 32 ? 1 << index : 0;
    info(handle).enableFlags = enabled ? info(handle).enableFlags | bit : info(handle).enableFlags & ~bit;
  }

  define.procedure("InitMenus", 0xa930, [], () => bar.clear());
  define.procedure("ClearMenuBar", 0xa934, [], () => bar.clear());
  define.function("NewMenu", 0xa931, [menuID, arg("title", text)], ptr, (id, title) => {
    const handle = memory.handleFrom(concat([new Uint8Array(MenuInfo.size), pascalBytes(title), Uint8Array.of(0)]));
    MenuInfo.write(bus, memory.deref(handle), { menuID: id, enableFlags: -1 });
    return handle;
  });
  define.function("GetMenu", 0xa9bf, [menuID], ptr, (id) => resources.get("MENU", id));
  define.procedure("DisposeMenu", 0xa932, [menu], (handle) => memory.disposeHandle(handle));
  define.procedure("AppendMenu", 0xa933, [menu, arg("data", text)], (handle, data) => {
    append(handle, data.replace(/[!<^/].|\(/g, "").split(/[;\r]/));
  });
  define.procedure("AppendResMenu", 0xa94d, [menu, arg("theType", osType)], (handle, type) => {
    append(
      handle,
      resources.list(type).flatMap(({ name }) => (name && !/^[.%]/.test(name) ? name : [])),
    );
  });
  define.procedure("InsertMenu", 0xa935, [menu, arg("beforeID", i16)], (handle) => {
    bar.set(info(handle).menuID, handle);
  });
  define.procedure("DeleteMenu", 0xa936, [menuID], (id) => {
    bar.delete(id);
  });
  define.function("GetMenuHandle", 0xa949, [menuID], ptr, (id) => bar.get(id) ?? 0);

  // A menu list here is a copy of the 'MBAR': a count, and that many resource IDs.
  define.function("GetNewMBar", 0xa9c0, [arg("menuBarID", i16)], ptr, (id) => {
    const list = resources.get("MBAR", id);
    return list && memory.handleFrom(memory.bytesOf(list));
  });
  define.procedure("SetMenuBar", 0xa93c, [arg("menuList", ptr)], (list) => {
    const count = Math.min(bus.read16(memory.deref(list)), memory.getHandleSize(list) / 2 - 1);
    const ids = Array.from({ length: count }, (_, index) => i16.read(bus, memory.deref(list) + 2 + 2 * index));
    const menus = ids.map((id) => resources.get("MENU", id)).filter((handle) => handle !== 0);
    bar = new Map(menus.map((handle) => [info(handle).menuID, handle]));
  });

  define.procedure("EnableItem", 0xa939, [menu, item], (handle, index) => enable(handle, index, true));
  define.procedure("DisableItem", 0xa93a, [menu, item], (handle, index) => enable(handle, index, false));
  define.unseen("CheckItem", 0xa945, menu, item, arg("checked", bool));
  define.unseen("DrawMenuBar", 0xa937);
  define.unseen("FlashMenuBar", 0xa94c, menuID);
  define.unseen("HiliteMenu", 0xa938, menuID);
  // The button is up, so nothing is chosen.
  define.function("MenuSelect", 0xa93d, [arg("startPt", point)], i32, () => 0);
}
