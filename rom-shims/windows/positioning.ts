import { roundUp, viewOf } from "../../emulator/media/bytes.ts";
import { heightOf, rectAt, widthOf } from "../quickdraw/geometry.ts";
import type { Rectangle } from "../quickdraw/records.ts";
import { MENU_BAR_HEIGHT } from "./records.ts";

/** Every positioning code ends in these bits. */
const [MARK, MARK_BITS] = [0x00a, 0x7ff];
const AS_ALERT = 0x1000;

/**
 * System 7 added a word to templates, at the first even offset from `end`. It moves the window to the middle of the
 * screen, or up to where alerts go.
 */
export function positioned(bounds: Rectangle, screen: Rectangle, template: Uint8Array, end: number): Rectangle {
  const at = roundUp(end, 2);
  const code = at + 2 <= template.length ? viewOf(template).getUint16(at) : 0;
  if ((code & MARK_BITS) !== MARK) return bounds;
  const [width, height] = [widthOf(bounds), heightOf(bounds)];
  const spare = screen.bottom - MENU_BAR_HEIGHT - height;
  const v = MENU_BAR_HEIGHT + Math.trunc(spare / (code & AS_ALERT ? 5 : 2));
  return rectAt({ v, h: (screen.right - width) >> 1 }, width, height);
}
