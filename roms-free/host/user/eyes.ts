// What a user would see, in words. Looking changes nothing.

import { decodeMacRoman } from "../../../emulator/media/mac-roman.ts";
import { INACTIVE } from "../../../rom-shims/controls/controls.ts";
import type { UserInterface } from "../../../rom-shims/desktop.ts";
import { isHidden } from "../../../rom-shims/dialogs/dialogs.ts";
import { editText, isControl } from "../../../rom-shims/dialogs/records.ts";
import type { Rectangle } from "../../../rom-shims/quickdraw/records.ts";
import type { ScreenPoint } from "./steps.ts";

export interface Button {
  /** Empty for a picture, an icon or a user item. */
  readonly title: string;
  readonly enabled: boolean;
  readonly checkBox: boolean;
  readonly isDefault: boolean;
  readonly where: ScreenPoint;
}

export interface Window {
  readonly address: number;
  readonly title: string;
  readonly bounds: Rectangle;
  readonly words: string;
  readonly buttons: readonly Button[];
  readonly hasField: boolean;
}

export interface SeenMenuItem {
  readonly title: string;
  readonly path: readonly string[];
  readonly enabled: boolean;
  readonly checked: boolean;
  readonly key: string | undefined;
  readonly choice: number;
  /** Its menu's title in the bar. */
  readonly where: ScreenPoint;
}

export interface Screen {
  /** The frontmost first. */
  readonly windows: readonly Window[];
  /** The front window takes all input. */
  readonly modal: boolean;
  readonly items: readonly SeenMenuItem[];
  readonly menuBarShown: boolean;
}

const APPLE = "\x14";
/** A key equivalent up to this is a mark for the Menu Manager. */
const SPACE = 32;
/** Where the menu bar is clicked: so far into a title, and so far down. */
const IN_TITLE = { h: 4, v: 8 };

export const middleOf = ({ top, left, bottom, right }: Rectangle): ScreenPoint => ({
  h: (left + right) >> 1,
  v: (top + bottom) >> 1,
});

function lookAtWindow({ windows, controls, dialogs }: UserInterface, address: number): Window {
  const origin = windows.origin(address);
  const onScreen = (box: Rectangle): ScreenPoint => ({ h: middleOf(box).h + origin.h, v: middleOf(box).v + origin.v });
  const isDialog = dialogs.isDialog(address);
  const items = isDialog ? dialogs.items(address) : [];
  const defaultItem = isDialog ? items[dialogs.at(address).aDefItem - 1] : undefined;
  const ofControls = controls
    .list(address)
    .reverse()
    .flatMap((control) => {
      const { contrlVis, contrlHilite, contrlRect, contrlTitle } = controls.at(control);
      const kind = controls.kind(control);
      if (!contrlVis || kind === "scroll bar") return [];
      const enabled = contrlHilite !== INACTIVE;
      return {
        title: contrlTitle.trim(),
        enabled,
        checkBox: kind === "check box",
        isDefault: control === defaultItem?.handle,
        where: onScreen(contrlRect),
      };
    });
  const ofItems = items
    .filter((item) => item.enabled && !isControl(item) && item.kind !== editText && !isHidden(item))
    .map((item) => ({
      title: "",
      enabled: true,
      checkBox: false,
      isDefault: item === defaultItem,
      where: onScreen(item.box),
    }));
  const bounds = windows.bounds(address);
  // Programs put a button out of sight to have a default that cannot be clicked.
  const inSight = ({ where: { h, v } }: Button): boolean =>
    h >= Math.max(0, bounds.left) && h < bounds.right && v >= Math.max(0, bounds.top) && v < bounds.bottom;
  return {
    address,
    title: windows.title(address),
    bounds,
    words: isDialog ? dialogs.words(address) : "",
    buttons: [...ofControls, ...ofItems].filter(inSight),
    hasField: items.some(({ kind }) => kind === editText),
  };
}

export function look(ui: UserInterface): Screen {
  const windows = ui.windows
    .list()
    .filter((window) => ui.windows.at(window).visible)
    .map((window) => lookAtWindow(ui, window));
  const items = ui.menus.commands().map(({ text, path, enabled, mark, key, choice, left }) => ({
    title: text.trim(),
    path: path.map((title) => (title === APPLE ? "Apple" : title.trim())),
    enabled,
    checked: mark !== 0,
    key: key > SPACE ? decodeMacRoman(Uint8Array.of(key)).toLowerCase() : undefined,
    choice,
    where: { h: left + IN_TITLE.h, v: IN_TITLE.v },
  }));
  const modal = windows.length > 0 && windows[0].address === ui.dialogEvents.modalDialog;
  return { windows, modal, items, menuBarShown: ui.windows.globals.MBarHeight > IN_TITLE.v };
}

/** A line for each window and each menu. What is disabled stands in brackets. */
export function describeScreen({ windows, modal, items }: Screen): string[] {
  const label = (text: string, enabled: boolean): string => (enabled ? text : `(${text})`);
  const lines = windows.map(({ title, bounds, words, buttons }, index) => {
    const heading = `${modal && index === 0 ? "dialog" : "window"}${title && ` "${title}"`}`;
    const names = buttons.map(({ title, enabled, where }) => label(title || `click ${where.h},${where.v}`, enabled));
    const extent = `${bounds.left},${bounds.top} to ${bounds.right},${bounds.bottom}`;
    return `${heading} at ${extent}${words && `: "${words}"`}${names.length > 0 ? `; buttons: ${names.join(" | ")}` : ""}`;
  });
  const menus = new Map<string, string[]>();
  for (const { path, title, enabled } of items) {
    const name = path.join(" > ");
    menus.set(name, [...(menus.get(name) ?? []), label(title, enabled)]);
  }
  lines.push(...[...menus].map(([name, titles]) => `menu ${name}: ${titles.join(" | ")}`));
  return lines.length > 0 ? lines : ["it has no windows and no menus"];
}
