import { bool, i16, i32, osType, ptr, str255, u16 } from "../../emulator/media/fields.ts";
import { arg, out, text } from "../kernel/parameters.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import { point } from "../quickdraw/records.ts";

const [menu, menuID, item] = [arg("theMenu", ptr), arg("menuID", i16), arg("item", i16)];
const [data, type] = [arg("data", text), arg("theType", osType)];
const [getting, setting] = [
  [menu, item, out("value", u16)],
  [menu, item, arg("value", u16)],
] as const;

export const menuRoutines = {
  ...moving(
    pascalTraps({
      InitMenus: [0xa930, []],
      NewMenu: [0xa931, [menuID, arg("title", text)], ptr],
      GetMenu: [0xa9bf, [menuID], ptr],
      DisposeMenu: [0xa932, [menu]],
      AppendMenu: [0xa933, [menu, data]],
      InsertMenuItem: [0xa826, [menu, data, item]],
      DeleteMenuItem: [0xa952, [menu, item]],
      AppendResMenu: [0xa94d, [menu, type]],
      InsertResMenu: [0xa951, [menu, type, item]],
      SetMenuItemText: [0xa947, [menu, item, data]],
      CheckItem: [0xa945, [menu, item, arg("checked", bool)]],
      SetItemIcon: [0xa940, setting],
      SetItemStyle: [0xa942, setting],
      SetItemMark: [0xa944, setting],
      SetItemCmd: [0xa84f, setting],
      CalcMenuSize: [0xa948, [menu]],
      InsertMenu: [0xa935, [menu, arg("beforeID", i16)]],
      DeleteMenu: [0xa936, [menuID]],
      ClearMenuBar: [0xa934, []],
      GetNewMBar: [0xa9c0, [arg("menuBarID", i16)], ptr],
      GetMenuBar: [0xa93b, [], ptr],
      SetMenuBar: [0xa93c, [arg("menuList", ptr)]],
      HiliteMenu: [0xa938, [menuID]],
      MenuSelect: [0xa93d, [arg("startPt", point)], i32],
      MenuKey: [0xa93e, [arg("ch", u16)], i32],
      PopUpMenuSelect: [0xa80b, [menu, arg("top", i16), arg("left", i16), item], i32],
    }),
  ),
  ...pascalTraps({
    GetMenuHandle: [0xa949, [menuID], ptr],
    CountMItems: [0xa950, [menu], i16],
    GetMenuItemText: [0xa946, [menu, item, out("itemString", str255)]],
    GetItemIcon: [0xa93f, getting],
    GetItemStyle: [0xa941, getting],
    GetItemMark: [0xa943, getting],
    GetItemCmd: [0xa84e, getting],
    EnableItem: [0xa939, [menu, item]],
    DisableItem: [0xa93a, [menu, item]],
    MenuChoice: [0xaa66, [], i32],
    GetMCInfo: [0xaa61, [], ptr],
    GetMCEntry: [0xaa64, [menuID, item], ptr],
  }),
};

/** Their whole effect would be pixels. */
export const unseenMenus = pascalTraps({
  DrawMenuBar: [0xa937, []],
  InvalMenuBar: [0xa81d, []],
  FlashMenuBar: [0xa94c, [menuID]],
  SetMenuFlash: [0xa94a, [arg("count", i16)]],
  DeleteMCEntries: [0xaa60, [menuID, item]],
  SetMCInfo: [0xaa62, [arg("menuCTbl", ptr)]],
  DisposeMCInfo: [0xaa63, [arg("menuCTbl", ptr)]],
  SetMCEntries: [0xaa65, [arg("numEntries", i16), arg("menuCEntries", ptr)]],
});
