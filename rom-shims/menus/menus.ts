import { concat, viewOf } from "../../emulator/media/bytes.ts";
import { i16, i32, ptr } from "../../emulator/media/fields.ts";
import { globals } from "../../emulator/media/record.ts";
import { costs } from "../kernel/costs.ts";
import type { Managers } from "../managers.ts";
import { HandleState } from "../memory/records.ts";
import { CHARACTER_WIDTH } from "../quickdraw/text-screen.ts";
import { enableFlagsOf, type Menu, MenuInfo, type MenuItem, menuData, parseMenu } from "./items.ts";

const MenuGlobals = globals({ MenuList: [0xa1c, ptr], TheMenu: [0xa26, i16], MenuDisable: [0xb54, i32] });

/** In the place of a key: the item's mark is then the ID of its submenu. */
const hMenuCmd = 0x1b;
/** Both halves of a menu list have a header of this size, and then entries of the same. */
const ENTRY = 6;
const [BAR_MARGIN, TITLE_GAP] = [10, 14];

export interface MenuList {
  readonly bar: number[];
  /** Submenus and pop-up menus. */
  readonly hierarchical: number[];
}

/** An item that can be reached from the menu bar. */
export interface MenuChoice extends MenuItem {
  /** What MenuSelect returns for it. */
  readonly choice: number;
  /** The title in the bar, and then those of the submenus. */
  readonly path: readonly string[];
  /** The left edge of that title. */
  readonly left: number;
}

/** Menus and the menu list, in guest RAM. Definition procedures are not called. */
export class MenuManager {
  readonly globals: ReturnType<typeof MenuGlobals.in>;
  /** The item on which the user will let go of the button. MenuSelect takes it. */
  aim: number | undefined;

  constructor(private readonly toolbox: Managers) {
    const { guest, memory } = toolbox;
    this.globals = MenuGlobals.in(guest.bus);
    this.globals.MenuList = memory.handleFrom(this.listBytes({ bar: [], hierarchical: [] }), { system: true });
  }

  reset(): void {
    this.setList({ bar: [], hierarchical: [] });
  }

  /** A handle that is NIL or gone is an empty menu, since programs pass those and a real Macintosh shrugs. */
  read(handle: number): Menu {
    return parseMenu(this.toolbox.memory.contentsOf(handle));
  }

  create(menuID: number, title: string, items: MenuItem[]): number {
    const { guest, memory } = this.toolbox;
    const menu = { id: menuID, title, enabled: true, items };
    const handle = memory.handleFrom(concat([new Uint8Array(MenuInfo.size), menuData(menu)]));
    MenuInfo.write(guest.bus, memory.deref(handle), { menuID, enableFlags: enableFlagsOf(menu) });
    return handle;
  }

  /** Changes the items. */
  edit(handle: number, change: (items: MenuItem[]) => void): void {
    const { guest, memory } = this.toolbox;
    const header = memory.contentsOf(handle).slice(0, MenuInfo.size);
    if (header.length < MenuInfo.size) return;
    const menu = this.read(handle);
    change(menu.items);
    viewOf(header).setInt32(MenuInfo.offsets.enableFlags, enableFlagsOf(menu));
    memory.setContents(handle, concat([header, menuData(menu)]));
    guest.owe(costs.routine, menu.items.length);
  }

  /** A 'MENU' has its definition procedure's ID where the handle goes. */
  load(id: number): number {
    const { guest, memory, resources } = this.toolbox;
    const handle = resources.get("MENU", id);
    if (handle === 0) return 0;
    resources.load(handle);
    memory.setState(handle, 0, HandleState.purgeable);
    const { menuProc } = MenuInfo.at(guest.bus, memory.deref(handle));
    const definition = menuProc & 0xffff ? menuProc : resources.get("MDEF", menuProc >> 16);
    MenuInfo.at(guest.bus, memory.deref(handle)).menuProc = definition;
    return handle;
  }

  list(handle: number = this.globals.MenuList): MenuList {
    const bytes = this.toolbox.memory.contentsOf(handle);
    const view = viewOf(bytes);
    const half = (start: number): number[] => {
      const length = start + ENTRY > bytes.length ? 0 : Math.min(view.getUint16(start), bytes.length - start - ENTRY);
      return Array.from({ length: length / ENTRY }, (_, index) => view.getUint32(start + ENTRY * (index + 1)));
    };
    const bar = half(0);
    return { bar, hierarchical: half(ENTRY * (bar.length + 1)) };
  }

  setList(list: MenuList): void {
    this.toolbox.memory.setContents(this.globals.MenuList, this.listBytes(list));
    this.toolbox.guest.owe(costs.step, list.bar.length + list.hierarchical.length);
  }

  listBytes({ bar, hierarchical }: MenuList): Uint8Array {
    const bytes = new Uint8Array(ENTRY * (bar.length + hierarchical.length + 2));
    const view = viewOf(bytes);
    const edges = this.edges(bar);
    const second = ENTRY * (bar.length + 1);
    view.setUint16(0, ENTRY * bar.length);
    view.setUint16(2, edges[bar.length]);
    view.setUint16(second, ENTRY * hierarchical.length);
    for (const [index, menu] of bar.entries()) {
      view.setUint32(ENTRY * (index + 1), menu);
      view.setUint16(ENTRY * (index + 1) + 4, edges[index]);
    }
    for (const [index, menu] of hierarchical.entries()) view.setUint32(second + ENTRY * (index + 1), menu);
    return bytes;
  }

  idOf(handle: number): number {
    return i16.read(this.toolbox.guest.bus, this.toolbox.memory.deref(handle));
  }

  withID(id: number): number {
    const { bar, hierarchical } = this.list();
    return [...hierarchical, ...bar].find((handle) => this.idOf(handle) === id) ?? 0;
  }

  /** From left to right and top to bottom, without the dividing lines. */
  commands(): MenuChoice[] {
    const { bar, hierarchical } = this.list();
    const edges = this.edges(bar);
    const unvisited = new Map(hierarchical.map((handle) => [this.idOf(handle), handle]));
    const within = (menu: Menu, path: string[], left: number, open: boolean): MenuChoice[] =>
      menu.items.flatMap((item, index) => {
        const enabled = open && menu.enabled && item.enabled;
        if (item.text.startsWith("-")) return [];
        if (item.key !== hMenuCmd) return { ...item, enabled, path, left, choice: (menu.id << 16) | (index + 1) };
        const submenu = unvisited.get(item.mark);
        unvisited.delete(item.mark);
        return submenu ? within(this.read(submenu), [...path, item.text], left, enabled) : [];
      });
    return bar
      .map((handle) => this.read(handle))
      .flatMap((menu, index) => within(menu, [menu.title], edges[index], true));
  }

  private edges(bar: readonly number[]): number[] {
    const edges = [BAR_MARGIN];
    for (const [index, menu] of bar.entries()) {
      const length = this.toolbox.memory.contentsOf(menu)[MenuInfo.size] ?? 0;
      edges.push(edges[index] + CHARACTER_WIDTH * length + TITLE_GAP);
    }
    return edges;
  }
}
