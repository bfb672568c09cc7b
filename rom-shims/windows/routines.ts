import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { arg, out, ref, text } from "../kernel/parameters.ts";
import { pascalTraps } from "../kernel/signature.ts";
import { point, Rect } from "../quickdraw/records.ts";

const window = arg("theWindow", ptr);
const rect = arg("r", ref(Rect));
const where = arg("pt", point);
const [storage, behind, title] = [arg("wStorage", ptr), arg("behind", ptr), arg("title", text)];
const pair = [arg("h", i16), arg("v", i16)] as const;

export const windowRoutines = pascalTraps({
  GetWMgrPort: [0xa910, [out("port", ptr)]],
  NewWindow: [
    0xa913,
    [storage, rect, title, arg("visible", bool), arg("procID", i16), behind, arg("goAway", bool), arg("refCon", i32)],
    ptr,
  ],
  GetNewWindow: [0xa9bd, [arg("windowID", i16), storage, behind], ptr],
  CloseWindow: [0xa92d, [window]],
  DisposeWindow: [0xa914, [window]],
  ShowWindow: [0xa915, [window]],
  HideWindow: [0xa916, [window]],
  SelectWindow: [0xa91f, [window]],
  BringToFront: [0xa920, [window]],
  FrontWindow: [0xa924, [], ptr],
  MoveWindow: [0xa91b, [window, ...pair, arg("front", bool)]],
  SizeWindow: [0xa91d, [window, ...pair, arg("fUpdate", bool)]],
  SetWTitle: [0xa91a, [window, title]],
  GetWTitle: [0xa919, [window, out("title", str255)]],
  SetWRefCon: [0xa918, [window, arg("data", i32)]],
  GetWRefCon: [0xa917, [window], i32],
  InvalRect: [0xa928, [rect]],
  InvalRgn: [0xa927, [arg("rgn", ptr)]],
  ValidRect: [0xa92a, [rect]],
  BeginUpdate: [0xa922, [window]],
  FindWindow: [0xa92c, [where, out("theWindow", ptr)], i16],
  GrowWindow: [0xa92b, [window, where, rect], i32],
  TrackGoAway: [0xa91e, [window, where], bool],
});

/** Their whole effect would be pixels. */
export const unseenWindows = pascalTraps({
  InitWindows: [0xa912, []],
  InitDialogs: [0xa97b, [arg("resumeProc", ptr)]],
  EndUpdate: [0xa923, [window]],
  DrawGrowIcon: [0xa904, [window]],
  DragWindow: [0xa925, [window, where, rect]],
});
