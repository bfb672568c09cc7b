import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { arg, out, ref, text } from "../kernel/parameters.ts";
import { moving, pascalTraps } from "../kernel/signature.ts";
import { point, Rect } from "../quickdraw/records.ts";

const window = arg("theWindow", ptr);
const [rect, region, where] = [arg("r", ref(Rect)), arg("rgn", ptr), arg("pt", point)];
const [storage, behind, title] = [arg("wStorage", ptr), arg("behind", ptr), arg("title", text)];
const pair = [arg("h", i16), arg("v", i16)] as const;
const [flag, part] = [arg("flag", bool), arg("partCode", i16)];
const fromResource = [arg("windowID", i16), storage, behind] as const;
const dragging = [region, where, rect, arg("slopRect", ptr), arg("axis", i16), arg("actionProc", ptr)] as const;

/** The arguments of NewWindow, with which those of NewDialog begin. */
export const newWindow = [
  storage,
  rect,
  title,
  arg("visible", bool),
  arg("procID", i16),
  behind,
  arg("goAway", bool),
  arg("refCon", i32),
] as const;

export const windowRoutines = {
  ...moving(
    pascalTraps({
      InitWindows: [0xa912, []],
      NewWindow: [0xa913, newWindow, ptr],
      GetNewWindow: [0xa9bd, fromResource, ptr],
      CloseWindow: [0xa92d, [window]],
      DisposeWindow: [0xa914, [window]],
      ShowWindow: [0xa915, [window]],
      HideWindow: [0xa916, [window]],
      ShowHide: [0xa908, [window, flag]],
      HiliteWindow: [0xa91c, [window, flag]],
      SelectWindow: [0xa91f, [window]],
      BringToFront: [0xa920, [window]],
      SendBehind: [0xa921, [window, behind]],
      MoveWindow: [0xa91b, [window, ...pair, arg("front", bool)]],
      SizeWindow: [0xa91d, [window, ...pair, arg("fUpdate", bool)]],
      ZoomWindow: [0xa83a, [window, part, arg("front", bool)]],
      SetWTitle: [0xa91a, [window, title]],
      InvalRect: [0xa928, [rect]],
      InvalRgn: [0xa927, [region]],
      ValidRect: [0xa92a, [rect]],
      ValidRgn: [0xa929, [region]],
      BeginUpdate: [0xa922, [window]],
      EndUpdate: [0xa923, [window]],
      CheckUpdate: [0xa911, [arg("theEvent", ptr)], bool],
      CalcVis: [0xa909, [window]],
      CalcVisBehind: [0xa90a, [window, region]],
      PaintOne: [0xa90c, [window, region]],
      PaintBehind: [0xa90d, [window, region]],
      DragWindow: [0xa925, [window, where, rect]],
      GrowWindow: [0xa92b, [window, where, rect], i32],
      TrackGoAway: [0xa91e, [window, where], bool],
      TrackBox: [0xa83b, [window, where, part], bool],
      DragGrayRgn: [0xa905, dragging, i32],
      DragTheRgn: [0xa926, dragging, i32],
    }),
  ),
  ...pascalTraps({
    GetWMgrPort: [0xa910, [out("port", ptr)]],
    FrontWindow: [0xa924, [], ptr],
    FindWindow: [0xa92c, [where, out("theWindow", ptr)], i16],
    GetWTitle: [0xa919, [window, out("title", str255)]],
    SetWRefCon: [0xa918, [window, arg("data", i32)]],
    GetWRefCon: [0xa917, [window], i32],
    SetWindowPic: [0xa92e, [window, arg("pic", ptr)]],
    GetWindowPic: [0xa92f, [window], ptr],
    GetWVariant: [0xa80a, [window], i16],
    PinRect: [0xa94e, [rect, where], point],
    DeltaPoint: [0xa94f, [where, arg("ptB", point)], point],
  }),
};

export const colorWindowRoutines = moving(
  pascalTraps({
    NewCWindow: [0xaa45, newWindow, ptr],
    GetNewCWindow: [0xaa46, fromResource, ptr],
    GetCWMgrPort: [0xaa48, [out("port", ptr)]],
    GetAuxWin: [0xaa42, [window, out("awHndl", ptr)], bool],
  }),
);

/** Their whole effect would be pixels. */
export const unseenWindows = pascalTraps({
  DrawGrowIcon: [0xa904, [window]],
  ClipAbove: [0xa90b, [window]],
  SaveOld: [0xa90e, [window]],
  DrawNew: [0xa90f, [window, flag]],
});

export const unseenColorWindows = pascalTraps({
  SetWinColor: [0xaa41, [window, arg("newColorTable", ptr)]],
  SetDeskCPat: [0xaa47, [arg("deskPixPat", ptr)]],
});
