import { bool, i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { arg, text } from "../kernel/parameters.ts";
import { pascalTraps } from "../kernel/signature.ts";
import { point } from "../quickdraw/records.ts";

const [menu, menuID, item] = [arg("theMenu", ptr), arg("menuID", i16), arg("item", i16)];

export const menuRoutines = pascalTraps({
  InitMenus: [0xa930, []],
  ClearMenuBar: [0xa934, []],
  NewMenu: [0xa931, [menuID, arg("title", text)], ptr],
  GetMenu: [0xa9bf, [menuID], ptr],
  DisposeMenu: [0xa932, [menu]],
  AppendMenu: [0xa933, [menu, arg("data", text)]],
  AppendResMenu: [0xa94d, [menu, arg("theType", osType)]],
  InsertMenu: [0xa935, [menu, arg("beforeID", i16)]],
  DeleteMenu: [0xa936, [menuID]],
  GetMenuHandle: [0xa949, [menuID], ptr],
  GetNewMBar: [0xa9c0, [arg("menuBarID", i16)], ptr],
  SetMenuBar: [0xa93c, [arg("menuList", ptr)]],
  EnableItem: [0xa939, [menu, item]],
  DisableItem: [0xa93a, [menu, item]],
  MenuSelect: [0xa93d, [arg("startPt", point)], i32],
});

/** Their whole effect would be pixels. */
export const unseenMenus = pascalTraps({
  CheckItem: [0xa945, [menu, item, arg("checked", bool)]],
  DrawMenuBar: [0xa937, []],
  FlashMenuBar: [0xa94c, [menuID]],
  HiliteMenu: [0xa938, [menuID]],
});
