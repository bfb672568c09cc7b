// A menu's items as they lie behind its title, and as AppendMenu's metacharacters describe them.

import { concat } from "../../emulator/media/bytes.ts";
import { i16, i32, ptr } from "../../emulator/media/fields.ts";
import { decodeMacRoman, encodeMacRoman, pascalBytes } from "../../emulator/media/mac-roman.ts";
import { record } from "../../emulator/media/record.ts";
import { CharCode } from "../events/keyboard.ts";

/** The title and the items follow. */
export const MenuInfo = record({ menuID: i16, menuWidth: i16, menuHeight: i16, menuProc: ptr, enableFlags: i32 });

export interface MenuItem {
  text: string;
  icon: number;
  key: number;
  mark: number;
  style: number;
  enabled: boolean;
}

export interface Menu {
  readonly id: number;
  readonly title: string;
  readonly enabled: boolean;
  readonly items: MenuItem[];
}

/** The others are always enabled. */
export const FLAGGED_ITEMS = 31;
const STYLES = "BIUOS";

export const plainItem = (text: string): MenuItem => ({ text, icon: 0, key: 0, mark: 0, style: 0, enabled: true });

export function parseMenu(bytes: Uint8Array): Menu {
  const long = (at: number): number => (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
  const flags = long(MenuInfo.offsets.enableFlags);
  let at = MenuInfo.size;
  const string = (): string => {
    const start = at + 1;
    at = start + (bytes[at] ?? 0);
    return decodeMacRoman(bytes.subarray(start, at));
  };
  const title = string();
  const items: MenuItem[] = [];
  while (bytes[at] > 0) {
    const text = string();
    const [icon = 0, key = 0, mark = 0, style = 0] = bytes.subarray(at, at + 4);
    at += 4;
    items.push({
      text,
      icon,
      key,
      mark,
      style,
      enabled: items.length >= FLAGGED_ITEMS || (flags & (2 << items.length)) !== 0,
    });
  }
  return { id: long(0) >> 16, title, enabled: (flags & 1) !== 0, items };
}

/** An empty text would end the list, so it becomes a space. */
export function menuData({ title, items }: Pick<Menu, "title" | "items">): Uint8Array {
  const rows = items.flatMap(({ text, icon, key, mark, style }) => [
    pascalBytes(text || " "),
    Uint8Array.of(icon, key, mark, style),
  ]);
  return concat([pascalBytes(title), ...rows, Uint8Array.of(0)]);
}

/** Bit 0 is the whole menu's. */
export function enableFlagsOf({ enabled, items }: Menu): number {
  let disabled = enabled ? 0 : 1;
  for (const [index, item] of items.slice(0, FLAGGED_ITEMS).entries()) if (!item.enabled) disabled |= 2 << index;
  return ~disabled;
}

export function describedItems(data: string): MenuItem[] {
  return data.split(/[;\r]/).map((description) => {
    const item = plainItem("");
    item.text = description.replace(/[!<^/].|\(/gs, ([kind, value]) => {
      const [code] = encodeMacRoman(value ?? "");
      if (kind === "(") item.enabled = false;
      else if (kind === "!") item.mark = code;
      else if (kind === "/") item.key = code;
      else if (kind === "^") item.icon = code - CharCode.zero;
      else if (STYLES.includes(value)) item.style |= 1 << STYLES.indexOf(value);
      return "";
    });
    return item;
  });
}
