import { viewOf } from "../../emulator/media/bytes.ts";
import { decodeMacRoman } from "../../emulator/media/mac-roman.ts";
import type { EventManager } from "../events/events.ts";
import { CharCode } from "../events/keyboard.ts";
import type { Bodies } from "../kernel/traps.ts";
import type { Managers } from "../managers.ts";
import { CHARACTER_WIDTH } from "../quickdraw/text-screen.ts";
import { resultOf } from "../result-codes.ts";
import { describedItems, FLAGGED_ITEMS, MenuInfo, type MenuItem, plainItem } from "./items.ts";
import type { MenuManager } from "./menus.ts";
import type { menuRoutines } from "./routines.ts";

type Traps = Bodies<typeof menuRoutines>;
type Attribute = "icon" | "key" | "mark" | "style";

const checkMark = 0x12;
const hierMenu = -1;
const ITEM_HEIGHT = 16;
const capital = (code: number): string => decodeMacRoman(Uint8Array.of(code)).toUpperCase();

export function menuTraps({ guest, memory, resources }: Managers, events: EventManager, menus: MenuManager): Traps {
  const { bus } = guest;
  const insert = (menu: number, items: MenuItem[], after: number = Infinity): void =>
    menus.edit(menu, (old) => old.splice(Math.max(0, after), 0, ...items));
  const change = (menu: number, item: number, fields: Partial<MenuItem>): void =>
    menus.edit(menu, (items) => Object.assign(items[item - 1] ?? {}, fields));
  const setter =
    (attribute: Attribute): Traps["SetItemMark"] =>
    (menu, item, value) =>
      change(menu, item, { [attribute]: value & 0xff });
  const getter =
    (attribute: Attribute): Traps["GetItemMark"] =>
    (menu, item, result) => {
      result.value = menus.read(menu).items[item - 1]?.[attribute] ?? 0;
    };
  const named = (type: string): MenuItem[] =>
    resources
      .list(type)
      .flatMap(({ name }) => (name && !/^[.%]/.test(name) ? name : []))
      .sort()
      .map(plainItem);

  function enable(menu: number, item: number, enabled: boolean): void {
    if (menu === 0 || item < 0 || item > FLAGGED_ITEMS) return;
    const info = MenuInfo.at(bus, memory.deref(menu));
    info.enableFlags = enabled ? info.enableFlags | (1 << item) : info.enableFlags & ~(1 << item);
  }

  function chosen(choice: number = 0): number {
    menus.globals.TheMenu = choice >> 16;
    return choice;
  }

  return {
    InitMenus: () => menus.reset(),
    ClearMenuBar: () => menus.reset(),
    NewMenu: (id, title) => menus.create(id, title, []),
    GetMenu: (id) => menus.load(id),
    DisposeMenu: (menu) => void resultOf(() => memory.disposeHandle(menu)),
    CalcMenuSize: (menu) => {
      const { items } = menus.read(menu);
      const widest = items.reduce((most, { text }) => Math.max(most, text.length), 0);
      if (menu) {
        MenuInfo.write(bus, memory.deref(menu), {
          menuWidth: CHARACTER_WIDTH * (widest + 4),
          menuHeight: ITEM_HEIGHT * items.length,
        });
      }
    },

    AppendMenu: (menu, data) => insert(menu, describedItems(data)),
    // Each goes after the same item, so several end up in reverse order.
    InsertMenuItem: (menu, data, after) => insert(menu, describedItems(data).reverse(), after),
    AppendResMenu: (menu, type) => insert(menu, named(type)),
    InsertResMenu: (menu, type, after) => insert(menu, named(type), after),
    DeleteMenuItem: (menu, item) => menus.edit(menu, (items) => item > 0 && items.splice(item - 1, 1)),
    CountMItems: (menu) => menus.read(menu).items.length,
    SetMenuItemText: (menu, item, text) => change(menu, item, { text }),
    GetMenuItemText: (menu, item, text) => {
      text.value = menus.read(menu).items[item - 1]?.text ?? "";
    },
    CheckItem: (menu, item, checked) => change(menu, item, { mark: checked ? checkMark : 0 }),
    SetItemIcon: setter("icon"),
    SetItemStyle: setter("style"),
    SetItemMark: setter("mark"),
    SetItemCmd: setter("key"),
    GetItemIcon: getter("icon"),
    GetItemStyle: getter("style"),
    GetItemMark: getter("mark"),
    GetItemCmd: getter("key"),
    EnableItem: (menu, item) => enable(menu, item, true),
    DisableItem: (menu, item) => enable(menu, item, false),

    InsertMenu: (menu, beforeID) => {
      const list = menus.list();
      const half = beforeID === hierMenu ? list.hierarchical : list.bar;
      if (menu === 0 || half.includes(menu)) return;
      const before = beforeID === 0 ? -1 : half.findIndex((other) => menus.idOf(other) === beforeID);
      half.splice(before < 0 ? half.length : before, 0, menu);
      menus.setList(list);
    },
    DeleteMenu: (id) => {
      const gone = menus.withID(id);
      const { bar, hierarchical } = menus.list();
      menus.setList({
        bar: bar.filter((menu) => menu !== gone),
        hierarchical: hierarchical.filter((menu) => menu !== gone),
      });
    },
    GetMenuHandle: (id) => menus.withID(id),
    // An 'MBAR' is a count, and that many resource IDs.
    GetNewMBar: (id) => {
      const handle = resources.get("MBAR", id);
      const words = viewOf(memory.contentsOf(handle).slice());
      if (words.byteLength < 2) return 0;
      const length = Math.min(words.getUint16(0), (words.byteLength >> 1) - 1);
      const bar = Array.from({ length }, (_, index) => menus.load(words.getInt16(2 + 2 * index))).filter(Boolean);
      return memory.handleFrom(menus.listBytes({ bar, hierarchical: [] }));
    },
    GetMenuBar: () => memory.handleFrom(menus.listBytes(menus.list())),
    SetMenuBar: (list) => menus.setList(menus.list(list)),

    HiliteMenu: (id) => void chosen(id << 16),
    *MenuSelect() {
      const command = menus.commands().find(({ choice }) => choice === menus.aim);
      if (command?.enabled) menus.aim = undefined;
      menus.globals.MenuDisable = command?.choice ?? 0;
      yield* events.track();
      return chosen(command?.enabled ? command.choice : 0);
    },
    MenuChoice: () => menus.globals.MenuDisable,
    // The menus are searched from right to left.
    MenuKey: (character) => {
      const matching = menus
        .commands()
        .filter(({ key, enabled }) => enabled && key > CharCode.space && capital(key) === capital(character));
      return chosen(matching.sort((a, b) => b.left - a.left)[0]?.choice);
    },
    // The button comes up where it went down, which is on the item that the menu opens at.
    *PopUpMenuSelect(menu, _top, _left, item) {
      yield* events.track();
      const { id, items } = menus.read(menu);
      return items[item - 1]?.enabled ? (id << 16) | item : 0;
    },
    // No menu has colours of its own.
    GetMCInfo: () => memory.newHandle(0),
    GetMCEntry: () => 0,
  };
}
