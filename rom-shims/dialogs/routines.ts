import { bool, i16, ptr, str255 } from "../../emulator/media/fields.ts";
import { osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, ref, text } from "../kernel/parameters.ts";
import { byteSelector, moving, pascal, pascalTraps } from "../kernel/signature.ts";
import { point, Rect } from "../quickdraw/records.ts";
import { newWindow } from "../windows/routines.ts";

const [dialog, item, event] = [arg("theDialog", ptr), arg("itemNo", i16), arg("theEvent", ptr)];
const [id, filter, handle] = [arg("id", i16), arg("filterProc", ptr), arg("item", ptr)];

const DIALOG_DISPATCH = 0xaa68;

/** These may put up dialogs of their own, and so take as long as they like. */
const unhurried = { patience: Infinity };
export const ModalFilter = pascal(
  "a dialog's filter procedure",
  [dialog, event, inOut("itemHit", i16)],
  bool,
  unhurried,
);
export const UserItemProc = pascal("a dialog's user item", [dialog, item], undefined, unhurried);
export const SoundProc = pascal("an alert's sound procedure", [arg("soundNo", i16)], undefined, unhurried);
export const SysBeep = pascal("SysBeep", [arg("duration", i16)], undefined, { trap: 0xa9c8, ...unhurried });

/** What the system asks of `SysBeep` for itself. */
export const BEEP_TICKS = 4;

export const dialogRoutines = moving(
  pascalTraps({
    InitDialogs: [0xa97b, [arg("resumeProc", ptr)]],
    ErrorSound: [0xa98c, [arg("soundProc", ptr)]],
    NewDialog: [0xa97d, [...newWindow, arg("items", ptr)], ptr],
    NewColorDialog: [0xaa4b, [...newWindow, arg("items", ptr)], ptr],
    GetNewDialog: [0xa97c, [id, arg("dStorage", ptr), arg("behind", ptr)], ptr],
    CloseDialog: [0xa982, [dialog]],
    DisposeDialog: [0xa983, [dialog]],
    CouldDialog: [0xa979, [id]],
    FreeDialog: [0xa97a, [id]],
    CouldAlert: [0xa989, [id]],
    FreeAlert: [0xa98a, [id]],
    Alert: [0xa985, [id, filter], i16],
    StopAlert: [0xa986, [id, filter], i16],
    NoteAlert: [0xa987, [id, filter], i16],
    CautionAlert: [0xa988, [id, filter], i16],
    ModalDialog: [0xa991, [filter, out("itemHit", i16)]],
    IsDialogEvent: [0xa97f, [event], bool],
    DialogSelect: [0xa980, [event, out("theDialog", ptr), out("itemHit", i16)], bool],
    DrawDialog: [0xa981, [dialog]],
    UpdateDialog: [0xa978, [dialog, arg("updateRgn", ptr)]],
    ParamText: [0xa98b, [arg("param0", ptr), arg("param1", ptr), arg("param2", ptr), arg("param3", ptr)]],
    GetDialogItem: [0xa98d, [dialog, item, out("itemType", i16), out("item", ptr), out("box", Rect)]],
    SetDialogItem: [0xa98e, [dialog, item, arg("itemType", i16), handle, arg("box", ref(Rect))]],
    GetDialogItemText: [0xa990, [handle, out("text", str255)]],
    SetDialogItemText: [0xa98f, [handle, arg("text", text)]],
    SelectDialogItemText: [0xa97e, [dialog, item, arg("strtSel", i16), arg("endSel", i16)]],
    HideDialogItem: [0xa827, [dialog, item]],
    ShowDialogItem: [0xa828, [dialog, item]],
    FindDialogItem: [0xa984, [dialog, arg("thePt", point)], i16],
    GetStdFilterProc: [DIALOG_DISPATCH, [out("theProc", ptr)], osErr, byteSelector(3)],
    SetDialogDefaultItem: [DIALOG_DISPATCH, [dialog, item], osErr, byteSelector(4)],
    SetDialogCancelItem: [DIALOG_DISPATCH, [dialog, item], osErr, byteSelector(5)],
  }),
);

/** Its whole effect would be the cursor's shape. */
export const unseenDialogs = moving(
  pascalTraps({ SetDialogTracksCursor: [DIALOG_DISPATCH, [dialog, arg("tracks", bool)], osErr, byteSelector(6)] }),
);
