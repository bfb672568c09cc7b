import { bool, i16, i32, ptr, str255 } from "../../emulator/media/fields.ts";
import { arg, out, ref, text } from "../kernel/parameters.ts";
import { moving, pascal, pascalTraps } from "../kernel/signature.ts";
import { point, Rect } from "../quickdraw/records.ts";

const [control, window, where] = [arg("theControl", ptr), arg("theWindow", ptr), arg("thePoint", point)];
const [value, title, action] = [arg("value", i16), arg("title", text), arg("actionProc", ptr)];
const pair = [arg("h", i16), arg("v", i16)] as const;
const range = [arg("min", i16), arg("max", i16)] as const;

export const ControlDefProc = pascal(
  "a control definition function",
  [arg("varCode", i16), control, arg("message", i16), arg("param", i32)],
  i32,
);
export const ControlAction = pascal("a control's action procedure", [control, arg("partCode", i16)], undefined, {
  patience: Infinity,
});

export const controlRoutines = {
  ...moving(
    pascalTraps({
      NewControl: [
        0xa954,
        [
          window,
          arg("boundsRect", ref(Rect)),
          title,
          arg("visible", bool),
          value,
          ...range,
          arg("procID", i16),
          arg("refCon", i32),
        ],
        ptr,
      ],
      GetNewControl: [0xa9be, [arg("controlID", i16), window], ptr],
      DisposeControl: [0xa955, [control]],
      KillControls: [0xa956, [window]],
      ShowControl: [0xa957, [control]],
      HideControl: [0xa958, [control]],
      MoveControl: [0xa959, [control, ...pair]],
      SizeControl: [0xa95c, [control, ...pair]],
      HiliteControl: [0xa95d, [control, value]],
      SetControlTitle: [0xa95f, [control, title]],
      SetControlValue: [0xa963, [control, value]],
      SetControlMinimum: [0xa964, [control, value]],
      SetControlMaximum: [0xa965, [control, value]],
      TestControl: [0xa966, [control, where], i16],
      FindControl: [0xa96c, [where, window, out("theControl", ptr)], i16],
      TrackControl: [0xa968, [control, where, action], i16],
      DragControl: [0xa967, [control, where, arg("limitRect", ptr), arg("slopRect", ptr), arg("axis", i16)]],
    }),
  ),
  ...pascalTraps({
    GetControlTitle: [0xa95e, [control, out("title", str255)]],
    GetControlValue: [0xa960, [control], i16],
    GetControlMinimum: [0xa961, [control], i16],
    GetControlMaximum: [0xa962, [control], i16],
    GetControlReference: [0xa95a, [control], i32],
    SetControlReference: [0xa95b, [control, arg("data", i32)]],
    GetControlAction: [0xa96a, [control], ptr],
    SetControlAction: [0xa96b, [control, action]],
    GetControlVariant: [0xa809, [control], i16],
  }),
};

/** Their whole effect would be pixels. */
export const unseenControls = pascalTraps({
  DrawControls: [0xa969, [window]],
  Draw1Control: [0xa96d, [control]],
  UpdateControls: [0xa953, [window, arg("updateRgn", ptr)]],
  SetControlColor: [0xaa43, [control, arg("newColorTable", ptr)]],
});
